namespace Lisp.Teaching;

/// <summary>The special forms that define functions, macros and global variables. Each gives the name.</summary>
internal static class Definitions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("defun|", (machine, operands, scope) => Defun(machine, operands, scope, isMacro: false));
        table.Form("defmacro", (machine, operands, scope) => Defun(machine, operands, scope, isMacro: true));
        table.Form("|define", (machine, operands, scope) => Define(machine, operands, scope, isMacro: false));
        table.Form("|define-macro", (machine, operands, scope) => Define(machine, operands, scope, isMacro: true));
        table.Form("defparameter|", (machine, operands, scope) => Special(machine, operands, scope, keepsValue: false));
        table.Form("defvar|", (machine, operands, scope) => Special(machine, operands, scope, keepsValue: true));
        table.Form("defconstant|define-constant", Constant);
        table.Form("define-symbol-macro|", (machine, operands, _) =>
            operands is [var name, var expansion]
                ? Name(
                    machine,
                    machine.Globals,
                    machine.Names.Variable(name),
                    new HostObject(new SymbolMacro(expansion))
                )
                : null
        );
    }

    /// <summary>A function or a macro, from its name, its lambda list and its body.</summary>
    public static (LispSymbol Name, Closure Closure)? Function(
        Machine machine,
        Datum[] parts,
        Bindings scope,
        bool isMacro
    )
    {
        if (parts is not [var written, var parameters, .. var body])
            return null;
        LispSymbol name = machine.Names.FunctionName(written);

        // CLHS 11.1.2.1.2 forbids far more. These are what keeps Common Lisp's expansions hygienic.
        if (
            machine.IsCommonLisp
            && Names.WordOf(name)
                is "quote"
                    or "function"
                    or "list"
                    or "list*"
                    or "cons"
                    or "append"
                    or "nconc"
                    or "apply"
                    or "vector"
        )
            throw Machine.Fail(
                Problems.Malformed($"{machine.Show(name)} is part of Common Lisp, and cannot be redefined"),
                name
            );

        // A block ends tail calls, so there is one only where it may be needed.
        if (
            machine.IsCommonLisp
            && Datum
                .List(body)
                .DescendantsAndSelf()
                .Any(part => Names.WordOf(part).Contains("return", StringComparison.Ordinal))
        )
            body =
            [
                .. body.TakeWhile(form => form is Cons(LispSymbol("DECLARE"), _)),
                Datum.List([Library.Own("block"), written.AsList()?[^1] ?? written, .. body]),
            ];
        return (name, new Closure(name.Name, parameters, body, scope, isMacro));
    }

    private static Outcome? Defun(Machine machine, Datum[] operands, Bindings scope, bool isMacro)
    {
        if (Function(machine, operands, scope, isMacro) is not var (name, closure))
            return null;
        Name(machine, machine.IsCommonLisp ? machine.Names.Functions : scope, name, new HostObject(closure));
        return new Outcome(operands[0]);
    }

    private static Outcome? Define(Machine machine, Datum[] operands, Bindings scope, bool isMacro)
    {
        if (operands is [Cons(var function, var parameters), .. var body])
            return Defun(machine, [function, parameters, .. body], scope, isMacro);
        if (operands is not [var variable, var form])
            return null;
        LispSymbol name = machine.Names.Variable(variable);
        Datum value = machine.Evaluate(form, scope);
        if (isMacro)
            value = value is HostObject(Closure closure)
                ? new HostObject(new Closure(name.Name, closure.Parameters, closure.Body, closure.Scope, isMacro))
                : throw machine.Wrong("define-macro", "a lambda", value);
        return Name(machine, scope, name, value);
    }

    private static Outcome? Constant(Machine machine, Datum[] operands, Bindings scope)
    {
        Outcome? defined = Define(
            machine,
            operands is [_, _, LispString] ? operands[..2] : operands,
            scope,
            isMacro: false
        );
        if (defined?.Datum is LispSymbol name && scope.IsGlobal)
            machine.Names.Constants.Add(name);
        return defined;
    }

    private static Outcome? Special(Machine machine, Datum[] operands, Bindings scope, bool keepsValue)
    {
        if (operands is not ([_, _] or [_, _, LispString]) && !(keepsValue && operands.Length == 1))
            return null;
        LispSymbol name = machine.Names.Variable(operands[0]);
        if (operands.Length > 1 && !(keepsValue && machine.Globals[name] is not null))
            Name(machine, machine.Globals, name, machine.Evaluate(operands[1], scope));
        machine.Names.Specials.Add(name);
        return new Outcome(name);
    }

    private static Outcome Name(Machine machine, Bindings scope, LispSymbol name, Datum value)
    {
        if (scope == machine.Globals)
            machine.Names.Constants.Remove(name);
        scope.Define(name, value);
        return new Outcome(name);
    }
}
