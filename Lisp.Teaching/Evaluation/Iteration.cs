namespace Lisp.Teaching;

/// <summary>
/// Common Lisp's forms for iteration, and for updating a variable. A form that gives null is malformed.
/// </summary>
internal sealed class Iteration(Machine machine)
{
    public static void Install(Machine machine)
    {
        var forms = new Iteration(machine);
        Add("loop|", (operands, scope) => new Loop(machine, operands, scope).Run());
        Add("dolist|", (operands, scope) =>
            forms.Over(operands, scope, list => (forms.Elements("dolist", list), LispSymbol.Nil))
        );
        Add("dotimes|", (operands, scope) => forms.Over(operands, scope, count => (forms.Below(count), count)));
        Add("do|", forms.Do);
        Add("push|", (operands, scope) =>
            operands is [var item, var name] ? Update(name, "cons", item, name, scope) : null
        );
        Add("incf|", (operands, scope) =>
            operands is [var name, ..] and { Length: <= 2 }
                ? Update(name, "+", name, operands.ElementAtOrDefault(1) ?? 1, scope)
                : null
        );

        void Add(string names, Func<Datum[], Bindings, Outcome?> run) =>
            machine.Install(names, name => new SpecialForm(name, run));

        Outcome Update(Datum name, string function, Datum first, Datum second, Bindings scope) =>
            new(
                Datum.List(
                    machine.Dialect.Intern("setq"),
                    name,
                    Datum.List(machine.Dialect.Intern(function), first, second)
                ),
                scope
            );
    }

    private Datum[] Elements(string form, Datum list) =>
        list.AsList() ?? throw Machine.Fail(Problems.WrongType(form, "a proper list", machine.Show(list)));

    private IEnumerable<Datum> Below(Datum count) =>
        count is LispInteger(var limit)
            ? Enumerable.Range(0, (int)System.Numerics.BigInteger.Clamp(limit, 0, int.MaxValue)).Select(i => (Datum)i)
            : throw Machine.Fail(Problems.WrongType("dotimes", "an integer", machine.Show(count)));

    private Outcome? Over(Datum[] operands, Bindings outer, Func<Datum, (IEnumerable<Datum> Values, Datum Last)> range)
    {
        if (
            operands is not [var header, .. var body]
            || header.AsList() is not [var variable, var source, .. { Length: <= 1 } result]
        )
            return null;
        (IEnumerable<Datum> values, Datum last) = range(machine.Evaluate(source, outer));
        var scope = new Bindings(outer);
        foreach (Datum value in values)
        {
            machine.Bind(scope, variable, value);
            Statements(body, scope);
        }

        machine.Bind(scope, variable, last);
        return machine.Body(result, scope);
    }

    private Outcome? Do(Datum[] operands, Bindings outer)
    {
        if (
            operands is not [var header, var ending, .. var body]
            || ending.AsList() is not [var test, .. var result]
            || header.AsList() is not { } list
        )
            return null;
        Datum[][] variables = Array.ConvertAll(list, variable =>
            variable is Cons ? Elements("do", variable) : [variable]
        );
        var scope = new Bindings(outer);
        Assign(variables, 1, outer);
        while (!machine.IsTrue(machine.Evaluate(test, scope)))
        {
            Statements(body, scope);
            Assign([.. variables.Where(variable => variable.Length > 2)], 2, scope);
        }

        return machine.Body(result, scope);

        void Assign(Datum[][] some, int index, Bindings where)
        {
            foreach (
                (Datum[] variable, Datum value) in some.Zip(
                    Array.ConvertAll(some, variable =>
                        machine.Evaluate(variable.ElementAtOrDefault(index) ?? LispSymbol.Nil, where)
                    )
                )
            )
                machine.Bind(scope, variable[0], value);
        }
    }

    // An atom among them is a tag.
    private void Statements(Datum[] body, Bindings scope)
    {
        machine.Spend(1);
        foreach (Datum form in body.Where(form => form is Backquoted or Cons(not LispSymbol("DECLARE"), _)))
            machine.Evaluate(form, scope);
    }
}
