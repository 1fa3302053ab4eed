using System.Collections.Frozen;
using System.ComponentModel;
using System.Text;

namespace Lisp.Reader;

/// <summary>A symbol as it was written, after case conversion.</summary>
/// <param name="Name">The name.</param>
/// <param name="Package">The prefix, <c>KEYWORD</c> for a keyword, or null.</param>
/// <param name="IsInternal">Whether the prefix had two colons.</param>
public readonly record struct SymbolName(string Name, string? Package, bool IsInternal);

/// <summary>
/// Everything that steers reading: Lisp's reader variables, a host's hooks, and limits.
/// Immutable; vary it with <c>with</c>. A <see cref="Reader.Dialect"/> converts to its default options.
/// </summary>
public sealed record ReaderOptions
{
    internal static ReaderOptions Default { get; } = new();

    /// <summary>The dialect. Common Lisp by default.</summary>
    public Dialect Dialect
    {
        get => field ?? Dialect.CommonLisp;
        init;
    }

    /// <summary>
    /// Whether <see cref="Dialect"/> is only a guess. Reading takes no notice of that, but source rewriting then leaves
    /// the templates that it might spoil if the text is meant for another Lisp.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsDialectGuessed { get; init; }

    /// <summary><c>*readtable*</c>. The dialect's by default.</summary>
    public Readtable Readtable
    {
        get => field ?? Dialect.Readtable;
        init;
    }

    /// <summary><c>*read-base*</c>, from 2 to 36. Common Lisp's number syntax uses it.</summary>
    public int ReadBase
    {
        get;
        init => field = value is >= 2 and <= 36 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 10;

    /// <summary><c>*read-default-float-format*</c>. Common Lisp's number syntax uses it.</summary>
    public FloatFormat DefaultFloatFormat { get; init; } = FloatFormat.SingleFloat;

    /// <summary>
    /// <c>*read-suppress*</c>: each form is skipped without being interpreted, and reads as <c>NIL</c>.
    /// </summary>
    public bool Suppress { get; init; }

    /// <summary>
    /// Whether to leave the whitespace that ends a top-level token unread, as <c>read-preserving-whitespace</c> does.
    /// </summary>
    public bool PreserveWhitespace { get; init; }

    /// <summary>
    /// Whether CR and CRLF stay as they are in strings and other data. By default each reads as one LF.
    /// </summary>
    public bool KeepLineEnds { get; init; }

    /// <summary>
    /// Whether errors are collected in <see cref="LispReader.Diagnostics"/> while reading goes on, instead of thrown.
    /// </summary>
    public bool Recover { get; init; }

    /// <summary>The name that diagnostics give for the input.</summary>
    public string? SourceName { get; init; }

    /// <summary>
    /// The encoding of a stream or file that has no byte-order mark. If null, an Emacs <c>coding:</c> comment
    /// in the first two lines decides, and otherwise it is UTF-8.
    /// </summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Where symbols are interned.</summary>
    public SymbolTable Symbols { get; init; } = SymbolTable.Shared;

    /// <summary>
    /// A host's package system, used instead of <see cref="Symbols"/>. It is asked for every interned symbol,
    /// <c>NIL</c> included.
    /// </summary>
    public Func<SymbolName, Datum>? ResolveSymbol { get; init; }

    /// <summary>
    /// Whether <c>package::(form)</c> reads the form with that prefix on its symbols, as SBCL allows.
    /// </summary>
    public bool AllowPackagePrefixedForms { get; init; }

    /// <summary>
    /// <c>*features*</c>: the names for which <c>#+</c> holds, in any letter case, without a leading colon.
    /// </summary>
    public IReadOnlyCollection<string> Features
    {
        get;
        init => field = value.ToFrozenSet(StringComparer.OrdinalIgnoreCase);
    } = [];

    /// <summary>
    /// Is asked first about a feature expression and each part of it. Null leaves the answer to the standard rules.
    /// </summary>
    public Func<Datum, bool?>? TestFeature { get; init; }

    /// <summary>
    /// Whether a test of some implementation's own, such as <c>(version>= 9 0)</c>, is only a warning. The form after
    /// it is skipped.
    /// </summary>
    public bool AllowUnknownFeatureTests { get; init; }

    /// <summary>
    /// Gives the value of <c>#.form</c>. If null, <c>#.</c> is an error; <see cref="ReadTimeEval.Keep"/> keeps it
    /// unevaluated.
    /// </summary>
    public Func<Datum, Datum>? ReadEval { get; init; }

    /// <summary>Turns <c>#S(...)</c> or a prefab structure into a host's object.</summary>
    public Func<LispStructure, Datum>? BuildStructure { get; init; }

    /// <summary>Is asked first about the name after <c>#\</c>. Null leaves the answer to the dialect.</summary>
    public Func<string, Rune?>? ResolveCharacterName { get; init; }

    /// <summary>
    /// Stops a read with <see cref="OperationCanceledException"/>. It is checked whenever more input is fetched.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>How many macro characters may be open at once.</summary>
    public int MaxDepth
    {
        get;
        init => field = Limit.Of(value);
    } = 10_000;

    /// <summary>How many digits a number may have, or an exact number's exponent may add.</summary>
    public int MaxNumberDigits
    {
        get;
        init => field = Limit.Of(value);
    } = 100_000;

    /// <summary>
    /// How many elements one top-level form may ask for without writing them out, as <c>#1000(a)</c> does.
    /// </summary>
    public int MaxImpliedElements
    {
        get;
        init => field = Limit.Of(value);
    } = 1_000_000;

    /// <summary>How many bytes <c>ParseAsync</c> and <c>ParseAllAsync</c> take in, which they hold all at once.</summary>
    public int MaxStreamLength
    {
        get;
        init => field = Limit.Of(value);
    } = 100_000_000;

    /// <summary>After how many errors a recovering reader stops.</summary>
    public int MaxErrors
    {
        get;
        init => field = Limit.Of(value);
    } = 100;

    /// <summary>
    /// The position of the first character, for text that continues other text. A reader takes it when it is made.
    /// </summary>
    public SourcePosition Start { get; init; } = SourcePosition.Start;

    /// <summary>
    /// How many backquotes each form is taken to stand in, so that a template can be read without its own.
    /// </summary>
    public int BackquoteDepth
    {
        get;
        init => field = Limit.Of(value);
    }

    /// <summary>The dialect, with <see cref="Readtable"/> in place of its own. That is the one to print with.</summary>
    public Dialect DialectInForce => Readtable == Dialect.Readtable ? Dialect : Dialect with { Readtable = Readtable };

    /// <summary>The prefix in force inside <c>package::(form)</c>.</summary>
    internal string? DefaultPackage { get; init; }

    /// <summary>The default options for a dialect.</summary>
    public static implicit operator ReaderOptions(Dialect dialect) => new() { Dialect = dialect };
}
