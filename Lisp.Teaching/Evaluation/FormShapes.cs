namespace Lisp.Teaching;

/// <summary>
/// Knows, for the <see cref="Compiler"/>, which operands of each special form are code, and which names the form binds
/// around them. In <c>(let ((m (f))) (g m))</c> the code is <c>(f)</c> and <c>(g m)</c>, and m is bound for the second.
/// </summary>
/// <remarks>The defaults in a lambda list are left, so a macro call in one is expanded when it first runs.</remarks>
internal sealed class FormShapes(Machine machine, Bindings scope)
{
    // In a loop, a list after one of these words is a pattern or a type.
    private static readonly HashSet<string> BeforeLoopPatterns = ["for", "as", "with", "and", "using", "of-type"];

    /// <summary>Compiles the operands of a special form, or with no name those of a function call.</summary>
    public Datum[] Compile(string? special, Datum[] operands) =>
        (special, operands) switch
        {
            ("quote" or "quasiquote" or "define-symbol-macro", _) => operands,
            ("function", [Cons(var head, _)]) when !Names.Is(head, "lambda") => operands,
            ("the", _) => AfterFirst(operands),
            ("lambda", _) => Lambda(operands),
            ("defun" or "cl-defun", [LispSymbol name, ..]) when IsMacro(name) => HidingFunctions([name])
                .NamedLambda(operands),
            ("defun" or "cl-defun" or "defmacro" or "cl-defmacro" or "define-setf-expander", _) => NamedLambda(
                operands
            ),
            ("define" or "define-macro", [var target, .. var body]) => [target, .. Define(target, body)],
            ("destructuring-bind", [var pattern, var form, .. var body]) =>
            [
                pattern,
                Form(form),
                .. Hiding(pattern).Forms(body),
            ],
            ("let", [LispSymbol { IsNil: false } name, var list, .. var body]) =>
            [
                name,
                .. Let(list, body, alsoBound: name),
            ],
            ("let", [var list, .. var body]) => Let(list, body),
            ("let*", [var list, .. var body]) => LetSequential(list, body),
            ("letrec" or "letrec*", [var list, .. var body]) => Hiding(NamesIn(list)).Let(list, body),
            ("do" or "do*", [var list, var end, .. var body]) => Do(list, end, body),
            ("dolist" or "dotimes", [Cons(var variable, _) header, .. var body]) =>
            [
                Inside(header, AfterFirst),
                .. Hiding(variable).Forms(body),
            ],
            ("flet" or "labels", [var list, .. var body]) => LocalFunctions(list, body, special == "labels"),
            ("macrolet" or "symbol-macrolet", [var list, .. var body]) => [list, .. Within(special, list).Forms(body)],
            ("cond", _) => Each(operands, Forms),
            ("case" or "ecase" or "ccase" or "typecase" or "etypecase" or "ctypecase", [var key, .. var clauses]) =>
            [
                Form(key),
                .. Each(clauses, AfterFirst),
            ],
            ("handler-case", [var form, .. var clauses]) => [Form(form), .. Each(clauses, NamedLambda)],
            ("loop", _) => Loop(operands),

            // An atom, such as the name of a block or the variable of a setq, is compiled to itself.
            _ => Forms(operands),
        };

    /// <summary>Compiles the parts of a list. What is no proper list stays, and is reported if it runs.</summary>
    private static Datum Inside(Datum list, Func<Datum[], Datum[]> compile) =>
        list is Cons && list.AsList() is { } parts ? Datum.List(compile(parts)) : list;

    private static Datum[] Each(Datum[] lists, Func<Datum[], Datum[]> compile) =>
        Array.ConvertAll(lists, list => Inside(list, compile));

    /// <summary>The names in a list such as <c>((a 1) b)</c>.</summary>
    private static Datum[] NamesIn(Datum bindings) =>
        Array.ConvertAll(bindings.AsList() ?? [], binding => (binding as Cons)?.Car ?? binding);

    private bool IsMacro(LispSymbol name) => machine.MacroOf(Datum.List(name), scope) is not null;

    private Datum Form(Datum form) => machine.Compiler.Compile(form, scope);

    private Datum[] Forms(Datum[] forms) => Array.ConvertAll(forms, Form);

    private Datum[] AfterFirst(Datum[] parts) => parts is [var first, .. var forms] ? [first, .. Forms(forms)] : parts;

    private Datum[] Lambda(Datum[] parts) =>
        parts is [var parameters, ..] ? Hiding(parameters).AfterFirst(parts) : parts;

    private Datum[] NamedLambda(Datum[] parts) => parts is [var name, .. var rest] ? [name, .. Lambda(rest)] : parts;

    private Datum[] Define(Datum target, Datum[] body)
    {
        // An inner definition hides an outer macro from the rest of the body around it.
        if (!scope.IsGlobal && ((target as Cons)?.Car ?? target) is LispSymbol name)
            Variables.Reserve(scope, name);
        return Hiding(target).Forms(body);
    }

    private Datum[] Let(Datum list, Datum[] body, params Datum[] alsoBound)
    {
        Datum compiled = Inside(list, bindings => Each(bindings, AfterFirst));
        return [compiled, .. Hiding([.. NamesIn(list), .. alsoBound]).Forms(body)];
    }

    private Datum[] LetSequential(Datum list, Datum[] body)
    {
        FormShapes inner = Hiding();
        Datum compiled = Inside(list, bindings => Array.ConvertAll(bindings, CompileAndBind));
        return [compiled, .. inner.Forms(body)];

        Datum CompileAndBind(Datum binding)
        {
            Datum done = Inside(binding, inner.AfterFirst);
            inner = inner.Hiding((binding as Cons)?.Car ?? binding);
            return done;
        }
    }

    private Datum[] Do(Datum list, Datum end, Datum[] body)
    {
        FormShapes inner = Hiding(NamesIn(list));
        return [Inside(list, variables => Each(variables, Variable)), Inside(end, inner.Forms), .. inner.Forms(body)];

        Datum[] Variable(Datum[] parts) =>
            parts is [var name, var initial, .. var step] ? [name, Form(initial), .. inner.Forms(step)] : parts;
    }

    private Datum[] LocalFunctions(Datum list, Datum[] body, bool areRecursive)
    {
        FormShapes inner = HidingFunctions(NamesIn(list));
        FormShapes home = areRecursive ? inner : this;
        return [Inside(list, definitions => Each(definitions, home.NamedLambda)), .. inner.Forms(body)];
    }

    private Datum[] Loop(Datum[] words)
    {
        FormShapes inner = Hiding();
        Datum[] compiled = [.. words];
        for (int i = 0; i < words.Length; i++)
        {
            if (i > 0 && BeforeLoopPatterns.Contains(Names.WordOf(words[i - 1])))
                inner = inner.Hiding(words[i]);
            else
                compiled[i] = inner.Form(words[i]);
        }

        return compiled;
    }

    /// <summary>The shapes for code in which each symbol of some patterns is a variable, and so no macro.</summary>
    private FormShapes Hiding(params Datum[] patterns)
    {
        var inner = new Bindings(scope);
        foreach (LispSymbol name in patterns.SelectMany(pattern => pattern.DescendantsAndSelf()).OfType<LispSymbol>())
        {
            // A local macro may read a special variable, and then gets the value that it has now.
            if (!machine.Variables.IsSpecial(name, scope))
                Variables.Reserve(inner, name);
        }

        return new FormShapes(machine, inner);
    }

    private FormShapes HidingFunctions(Datum[] names)
    {
        var inner = new Bindings(scope);
        foreach (Datum name in names)
            machine.Names.BindLocal(LocalKind.Function, machine.Names.FunctionName(name), inner, "local function");
        return new FormShapes(machine, inner);
    }

    /// <summary>The shapes for the body of a <c>macrolet</c> or a <c>symbol-macrolet</c>.</summary>
    private FormShapes Within(string special, Datum definitions)
    {
        // Run with a body of one form, it leaves that form to do, and gives the scope to do it in.
        var form = (SpecialForm)((HostObject)machine.Library.FindOperator(Library.Own(special))!).Value;
        Outcome? entered = form.Run(machine, [definitions, LispSymbol.Nil], scope);
        return new FormShapes(machine, entered?.Scope ?? scope);
    }
}
