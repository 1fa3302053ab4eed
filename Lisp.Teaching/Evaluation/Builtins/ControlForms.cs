namespace Lisp.Teaching;

/// <summary>The operators that choose what is evaluated, and those for several values.</summary>
internal static class ControlForms
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("quote", (_, operands, _) => operands is [var datum] ? new(datum) : null);
        table.Form("progn|begin", (machine, operands, scope) => machine.Body(operands, scope));
        table.Form("locally|", (machine, operands, scope) => DeclaredBody.Parse(machine, operands).Run(machine, scope));
        table.Form("the|", The);
        table.Form("if", If);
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

        table.Function("values", 0, most: null, call => SeveralValues.Of(call.All));
        table.Function("|call-with-values", 2, 2, call =>
            call.Machine.ApplyForValues(call[1], SeveralValues.In(call.Machine.ApplyForValues(call[0], [])))
        );
        table.Function("funcall|", 1, most: null, call => call.Machine.ApplyForValues(call[0], call.All[1..]));
        table.Function("apply", 2, most: null, call =>
            call.Machine.ApplyForValues(call[0], [.. call.All[1..^1], .. call.List(call.Count - 1)])
        );
        table.Function("eval", 1, 1, call => call.Machine.EvaluateAtTopLevel(call[0]));
        table.Function("eval-dynamically|", 1, 1, call =>
            call.Machine.Evaluate(call[0], new Bindings(call.Machine.Globals) { BindsDynamically = true })
        );
    }

    private static Outcome? The(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var type, var form])
            return null;
        Datum values = machine.Finish(new Outcome(form, scope));
        Types.CheckDeclared(machine, SeveralValues.First(values), type);
        return new Outcome(values);
    }

    private static Outcome? If(Machine machine, Datum[] operands, Bindings scope)
    {
        // Only Emacs Lisp allows several forms as the alternative.
        if (operands.Length < 2 || (operands.Length > 3 && !machine.IsEmacs))
            return null;
        return machine.Body(machine.Holds(operands[0], scope) ? [operands[1]] : operands.AsSpan(2), scope);
    }

    private static Outcome UntilTruthIs(bool stop, Machine machine, Datum[] operands, Bindings scope)
    {
        for (int i = 0; i < operands.Length - 1; i++)
        {
            Datum value = machine.Evaluate(operands[i], scope);
            if (machine.IsTrue(value) == stop)
                return new Outcome(value);
        }

        return operands.Length == 0 ? new Outcome(machine.Truth(!stop)) : new Outcome(operands[^1], scope);
    }

    /// <summary>Whether a datum is <c>else</c> or <c>=&gt;</c>, with the meaning that it has in Scheme.</summary>
    private static bool IsSchemeWord(Machine machine, Datum datum, string word, Bindings scope) =>
        machine.IsScheme && machine.Names.IsStandard(datum, word) && scope[(LispSymbol)datum] is null;

    /// <summary>Runs the forms of a clause that a value has chosen.</summary>
    private static Outcome Consequent(Machine machine, Datum[] forms, Datum value, Bindings scope) =>
        forms is [var arrow, var receiver] && IsSchemeWord(machine, arrow, "=>", scope)
            ? new Outcome(machine.ApplyForValues(machine.Evaluate(receiver, scope), [value]))
            : machine.Body(forms, scope);

    private static Outcome? Cond(Machine machine, Datum[] clauses, Bindings scope)
    {
        foreach (Datum clause in clauses)
        {
            if (clause.AsList() is not [var test, .. var forms])
                return null;
            bool isElse = IsSchemeWord(machine, test, "else", scope);
            Datum value = isElse ? machine.Dialect.True : machine.Evaluate(test, scope);
            if (machine.IsTrue(value))
                return forms is [] ? new Outcome(value) : Consequent(machine, forms, value, scope);
        }

        return new Outcome(machine.NoValue);
    }

    private static bool HasKey(Machine machine, Datum value, Datum keys)
    {
        Datum[] all = keys.AsList() ?? [keys];
        if (all.Any(key => Equality.Eql(machine, key, value)))
            return true;

        // The Scheme standards compare with eqv?, but Chez Scheme and Racket do so with equal?.
        bool dependsOnScheme = machine.IsScheme && all.Any(key => Equality.Equal(machine, key, value));
        return dependsOnScheme ? throw Machine.Refuse($"case with the key {machine.Show(value)}") : false;
    }

    private static bool MarksDefault(Machine machine, Datum keys, Bindings scope) =>
        machine.IsScheme
            ? IsSchemeWord(machine, keys, "else", scope)
            : machine.Names.IsStandard(keys, "t") || machine.Names.IsStandard(keys, "otherwise");

    private static FormRule Case(Func<Machine, Datum, Datum, bool> matches, bool mustMatch) =>
        (machine, operands, scope) =>
        {
            if (operands is not [var form, .. var clauses] || clauses.Any(clause => clause.AsList() is not [_, ..]))
                return null;
            Datum value = machine.Evaluate(form, scope);
            foreach (Cons clause in clauses.Cast<Cons>())
            {
                bool isDefault = !mustMatch && MarksDefault(machine, clause.Car, scope);
                if (isDefault || matches(machine, value, clause.Car))
                    return Consequent(machine, clause.Cdr.AsList()!, value, scope);
            }

            return mustMatch
                ? throw Condition.Signal("type-error", Problems.Signalled($"no clause is for {machine.Show(value)}"))
                : new Outcome(machine.NoValue);
        };

    private static Outcome? MultipleValueCall(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var first, .. var forms])
            return null;
        Datum function = machine.Evaluate(first, scope);
        Datum[] arguments = [.. forms.SelectMany(form => SeveralValues.In(machine.Finish(new Outcome(form, scope))))];
        return new Outcome(machine.ApplyForValues(function, arguments));
    }
}
