namespace Lisp.Teaching;

/// <summary>Signals errors and warnings, and handles them by their type (CLHS 9.1).</summary>
internal static class Errors
{
    // A handler-case that wants warnings puts a catcher for this tag around its form. Without one, warn just prints.
    private static readonly LispSymbol WantsWarnings = LispSymbol.Uninterned("warnings");

    public static void AddTo(BuiltinTable table)
    {
        table.Form("handler-case|", HandlerCase);
        table.Function("error|", 1, most: null, call => throw ErrorOf(call));
        table.Function("|error", 1, most: null, call => throw Machine.Fail(Problems.Signalled(SchemeMessage(call))));
        table.Command("warn|", 1, most: null, Warn);

        // The prelude's own ways to stop, each with a control string and its arguments.
        table.Function("fail|", 1, most: null, call =>
            throw call.Machine.Unclassified(Problems.Signalled(Message(call, 0)))
        );
        table.Function("fail-as|", 2, most: null, call =>
            throw Condition.Signal(Names.WordOf(call[0]), Problems.Signalled(Message(call, 1)))
        );
        table.Function("refuse|", 1, most: null, call => throw Machine.Refuse(Message(call, 0)));
    }

    private static string Message(Call call, int index)
    {
        var message = new OutputStream();
        new Format(call.Machine, isForPeople: true).Write(call.String(index), call.All[(index + 1)..], message);
        return message.Take();
    }

    private static string SchemeMessage(Call call) =>
        string.Join(' ', call.All.Select(part => part is LispString(var text) ? text : call.Machine.Show(part)));

    private static LispException ErrorOf(Call call)
    {
        if (call.All is [HostObject(Condition condition)])
            return condition.SignalAgain();
        if (call[0] is LispString)
            return Condition.SignalInProgramsWords("simple-error", Message(call, 0));

        // There are no functions that read a condition's slots, so its initargs can make no difference but to its text.
        string type = Names.WordOf(call[0]);
        return Condition.IsType(type)
            ? Condition.Signal(type, Problems.Signalled(SchemeMessage(call)))
            : Machine.Refuse($"the condition type {call.Machine.Show(call[0])}");
    }

    private static void Warn(Call call)
    {
        if (call[0] is not LispString)
            throw Machine.Refuse($"warn with {call.Machine.Show(call[0])}");
        string message = Message(call, 0);
        if (Exits.FindCatcher(call.Machine, WantsWarnings) is not null)
            throw Condition.SignalInProgramsWords("simple-warning", message);
        call.Machine.Output.StartLine();
        call.Machine.Output.Write($"WARNING: {message}\n");
    }

    private static Outcome? HandlerCase(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var form, .. var written] || written.Any(clause => clause.AsList() is not [_, _, ..]))
            return null;
        Cons[] clauses = [.. written.Cast<Cons>()];
        Cons? onSuccess = Array.Find(clauses, clause => clause.Car == LispSymbol.Keyword("NO-ERROR"));
        Cons[] handlers = [.. clauses.Where(clause => clause != onSuccess)];

        // This also refuses a type that the evaluator does not have, before the form runs.
        var warning = new HostObject(new Condition("simple-warning", ""));
        Cons[] forWarnings = Array.FindAll(handlers, handler => Types.Is(machine, warning, handler.Car));
        (Datum? values, Exception? thrown) = machine.Attempt(RunForm, exception => Condition.Of(exception) is not null);
        if (values is not null)
            return onSuccess is null ? new Outcome(values) : RunClause(onSuccess, SeveralValues.In(values));

        var condition = new HostObject(Condition.Of(thrown!)!);
        Cons chosen = Array.Find(handlers, handler => Types.Is(machine, condition, handler.Car)) ?? throw thrown!;
        return RunClause(chosen, chosen.Cdr is Cons({ IsNil: true }, _) ? [] : [condition]);

        Outcome RunForm() =>
            forWarnings.Length > 0
                ? new Outcome(Exits.Catching(machine, WantsWarnings, () => new Outcome(form, scope)))
                : new Outcome(form, scope);

        Outcome RunClause(Cons clause, Datum[] arguments)
        {
            Datum function = machine.Evaluate(new Cons(Library.Own("lambda"), clause.Cdr), scope);
            return new Outcome(machine.ApplyForValues(function, arguments));
        }
    }
}
