namespace Lisp.Backquote;

/// <summary>
/// A place for an operand. An operator is a row of them: <c>let</c> is <c>((variable value) *) result *</c>, a slot
/// with parts and then a slot that repeats.
/// </summary>
/// <param name="Role">What is done with the operand, unless it is taken apart.</param>
internal sealed record Slot(Role Role)
{
    /// <summary>The slots of a function, which evaluates each operand once.</summary>
    public static readonly Slot[] OfFunction = [new(Role.Value) { Repeats = true }];

    /// <summary>If the operand is taken apart, the slots of its elements.</summary>
    public Slot[]? Parts { get; init; }

    /// <summary>Whether the parts are operands in a row, and not the elements of one list.</summary>
    public bool IsInline { get; init; }

    /// <summary>Whether it takes all the remaining operands.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether the variables that its parts bind are seen by those parts alone.</summary>
    public bool IsClause { get; init; }

    /// <summary>For <see cref="Role.Options"/>, the role of each keyword's value. Any other is unknown.</summary>
    public (string Keyword, Role Role)[] Options { get; init; } = [];

    /// <summary>Whether it or any of its parts binds a variable.</summary>
    public bool Binds => Role.BindsVariables() || Array.Exists(Parts ?? [], part => part.Binds);

    /// <summary>Whether two operators treat their operands alike.</summary>
    public static bool AreAlike(Slot[] left, Slot[] right) =>
        left.Length == right.Length && left.Zip(right).All(pair => pair.First.IsLike(pair.Second));

    private bool IsLike(Slot other) =>
        Role == other.Role
        && Repeats == other.Repeats
        && Options.SequenceEqual(other.Options)
        && AreAlike(Parts ?? [], other.Parts ?? []);
}
