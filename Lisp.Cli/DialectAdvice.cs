using Lisp.Backquote;

namespace Lisp.Cli;

/// <summary>
/// What is said when nobody named the dialect, and another one would read the text better or differently.
/// </summary>
/// <param name="choice">The dialect that was taken, and why.</param>
/// <param name="options">The options for any dialect.</param>
/// <param name="text">The whole text, if it can be had.</param>
internal sealed class DialectAdvice(DialectChoice choice, Func<Dialect, ReaderOptions> options, Lazy<string?> text)
{
    private readonly Lazy<(Dialect Dialect, Diagnostic[] Errors)[]> _others = new(() =>
        text.Value is { } all
            ?
            [
                .. Dialect
                    .All.Where(other => other.Name != choice.Dialect.Name && other.Quasiquote.CountsLevels)
                    .Select(other => (other, ErrorsOf(LispSource.Check(all, options(other))))),
            ]
            : []
    );

    /// <summary>Adds to each error which other dialects have none.</summary>
    public IReadOnlyList<Diagnostic> Amend(IReadOnlyList<Diagnostic> found)
    {
        int count = ErrorsOf(found).Length;
        return count == 0 ? found : [.. found.Select(one => Amend(one, count))];
    }

    /// <summary>An error if a dialect that the text could as well be in divides a template into other tokens.</summary>
    public Diagnostic? FindAmbiguity()
    {
        if (choice.Rivals.Count == 0 || Templates(choice.Dialect) is not { } ours)
            return null;
        foreach (Dialect rival in choice.Rivals)
        {
            if (
                Templates(rival)?.ToDictionary(template => template.StartOffset) is { } theirs
                && ours.FirstOrDefault(template =>
                    !theirs.TryGetValue(template.StartOffset, out SyntaxNode? other)
                    || !Shape(other).SequenceEqual(Shape(template))
                )
                    is { } disputed
            )
            {
                return disputed.Place(
                    new Diagnostic(
                        DiagnosticCodes.AmbiguousDialect,
                        $"{choice.Dialect} and {rival} read this template differently, and nothing in the file "
                            + "says which it is in",
                        "name the dialect with --dialect"
                    )
                );
            }
        }

        return null;

        static IEnumerable<(long, long)> Shape(SyntaxNode template) =>
            template
                .DescendantsAndSelf(node => node.TextSpan is not ['#', ':', ..])
                .Where(node => node.Datum is not null)
                .Select(node => (node.StartOffset, node.EndOffset));
    }

    private static Diagnostic[] ErrorsOf(IEnumerable<Diagnostic> found) =>
        [.. found.Where(one => one.Severity == DiagnosticSeverity.Error)];

    // These two can also come from evaluating, which a check of the text does not show. Every Scheme takes a stray
    // comma for a macro's.
    private static bool MayLack(Dialect other, Diagnostic error) =>
        error.Code != DiagnosticCodes.StrayComma
        && (error.Code != DiagnosticCodes.OperandCount || other.Quasiquote.AllowsManyOperands);

    private Diagnostic Amend(Diagnostic error, int count)
    {
        if (
            error
            is not {
                Severity: DiagnosticSeverity.Error,
                Kind: DiagnosticKind.Syntax or DiagnosticKind.EndOfInput,
                Span: { } span
            }
        )
            return error;
        string[] readers =
        [
            .. _others
                .Value.Where(other =>
                    MayLack(other.Dialect, error)
                    && other.Errors.Length < count
                    && other.Errors.All(theirs => theirs.Span?.Start.Line != span.Start.Line)
                )
                .Select(other => other.Dialect.Name),
        ];
        string advice =
            $"this was read as {choice.Dialect} because {choice.Reason}, "
            + $"and --dialect {string.Join(" or ", readers)} reads it";
        return readers.Length == 0
            ? error
            : error with
            {
                Help = error.Help is null ? advice : $"{error.Help}; {advice}",
            };
    }

    private IReadOnlyList<SyntaxNode>? Templates(Dialect dialect)
    {
        try
        {
            return text.Value is { } all ? LispSource.FindTemplates(all, options(dialect)) : null;
        }
        catch (LispException)
        {
            return null;
        }
    }
}
