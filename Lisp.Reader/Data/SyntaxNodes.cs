namespace Lisp.Reader;

/// <summary>The four marks of backquote syntax.</summary>
public enum BackquoteMark
{
    /// <summary><c>`</c> starts a template.</summary>
    Backquote,

    /// <summary><c>,</c> inserts a value.</summary>
    Comma,

    /// <summary><c>,@</c> splices a list.</summary>
    CommaAt,

    /// <summary><c>,.</c> splices a list and may modify it.</summary>
    CommaDot,
}

/// <summary>Common Lisp's <c>`template</c>, not yet expanded.</summary>
/// <param name="template">What follows the backquote.</param>
public sealed class Backquoted(Datum template) : Datum
{
    /// <summary>What follows the backquote.</summary>
    public Datum Template { get; private set; } = template ?? throw new ArgumentNullException(nameof(template));

    internal override Datum[] Slots => [Template];

    internal override void SetSlots(Datum[] parts) => Template = parts[0];
}

/// <summary>
/// Common Lisp's <c>,x</c>, <c>,@x</c> or <c>,.x</c>. It is a type of its own, so no list is ever taken for one.
/// </summary>
/// <param name="operand">The form after the comma.</param>
/// <param name="mark">Which of the three commas it is.</param>
public sealed class Comma(Datum operand, BackquoteMark mark = BackquoteMark.Comma) : Datum
{
    /// <summary>The form after the comma.</summary>
    public Datum Operand { get; private set; } = operand ?? throw new ArgumentNullException(nameof(operand));

    /// <summary>Which of the three commas this is.</summary>
    public BackquoteMark Mark { get; } =
        mark is >= BackquoteMark.Comma and <= BackquoteMark.CommaDot
            ? mark
            : throw new ArgumentOutOfRangeException(nameof(mark));

    /// <summary>Whether this is <c>,@</c> or <c>,.</c>.</summary>
    public bool Splices => Mark != BackquoteMark.Comma;

    internal override Datum[] Slots => [Operand];

    internal override void SetSlots(Datum[] parts) => Operand = parts[0];

    internal override bool SameShell(Datum other) => Mark == ((Comma)other).Mark;
}

/// <summary>Common Lisp's <c>#.form</c>, not evaluated.</summary>
/// <param name="form">What follows <c>#.</c>.</param>
public sealed class ReadTimeEval(Datum form) : Datum
{
    /// <summary>
    /// The value for <see cref="ReaderOptions.ReadEval"/> that keeps each <c>#.</c> as one of these nodes.
    /// </summary>
    public static Func<Datum, Datum> Keep { get; } = form => new ReadTimeEval(form);

    /// <summary>What follows <c>#.</c>.</summary>
    public Datum Form { get; private set; } = form ?? throw new ArgumentNullException(nameof(form));

    internal override Datum[] Slots => [Form];

    internal override void SetSlots(Datum[] parts) => Form = parts[0];
}
