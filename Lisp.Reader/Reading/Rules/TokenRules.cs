using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Turns a token into a number. It is asked about unescaped tokens that start with a digit, a sign or a dot,
/// and must not depend on their letter case.
/// </summary>
/// <returns>The number, or null if the token is a symbol.</returns>
/// <exception cref="LispException">The token has a number's syntax but no value. The reader adds the place.</exception>
public delegate Datum? NumberParser(ReadOnlySpan<char> token, ReaderOptions options);

/// <summary>What a colon in a token means.</summary>
public enum ColonSyntax
{
    /// <summary>Nothing special.</summary>
    Constituent,

    /// <summary>At the start it makes a keyword, as in Gauche.</summary>
    KeywordPrefix,

    /// <summary>It is Common Lisp's package marker.</summary>
    PackageMarker,
}

/// <summary>What the single escape character does in a token.</summary>
public enum EscapeSyntax
{
    /// <summary>It quotes the next character, also between bars, as in Common Lisp.</summary>
    Quoting,

    /// <summary>It quotes the next character, but is plain between bars, as in Racket.</summary>
    QuotingOutsideBars,

    /// <summary>It starts <c>\x41;</c>, or between bars any string escape, as in R6RS and R7RS.</summary>
    Hexadecimal,

    /// <summary>
    /// It starts <c>\x41;</c> or quotes any other character, but is plain between bars, as in Chez Scheme.
    /// </summary>
    HexadecimalOutsideBars,

    /// <summary>
    /// As <see cref="Hexadecimal"/>, but between bars it also quotes any other character, as in Gauche.
    /// </summary>
    Lenient,
}

/// <summary>How a token becomes a number or a symbol. Change a dialect's rules with <c>with</c>.</summary>
/// <param name="Numbers">The number syntax.</param>
public sealed record TokenRules(NumberParser Numbers)
{
    /// <summary>What a colon means.</summary>
    public ColonSyntax Colons { get; init; }

    /// <summary>What the single escape character does.</summary>
    public EscapeSyntax Escapes { get; init; }

    /// <summary>Whether the name <c>NIL</c> is the empty list.</summary>
    public bool NilIsEmptyList { get; init; }

    /// <summary>Whether <c>..</c> and <c>...</c> are errors rather than symbols.</summary>
    public bool ReservesDots { get; init; }

    /// <summary>
    /// Whether a token of dots, even a lone one, is a symbol, so that there are no dotted lists. In a template, a mark
    /// then counts only at the head of a list, and a splice may be any sequence.
    /// </summary>
    public bool DotIsSymbol { get; init; }

    /// <summary>
    /// Whether a token that is a number reads as a <see cref="LispLiteral"/> of its text, which prints as it was
    /// written.
    /// </summary>
    public bool KeepsNumberSpelling { get; init; }

    /// <summary>
    /// Whether unescaped letters get Unicode's full case folding first, so that <c>Straße</c> is <c>strasse</c>.
    /// </summary>
    public bool FoldsCase { get; init; }

    /// <summary>
    /// The names that read as something other than a symbol of that name, as Emacs Lisp's <c>nil</c>.
    /// </summary>
    internal Dictionary<string, Datum>? Constants { get; init; }

    /// <summary>Whether <c>#</c> is part of a token that starts like a number, although it ends any other.</summary>
    internal bool SharpContinuesNumbers { get; init; }

    /// <summary>A built-in number syntax in which a run of decimal digits is just that integer.</summary>
    internal NumberParser? PlainNumbers { get; init; }

    /// <summary>Whether a token of decimal digits needs no asking, since nothing has changed what it means.</summary>
    internal bool HasPlainIntegers =>
        ReferenceEquals(Numbers, PlainNumbers) && !KeepsNumberSpelling && Constants is null;

    /// <summary>The rules for such a number syntax.</summary>
    internal static TokenRules WithPlainIntegers(NumberParser numbers) => new(numbers) { PlainNumbers = numbers };

    internal bool EscapesBetweenBars => Escapes == EscapeSyntax.Quoting || HasStringEscapes;

    internal bool HasStringEscapes => Escapes is EscapeSyntax.Hexadecimal or EscapeSyntax.Lenient;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal LispSymbol UnlessNil(LispSymbol symbol) =>
        NilIsEmptyList || !symbol.IsNil ? symbol : StandardSymbols.NameNil;

    /// <summary>Whether the number syntax is asked about a token that starts with this character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool MayStartNumber(int first, int radix) =>
        (first <= '9' && first is >= '0' or '+' or '-' or '.') || (radix > 10 && Reals.Weight(first) < radix);
}
