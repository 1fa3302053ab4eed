using System.ComponentModel;

namespace Lisp.Reader;

/// <summary>The case of a symbol's letters, where the readtable lets either read back the same.</summary>
public enum PrintCase
{
    /// <summary>The case that its name has.</summary>
    AsNamed,

    /// <summary>Lower case.</summary>
    Lower,

    /// <summary>Upper case.</summary>
    Upper,
}

/// <summary>Which objects get <c>#n=</c> labels.</summary>
public enum Sharing
{
    /// <summary>
    /// All that occur more than once, if the readtable has labels. Otherwise as <see cref="WhenNeeded"/>.
    /// </summary>
    Always,

    /// <summary>
    /// None, unless the datum is circular, nests more than 10,000 deep or would unfold to more than ten million conses.
    /// </summary>
    WhenNeeded,
}

/// <summary>
/// Steers printing. Immutable; vary it with <c>with</c>. A <see cref="Reader.Dialect"/> converts to its default
/// options.
/// </summary>
public sealed record PrinterOptions
{
    internal static PrinterOptions Default { get; } = new();

    /// <summary>The notation, and the readtable that must read the text back. Common Lisp by default.</summary>
    public Dialect Dialect
    {
        get => field ?? Dialect.CommonLisp;
        init
        {
            field = value;
            HasDialect = value is not null;
        }
    }

    /// <summary>The case of symbols.</summary>
    public PrintCase Case { get; init; }

    /// <summary>Whether <c>(quote x)</c> is written <c>'x</c>, and so on. On by default.</summary>
    public bool Abbreviate { get; init; } = true;

    /// <summary>Which objects get labels.</summary>
    public Sharing Sharing { get; init; }

    /// <summary>The width to break lines at, indenting as for code. If null, there are no line breaks.</summary>
    public int? Width { get; init; }

    /// <summary>How many columns are taken before the text starts. Later lines are indented to match.</summary>
    public int Indent
    {
        get;
        init => field = Limit.Of(value);
    }

    /// <summary>The float format that Common Lisp writes without an exponent marker.</summary>
    public FloatFormat DefaultFloatFormat { get; init; } = FloatFormat.SingleFloat;

    /// <summary>How many characters one datum may take.</summary>
    public int MaxLength
    {
        get;
        init => field = Limit.Of(value);
    } = 100_000_000;

    /// <summary>What ends a line that <see cref="Width"/> breaks.</summary>
    public string NewLine { get; init; } = "\n";

    /// <summary>
    /// Text to write instead of an object, such as its spelling in a source file. Compare the keys by reference.
    /// </summary>
    public IReadOnlyDictionary<Datum, string>? Spellings { get; init; }

    /// <summary>
    /// Objects that get a <c>#n=</c> label of a given number, shared or not, because other text refers to it.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyDictionary<Datum, int>? RequiredLabels { get; init; }

    /// <summary>Where the printer's own labels start, if not at the dialect's first.</summary>
    public int? FirstLabel { get; init; }

    /// <summary>
    /// Gives the text for the value of an opaque <see cref="HostObject"/>. Null leaves it as <c>#&lt;...&gt;</c>.
    /// </summary>
    public Func<object, string?>? SpellObject { get; init; }

    /// <summary>
    /// Says how many arguments of an operator stay beside it before its indented body starts: 1 for <c>when</c>, 2 for
    /// <c>defun</c>. Null leaves it to the built-in rules.
    /// </summary>
    public Func<LispSymbol, int?>? HeaderLength { get; init; }

    internal bool HasDialect { get; private init; }

    /// <summary>
    /// Whether the table is taken on trust, so that none of its handlers is run and nothing is refused.
    /// </summary>
    internal bool TrustsReadtable { get; init; }

    /// <summary>The default options for a dialect.</summary>
    public static implicit operator PrinterOptions(Dialect dialect) => new() { Dialect = dialect };
}
