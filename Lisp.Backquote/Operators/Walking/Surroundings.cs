namespace Lisp.Backquote;

/// <summary>A variable that code binds, and by <see cref="Outer"/> all that are in scope with it.</summary>
/// <param name="name">Its name: a symbol, or in a sketch a blank.</param>
/// <param name="binder">The part of a form that binds it.</param>
/// <param name="outer">The variable that was bound before it.</param>
internal sealed class Variable(Piece name, FormPart binder, Variable? outer)
{
    // Looking further would make the time quadratic, and no real program has so many in one scope.
    private const int MostInScope = 200;

    public Piece Name => name;

    public FormPart Binder => binder;

    public Variable? Outer => outer;

    /// <summary>Whether a symbol is its name, or a blank stands for the same name of the caller's.</summary>
    public bool IsNamed(Datum other) =>
        Blank.Of(name.Form) is ArgumentBlank own
            ? own.Argument == (Blank.Of(other) as ArgumentBlank)?.Argument
            : name.Form == other;

    /// <summary>A variable and those around it, from the innermost.</summary>
    public static IEnumerable<Variable> InScope(Variable? innermost)
    {
        Variable? next = innermost;
        for (int count = 0; next is not null && count < MostInScope; count++)
        {
            yield return next;
            next = next.Outer;
        }
    }
}

/// <summary>What takes a form's value.</summary>
/// <param name="Call">A call of a function, with its operator.</param>
/// <param name="Index">Which of its pieces the value is.</param>
internal sealed record Destination(Piece[] Call, int Index)
{
    /// <summary>Whether the call is a place that is being set.</summary>
    public bool IsSet { get; init; }

    /// <summary>Whether the argument is a function, and the value is what that returns.</summary>
    public bool IsReturned { get; init; }

    /// <summary>The function's name in lower case, or nothing.</summary>
    public string Function => Call[0].Name?.Name.ToLowerInvariant() ?? "";
}

/// <summary>A form around a place that is not known to evaluate what stands there.</summary>
/// <param name="Operator">The form's operator.</param>
/// <param name="IsOwnMacro">Whether that is a macro of the project.</param>
internal sealed record Doubt(Datum Operator, bool IsOwnMacro);

/// <summary>What is known about a place in some code.</summary>
internal sealed record Surroundings
{
    public static readonly Surroundings TopLevel = new();

    /// <summary>The innermost variable in scope.</summary>
    public Variable? Scope { get; init; }

    public LocalOperators Operators { get; init; } = LocalOperators.None;

    /// <summary>The outermost form around that may not evaluate this place, if there is one.</summary>
    public Doubt? Doubt { get; init; }

    public Destination? Destination { get; init; }

    /// <summary>The innermost form around that defines a global function, if there is one.</summary>
    public Datum? Function { get; init; }

    /// <summary>The variable that a name or a blank stands for here, unless it is free.</summary>
    public Variable? Find(Datum name) => Variable.InScope(Scope).FirstOrDefault(variable => variable.IsNamed(name));
}

/// <summary>A form, where it stands.</summary>
/// <param name="Piece">The form.</param>
/// <param name="Role">What the form around it does with it.</param>
/// <param name="Around">What is known about its place.</param>
internal sealed record Use(Piece Piece, Role Role, Surroundings Around)
{
    public Datum Form => Piece.Form;

    /// <summary>Whether it is evaluated, and so is every form around it.</summary>
    public bool IsSurelyEvaluated => Role.IsEvaluated() && Around.Doubt is null;
}
