namespace Lisp.Teaching;

/// <summary>The special forms that bind and assign variables and local functions.</summary>
internal static class BindingForms
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("lambda", Lambda);
        table.Form("function|", Function);
        table.Form("let", Let);
        table.Form("let*", LetSequential);
        table.Form("|letrec", (machine, operands, scope) =>
            LetRecursive(machine, operands, scope, isSequential: false)
        );
        table.Form("|letrec*", (machine, operands, scope) =>
            LetRecursive(machine, operands, scope, isSequential: true)
        );
        table.Form("flet|", LocalFunctions(areRecursive: false, areMacros: false));
        table.Form("labels|", LocalFunctions(areRecursive: true, areMacros: false));
        table.Form("macrolet|", LocalFunctions(areRecursive: false, areMacros: true));
        table.Form("symbol-macrolet|", SymbolMacrolet);
        table.Form("destructuring-bind|", DestructuringBind);
        table.Form("setq|", SetAll);
        table.Form("|set!", SetOne);
    }

    private static Outcome? Lambda(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var parameters, .. var body])
            return null;
        Definitions.CheckPlainParameters(machine, parameters);
        var closure = new Closure("lambda", parameters, DeclaredBody.Parse(machine, body), scope, isMacro: false);
        return new Outcome(new HostObject(closure));
    }

    private static Outcome? Function(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var written])
            return null;
        if (written is Cons(var head, _) && Names.Is(head, "lambda"))
            return new Outcome(written, scope);
        LispSymbol name = machine.Names.FunctionName(written);

        // In Emacs Lisp, #'car is the symbol car.
        bool isLocal = machine.Names.FindLocal(LocalKind.Function, name, scope) is not null;
        if (machine.IsEmacs && !isLocal && written is LispSymbol { Package: null })
            return new Outcome(name);
        Datum meaning = machine.Names.OperatorNamed(name, scope);
        return meaning is HostObject(Operator { IsFunction: false })
            ? throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is syntax, not a function"), name)
            : new Outcome(meaning);
    }

    /// <summary>The bindings that a form starts with, or null if they are malformed.</summary>
    private static Binding[]? BindingsOf(Machine machine, Datum[] operands)
    {
        if (operands is not [var list, ..] || list.AsList() is not { } written)
            return null;
        var bindings = new Binding[written.Length];
        for (int i = 0; i < written.Length; i++)
        {
            Datum[]? parts = written[i] is LispSymbol ? [written[i]] : written[i].AsList();
            if (parts is [var variable, var form])
                bindings[i] = new Binding(variable, form);
            else if (parts is [var alone] && !machine.IsScheme)
                bindings[i] = new Binding(alone, LispSymbol.Nil);
            else
                return null;
        }

        return bindings;
    }

    private static Outcome? Let(Machine machine, Datum[] operands, Bindings outer)
    {
        if (machine.IsScheme && operands is [LispSymbol { IsNil: false } name, .. var rest])
            return NamedLet(machine, name, rest, outer);
        if (BindingsOf(machine, operands) is not { } bindings)
            return null;
        var body = DeclaredBody.Parse(machine, operands[1..]);
        Datum[] values = Array.ConvertAll(bindings, binding => machine.Evaluate(binding.Form, outer));
        var scope = new Bindings(outer);
        for (int i = 0; i < bindings.Length; i++)
            machine.Variables.Bind(scope, bindings[i].Variable, values[i], body);
        return body.Run(machine, scope);
    }

    private static Outcome? NamedLet(Machine machine, LispSymbol name, Datum[] operands, Bindings outer)
    {
        if (BindingsOf(machine, operands) is not { } bindings)
            return null;
        Datum parameters = Datum.List(bindings.Select(binding => binding.Variable));
        Datum arguments = Datum.List([.. bindings.Select(binding => machine.Evaluate(binding.Form, outer))]);
        var scope = new Bindings(outer);
        var loop = new Closure(name.Name, parameters, new DeclaredBody(operands[1..]), scope, isMacro: false);
        scope.Define(name, new HostObject(loop));
        return new LambdaList(machine, loop, scope).Enter(arguments);
    }

    private static Outcome? LetSequential(Machine machine, Datum[] operands, Bindings scope)
    {
        if (BindingsOf(machine, operands) is not { } bindings)
            return null;
        var body = DeclaredBody.Parse(machine, operands[1..]);
        foreach (Binding binding in bindings)
        {
            Datum value = machine.Evaluate(binding.Form, scope);
            scope = new Bindings(scope);
            machine.Variables.Bind(scope, binding.Variable, value, body);
        }

        return body.Run(machine, new Bindings(scope));
    }

    private static Outcome? LetRecursive(Machine machine, Datum[] operands, Bindings outer, bool isSequential)
    {
        if (BindingsOf(machine, operands) is not { } bindings)
            return null;
        var scope = new Bindings(outer);
        foreach (Binding binding in bindings)
            Variables.Reserve(scope, machine.Names.Symbol(binding.Variable));

        // The variables of one group all get their values before any is set. Racket's letrec is the others' letrec*.
        bool setsOneByOne = isSequential || machine.Library.ListName == "racket";
        Binding[][] groups = setsOneByOne ? [.. bindings.Chunk(1)] : [bindings];
        foreach (Binding[] group in groups)
        {
            Datum[] values = Array.ConvertAll(group, binding => machine.Evaluate(binding.Form, scope));
            foreach ((Binding binding, Datum value) in group.Zip(values))
                scope.Define(machine.Names.Symbol(binding.Variable), value);
        }

        return new DeclaredBody(operands[1..]).Run(machine, new Bindings(scope));
    }

    private static Outcome? SymbolMacrolet(Machine machine, Datum[] operands, Bindings outer)
    {
        if (BindingsOf(machine, operands) is not { } bindings)
            return null;
        var body = DeclaredBody.Parse(machine, operands[1..]);
        var scope = new Bindings(outer);
        foreach (Binding binding in bindings)
        {
            LispSymbol name = machine.Names.Symbol(binding.Variable);
            if (machine.Variables.IsSpecial(name, outer) || machine.Variables.IsConstant(name) || body.IsSpecial(name))
                return null;
            scope.Define(name, new HostObject(new SymbolMacro(binding.Form)));
        }

        return body.Run(machine, scope);
    }

    private static FormRule LocalFunctions(bool areRecursive, bool areMacros) =>
        (machine, operands, outer) =>
        {
            if (operands is not [var list, .. var body] || list.AsList() is not { } definitions)
                return null;
            var scope = new Bindings(outer);
            Bindings home = areRecursive ? scope : outer;
            bool hasBlock = areMacros || !machine.IsEmacs;
            foreach (Datum definition in definitions)
            {
                if (definition.AsList() is not [var name, _, ..] parts)
                    return null;
                Closure closure = Definitions.Function(machine, parts, home, areMacros, hasBlock);
                machine.Names.BindLocal(LocalKind.Function, Definitions.RedefinableName(machine, name), scope, closure);
            }

            return DeclaredBody.Parse(machine, body).Run(machine, scope);
        };

    private static Outcome? DestructuringBind(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var pattern, var form, .. var body])
            return null;
        var closure = new Closure(
            "destructuring-bind",
            pattern,
            DeclaredBody.Parse(machine, body),
            scope,
            isMacro: true
        );
        return new LambdaList(machine, closure, scope) { IsCall = false }.Enter(machine.Evaluate(form, scope));
    }

    private static Outcome? SetAll(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands.Length % 2 != 0)
            return null;
        Datum value = LispSymbol.Nil;
        for (int i = 0; i < operands.Length; i += 2)
        {
            LispSymbol name = machine.Names.Symbol(operands[i]);
            if (scope[name] is HostObject(SymbolMacro(var place)))
            {
                value = machine.Evaluate(Datum.List(Library.Own("setf"), place, operands[i + 1]), scope);
            }
            else
            {
                value = machine.Evaluate(operands[i + 1], scope);
                machine.Variables.Assign(name, value, scope);
            }
        }

        return new Outcome(value);
    }

    private static Outcome? SetOne(Machine machine, Datum[] operands, Bindings scope)
    {
        if (operands is not [var variable, var form])
            return null;
        LispSymbol name = machine.Names.Symbol(variable);
        Datum value = machine.Evaluate(form, scope);

        // Scheme assigns only to a variable that has a value already. This fails for any other.
        machine.Variables.ValueOf(name, scope);
        machine.Variables.Assign(name, value, scope);
        return new Outcome(machine.NoValue);
    }

    private readonly record struct Binding(Datum Variable, Datum Form);
}
