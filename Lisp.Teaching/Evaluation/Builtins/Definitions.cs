namespace Lisp.Teaching;

/// <summary>The special forms that define functions, macros and global variables. Each gives the name.</summary>
internal static class Definitions
{
    // CLHS 11.1.2.1.2 forbids redefining far more. These are what keeps the expansions of templates hygienic.
    private static readonly HashSet<string> Constructors =
    [
        .. "quote function list list* cons append nconc apply vector".Split(' '),
    ];

    public static void AddTo(BuiltinTable table)
    {
        table.Form("defun|", Defun(isMacro: false, isPlainInEmacs: true));
        table.Form("defmacro", Defun(isMacro: true, isPlainInEmacs: true));
        table.Form("cl-defun|", Defun(isMacro: false, isPlainInEmacs: false));
        table.Form("cl-defmacro|", Defun(isMacro: true, isPlainInEmacs: false));
        table.Form("define-setf-expander|", DefineSetfExpander);
        table.Form("|define", (machine, operands, scope) => Define(machine, operands, scope, isMacro: false));
        table.Form("|define-macro", (machine, operands, scope) => Define(machine, operands, scope, isMacro: true));
        table.Form("defparameter|", (machine, operands, scope) => Special(machine, operands, scope, keepsValue: false));
        table.Form("defvar|", (machine, operands, scope) => Special(machine, operands, scope, keepsValue: true));
        table.Form("defconstant|define-constant", Constant);
        table.Form("define-symbol-macro|", DefineSymbolMacro);
        table.Command("proclaim|", 1, 1, Proclaim);
    }

    public static LispSymbol RedefinableName(Machine machine, Datum written)
    {
        LispSymbol name = machine.Names.FunctionName(written);
        bool isConstructor =
            !machine.IsScheme
            && name is { IsInterned: true, Package: null }
            && Constructors.Contains(Names.WordOf(name));
        return isConstructor
            ? throw Machine.Fail(
                Problems.Malformed($"{machine.Show(name)} is part of the language, and cannot be redefined"),
                name
            )
            : name;
    }

    /// <summary>A function or a macro, from its name, its lambda list and its body.</summary>
    public static Closure Function(Machine machine, Datum[] parts, Bindings scope, bool isMacro, bool hasBlock = true)
    {
        var body = DeclaredBody.Parse(machine, parts[2..]);
        if (hasBlock && !machine.IsScheme && MayReturn(body))
        {
            Datum blockName = parts[0].AsList()?[^1] ?? parts[0];
            body = body with { Forms = [Datum.List([Library.Own("block"), blockName, .. body.Forms])] };
        }

        return new Closure(machine.Names.FunctionName(parts[0]).Name, parts[1], body, scope, isMacro);

        // A block ends tail calls, so there is one only where the body may leave it.
        static bool MayReturn(DeclaredBody code) =>
            Datum
                .List(code.Forms)
                .DescendantsAndSelf()
                .Any(part => Names.WordOf(part).Contains("return", StringComparison.Ordinal));
    }

    /// <summary>In Emacs Lisp, only the forms named <c>cl-</c> have defaults, keywords and patterns.</summary>
    public static void CheckPlainParameters(Machine machine, Datum parameters)
    {
        foreach (Datum parameter in machine.IsEmacs ? machine.Elements("a lambda list", parameters) : [])
        {
            string word = Names.WordOf(parameter);
            if (parameter is not LispSymbol || (word.StartsWith('&') && word is not ("&optional" or "&rest")))
                throw Machine.Fail(
                    Problems.Malformed($"{machine.Show(parameter)} needs cl-defun or cl-defmacro in Emacs Lisp")
                );
        }
    }

    private static FormRule Defun(bool isMacro, bool isPlainInEmacs) =>
        (machine, operands, scope) =>
        {
            if (operands is not [var written, var parameters, ..])
                return null;
            bool isPlain = isPlainInEmacs && machine.IsEmacs;
            if (isPlain)
                CheckPlainParameters(machine, parameters);
            Closure closure = Function(machine, operands, scope, isMacro, hasBlock: !isPlain);
            Bindings home = machine.IsScheme ? scope : machine.Names.Functions;
            GiveMeaning(machine, home, RedefinableName(machine, written), new HostObject(closure));
            return new Outcome(written);
        };

    private static Outcome? DefineSetfExpander(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [LispSymbol name, _, ..])
            return null;
        machine.Names.SetfExpanders[name] = Function(machine, operands, scope, isMacro: true);
        return new Outcome(name);
    }

    private static Outcome? Define(Machine machine, Datum[] operands, Bindings scope, bool isMacro)
    {
        if (operands is [Cons(var function, var parameters), .. var body])
            return Defun(isMacro, isPlainInEmacs: false)(machine, [function, parameters, .. body], scope);
        if (operands is not [var variable, var form])
            return null;
        LispSymbol name = machine.Names.Symbol(variable);
        Datum value = machine.Evaluate(form, scope);
        if (isMacro)
        {
            if (value is not HostObject(Closure procedure))
                throw machine.Wrong("define-macro", "a lambda", value);
            value = new HostObject(
                new Closure(name.Name, procedure.Parameters, procedure.Code, procedure.Scope, isMacro)
            );
        }

        GiveMeaning(machine, scope, name, value);
        return new Outcome(name);
    }

    private static Outcome? Constant(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not ([_, _] or [_, _, LispString]))
            return null;
        LispSymbol name = machine.Names.Symbol(operands[0]);
        Datum value = machine.Evaluate(operands[1], scope);
        Bindings home = machine.IsScheme ? scope : machine.Globals;
        bool changes =
            machine.IsCommonLisp
            && machine.Variables.IsConstant(name)
            && !Equality.Eql(machine, machine.Variables.ValueOf(name, home), value);
        if (changes)
            throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is a constant"), name);
        home.Define(name, value);
        if (home.IsGlobal)
            machine.Variables.Constants.Add(name);
        return new Outcome(name);
    }

    private static Outcome? Special(Machine machine, Datum[] operands, Bindings scope, bool keepsValue)
    {
        bool hasValue = operands is [_, _] or [_, _, LispString];
        if (!hasValue && !(keepsValue && operands.Length == 1))
            return null;
        LispSymbol name = machine.Names.Symbol(operands[0]);

        // Without a value, Emacs makes the name special only for the rest of the scope.
        if (machine.IsEmacs && !hasValue && !scope.IsGlobal)
            throw Machine.Refuse("a local defvar without a value");
        machine.Variables.MakeSpecial(name);
        if (hasValue && !(keepsValue && machine.Variables.Find(name, machine.Globals) is not null))
            machine.Variables.Assign(name, machine.Evaluate(operands[1], scope), machine.Globals);
        return new Outcome(name);
    }

    private static Outcome? DefineSymbolMacro(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [LispSymbol name, var expansion] || machine.Variables.IsSpecial(name, scope))
            return null;
        machine.Variables.Assign(
            machine.Names.Symbol(name),
            new HostObject(new SymbolMacro(expansion)),
            machine.Globals
        );
        return new Outcome(name);
    }

    private static void Proclaim(Call call)
    {
        Machine machine = call.Machine;
        Datum[] parts = DeclaredBody.Specifier(machine, call[0]);
        if (Names.Is(parts[0], "special"))
            Array.ForEach(parts[1..], name => machine.Variables.MakeSpecial(machine.Names.Symbol(name)));
        if (parts is [LispSymbol("TYPE"), var type, .. var names])
            Array.ForEach(names, name => machine.Globals.DeclareType(machine.Names.Symbol(name), type));
    }

    private static void GiveMeaning(Machine machine, Bindings home, LispSymbol name, Datum meaning)
    {
        if (home == machine.Globals)
            machine.Variables.Constants.Remove(name);
        home.Define(name, meaning);
    }
}
