namespace Lisp.Backquote;

/// <summary>What the first element of a form is known to be.</summary>
internal enum OperatorKind
{
    Unknown,
    Function,

    /// <summary>A special form or a macro that is in the table.</summary>
    Standard,

    /// <summary>A macro of the project.</summary>
    OwnMacro,

    /// <summary>It seems to be a macro, by its name or by the shape of its operands.</summary>
    Guessed,
}

/// <summary>What a form's operator is, and what it does with its operands.</summary>
internal sealed record Operator(OperatorKind Kind, Slot[] Slots)
{
    public static readonly Operator Unknown = new(OperatorKind.Unknown, []);

    public static readonly Operator Function = new(OperatorKind.Function, Slot.OfFunction);

    /// <summary>Whether it evaluates each operand, however many there are.</summary>
    public bool EvaluatesAll =>
        Slots is [.., { Repeats: true }] && Array.TrueForAll(Slots, slot => slot.Role.IsEvaluated());
}
