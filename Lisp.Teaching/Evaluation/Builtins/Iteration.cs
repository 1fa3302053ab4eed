namespace Lisp.Teaching;

/// <summary>The forms for iteration. Each is a block named nil.</summary>
internal static class Iteration
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("loop|", (machine, words, scope) =>
            words is [var named, LispSymbol name, .. var clauses] && Names.Is(named, "named")
                ? Exits.Block(machine, name, scope, inner => new Loop(machine, clauses, inner).Run())
                : Exits.Block(machine, LispSymbol.Nil, scope, inner => new Loop(machine, words, inner).Run())
        );
        table.Form("dolist|", Over((machine, list) => (machine.Elements("dolist", list), LispSymbol.Nil)));
        table.Form("dotimes|", Over((machine, count) => (Below(machine, count), count)));
        table.Form("do", Do(isSequential: false));
        table.Form("do*|", Do(isSequential: true));
    }

    private static IEnumerable<Datum> Below(Machine machine, Datum count) =>
        count is LispInteger(var limit)
            ? Enumerable.Range(0, (int)System.Numerics.BigInteger.Clamp(limit, 0, int.MaxValue)).Select(i => (Datum)i)
            : throw machine.Wrong("dotimes", "an integer", count);

    private static FormRule Over(Func<Machine, Datum, (IEnumerable<Datum> Values, Datum Last)> range) =>
        (machine, operands, outer) =>
        {
            if (
                operands is not [var header, .. var body]
                || header.AsList() is not [var variable, var source, .. { Length: <= 1 } result]
            )
                return null;
            return Exits.Block(machine, LispSymbol.Nil, outer, block =>
            {
                (IEnumerable<Datum> values, Datum last) = range(machine, machine.Evaluate(source, block));
                foreach (Datum value in values)
                    Exits.Tagbody(machine, body, With(value));
                return machine.Body(result, With(last));

                Bindings With(Datum value)
                {
                    var scope = new Bindings(block);
                    machine.Names.Bind(scope, variable, value);
                    return scope;
                }
            });
        };

    private static FormRule Do(bool isSequential) =>
        (machine, operands, outer) =>
        {
            if (
                operands is not [var header, var ending, .. var body]
                || ending.AsList() is not [var test, .. var result]
            )
                return null;
            Datum[][] variables =
            [
                .. machine.Elements("do", header).Select(one => one is Cons ? machine.Elements("do", one) : [one]),
            ];
            return Exits.Block(machine, LispSymbol.Nil, outer, block =>
            {
                var scope = new Bindings(block);
                Assign(variables, 1, isSequential ? scope : block);
                while (!machine.Holds(test, scope))
                {
                    Exits.Tagbody(machine, body, scope);
                    Assign(variables.Where(variable => variable.Length > 2), 2, scope);
                }

                return machine.Body(result, scope);

                void Assign(IEnumerable<Datum[]> some, int index, Bindings where)
                {
                    IEnumerable<(Datum Name, Datum Value)> values = some.Select(variable =>
                        (
                            variable[0],
                            variable.Length > index ? machine.Evaluate(variable[index], where) : LispSymbol.Nil
                        )
                    );
                    foreach ((Datum name, Datum value) in isSequential ? values : values.ToArray())
                        machine.Names.Bind(scope, name, value);
                }
            });
        };
}
