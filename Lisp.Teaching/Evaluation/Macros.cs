using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>Expands macro calls: for running them, and for a program that asks with <c>macroexpand</c>.</summary>
internal sealed class Macros(Machine machine)
{
    private readonly ConditionalWeakTable<Cons, Expansion> _expansions = [];
    private int _temporaries;

    /// <summary>A variable for a built-in macro. Unlike a gensym, it leaves <c>*gensym-counter*</c> alone.</summary>
    public LispSymbol NewTemporary()
    {
        _temporaries++;
        return LispSymbol.Uninterned($"TEMP{_temporaries}");
    }

    /// <summary>
    /// The code to run for a call that the <see cref="Compiler"/> has not seen, such as one at the top level or in the
    /// prelude. It is expanded when it first runs.
    /// </summary>
    public Datum CodeFor(Cons call, Closure macro, Bindings scope)
    {
        // Emacs leaves a call that it does not know for its interpreter, which finds the macro in the end.
        bool isTooLate = !macro.IsBuiltIn && macro.FormNumber > scope.FormNumber;
        if (isTooLate && !machine.IsEmacs)
            throw Machine.Fail(Problems.LateMacro(machine.Show(call.Car)));

        _expansions.TryGetValue(call, out Expansion? known);
        if (known?.Macro == macro && known.FormNumber == scope.FormNumber)
            return known.Code;

        int formNumber = scope.FormNumber;
        Datum code = machine.Expand(macro, call, scope);
        _expansions.AddOrUpdate(call, new Expansion(macro, formNumber, code));
        return code;
    }

    /// <summary>Whether a real Lisp would take a name for a macro here.</summary>
    public bool IsMacro(LispSymbol name, Bindings scope)
    {
        Datum? meaning = machine.Names.FindOperator(name, scope);
        bool isPrograms = meaning != machine.Library.FindOperator(name);
        if (isPrograms || machine.IsScheme)
            return meaning is HostObject(Closure { IsMacro: true });
        return StandardNames.Has(machine.IsEmacs ? NameKind.EmacsMacro : NameKind.Macro, name);
    }

    /// <summary>The form that a macro call or a symbol macro stands for, or null if this is neither.</summary>
    public Datum? ExpandOnce(Datum form, Bindings scope)
    {
        if (form is LispSymbol variable)
            return scope[variable] is HostObject(SymbolMacro(var expansion)) ? expansion : null;
        if (form is Backquoted)
            return machine.CodeOf(form);
        if (form is not Cons(LispSymbol name, _) call || !IsMacro(name, scope))
            return null;
        Closure? macro = machine.MacroOf(call, scope);
        if (macro is { IsBuiltIn: false })
            return machine.Expand(macro, call, scope);

        // Common Lisp leaves the expansions of its macros open. Emacs Lisp has one implementation, which decides them.
        if (machine.IsEmacs || macro is null)
            macro = machine.Library.FindExpander(name)
                ?? throw Machine.Refuse($"the expansion of {machine.Show(name)}");
        return machine.Expand(macro, call, scope).Rewrite(part => AsAProgramWritesIt(part, scope));
    }

    /// <summary>The symbol <c>setq</c> for the prelude's <c>sys:setq</c>, if they mean the same.</summary>
    private LispSymbol? AsAProgramWritesIt(Datum part, Bindings scope)
    {
        if (part is not LispSymbol { Package: Library.Package } own)
            return null;
        LispSymbol plain = machine.Dialect.Intern(Names.WordOf(own));
        Datum? standard = machine.Library.FindOperator(plain);
        return standard is not null && standard == machine.Names.FindOperator(plain, scope) ? plain : null;
    }

    private sealed record Expansion(Closure Macro, int FormNumber, Datum Code);
}
