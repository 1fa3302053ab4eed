using System.ComponentModel;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>The dialect that a text seems to be in, and why.</summary>
/// <param name="Dialect">The dialect.</param>
/// <param name="Reason">The evidence, worded to follow "because".</param>
public sealed partial record DialectChoice(Dialect Dialect, string Reason)
{
    /// <summary>If the evidence leaves it open, the other dialects that the text could as well be in.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<Dialect> Rivals { get; private init; } = [];

    /// <summary>Whether the evidence is such that an error is no reason to try another dialect.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsSettled => Dialect.Name is "cl" or "racket" or "elisp";

    /// <summary>
    /// Whether the text may well be meant for another Lisp, which is what <see cref="ReaderOptions.IsDialectGuessed"/>
    /// asks. A text in R6RS is mostly meant for Chez Scheme.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsGuess => Rivals.Count > 0 || Dialect.Name == "r6rs";

    /// <summary>
    /// Goes by what a text declares, then by its forms and syntax if it is some Scheme, and then by the extension. Null
    /// if none says anything.
    /// </summary>
    /// <param name="text">The text, or its start.</param>
    /// <param name="path">The file's name, if it has one.</param>
    public static DialectChoice? Of(string text, string? path = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        string? extension = Path.GetExtension(path)?.ToLowerInvariant();
        string reason = $"its name ends in {extension}";
        if (OtherLisps.Find(HeadOf(text), extension) is (OtherLisps.Emacs, var evidence))
            return new(Dialect.EmacsLisp, evidence);
        return FromHeader(text)
            ?? extension switch
            {
                ".lisp" or ".lsp" or ".cl" or ".asd" => new(Dialect.CommonLisp, reason),
                ".rkt" or ".rktl" or ".rktd" or ".scrbl" => new(Dialect.Racket, reason),
                ".scm" => FromAnyScheme(text, reason),
                ".ss" => FromScheme(text, new(Dialect.R6RS, reason) { Rivals = [Dialect.Chez] }),
                ".sld" => FromScheme(text, new(Dialect.R7RS, reason)),
                ".sls" or ".sps" => FromScheme(text, new(Dialect.R6RS, reason)),
                _ when OtherLisps.EmacsMode().Match(HeadOf(text)).Groups["name"].Value is "scheme" or "Scheme" =>
                    FromAnyScheme(text, "its mode line names Scheme"),
                _ => FromForms(text),
            };
    }

    /// <summary>
    /// The error for a file whose name, mode line or script line says that it is in a Lisp which is no dialect of
    /// LispKit's, such as Clojure; or null.
    /// </summary>
    /// <inheritdoc cref="Of" path="/param"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Diagnostic? FindOtherLisp(string text, string? path = null) =>
        OtherLisps.Find(HeadOf(text ?? throw new ArgumentNullException(nameof(text))), Path.GetExtension(path))
            is (not OtherLisps.Emacs and var language, var reason)
            ? Problems.OtherLisp(language, reason)
            : null;

    private static string HeadOf(string text) => text[..Math.Min(text.Length, 1000)].TrimStart('\uFEFF');

    private static DialectChoice FromAnyScheme(string text, string reason) =>
        FromScheme(text, new(Dialect.R7RS, reason) { Rivals = [Dialect.Guile, Dialect.Chez, Dialect.Gauche] });

    private static DialectChoice? FromHeader(string text)
    {
        if (DeclarationOf(text) is [_, ..] declared)
        {
            string name = declared.StartsWith("#lang ", StringComparison.Ordinal) ? declared[6..] : declared[2..];
            Dialect dialect = name switch
            {
                "chezscheme" => Dialect.Chez,
                ['r', >= '5' and <= '7', 'r', 's', ..] => Dialect.Find(name[..4])!,
                _ => Dialect.Racket,
            };
            return new(dialect, $"it starts with {TerminalText.Shorten(declared)}");
        }

        string head = HeadOf(text);
        return head.StartsWith("#!", StringComparison.Ordinal) || head.StartsWith(":;", StringComparison.Ordinal)
            ? Named(Interpreter().Match(head), "its script line runs") ?? FromModeLine(head)
            : FromModeLine(head);
    }

    private static DialectChoice? FromModeLine(string head) =>
        head.Contains("-*-", StringComparison.Ordinal) ? Named(ModeLine().Match(head), "its mode line names") : null;

    private static DialectChoice? Named(Match match, string how)
    {
        string name = match.Groups["name"].Value;
        Dialect? dialect = name.ToLowerInvariant() switch
        {
            "guile" => Dialect.Guile,
            "gosh" or "gauche" => Dialect.Gauche,
            "racket" or "gracket" or "mzscheme" => Dialect.Racket,
            "" => null,
            _ => Dialect.Chez,
        };
        return dialect is null ? null : new(dialect, $"{how} {name}");
    }

    /// <summary>The <c>#lang</c> line or the like that comes before any form, or null.</summary>
    private static string? DeclarationOf(string text)
    {
        ReadOnlySpan<char> rest = text.AsSpan().TrimStart('\uFEFF').TrimStart();
        while (rest is [';', ..] or ['#', '!', '/' or ' ', ..])
            rest = rest[(rest.IndexOfAny('\n', '\r') is >= 0 and int end ? end : rest.Length)..].TrimStart();
        if (
            rest is not ['#', '|' or ';' or '!' or 'l' or 'r', ..]
            || !Declaration().IsMatch(rest[..Math.Min(rest.Length, 100_000)])
        )
            return null;

        // Only a reader can tell where nested comments and #; end.
        using var reader = new LispReader(
            text.AsMemory(text.Length - rest.Length),
            new() { Dialect = Dialect.Racket, Recover = true }
        );
        while (reader.PeekChar(skipWhitespace: true) is not null)
        {
            int offset = text.Length - rest.Length + (int)reader.Offset;
            if (
                Declaration().Match(text, offset, Math.Min(text.Length - offset, 200)) is { Success: true } found
                && found.Index == offset
            )
                return found.Value;
            if (!reader.TryReadItem(out Datum? datum) || datum is not null)
                break;
        }

        return null;
    }

    private static DialectChoice? FromForms(string text) =>
        TellingForm().Match(text) is { Success: true } form
            ? new(
                Dialect.Find(form.Groups.Values.Skip(1).First(group => group.Success).Name)!,
                $"it has a form that starts {TerminalText.Shorten(form.Value.TrimEnd())}"
            )
            : null;

    private static DialectChoice FromScheme(string text, DialectChoice byExtension)
    {
        if (FromForms(text) is { } told)
            return told;

        // Only syntax that a dialect lacks counts against it. That another is more forgiving shows nothing.
        (Diagnostic? error, bool hasBars) = Try(text, byExtension.Dialect);
        if (
            hasBars
            && byExtension.Dialect == Dialect.R6RS
            && Reach(text, Try(text, Dialect.Chez).Error) >= Reach(text, error)
        )
            return new(Dialect.Chez, "it has a name between bars");
        if (error is null || !IsForeignSyntax(error))
            return byExtension with { Rivals = Report().IsMatch(text) ? [] : byExtension.Rivals };

        Dialect[] furthest =
        [
            .. new[] { byExtension.Dialect, Dialect.Guile, Dialect.Chez, Dialect.Gauche }
                .GroupBy(dialect => Reach(text, Try(text, dialect).Error))
                .MaxBy(group => group.Key)!,
        ];
        if (furthest[0] == byExtension.Dialect)
            return byExtension;
        if (furthest is [var only])
            return new(only, $"only that reads all of its syntax, starting with line {error.Span?.Start.Line}");

        // Where the text could as well be in another, an expansion keeps to what all of them have.
        Dialect? likely = Likeliest(text, byExtension.Dialect);
        return likely is not null && furthest.Contains(likely)
            ? new(
                likely with
                {
                    Quasiquote = Dialect.R7RS.Quasiquote,
                    Constructors = Dialect.R7RS.Constructors,
                },
                $"that is the likeliest to have the syntax on line {error.Span?.Start.Line}"
            )
            {
                Rivals = [.. furthest.Where(dialect => dialect != likely)],
            }
            : byExtension;
    }

    private static bool IsForeignSyntax(Diagnostic error) =>
        error.Code
            is DiagnosticCodes.UnknownDispatch
                or DiagnosticCodes.UnknownCharacter
                or DiagnosticCodes.BadArgument
                or DiagnosticCodes.InvalidCharacter;

    private static Dialect? Likeliest(string text, Dialect byExtension)
    {
        if (byExtension == Dialect.R6RS)
            return Dialect.Chez;
        return GuileSign().IsMatch(text) ? Dialect.Guile : null;
    }

    /// <summary>
    /// How much of a text was read before an error. An open list is no error, since the text may be cut.
    /// </summary>
    private static long Reach(string text, Diagnostic? error) =>
        error is null or { IsIncomplete: true, Code: DiagnosticCodes.UnclosedList }
            ? text.Length
            : error.Span?.Start.Offset ?? 0;

    /// <summary>A dialect's first error in a text, and whether a name before that has a bar.</summary>
    private static (Diagnostic? Error, bool HasBars) Try(string text, Dialect dialect)
    {
        bool hasBars = false;
        bool mayHaveBars = dialect == Dialect.R6RS && text.Contains('|', StringComparison.Ordinal);
        using var reader = new LispReader(text, new() { Dialect = dialect, ResolveSymbol = mayHaveBars ? Note : null });
        try
        {
            while (reader.TryRead(out _)) { }
            return (null, hasBars);
        }
        catch (LispException failure)
        {
            return (failure.Diagnostic, hasBars);
        }

        Datum Note(SymbolName symbol)
        {
            hasBars |= symbol.Name.Contains('|', StringComparison.Ordinal);
            return LispBoolean.True;
        }
    }

    [GeneratedRegex(@"#lang [^\s()]+|#reader|#!(r[567]rs|chezscheme|racket\S*)")]
    private static partial Regex Declaration();

    [GeneratedRegex(
        @"(\A.*|^\s*(:;\s*)?exec\s.*)"
            + @"\b(?<name>guile|gosh|g?racket|mzscheme|petite|chez(scheme)?|scheme(?= --(script|program)))\b",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex Interpreter();

    [GeneratedRegex(
        @"\A(.*\n)?.*-\*-(.*(mode|implementation):)?\s*'?(?<name>guile|gauche|racket|chez)\b.*-\*-",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex ModeLine();

    // Each group is named for its dialect. Chicken's (use srfi-1) has no dot.
    [GeneratedRegex(
        """
            ^\((?: (?<guile>define-module\s+\( | use-modules\s | (import|library)\s[^;"]{0,2000}?\((guile\)|ice-9\s))
                 | (?<gauche>define-module\s+[^\s(] | select-module\s | use\s+[a-z]+\.\w
                           | import\s[^;"]{0,200}?\(gauche[\s.])
                 | (?<chez>(import|library)\s[^;"]{0,2000}?\(chezscheme\))
                 | (?<racket>module\s+\S+\s+("|mzscheme|racket|scheme/)))
            """,
        RegexOptions.Multiline | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex TellingForm();

    [GeneratedRegex(@"^\((define-library\s|library\s|import\s+\((scheme|rnrs)\b)", RegexOptions.Multiline)]
    private static partial Regex Report();

    [GeneratedRegex(@"#:\w|\((define\*|lambda\*|use-modules|define-syntax-rule|primitive-eval|@@?)\s")]
    private static partial Regex GuileSign();
}
