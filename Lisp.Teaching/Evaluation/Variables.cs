namespace Lisp.Teaching;

/// <summary>The value of a name that <c>symbol-macrolet</c> binds.</summary>
internal sealed record SymbolMacro(Datum Expansion);

/// <summary>
/// Binds, reads and assigns variables. A lexical variable lives in its scope. A special one lives among the globals:
/// <c>(let ((*x* 1)) ...)</c> puts 1 there and keeps the old value until the <c>let</c> ends, and its own scope only
/// notes that the name is special.
/// </summary>
internal sealed class Variables(Machine machine)
{
    // What a scope holds for a special variable, and for one whose definition has yet to run.
    private static readonly HostObject Dynamic = new("dynamic");
    private static readonly HostObject Reserved = new("reserved");

    private readonly Stack<HiddenValue> _hiddenValues = new();

    public Bindings Globals { get; } = new(null);

    /// <summary>The names that are special everywhere.</summary>
    public HashSet<LispSymbol> Specials { get; } = [];

    /// <summary>The names of <c>defconstant</c> and <c>define-constant</c>.</summary>
    public HashSet<LispSymbol> Constants { get; } = [];

    /// <summary>How many dynamic bindings are in force.</summary>
    public int DynamicDepth => _hiddenValues.Count;

    public static void ReferToDynamicValue(Bindings scope, LispSymbol name) => scope.Define(name, Dynamic);

    /// <summary>Makes a variable that is an error to read until it is defined.</summary>
    public static void Reserve(Bindings scope, LispSymbol name) => scope.Define(name, Reserved);

    /// <summary>Makes a new variable. The declarations of the <paramref name="body"/> apply to it.</summary>
    public void Bind(Bindings scope, Datum variable, Datum value, DeclaredBody? body = null)
    {
        LispSymbol name = machine.Names.Symbol(variable);
        if (scope.Has(name) && !machine.IsEmacs)
            throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is bound twice"));
        if (!machine.IsScheme)
            CheckChange(name, value);
        if (body?.TypeOf(name) is { } type)
        {
            Types.CheckDeclared(machine, value, type);
            scope.DeclareType(name, type);
        }

        bool isAlwaysSpecial = Specials.Contains(name) || StandardVariables.IsSpecial(machine, name);
        if (isAlwaysSpecial || scope.BindsDynamically || body?.IsSpecial(name) == true)
        {
            _hiddenValues.Push(new HiddenValue(name, Globals[name], Globals.FormNumber));
            Globals.Define(name, value);
            ReferToDynamicValue(scope, name);
        }
        else
        {
            scope.Define(name, value);
        }
    }

    /// <summary>Ends the dynamic bindings that were made since <see cref="DynamicDepth"/> had a value.</summary>
    public void UnbindTo(int depth)
    {
        while (_hiddenValues.Count > depth)
            Exchange(_hiddenValues.Pop());
    }

    /// <summary>
    /// Does some work with the dynamic bindings that were in force when a top-level form began. That is when a compiler
    /// would have expanded its macros, so in <c>(let ((*x* 2)) (m))</c> the macro m does not see the 2.
    /// </summary>
    public Datum AsAtStartOf(int formNumber, Func<Datum> work)
    {
        var suspended = new Stack<HiddenValue>();
        while (_hiddenValues.TryPeek(out HiddenValue latest) && latest.FormNumber >= formNumber)
            suspended.Push(Exchange(_hiddenValues.Pop()));
        machine.Spend(suspended.Count);
        int depth = DynamicDepth;
        try
        {
            return work();
        }
        finally
        {
            UnbindTo(depth);
            foreach (HiddenValue binding in suspended)
                _hiddenValues.Push(Exchange(binding));
        }
    }

    public void Assign(LispSymbol name, Datum value, Bindings scope)
    {
        Bindings holder = scope.Holder(name) ?? Globals;
        if (holder.DeclaredType(name) is { } type)
            Types.CheckDeclared(machine, value, type);
        if (holder[name] == Dynamic)
            holder = Globals;
        if (holder.IsGlobal)
            CheckChange(name, value);
        holder.Define(name, value);
    }

    public Datum? Find(LispSymbol name, Bindings scope)
    {
        name = Names.WithoutStandardPrefix(name);
        if (machine.Dialect.SelfEvaluates(name))
            return name;
        Datum? value = scope[name];
        if (value == Dynamic)
            value = Globals[name];
        return value ?? (machine.IsScheme ? machine.Library.FindOperator(name) : StandardVariables.Find(machine, name));
    }

    public Datum ValueOf(LispSymbol name, Bindings scope)
    {
        Datum? value = Find(name, scope);
        if (value is null && name.IsNil)
            throw Machine.Fail(Problems.Malformed("() is no expression; write '() for the empty list"), name);
        if (value is null)
            throw machine.Names.Undefined(name, isFunction: false);
        if (value == Reserved)
            throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is used before it is defined"), name);
        if (machine.IsScheme && value is HostObject(Operator { IsFunction: false }))
            throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is syntax, not a value"), name);
        return value;
    }

    public bool IsConstant(LispSymbol name) =>
        Constants.Contains(name)
        || (machine.IsCommonLisp && name.Package is null && StandardNames.Has(NameKind.Constant, name));

    private void CheckChange(LispSymbol name, Datum value)
    {
        if (IsConstant(name))
            throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} is a constant"), name);
        StandardVariables.CheckChange(machine, name, value);
    }

    /// <summary>Makes a hidden value the variable's value, and gives the one that it had.</summary>
    private HiddenValue Exchange(HiddenValue hidden)
    {
        HiddenValue replaced = hidden with { Value = Globals[hidden.Name] };
        if (hidden.Value is null)
            Globals.Remove(hidden.Name);
        else
            Globals.Define(hidden.Name, hidden.Value);
        return replaced;
    }

    /// <summary>What a dynamic binding hides.</summary>
    /// <param name="Name">The variable.</param>
    /// <param name="Value">Its value before, or null if it had none.</param>
    /// <param name="FormNumber">The latest top-level form when the binding was made.</param>
    private readonly record struct HiddenValue(LispSymbol Name, Datum? Value, int FormNumber);
}
