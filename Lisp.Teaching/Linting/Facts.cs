namespace Lisp.Teaching;

internal enum VariableKind
{
    /// <summary>A macro's parameter that takes one of the caller's forms.</summary>
    Argument,

    /// <summary>A macro's parameter that takes the list of the remaining forms.</summary>
    Rest,

    /// <summary>Any other variable outside a template.</summary>
    Local,

    /// <summary>A local variable that holds a gensym.</summary>
    Fresh,

    /// <summary>A variable of a template that is written as a plain name.</summary>
    Written,

    /// <summary>A variable of a template whose name comes from a comma, or any number of such.</summary>
    Inserted,
}

/// <summary>A variable, and by <paramref name="Outer"/> all that are in scope with it.</summary>
/// <param name="Name">Its name, or after a comma the operand's. Null if the operand is no name.</param>
/// <param name="Kind">What binds it.</param>
/// <param name="Role">Its role in the form that binds it.</param>
/// <param name="Holder">The list that its name stands in.</param>
/// <param name="Outer">The variable that was bound before it.</param>
internal sealed record Variable(LispSymbol? Name, VariableKind Kind, Role Role, Datum Holder, Variable? Outer)
{
    // Looking further would make the time quadratic, and no real program has so many in one scope.
    private const int MostInScope = 200;

    /// <summary>The form that gives it its first value.</summary>
    public Datum? Initial { get; init; }

    /// <summary>When it is first assigned, on the clock of <see cref="Use.Time"/>.</summary>
    public int AssignedAt { get; set; } = int.MaxValue;

    public List<Use> Uses { get; } = [];

    /// <summary>This and the variables around it, from the innermost.</summary>
    public IEnumerable<Variable> InScope()
    {
        int left = MostInScope;
        for (Variable? next = this; next is not null && left-- > 0; next = next.Outer)
            yield return next;
    }

    public Variable? Find(Datum name, bool isInserted = false)
    {
        int left = MostInScope;
        for (Variable? next = this; next is not null && left-- > 0; next = next.Outer)
        {
            if (next.Name == name && next.Kind == VariableKind.Inserted == isInserted)
                return next;
        }

        return null;
    }

    public bool Equals(Variable? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}

/// <summary>What takes a form's value: an argument of a call, or else the expansion of a macro.</summary>
/// <param name="Call">The call, with its operator.</param>
/// <param name="Index">Which of its parts the value is.</param>
internal sealed record Destination(Datum[] Call, int Index)
{
    public static readonly Destination Expansion = new([], 0);

    /// <summary>The value's elements are forms of the expansion.</summary>
    public static readonly Destination Spliced = new([], 1);

    /// <summary>Whether the call is a place that is being set.</summary>
    public bool IsSet { get; init; }

    /// <summary>Whether the argument is a function, and the value is what that returns.</summary>
    public bool IsReturned { get; init; }

    public string Operator => Call is [LispSymbol(var name), ..] ? name.ToLowerInvariant() : "";
}

/// <summary>The stretches of time whose uses lie in other branches, from the latest.</summary>
internal sealed record OtherBranches(int From, int To, OtherBranches? Earlier)
{
    public bool Contain(int time)
    {
        OtherBranches? stretch = this;
        while (stretch is not null && stretch.From > time)
            stretch = stretch.Earlier;
        return time < stretch?.To;
    }
}

/// <summary>What is known about a place in the code.</summary>
internal readonly record struct Context
{
    /// <summary>The variables outside any template.</summary>
    public Variable? Scope { get; init; }

    /// <summary>The variables that the expansion binds here.</summary>
    public Variable? Bound { get; init; }

    /// <summary>The innermost definition of a function or a macro.</summary>
    public Definition? Definition { get; init; }

    /// <summary>The outermost template of the expansion that this is a part of.</summary>
    public Datum? Template { get; init; }

    /// <summary>Whether this is code of the expansion, rather than code that computes it.</summary>
    public bool IsInExpansion { get; init; }

    public Destination? Destination { get; init; }

    public OtherBranches? OtherBranches { get; init; }

    /// <summary>The function whose body this is in, which runs at times of its own.</summary>
    public Datum? Function { get; init; }

    /// <summary>
    /// <see cref="Role.Repeated"/>, <see cref="Role.Step"/> or <see cref="Role.Exit"/>, inside such an operand.
    /// </summary>
    public Role Timing { get; init; }
}

/// <summary>A name, a comma or a template, where it stands.</summary>
/// <param name="Form">It.</param>
/// <param name="Role">Value, Assigned, Place, Name, or Clauses for a comma in the place of one clause.</param>
/// <param name="Holder">The list that it stands in.</param>
/// <param name="Context">What is around it.</param>
/// <param name="Time">How many uses come before it.</param>
internal sealed record Use(Datum Form, Role Role, Datum Holder, Context Context, int Time);

/// <summary>The definition of a macro or a function.</summary>
internal sealed record Definition(Datum Form, Datum Name, Datum LambdaList, string Documentation)
{
    /// <summary>A macro's parameters.</summary>
    public List<Variable> Parameters { get; } = [];

    /// <summary>The variables that its expansion binds by plain names, each with what is around it.</summary>
    public List<(Variable Variable, Context Context)> Written { get; } = [];

    /// <summary>The plain names that its expansion uses as variables, and does not bind.</summary>
    public List<Use> FreeNames { get; } = [];

    /// <summary>The names that a declaration in it calls special or ignorable.</summary>
    public HashSet<Datum> Declared { get; } = [];
}

/// <summary>A mistake, before it has its place in the text.</summary>
/// <param name="Problem">What is said about it.</param>
/// <param name="Form">What it points at.</param>
/// <param name="Holder">The list that this stands in.</param>
/// <param name="Definition">The definition that it is in.</param>
internal sealed record Mistake(Diagnostic Problem, Datum Form, Datum Holder, Definition? Definition);
