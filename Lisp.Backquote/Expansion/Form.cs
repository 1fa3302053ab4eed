namespace Lisp.Backquote;

/// <summary>
/// A part of a template, told apart as the formal rules need it. As code, it is what is still to be derived.
/// </summary>
internal abstract record Form : Code
{
    /// <summary>The part as it was read.</summary>
    public required Datum Source { get; init; }

    /// <summary>For an element of a list, the cons that holds it.</summary>
    public Sight Cell { get; set; }
}

/// <summary>What backquote does not look into.</summary>
internal sealed record Basic(Datum Atom) : Form;

/// <summary><c>,form</c></summary>
internal sealed record Unquote(Operand Operand) : Form;

/// <summary><c>,@form</c></summary>
internal sealed record Splice(Operand Operand) : Form;

/// <summary><c>,.form</c>, and whether anything forbids changing its list.</summary>
internal sealed record CommaDot(Operand Operand, bool MayModify) : Form;

/// <summary><c>(unquote a b)</c> or <c>(unquote-splicing a b)</c>, as one form for each operand.</summary>
internal sealed record ManyOperands(IReadOnlyList<Form> Each) : Form;

/// <summary><c>(x1 ... xn . tail)</c></summary>
internal sealed record ListForm(Form[] Elements, Form Tail) : Form;

/// <summary><c>(quasiquote x)</c> inside a quasiquote.</summary>
internal sealed record InnerQuasiquote(ListForm List) : Form;

/// <summary><c>(unquote x)</c> or <c>(unquote-splicing x)</c> inside an inner quasiquote.</summary>
internal sealed record InnerUnquote(ListForm List) : Form;

/// <summary>
/// A vector or the like: the parts whose number is fixed, and then the list of those among which one may splice.
/// </summary>
internal sealed record Container(Sight Model, Code[] Fixed, Form? Elements) : Form;
