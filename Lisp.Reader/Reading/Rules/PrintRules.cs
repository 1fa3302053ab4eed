using System.Text;

namespace Lisp.Reader;

/// <summary>How control characters are written in a string.</summary>
public enum StringEscapes
{
    /// <summary>As themselves, as in Common Lisp.</summary>
    None,

    /// <summary>As <c>\n</c> or <c>\x1b;</c>.</summary>
    Scheme,

    /// <summary>As <c>\n</c> or <c>\u001b</c>.</summary>
    Racket,

    /// <summary>The same, but with six digits after <c>\U</c>.</summary>
    Guile,
}

/// <summary>What the printer cannot learn from a dialect's readtable.</summary>
public sealed record PrintRules
{
    /// <summary>
    /// The prefix that stands for a two-element list with each head, such as <c>'</c> for <c>quote</c>.
    /// </summary>
    public required IReadOnlyDictionary<LispSymbol, string> Abbreviations { get; init; }

    /// <summary>The characters that are written by name.</summary>
    public required IReadOnlyDictionary<Rune, string> CharacterNames { get; init; }

    /// <summary>
    /// What goes between <c>#\</c> and the hexadecimal code of a character that has no name and no glyph.
    /// </summary>
    public required string CharacterCodePrefix { get; init; }

    /// <summary>How control characters are written in a string.</summary>
    public StringEscapes Strings { get; init; }

    /// <summary>
    /// Common Lisp's numbers, with an exponent marker for each float format and <c>#C</c>; otherwise Scheme's.
    /// </summary>
    public bool MarksFloatFormats { get; init; }

    /// <summary>
    /// Writes a name that cannot stand as it is, as Guile's <c>#{a b}#</c> does. If null, the readtable's escape
    /// characters serve.
    /// </summary>
    public Func<string, string>? EscapeName { get; init; }

    /// <summary>What starts a keyword.</summary>
    public string KeywordPrefix { get; init; } = ":";

    /// <summary>What goes before a byte vector's parenthesis. If null, it is written as a byte string.</summary>
    public string? BytesPrefix { get; init; } = "#u8";

    /// <summary>What goes before a structure's parenthesis.</summary>
    public string StructurePrefix { get; init; } = "#S";

    /// <summary>The number of the first <c>#n=</c> label.</summary>
    public int FirstLabel { get; init; }

    // A DialectBuilder sets these, along with the handlers that read them.
    internal (string Open, string Close) ListBrackets { get; init; } = ("(", ")");

    internal (string Open, string Close) VectorBrackets { get; init; } = ("#(", ")");

    /// <summary>The text of each <see cref="BackquoteMark"/>, for the nodes that are no lists.</summary>
    internal string[] Marks { get; init; } = ["`", ",", ",@", ",."];

    /// <summary>
    /// The declared prefixes that a shorter one could run into, as <c>#</c> and <c>{a}</c> would into <c>#{</c>.
    /// </summary>
    internal string[] LongPrefixes { get; init; } = [];

    /// <summary>Gives the text of an atom that the dialect has a notation of its own for, or null.</summary>
    internal Func<Datum, string?>? WriteAtom { get; init; }
}
