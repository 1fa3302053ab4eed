namespace Lisp.Teaching;

/// <summary>The functions with which a program expands macros and places.</summary>
internal static class MacroFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("macroexpand-1", 1, 2, call => MacroExpand(call, once: true));
        table.Function("macroexpand", 1, 2, call => MacroExpand(call, once: false));
        table.Function("macro-function|", 1, 2, MacroFunction);
        table.Function("temporary|", 0, 0, call => call.Machine.Macros.NewTemporary());
        table.Function("run-setf-expander|", 2, 2, RunSetfExpander);
        table.Function("expand-place|", 2, 2, ExpandPlace);
    }

    private static Bindings EnvironmentOf(Call call, int index) =>
        call[index] switch
        {
            { IsNil: true } => call.Machine.Globals,
            HostObject(Bindings scope) => scope,
            var other => throw Machine.Refuse($"{call.Machine.Show(other)} as an environment"),
        };

    private static Datum MacroExpand(Call call, bool once)
    {
        Bindings scope = EnvironmentOf(call, 1);
        Datum form = call[0];
        bool wasMacro = false;
        while (!(once && wasMacro) && call.Machine.Macros.ExpandOnce(form, scope) is { } expansion)
        {
            call.Machine.Spend(1);
            form = expansion;
            wasMacro = true;
        }

        return call.Machine.IsCommonLisp ? SeveralValues.Of(form, call.Truth(wasMacro)) : form;
    }

    private static Datum MacroFunction(Call call)
    {
        Machine machine = call.Machine;
        LispSymbol name = call.Symbol(0);
        Bindings scope = EnvironmentOf(call, 1);
        if (!machine.Macros.IsMacro(name, scope))
            return LispSymbol.Nil;
        Closure? macro = machine.MacroOf(Datum.List(name), scope);
        return new HostObject(new Primitive(name.Name, 2, 2, Expand));

        Datum Expand(Call use) =>
            machine.Expand(
                macro ?? throw Machine.Refuse($"the expansion of {machine.Show(name)}"),
                use.Need<Cons>(0, "a form"),
                EnvironmentOf(use, 1)
            );
    }

    /// <summary>The five values of a place's own expander as a list, or nil if it has none (CLHS 5.1.1.2).</summary>
    private static Datum RunSetfExpander(Call call)
    {
        Machine machine = call.Machine;
        Bindings scope = EnvironmentOf(call, 1);
        if (call[0] is not Cons(LispSymbol name, var operands) place)
            return LispSymbol.Nil;
        bool isHidden = machine.Names.FindLocal(LocalKind.Function, name, scope) is not null;
        if (isHidden || !machine.Names.SetfExpanders.TryGetValue(name, out Closure? expander))
            return LispSymbol.Nil;
        Datum values = machine.Nest(() => new LambdaList(machine, expander, scope).Enter(operands, place));
        return Datum.List(SeveralValues.In(values));
    }

    /// <summary>What a place stands for if it is a macro of the program's, or else the place itself.</summary>
    private static Datum ExpandPlace(Call call)
    {
        Bindings scope = EnvironmentOf(call, 1);
        Datum place = call[0];
        bool expands = place is LispSymbol || call.Machine.MacroOf(place, scope) is { IsBuiltIn: false };
        return expands ? call.Machine.Macros.ExpandOnce(place, scope) ?? place : place;
    }
}
