namespace Lisp.Teaching;

/// <summary>
/// The variables of one run of a <c>loop</c>. Each is bound once and then assigned, so the body can change it. A
/// pattern such as <c>(a nil . b)</c> takes what there is, and nil in it ignores a part.
/// </summary>
internal sealed class LoopVariables(Machine machine, Bindings outer)
{
    // The values that a typed variable can start with (CLHS 6.1.2.2). The first that fits is taken.
    private static readonly Datum[] Zeros = [LispSymbol.Nil, 0, 0f, 0.0];

    private readonly HashSet<Datum> _names = [];

    /// <summary>
    /// It grows with each variable, so that a clause's first values see only the variables before it.
    /// </summary>
    public Bindings Scope { get; private set; } = outer;

    public Datum Evaluate(Datum form) => machine.Evaluate(form, Scope);

    public Datum Call(string function, params Datum[] arguments) => machine.Apply(Library.Own(function), arguments);

    /// <summary>A variable that no form of the program can name.</summary>
    public LispSymbol BindHidden(Datum value)
    {
        var name = LispSymbol.Uninterned("hidden");
        Bind(name, value);
        return name;
    }

    public void Bind(Datum pattern, Datum value)
    {
        Scope = new Bindings(Scope);
        Match(pattern, value, (name, part) =>
        {
            if (!_names.Add(name))
                throw Machine.Fail(Problems.Malformed($"this loop binds {machine.Show(name)} twice"));
            machine.Variables.Bind(Scope, name, part);
        });
    }

    public void Assign(Datum pattern, Datum value) =>
        Match(pattern, value, (name, part) => machine.Variables.Assign(name, part, Scope));

    /// <summary>
    /// What a pattern of a type starts with: 0 for a fixnum, and <c>(0 0.0)</c> for <c>(fixnum float)</c>.
    /// </summary>
    public Datum ZeroOf(Datum pattern, Datum? type)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(ZeroOf, pattern, type);
        machine.Spend(1);
        if (type is null || type.IsNil || pattern.IsNil)
            return LispSymbol.Nil;
        if (pattern is Cons(var first, var rest))
            return new Cons(ZeroOf(first, (type as Cons)?.Car ?? type), ZeroOf(rest, (type as Cons)?.Cdr ?? type));
        return Array.Find(Zeros, zero => Types.Is(machine, zero, type))
            ?? throw Machine.Refuse($"a first value for a loop variable of type {machine.Show(type)}");
    }

    private void Match(Datum pattern, Datum value, Action<LispSymbol, Datum> give)
    {
        var pending = new Stack<(Datum Pattern, Datum Value)>([(pattern, value)]);
        while (pending.TryPop(out (Datum Pattern, Datum Value) next))
        {
            machine.Spend(1);
            if (next.Pattern is Cons(var first, var rest))
            {
                pending.Push((rest, Call("cdr", next.Value)));
                pending.Push((first, Call("car", next.Value)));
            }
            else if (!next.Pattern.IsNil)
            {
                give(machine.Names.Symbol(next.Pattern), next.Value);
            }
        }
    }
}
