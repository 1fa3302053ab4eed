namespace Lisp.Teaching;

/// <summary>A block, a tagbody or a catch, which control can leave to while it runs.</summary>
internal sealed class ExitPoint
{
    private bool _isRunning;

    /// <summary>The body's values, or those that it leaves with.</summary>
    public Datum Run(Machine machine, Func<Outcome> body)
    {
        _isRunning = true;
        try
        {
            (Datum? value, Exception? left) = machine.Attempt(body, thrown =>
                thrown is ExitException exit && exit.Point == this
            );
            return value ?? ((ExitException)left!).Value;
        }
        finally
        {
            _isRunning = false;
        }
    }

    public Exception Leave(Datum value) =>
        _isRunning
            ? new ExitException(this, value)
            : Machine.Fail(Problems.Signalled("the form to leave has already ended"));

    private sealed class ExitException(ExitPoint point, Datum value) : Exception
    {
        public ExitPoint Point => point;

        public Datum Value => value;
    }
}

/// <summary>The forms that leave others early, and errors.</summary>
internal static class Exits
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("block|", (machine, operands, scope) =>
            operands is [LispSymbol name, .. var body]
                ? Block(machine, name, scope, inner => machine.Body(body, inner))
                : null
        );
        table.Form("return-from|", ReturnFrom);
        table.Form("return|", (machine, operands, scope) => ReturnFrom(machine, [LispSymbol.Nil, .. operands], scope));
        table.Form("tagbody|", (machine, operands, scope) => Tagbody(machine, operands, scope));
        table.Form("go|", (machine, operands, scope) =>
            operands is [var tag] ? throw Find(machine, "tag", tag, scope).Leave(tag) : null
        );
        table.Form("catch|", Catch);
        table.Form("throw|", Throw);
        table.Form("unwind-protect|", UnwindProtect);
        table.Form("handler-case|", HandlerCase);
        table.Function("error", 1, BuiltinTable.Any, x =>
            throw Machine.Fail(Problems.Signalled(Printing.ErrorMessage(x)))
        );
    }

    public static Outcome Block(Machine machine, Datum name, Bindings outer, Func<Bindings, Outcome> body)
    {
        (var scope, var exit) = (new Bindings(outer), new ExitPoint());
        machine.Names.BindLocal("block", name, scope, exit);
        return new Outcome(exit.Run(machine, () => body(scope)));
    }

    /// <summary>Runs statements. An atom among them is a tag.</summary>
    public static Outcome Tagbody(Machine machine, Datum[] body, Bindings outer)
    {
        machine.Spend(1);
        (var scope, var exit, int next) = (new Bindings(outer), new ExitPoint(), 0);
        foreach (Datum tag in body.Where(form => form is not (Cons or Backquoted)))
            machine.Names.BindLocal("tag", tag, scope, exit);
        while (exit.Run(machine, RunToEnd) is var tag && next < body.Length)
            next = Array.IndexOf(body, tag);
        return new Outcome(LispSymbol.Nil);

        Outcome RunToEnd()
        {
            for (; next < body.Length; next++)
            {
                if (body[next] is Cons or Backquoted)
                    machine.Evaluate(body[next], scope);
            }

            return new Outcome(LispSymbol.Nil);
        }
    }

    private static ExitPoint Find(Machine machine, string kind, Datum name, Bindings scope) =>
        machine.Names.FindLocal(kind, name, scope) is HostObject(ExitPoint exit)
            ? exit
            : throw Machine.Fail(Problems.Malformed($"there is no {kind} named {machine.Show(name)} here"));

    private static Outcome? ReturnFrom(Machine machine, Datum[] operands, Bindings scope) =>
        operands is [var name, .. { Length: <= 1 } value]
            ? throw Find(machine, "block", name, scope).Leave(machine.Finish(machine.Body(value, scope)))
            : null;

    private static Outcome? Catch(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var tag, .. var body])
            return null;
        List<(Datum Tag, ExitPoint Exit)> catchers = machine.Names.Catchers;
        catchers.Add((machine.Evaluate(tag, scope), new ExitPoint()));
        try
        {
            return new Outcome(catchers[^1].Exit.Run(machine, () => machine.Body(body, scope)));
        }
        finally
        {
            catchers.RemoveAt(catchers.Count - 1);
        }
    }

    private static Outcome? Throw(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var first, var second])
            return null;
        (Datum tag, Datum value) = (machine.Evaluate(first, scope), machine.Finish(new Outcome(second, scope)));
        throw machine.Names.Catchers.FindLast(catcher => catcher.Tag.Equals(tag)).Exit?.Leave(value)
            ?? Machine.Fail(Problems.Signalled($"nothing catches {machine.Show(tag)}"));
    }

    // No program may go on after a limit.
    private static bool IsError(Exception thrown) =>
        thrown is LispException { Diagnostic.Kind: not DiagnosticKind.Limit };

    private static Outcome? UnwindProtect(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var form, .. var cleanup])
            return null;
        (Datum? value, Exception? left) = machine.Attempt(
            () => new(form, scope),
            thrown => thrown is not LispException || IsError(thrown)
        );
        machine.Finish(machine.Body(cleanup, scope));
        return new Outcome(value ?? throw left!);
    }

    /// <summary>
    /// There are no types of condition, so the first clause takes any error. Its variable gets the message.
    /// </summary>
    private static Outcome? HandlerCase(Machine machine, Datum[] operands, Bindings outer)
    {
        if (operands is not [var form, var clause, ..] || clause.AsList() is not [_, var variables, .. var body])
            return null;
        (Datum? value, Exception? error) = machine.Attempt(() => new(form, outer), IsError);
        if (value is not null)
            return new Outcome(value);
        var scope = new Bindings(outer);
        if (variables is Cons(var variable, _))
            machine.Names.Bind(scope, variable, ((LispException)error!).Diagnostic.Message);
        return machine.Body(body, scope);
    }
}
