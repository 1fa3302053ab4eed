namespace Lisp.Teaching;

/// <summary>The evaluator's syntax. A form that gives null is malformed.</summary>
internal sealed class SpecialForms(Machine machine)
{
    // A course on macros has its students write these for themselves.
    private static readonly string[] Textbook =
        "loop dolist dotimes do push incf setf flet labels destructuring-bind symbol-name string make-symbol".Split(
            ' '
        );

    public static void Install(Machine machine) => new SpecialForms(machine).InstallAll();

    private void InstallAll()
    {
        Add("quote", (operands, _) => operands is [var datum] ? new(datum) : null);
        Add("function|", Function);
        Add("lambda", (operands, scope) =>
            operands is [var parameters, .. var body] ? new(Lambda("lambda", parameters, body, scope)) : null
        );
        Add("progn|begin", (operands, scope) => machine.Body(operands, scope));
        Add("if", (operands, scope) =>
            operands.Length is 2 or 3
                ? machine.Body(Holds(operands[0], scope) ? [operands[1]] : operands.AsSpan(2), scope)
                : null
        );
        Add("when", (operands, scope) =>
            operands is [var test, .. var body] ? machine.Body(Holds(test, scope) ? body : [], scope) : null
        );
        Add("unless", (operands, scope) =>
            operands is [var test, .. var body] ? machine.Body(Holds(test, scope) ? [] : body, scope) : null
        );
        Add("and", (operands, scope) => UntilTruthIs(false, operands, scope));
        Add("or", (operands, scope) => UntilTruthIs(true, operands, scope));
        Add("cond", Cond);
        Add("let", (operands, scope) => Let(operands, scope, isSequential: false));
        Add("let*", (operands, scope) => Let(operands, scope, isSequential: true));
        Add("flet|", (operands, scope) => LocalFunctions(operands, scope, areRecursive: false));
        Add("labels|", (operands, scope) => LocalFunctions(operands, scope, areRecursive: true));
        Add("destructuring-bind|", (operands, scope) =>
            operands is [var pattern, var form, .. var body]
                ? machine.Enter(
                    new Closure("destructuring-bind", pattern, body, scope, isMacro: true),
                    machine.Evaluate(form, scope)
                )
                : null
        );
        Add("setq setf|set!", Assign);
        Add("|define", (operands, scope) => Define(operands, scope, isMacro: false));
        Add("|define-macro", (operands, scope) => Define(operands, scope, isMacro: true));
        Add("defun|", (operands, scope) => Defun(operands, scope, isMacro: false));
        Add("defmacro", (operands, scope) => Defun(operands, scope, isMacro: true));
        Add("defparameter|", Defparameter);
        Add("|quasiquote", (_, _) => null);
        Add("|unquote", (_, _) => throw Machine.Fail(Problems.StrayUnquote(",")));
        Add("|unquote-splicing", (_, _) => throw Machine.Fail(Problems.StrayUnquote(",@")));
        if (machine.Dialect.Quasiquote.FoldsConstants)
            Add("|define-constant", DefineConstant);
    }

    private void Add(string names, Func<Datum[], Bindings, Outcome?> run) =>
        machine.Install(names, name => new SpecialForm(name, run));

    private bool Holds(Datum test, Bindings scope) => machine.IsTrue(machine.Evaluate(test, scope));

    private static HostObject Lambda(
        string name,
        Datum parameters,
        Datum[] body,
        Bindings scope,
        bool isMacro = false
    ) => new(new Closure(name, parameters, body, scope, isMacro));

    private Outcome? Function(Datum[] operands, Bindings scope) =>
        operands switch
        {
            [LispSymbol name] => new Outcome(machine.FunctionNamed(name, scope)),
            [Cons(LispSymbol("LAMBDA"), _) lambda] => new Outcome(lambda, scope),
            _ => null,
        };

    private Outcome UntilTruthIs(bool stop, Datum[] operands, Bindings scope)
    {
        for (int i = 0; i < operands.Length - 1; i++)
        {
            if (machine.Evaluate(operands[i], scope) is var value && machine.IsTrue(value) == stop)
                return new Outcome(value);
        }

        return operands.Length == 0 ? new Outcome(machine.Truth(!stop)) : new Outcome(operands[^1], scope);
    }

    private Outcome? Cond(Datum[] clauses, Bindings scope)
    {
        foreach (Datum clause in clauses)
        {
            if (clause.AsList() is not [var test, .. var body])
                return null;
            Datum value =
                test is LispSymbol("else") otherwise && scope[otherwise] is null
                    ? machine.Dialect.True
                    : machine.Evaluate(test, scope);
            if (machine.IsTrue(value))
                return body is [LispSymbol("=>"), var receiver]
                        ? new(machine.Apply(machine.Evaluate(receiver, scope), [value]))
                    : body is [] ? new(value)
                    : machine.Body(body, scope);
        }

        return new Outcome(machine.Dialect.False);
    }

    private Outcome? Let(Datum[] operands, Bindings outer, bool isSequential)
    {
        LispSymbol? loop =
            !machine.IsCommonLisp && !isSequential && operands is [LispSymbol { IsNil: false } name, ..] ? name : null;
        if (operands[(loop is null ? 0 : 1)..] is not [var list, .. var body] || list.AsList() is not { } bindings)
            return null;

        var pairs = new List<(Datum Variable, Datum Value)>();
        Bindings scope = outer;
        foreach (Datum binding in bindings)
        {
            if (
                (binding is LispSymbol ? [binding] : binding.AsList()) is not [var variable, .. var initial]
                || initial.Length > 1
                || (initial.Length == 0 && !machine.IsCommonLisp)
            )
                return null;
            pairs.Add((variable, initial is [var form] ? machine.Evaluate(form, scope) : LispSymbol.Nil));
            if (isSequential)
                machine.Bind(scope = new Bindings(scope), variable, pairs[^1].Value);
        }

        scope = new Bindings(scope);
        if (loop is not null)
        {
            scope.Define(loop, Lambda(loop.Name, Datum.List(pairs.Select(pair => pair.Variable)), body, scope));
            scope = new Bindings(scope);
        }

        foreach ((Datum variable, Datum value) in isSequential ? [] : pairs)
            machine.Bind(scope, variable, value);
        return machine.Body(body, scope);
    }

    private Outcome? Assign(Datum[] operands, Bindings scope)
    {
        if (machine.IsCommonLisp ? operands.Length % 2 != 0 : operands.Length != 2)
            return null;
        Datum value = LispSymbol.Nil;
        foreach (Datum[] pair in operands.Chunk(2))
        {
            LispSymbol name = machine.Variable(pair[0]);
            Bindings holder = scope.Holder(name)
                ?? (
                    machine.IsCommonLisp
                        ? machine.Globals
                        : throw Machine.Fail(Problems.Unbound(machine.Show(name), isFunction: false), name)
                );
            if (holder.IsGlobal && machine.Constants.Contains(name))
                throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is a constant"), name);
            holder.Define(name, value = machine.Evaluate(pair[1], scope));
        }

        return new Outcome(value);
    }

    private Outcome? Define(Datum[] operands, Bindings scope, bool isMacro)
    {
        if (operands is [Cons(var function, var parameters), .. var body])
            return Defun([function, parameters, .. body], scope, isMacro);
        if (operands is not [var variable, var form])
            return null;

        LispSymbol name = machine.Variable(variable);
        Datum value = machine.Evaluate(form, scope);
        if (isMacro)
            value = value is HostObject(Closure closure)
                ? Lambda(name.Name, closure.Parameters, closure.Body, closure.Scope, isMacro)
                : throw Machine.Fail(Problems.WrongType("define-macro", "a lambda", machine.Show(value)));
        return Name(scope, name, value);
    }

    private Outcome? DefineConstant(Datum[] operands, Bindings scope)
    {
        Outcome? defined = Define(operands, scope, isMacro: false);
        if (defined?.Datum is LispSymbol name && scope.IsGlobal)
            machine.Constants.Add(name);
        return defined;
    }

    private Outcome? Defun(Datum[] operands, Bindings scope, bool isMacro)
    {
        if (operands is not [var function, var parameters, .. var body])
            return null;
        LispSymbol name = FunctionName(function);
        return Name(
            machine.IsCommonLisp ? machine.Functions : scope,
            name,
            Lambda(name.Name, parameters, body, scope, isMacro)
        );
    }

    private Outcome? LocalFunctions(Datum[] operands, Bindings outer, bool areRecursive)
    {
        if (operands is not [var list, .. var body] || list.AsList() is not { } definitions)
            return null;
        var scope = new Bindings(outer);
        foreach (Datum definition in definitions)
        {
            if (definition.AsList() is not [var function, var parameters, .. var forms])
                return null;
            LispSymbol name = FunctionName(function);
            machine.BindFunction(scope, name, Lambda(name.Name, parameters, forms, areRecursive ? scope : outer));
        }

        return machine.Body(body, scope);
    }

    // CLHS 11.1.2.1.2. It is also what keeps Common Lisp's expansions hygienic.
    private LispSymbol FunctionName(Datum function) =>
        machine.Variable(function) is var name
        && machine.IsCommonLisp
        && machine.Functions[name] is HostObject(Operator { Name: var known } and not Closure)
        && !Textbook.Contains(known)
            ? throw Machine.Fail(
                Problems.Malformed($"{machine.Show(name)} is part of Common Lisp, and cannot be redefined"),
                name
            )
            : name;

    private Outcome? Defparameter(Datum[] operands, Bindings scope)
    {
        if (operands is not ([_, _] or [_, _, LispString]))
            return null;
        LispSymbol name = machine.Variable(operands[0]);
        Outcome defined = Name(machine.Globals, name, machine.Evaluate(operands[1], scope));
        machine.Specials.Add(name);
        return defined;
    }

    private Outcome Name(Bindings scope, LispSymbol name, Datum value)
    {
        if (scope.IsGlobal)
            machine.Constants.Remove(name);
        scope.Define(name, value);
        return new Outcome(name);
    }
}
