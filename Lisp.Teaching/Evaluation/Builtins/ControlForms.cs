namespace Lisp.Teaching;

/// <summary>The special forms that choose what is evaluated, and those for several values.</summary>
internal static class ControlForms
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("quote", (_, operands, _) => operands is [var datum] ? new(datum) : null);
        table.Form("progn locally|begin", (machine, operands, scope) => machine.Body(operands, scope));
        table.Form("eval-when the|", (machine, operands, scope) =>
            operands is [_, .. var body] ? machine.Body(body, scope) : null
        );
        table.Form("declare declaim in-package defpackage|", (_, _, _) => new(LispSymbol.Nil));
        table.Form("if", (machine, operands, scope) =>
            operands.Length is 2 or 3 || (machine.IsEmacs && operands.Length > 3)
                ? machine.Body(machine.Holds(operands[0], scope) ? [operands[1]] : operands.AsSpan(2), scope)
                : null
        );
        table.Form("when", (machine, operands, scope) =>
            operands is [var test, .. var body] ? machine.Body(machine.Holds(test, scope) ? body : [], scope) : null
        );
        table.Form("unless", (machine, operands, scope) =>
            operands is [var test, .. var body] ? machine.Body(machine.Holds(test, scope) ? [] : body, scope) : null
        );
        table.Form("and", (machine, operands, scope) => UntilTruthIs(false, machine, operands, scope));
        table.Form("or", (machine, operands, scope) => UntilTruthIs(true, machine, operands, scope));
        table.Form("cond", Cond);
        table.Form("case", Case(HasKey, mustMatch: false));
        table.Form("ecase ccase|", Case(HasKey, mustMatch: true));
        table.Form("typecase|", Case(Types.Is, mustMatch: false));
        table.Form("etypecase ctypecase|", Case(Types.Is, mustMatch: true));
        table.Form("multiple-value-call|", MultipleValueCall);
        table.Form("|quasiquote", (_, _, _) => null);
        table.Form(",|unquote", (_, _, _) => throw Machine.Fail(Problems.StrayUnquote(",")));
        table.Form(",@|unquote-splicing", (_, _, _) => throw Machine.Fail(Problems.StrayUnquote(",@")));

        table.Function("values", 0, BuiltinTable.Any, x => SeveralValues.Of(x.All));
        table.Function("|call-with-values", 2, 2, x =>
            x.Machine.ApplyForValues(x[1], SeveralValues.In(x.Machine.ApplyForValues(x[0], [])))
        );
        table.Function("funcall|", 1, BuiltinTable.Any, x => x.Machine.ApplyForValues(x[0], x.All[1..]));
        table.Function("apply", 2, BuiltinTable.Any, x =>
            x.Machine.ApplyForValues(x[0], [.. x.All[1..^1], .. x.List(x.All.Length - 1)])
        );
        table.Function("eval", 1, 1, x => x.Machine.Finish(new Outcome(x[0], x.Machine.Globals)));
        table.Function("macroexpand-1", 1, 2, x => MacroExpand(x, once: true));
        table.Function("macroexpand", 1, 2, x => MacroExpand(x, once: false));
    }

    private static Outcome UntilTruthIs(bool stop, Machine machine, Datum[] operands, Bindings scope)
    {
        for (int i = 0; i < operands.Length - 1; i++)
        {
            if (machine.Evaluate(operands[i], scope) is var value && machine.IsTrue(value) == stop)
                return new Outcome(value);
        }

        return operands.Length == 0 ? new Outcome(machine.Truth(!stop)) : new Outcome(operands[^1], scope);
    }

    private static Outcome? Cond(Machine machine, Datum[] clauses, Bindings scope)
    {
        foreach (Datum clause in clauses)
        {
            if (clause.AsList() is not [var test, .. var body])
                return null;
            bool isElse = !machine.IsCommonLisp && Names.Is(test, "else") && scope[(LispSymbol)test] is null;
            Datum value = isElse ? machine.Dialect.True : machine.Evaluate(test, scope);
            if (machine.IsTrue(value))
                return body is [LispSymbol("=>"), var receiver]
                        ? new(machine.Apply(machine.Evaluate(receiver, scope), value))
                    : body is [] ? new(value)
                    : machine.Body(body, scope);
        }

        return new Outcome(machine.Dialect.False);
    }

    private static bool HasKey(Machine machine, Datum value, Datum keys) => (keys.AsList() ?? [keys]).Contains(value);

    private static FormRule Case(Func<Machine, Datum, Datum, bool> matches, bool mustMatch) =>
        (machine, operands, scope) =>
        {
            if (
                operands is not [var form, .. var clauses]
                || Array.Exists(clauses, clause => clause.AsList() is not [_, ..])
            )
                return null;
            Datum value = machine.Evaluate(form, scope);
            foreach (Cons clause in clauses.Cast<Cons>())
            {
                bool isDefault = !mustMatch && Names.WordOf(clause.Car) is "t" or "otherwise" or "else";
                if (isDefault || matches(machine, value, clause.Car))
                    return machine.Body(clause.Cdr.AsList(), scope);
            }

            return mustMatch
                ? throw Machine.Fail(Problems.Signalled($"no clause is for {machine.Show(value)}"))
                : new(machine.Dialect.False);
        };

    private static Outcome? MultipleValueCall(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var first, .. var forms])
            return null;
        Datum function = machine.Evaluate(first, scope);
        return new(
            machine.ApplyForValues(
                function,
                [.. forms.SelectMany(form => SeveralValues.In(machine.Finish(new(form, scope))))]
            )
        );
    }

    private static Datum MacroExpand(Call x, bool once)
    {
        (Datum form, bool wasMacro) = (x[0], false);
        Bindings scope = x[1].IsNil ? x.Machine.Globals : x.Need<Bindings>(1, "an environment");
        while (!(once && wasMacro) && x.Machine.ExpandOnce(form, scope) is { } expansion)
        {
            x.Machine.Spend(1);
            (form, wasMacro) = (expansion, true);
        }

        return x.Machine.IsCommonLisp ? SeveralValues.Of(form, x.Truth(wasMacro)) : form;
    }
}
