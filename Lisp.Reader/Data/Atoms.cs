using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A Unicode scalar value; or, for a Lisp whose characters are UTF-16 units, half of a surrogate pair. A
/// <see cref="char"/> or a <see cref="Rune"/> converts to one implicitly.
/// </summary>
public sealed class LispCharacter : Datum
{
    private static readonly LispCharacter[] Cached = MakeAscii();

    private LispCharacter(Rune value) => Value = value;

    /// <summary>The character.</summary>
    public Rune Value { get; }

    /// <summary>Converts a UTF-16 unit.</summary>
    public static implicit operator LispCharacter(char value) => Of(Characters.Of(value));

    /// <summary>Converts a character.</summary>
    public static implicit operator LispCharacter(Rune value) => Of(value);

    /// <summary>The character with this value.</summary>
    public static LispCharacter Of(Rune value) => value.IsAscii ? Cached[value.Value] : new(value);

    /// <summary>The character with a Unicode name, such as <c>SNOWMAN</c>, in any letter case; or null.</summary>
    public static LispCharacter? Named(string name) =>
        UnicodeTables.Named((name ?? throw new ArgumentNullException(nameof(name))).Replace(' ', '_')) is { } found
            ? Of(found)
            : null;

    /// <summary>Allows the pattern <c>LispCharacter(var rune)</c>.</summary>
    public void Deconstruct(out Rune value) => value = Value;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is LispCharacter other && Value == other.Value;

    /// <inheritdoc/>
    public override int GetHashCode() => Value.Value;

    private static LispCharacter[] MakeAscii()
    {
        var ascii = new LispCharacter[128];
        for (int code = 0; code < ascii.Length; code++)
            ascii[code] = new LispCharacter(new Rune(code));
        return ascii;
    }
}

/// <summary>A string.</summary>
/// <param name="value">The text, without quotes or escapes.</param>
public sealed class LispString(string value) : Datum
{
    /// <summary>The text, without quotes or escapes.</summary>
    public string Value { get; } = value ?? throw new ArgumentNullException(nameof(value));

    /// <summary>Allows the pattern <c>LispString(var text)</c>.</summary>
    public void Deconstruct(out string value) => value = Value;

    internal override bool SameShell(Datum other) => Value == ((LispString)other).Value;

    internal override int ShellHash() => Value.GetHashCode(StringComparison.Ordinal);
}

/// <summary>The Scheme family's <c>#t</c> or <c>#f</c>.</summary>
public sealed class LispBoolean : Datum
{
    private LispBoolean(bool value) => Value = value;

    /// <summary><c>#t</c>.</summary>
    public static LispBoolean True { get; } = new(true);

    /// <summary><c>#f</c>.</summary>
    public static LispBoolean False { get; } = new(false);

    /// <summary>Which of the two this is.</summary>
    public bool Value { get; }

    /// <summary>The boolean with this value.</summary>
    public static LispBoolean Of(bool value) => value ? True : False;
}

/// <summary>Common Lisp's <c>#*101</c>.</summary>
/// <param name="bits">The bits, first to last.</param>
public sealed class LispBitVector(IEnumerable<bool> bits) : Datum
{
    private readonly bool[] _bits = [.. bits];

    /// <summary>The bits, first to last.</summary>
    public IReadOnlyList<bool> Bits => _bits;

    internal override bool SameShell(Datum other) => _bits.AsSpan().SequenceEqual(((LispBitVector)other)._bits);

    internal override int ShellHash() => _bits.Length;
}

/// <summary>R6RS's <c>#vu8(1 2)</c>, R7RS's <c>#u8(1 2)</c> or Racket's <c>#"bytes"</c>.</summary>
/// <param name="bytes">The bytes, which are copied.</param>
public sealed class LispByteVector(ReadOnlySpan<byte> bytes) : Datum
{
    /// <summary>The bytes.</summary>
    public ReadOnlyMemory<byte> Bytes { get; } = bytes.ToArray();

    internal override bool SameShell(Datum other) => Bytes.Span.SequenceEqual(((LispByteVector)other).Bytes.Span);

    internal override int ShellHash()
    {
        var hash = new HashCode();
        hash.AddBytes(Bytes.Span);
        return hash.ToHashCode();
    }
}

/// <summary>What a <see cref="LispLiteral"/> stands for.</summary>
public enum LiteralKind
{
    /// <summary>Common Lisp's <c>#P"text"</c>.</summary>
    Pathname,

    /// <summary>Racket's <c>#rx"text"</c>.</summary>
    Regexp,

    /// <summary>Racket's <c>#px"text"</c>.</summary>
    PerlRegexp,

    /// <summary>Racket's <c>#rx#"text"</c>.</summary>
    ByteRegexp,

    /// <summary>Racket's <c>#px#"text"</c>.</summary>
    BytePerlRegexp,

    /// <summary>Racket's <c>1.0t0</c>; the text is the whole token.</summary>
    Extflonum,

    /// <summary>Gauche's <c>#/text/</c>; the text keeps its backslashes.</summary>
    SlashRegexp,

    /// <summary>Gauche's <c>#/text/i</c>; the text keeps its backslashes.</summary>
    CaseFoldedSlashRegexp,

    /// <summary>Gauche's <c>#[text]</c>; the text keeps its backslashes.</summary>
    CharSet,

    /// <summary>Gauche's <c>#"text ~x"</c>.</summary>
    InterpolatedString,

    /// <summary>
    /// Common Lisp's <c>#\uDCF0</c>, half of a surrogate pair, which no <see cref="Rune"/> can hold; the text is all of
    /// it.
    /// </summary>
    SurrogateCharacter,

    /// <summary>A number as it was written, under <c>TokenRules.KeepsNumberSpelling</c>.</summary>
    Number,

    /// <summary>
    /// Any other syntax that is kept whole, such as Guile's <c>#nil</c> or Chez Scheme's <c>#!eof</c>; the text is all
    /// of it.
    /// </summary>
    Verbatim,
}

/// <summary>A pathname, regular expression or the like. The reader keeps its text and does not interpret it.</summary>
/// <param name="kind">What the text stands for.</param>
/// <param name="text">The text between the delimiters.</param>
public sealed class LispLiteral(LiteralKind kind, string text) : Datum
{
    /// <summary>What the text stands for.</summary>
    public LiteralKind Kind { get; } = kind;

    /// <summary>The text between the delimiters.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));

    internal override bool SameShell(Datum other) =>
        other is LispLiteral literal && Kind == literal.Kind && Text == literal.Text;

    internal override int ShellHash() => HashCode.Combine(Kind, Text);
}
