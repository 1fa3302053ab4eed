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

    // The names that are special everywhere, each with the number of the top-level form that made it so.
    private readonly Dictionary<LispSymbol, int> _specials = [];

    public Bindings Globals { get; } = new(null);

    /// <summary>The names of <c>defconstant</c> and <c>define-constant</c>.</summary>
    public HashSet<LispSymbol> Constants { get; } = [];

    /// <summary>How many dynamic bindings are in force.</summary>
    public int DynamicDepth => _hiddenValues.Count;

    public static void ReferToDynamicValue(Bindings scope, LispSymbol name) => scope.Define(name, Dynamic);

    /// <summary>Makes a variable that is an error to read until it is defined.</summary>
    public static void Reserve(Bindings scope, LispSymbol name) => scope.Define(name, Reserved);

    public void MakeSpecial(LispSymbol name) => _specials.TryAdd(name, Globals.FormNumber);

    /// <summary>
    /// Whether a name is special for some code. What was compiled before its defvar binds it lexically.
    /// </summary>
    public bool IsSpecial(LispSymbol name, Bindings scope)
    {
        if (_specials.TryGetValue(name, out int formNumber))
            return formNumber <= scope.FormNumber || machine.IsEmacs;
        return StandardVariables.IsSpecial(machine, name);
    }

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

        if (IsSpecial(name, scope) || scope.BindsDynamically || body?.IsSpecial(name) == true)
        {
            _hiddenValues.Push(new HiddenValue(name, Globals[name]));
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
        {
            HiddenValue hidden = _hiddenValues.Pop();
            if (hidden.Value is null)
                Globals.Remove(hidden.Name);
            else
                Globals.Define(hidden.Name, hidden.Value);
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

    /// <summary>The value that a dynamic binding hides, or null if the variable had none.</summary>
    private readonly record struct HiddenValue(LispSymbol Name, Datum? Value);
}
