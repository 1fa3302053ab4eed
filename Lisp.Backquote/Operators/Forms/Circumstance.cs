namespace Lisp.Backquote;

/// <summary>What decides whether a form is evaluated, and how often.</summary>
internal enum CircumstanceKind
{
    /// <summary>The macro decides while it expands whether the form is there.</summary>
    Chosen,

    /// <summary>The macro writes the form once for each element of a list.</summary>
    Copied,

    /// <summary>It is in a form that has branches, but in none of them.</summary>
    Test,

    /// <summary>It is in a branch.</summary>
    Branch,

    /// <summary>It is in the body of a loop.</summary>
    Loop,

    /// <summary>It gives a loop's variable its next value.</summary>
    Step,

    /// <summary>It is in the body of a function, which runs at times of its own.</summary>
    Function,

    /// <summary>It is in a lambda that is given to a function, which mostly calls it before it returns.</summary>
    Callback,

    /// <summary>It is in a body that ends by leaving, as with <c>error</c> or <c>return</c>.</summary>
    Leaving,
}

/// <summary>
/// One thing that decides whether and how often a form is evaluated, and by <see cref="Outer"/> all the others. In
/// <c>(dolist (x xs) (when x FORM))</c>, the form is in a branch, which is in a loop.
/// </summary>
/// <param name="kind">What it is.</param>
/// <param name="owner">The form or blank that it comes from.</param>
/// <param name="outer">The one around it.</param>
/// <param name="arm">Which of the owner's branches or alternatives it is.</param>
internal sealed class Circumstance(CircumstanceKind kind, object owner, Circumstance? outer, int arm = 0)
{
    public CircumstanceKind Kind => kind;

    public object Owner => owner;

    public Circumstance? Outer => outer;

    public int Arm => arm;

    /// <summary>A circumstance and those around it, from the innermost.</summary>
    public static IEnumerable<Circumstance> All(Circumstance? innermost)
    {
        for (Circumstance? next = innermost; next is not null; next = next.Outer)
            yield return next;
    }
}
