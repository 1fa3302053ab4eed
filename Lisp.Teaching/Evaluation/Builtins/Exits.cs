namespace Lisp.Teaching;

/// <summary>The forms that leave others early.</summary>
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
            operands is [var tag] ? throw Find(machine, LocalKind.Tag, tag, scope).Leave(tag) : null
        );
        table.Form("catch|", Catch);
        table.Form("throw|", Throw);
        table.Form("unwind-protect|", UnwindProtect);
    }

    public static Outcome Block(Machine machine, Datum name, Bindings outer, Func<Bindings, Outcome> body)
    {
        var scope = new Bindings(outer);
        var exit = new ExitPoint();
        machine.Names.BindLocal(LocalKind.Block, name, scope, exit);
        return new Outcome(exit.Run(machine, () => body(scope)));
    }

    /// <summary>Runs statements. An atom among them is a tag.</summary>
    public static Outcome Tagbody(Machine machine, Datum[] body, Bindings outer)
    {
        machine.Spend(1);
        var scope = new Bindings(outer);
        var exit = new ExitPoint();
        foreach (Datum tag in body.Where(form => form is not (Cons or Backquoted)))
            machine.Names.BindLocal(LocalKind.Tag, tag, scope, exit);
        int next = 0;
        while (true)
        {
            Datum target = exit.Run(machine, RunToEnd);
            if (next == body.Length)
                return new Outcome(LispSymbol.Nil);
            next = Array.IndexOf(body, target);
        }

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

    /// <summary>Runs something to which a throw to a tag can leave.</summary>
    public static Datum Catching(Machine machine, Datum tag, Func<Outcome> body)
    {
        var catcher = new Catcher(tag, new ExitPoint());
        machine.Catchers.Add(catcher);
        try
        {
            return catcher.Exit.Run(machine, body);
        }
        finally
        {
            machine.Catchers.RemoveAt(machine.Catchers.Count - 1);
        }
    }

    public static Catcher? FindCatcher(Machine machine, Datum tag) =>
        machine.Catchers.FindLast(catcher => Equality.Eq(machine, catcher.Tag, tag));

    private static ExitPoint Find(Machine machine, LocalKind kind, Datum name, Bindings scope)
    {
        if (machine.Names.FindLocal(kind, name, scope) is HostObject(ExitPoint exit))
            return exit;
        string what = kind == LocalKind.Tag ? "tag" : "block";
        throw Machine.Fail(Problems.Malformed($"there is no {what} named {machine.Show(name)} here"));
    }

    private static Outcome? ReturnFrom(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var name, .. { Length: <= 1 } result])
            return null;
        ExitPoint exit = Find(machine, LocalKind.Block, name, scope);
        throw exit.Leave(machine.Finish(machine.Body(result, scope)));
    }

    private static Outcome? Catch(Machine machine, Datum[] operands, Bindings scope) =>
        operands is [var tag, .. var body]
            ? new Outcome(Catching(machine, machine.Evaluate(tag, scope), () => machine.Body(body, scope)))
            : null;

    private static Outcome? Throw(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var tagForm, var resultForm])
            return null;
        Datum tag = machine.Evaluate(tagForm, scope);
        Datum values = machine.Finish(new Outcome(resultForm, scope));
        throw FindCatcher(machine, tag)?.Exit.Leave(values)
            ?? Condition.Signal("control-error", Problems.Signalled($"nothing catches {machine.Show(tag)}"));
    }

    private static Outcome? UnwindProtect(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var form, .. var cleanup])
            return null;

        // After a refusal or a limit no cleanup runs: it could leave to a block, and the program would go on.
        (Datum? value, Exception? left) = machine.Attempt(
            () => new Outcome(form, scope),
            thrown => thrown is not LispException || Condition.Of(thrown) is not null
        );
        machine.Finish(machine.Body(cleanup, scope));
        return new Outcome(value ?? throw left!);
    }
}
