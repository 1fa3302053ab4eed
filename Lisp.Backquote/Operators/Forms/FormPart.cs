namespace Lisp.Backquote;

/// <summary>An operand of a form, or a part of one, with what the form does with it.</summary>
internal sealed class FormPart(Piece piece, Role role)
{
    public Piece Piece => piece;

    public Datum Form => piece.Form;

    public Role Role => role;

    /// <summary>
    /// The innermost part of the same form whose variables are in scope here. Its own <see cref="Binder"/> is the next.
    /// </summary>
    public FormPart? Binder { get; set; }

    /// <summary>For a part that is bound or set, the part that gives its value.</summary>
    public FormPart? Source { get; set; }

    /// <summary>The part that this one is the <see cref="Source"/> of.</summary>
    public FormPart? Target { get; set; }

    /// <summary>If it is in a branch, the number of that branch in the form.</summary>
    public int? Arm { get; init; }

    /// <summary>If it is one of a row of forms that run in turn, the last of them.</summary>
    public FormPart? EndOfBody { get; set; }

    /// <summary>In a <c>loop</c>, the word before it, in lower case.</summary>
    public string? Word { get; init; }
}
