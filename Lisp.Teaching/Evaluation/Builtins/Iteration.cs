namespace Lisp.Teaching;

/// <summary>
/// The forms for iteration. Those of Common Lisp are blocks named nil, and their bodies may have tags.
/// </summary>
internal static class Iteration
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("loop|", (machine, words, scope) =>
            words is [var named, LispSymbol name, .. var clauses] && Names.Is(named, "named")
                ? RunLoop(machine, name, clauses, scope)
                : RunLoop(machine, LispSymbol.Nil, words, scope)
        );
        table.Form("dolist|", WithOneVariable(Dolist));
        table.Form("dotimes|", WithOneVariable(Dotimes));
        table.Form("do|", (machine, operands, scope) => Do(machine, operands, scope, isSequential: false));
        table.Form("do*|", (machine, operands, scope) => Do(machine, operands, scope, isSequential: true));
        table.Form("|do", SchemeDo);
        table.Form("while|", While);
    }

    private static Outcome RunLoop(Machine machine, LispSymbol name, Datum[] clauses, Bindings outer) =>
        Exits.Block(machine, name, outer, scope => new Loop(machine, name, clauses, scope).Run());

    private static Outcome? While(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var test, .. var body])
            return null;
        while (machine.Holds(test, scope))
            machine.Finish(machine.Body(body, scope));
        return new Outcome(LispSymbol.Nil);
    }

    private static FormRule WithOneVariable(Func<Machine, Header, DeclaredBody, Bindings, Outcome> run) =>
        (machine, operands, outer) =>
        {
            if (operands is not [var written, .. var forms])
                return null;
            if (written.AsList() is not [var variable, var source, .. { Length: <= 1 } result])
                return null;
            var body = DeclaredBody.Parse(machine, forms);
            return Exits.Block(machine, LispSymbol.Nil, outer, block =>
            {
                var header = new Header(machine.Names.Symbol(variable), machine.Evaluate(source, block), result);
                return run(machine, header, body, block);
            });
        };

    /// <summary>As in SBCL, each round has a variable of its own.</summary>
    private static Outcome Dolist(Machine machine, Header header, DeclaredBody body, Bindings block)
    {
        Datum rest = header.Source;
        while (!rest.IsNil)
        {
            Cons cell = rest as Cons ?? throw machine.Wrong("dolist", "a proper list", header.Source);
            rest = cell.Cdr;
            machine.Nest(() => Exits.Tagbody(machine, body.Forms, ScopeWith(cell.Car, body)));
        }

        return machine.Body(header.Result, ScopeWith(LispSymbol.Nil, body.WithoutTypes()));

        Bindings ScopeWith(Datum value, DeclaredBody declared)
        {
            var scope = new Bindings(block);
            machine.Variables.Bind(scope, header.Variable, value, declared);
            return declared.Enter(machine, scope);
        }
    }

    /// <summary>As in SBCL, one variable counts all the rounds.</summary>
    private static Outcome Dotimes(Machine machine, Header header, DeclaredBody body, Bindings block)
    {
        if (header.Source is not LispInteger(var count))
            throw machine.Wrong("dotimes", "an integer", header.Source);
        var scope = new Bindings(block);
        machine.Variables.Bind(scope, header.Variable, 0, body.WithoutTypes());
        scope = body.Enter(machine, scope);
        while (Counter().Value < count)
        {
            Exits.Tagbody(machine, body.Forms, scope);
            machine.Variables.Assign(header.Variable, Counter().Value + 1, scope);
        }

        return machine.Body(header.Result, scope);

        LispInteger Counter()
        {
            Datum value = machine.Variables.ValueOf(header.Variable, scope);
            return value as LispInteger ?? throw machine.Wrong("dotimes", "an integer", value);
        }
    }

    /// <summary>The variables of a <c>do</c>, or null if they are malformed.</summary>
    private static Stepped[]? VariablesOf(Machine machine, Datum list)
    {
        var variables = new List<Stepped>();
        foreach (Datum written in machine.Elements("do", list))
        {
            Datum[]? parts = written is LispSymbol ? [written] : written.AsList();
            if (parts is not { Length: >= 1 and <= 3 })
                return null;
            Datum initial = parts.ElementAtOrDefault(1) ?? LispSymbol.Nil;
            variables.Add(new Stepped(machine.Names.Symbol(parts[0]), initial, parts.ElementAtOrDefault(2)));
        }

        return [.. variables];
    }

    private static Outcome? Do(Machine machine, Datum[] operands, Bindings outer, bool isSequential)
    {
        if (operands is not [var list, Cons(var test, var result), .. var forms])
            return null;
        if (VariablesOf(machine, list) is not { } variables)
            return null;
        var body = DeclaredBody.Parse(machine, forms);

        // The variables of one group all get their values before any is set.
        Stepped[][] groups = isSequential ? [.. variables.Chunk(1)] : [variables];
        return Exits.Block(machine, LispSymbol.Nil, outer, scope =>
        {
            foreach (Stepped[] group in groups)
                scope = BindAll(machine, group, ValuesOf(group, one => one.Initial, scope), scope, body);
            scope = body.Enter(machine, scope);
            while (!machine.Holds(test, scope))
            {
                Exits.Tagbody(machine, body.Forms, scope);
                foreach (Stepped[] group in groups)
                    Step([.. group.Where(one => one.Step is not null)], scope);
            }

            return machine.Body(machine.Elements("do", result), scope);
        });

        Datum[] ValuesOf(Stepped[] group, Func<Stepped, Datum> form, Bindings scope) =>
            Array.ConvertAll(group, one => machine.Evaluate(form(one), scope));

        void Step(Stepped[] group, Bindings scope)
        {
            foreach ((Stepped one, Datum value) in group.Zip(ValuesOf(group, one => one.Step!, scope)))
                machine.Variables.Assign(one.Name, value, scope);
        }
    }

    /// <summary>Each round has variables of its own, as each call of a named <c>let</c> would.</summary>
    private static Outcome? SchemeDo(Machine machine, Datum[] operands, Bindings outer)
    {
        if (operands is not [var list, Cons(var test, var result), .. var commands])
            return null;
        if (VariablesOf(machine, list) is not { } variables)
            return null;
        Datum[] values = Array.ConvertAll(variables, one => machine.Evaluate(one.Initial, outer));
        while (true)
        {
            Bindings scope = BindAll(machine, variables, values, outer, null);
            if (machine.Holds(test, scope))
                return machine.Body(machine.Elements("do", result), scope);
            machine.Finish(machine.Body(commands, scope));
            values = Array.ConvertAll(variables, one => machine.Evaluate(one.Step ?? one.Name, scope));
        }
    }

    private static Bindings BindAll(
        Machine machine,
        Stepped[] variables,
        Datum[] values,
        Bindings outer,
        DeclaredBody? body
    )
    {
        var scope = new Bindings(outer);
        foreach ((Stepped variable, Datum value) in variables.Zip(values))
            machine.Variables.Bind(scope, variable.Name, value, body);
        return scope;
    }

    /// <summary>The <c>(x list result)</c> of a <c>dolist</c>, or of a <c>dotimes</c>, with the list's value.</summary>
    private sealed record Header(LispSymbol Variable, Datum Source, Datum[] Result);

    /// <summary>A variable of a <c>do</c>, with the forms for its first value and for each next one.</summary>
    private sealed record Stepped(LispSymbol Name, Datum Initial, Datum? Step);
}
