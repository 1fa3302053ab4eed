namespace Lisp.Teaching;

/// <summary>The special forms that bind and assign variables and local functions.</summary>
internal static class BindingForms
{
    public static void AddTo(BuiltinTable table)
    {
        table.Form("lambda", (_, operands, scope) =>
            operands is [var parameters, .. var body]
                ? new(new HostObject(new Closure("lambda", parameters, body, scope, false)))
                : null
        );
        table.Form("function|", (machine, operands, scope) => operands switch
            {
                [Cons(var head, _) lambda] when Names.Is(head, "lambda") => new Outcome(lambda, scope),
                [var name] => new Outcome(machine.Names.OperatorNamed(machine.Names.FunctionName(name), scope)),
                _ => null,
            });
        table.Form("let", (machine, operands, scope) => Let(machine, operands, scope, isSequential: false));
        table.Form("let*", (machine, operands, scope) => Let(machine, operands, scope, isSequential: true));
        table.Form("|letrec letrec*", LetRecursive);
        table.Form("flet|", LocalFunctions(areRecursive: false, areMacros: false));
        table.Form("labels|", LocalFunctions(areRecursive: true, areMacros: false));
        table.Form("macrolet|", LocalFunctions(areRecursive: false, areMacros: true));
        table.Form("symbol-macrolet|", SymbolMacrolet);
        table.Form("destructuring-bind|", (machine, operands, scope) =>
            operands is [var pattern, var form, .. var body]
                ? new LambdaList(machine, new("destructuring-bind", pattern, body, scope, isMacro: true), scope).Enter(
                    machine.Evaluate(form, scope)
                )
                : null
        );
        table.Form("setq|set!", Assign);
    }

    private static Outcome? Let(Machine machine, Datum[] operands, Bindings outer, bool isSequential)
    {
        LispSymbol? loop =
            !machine.IsCommonLisp && !isSequential && operands is [LispSymbol { IsNil: false } name, ..] ? name : null;
        if (operands[(loop is null ? 0 : 1)..] is not [var list, .. var body] || list.AsList() is not { } bindings)
            return null;
        var pairs = new List<(Datum Variable, Datum Value)>();
        Bindings scope = outer;
        foreach (Datum binding in bindings)
        {
            Datum[]? parts = binding is LispSymbol ? [binding] : binding.AsList();
            if (parts is not ([_, _] or [_]) || (parts.Length == 1 && !machine.IsCommonLisp))
                return null;
            pairs.Add((parts[0], parts is [_, var form] ? machine.Evaluate(form, scope) : LispSymbol.Nil));
            if (isSequential)
                machine.Names.Bind(scope = new Bindings(scope), parts[0], pairs[^1].Value, body);
        }

        scope = new Bindings(scope);
        if (loop is not null)
        {
            Datum parameters = Datum.List(pairs.Select(pair => pair.Variable));
            scope.Define(loop, new HostObject(new Closure(loop.Name, parameters, body, scope, false)));
            scope = new Bindings(scope);
        }

        foreach ((Datum variable, Datum value) in isSequential ? [] : pairs)
            machine.Names.Bind(scope, variable, value, body);
        return machine.Body(body, scope);
    }

    private static Outcome? LetRecursive(Machine machine, Datum[] operands, Bindings outer) =>
        BindEach(machine, operands, outer, (parts, scope) =>
        {
            if (parts is [var name, var form])
                machine.Names.Bind(scope, name, machine.Evaluate(form, scope));
            return parts.Length == 2;
        });

    private static Outcome? SymbolMacrolet(Machine machine, Datum[] operands, Bindings outer) =>
        BindEach(machine, operands, outer, (parts, scope) =>
        {
            if (parts is [var name, var expansion])
                scope.Define(machine.Names.Variable(name), new HostObject(new SymbolMacro(expansion)));
            return parts.Length == 2;
        });

    private static FormRule LocalFunctions(bool areRecursive, bool areMacros) =>
        (machine, operands, outer) => BindEach(machine, operands, outer, (parts, scope) =>
            {
                if (
                    Definitions.Function(machine, parts, areRecursive ? scope : outer, areMacros)
                    is not var (name, closure)
                )
                    return false;
                machine.Names.BindLocal("function", name, scope, closure);
                return true;
            });

    /// <summary>
    /// Runs a body in a new scope, to which <paramref name="tryBind"/> adds each of the bindings before it.
    /// </summary>
    private static Outcome? BindEach(
        Machine machine,
        Datum[] operands,
        Bindings outer,
        Func<Datum[], Bindings, bool> tryBind
    )
    {
        var scope = new Bindings(outer);
        return
            operands is [var list, .. var body]
            && list.AsList()?.All(binding => tryBind(binding.AsList() ?? [], scope)) == true
            ? machine.Body(body, scope)
            : null;
    }

    private static Outcome? Assign(Machine machine, Datum[] operands, Bindings scope)
    {
        if (machine.IsCommonLisp ? operands.Length % 2 != 0 : operands.Length != 2)
            return null;
        Datum value = LispSymbol.Nil;
        for (int i = 0; i < operands.Length; i += 2)
        {
            LispSymbol name = machine.Names.Variable(operands[i]);
            if (
                (machine.IsCommonLisp ? scope[name] : machine.Names.ValueOf(name, scope)) is HostObject(
                    SymbolMacro
                    (var place)
                )
            )
            {
                value = machine.Evaluate(Datum.List(Library.Own("setf"), place, operands[i + 1]), scope);
                continue;
            }

            Bindings holder = scope.Holder(name) is { IsGlobal: false } local ? local : machine.Globals;
            if (holder.IsGlobal && machine.Names.Constants.Contains(name))
                throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is a constant"), name);
            holder.Define(name, value = machine.Evaluate(operands[i + 1], scope));
        }

        return new Outcome(value);
    }
}
