using System.ComponentModel;

namespace Lisp.Backquote;

/// <summary>
/// What to tell a user who named no dialect, when another one would read the text better or differently.
/// </summary>
/// <param name="choice">The dialect that was taken, and why.</param>
/// <param name="options">Gives the options for reading the text in a dialect.</param>
/// <param name="text">Gives the whole text when that is needed. If it gives null, there is no advice.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DialectAdvice(DialectChoice choice, Func<Dialect, ReaderOptions> options, Func<string?> text)
{
    // Each other dialect checks the text again.
    private const int LongestAdvised = 1 << 20;

    /// <summary>Adds to the errors which other dialects have none there.</summary>
    public IReadOnlyList<Diagnostic> Amend(IReadOnlyList<Diagnostic> found)
    {
        Diagnostic[] errors = ErrorsOf(found);
        if (!Array.Exists(errors, MayDependOnDialect) || text() is not { Length: <= LongestAdvised } all)
            return found;
        (Dialect, Diagnostic[])[] better =
        [
            .. from other in Dialect.All
            where other.Name != choice.Dialect.Name && Language.Of(other) == Language.Scheme
            where !FailsFirstOn(errors[0].Span?.Start.Line, all, options(other))
            let theirs = ErrorsOf(LispSource.Check(all, options(other) with { MaxErrors = errors.Length }))
            where theirs.Length < errors.Length
            select (other, theirs),
        ];
        return [.. found.Select(one => MayDependOnDialect(one) ? Amend(one, better) : one)];
    }

    /// <summary>An error if a dialect that the text could as well be in divides a template into other tokens.</summary>
    public Diagnostic? FindAmbiguity()
    {
        if (choice.Rivals.Count == 0 || Templates(choice.Dialect) is not { } ours)
            return null;
        foreach (Dialect rival in choice.Rivals)
        {
            if (Templates(rival) is not { } theirs)
                continue;

            Dictionary<long, SyntaxNode> theirsByStart = theirs.ToDictionary(template => template.StartOffset);
            SyntaxNode? disputed = ours.FirstOrDefault(template =>
                !HaveSameTokens(template, theirsByStart.GetValueOrDefault(template.StartOffset))
            );
            if (disputed is not null)
                return disputed.Place(Problems.AmbiguousDialect(choice.Dialect, rival));
        }

        return null;
    }

    private static bool HaveSameTokens(SyntaxNode ours, SyntaxNode? theirs) =>
        theirs is not null && ExtentsIn(ours).SequenceEqual(ExtentsIn(theirs));

    private static IEnumerable<(long Start, long End)> ExtentsIn(SyntaxNode template) =>
        template
            .DescendantsAndSelf(node => node.TextSpan is not ['#', ':', ..])
            .Where(node => node.Datum is not null)
            .Select(node => (node.StartOffset, node.EndOffset));

    private static Diagnostic[] ErrorsOf(IEnumerable<Diagnostic> found) =>
        [.. found.Where(one => one.Severity == DiagnosticSeverity.Error)];

    // These two can also come from evaluating, which a check of the text does not show. Every Scheme takes a stray
    // comma for a macro's.
    private static bool MayLack(Dialect other, Diagnostic error) =>
        error.Code != DiagnosticCodes.StrayComma
        && (error.Code != DiagnosticCodes.OperandCount || other.Quasiquote.AllowsManyOperands);

    private static bool MayDependOnDialect(Diagnostic found) =>
        found.Severity == DiagnosticSeverity.Error
        && found.Kind is DiagnosticKind.Syntax or DiagnosticKind.EndOfInput
        && found.Span is not null;

    /// <summary>
    /// Whether the first error is on this line. Without recovery that is quick, and rules out most dialects.
    /// </summary>
    private static bool FailsFirstOn(long? line, string text, ReaderOptions options)
    {
        using var reader = new LispReader(text, options with { Recover = false });
        try
        {
            while (reader.TryRead(out _)) { }
            return false;
        }
        catch (LispException failure)
        {
            return failure.Diagnostic.Span?.Start.Line == line;
        }
    }

    private Diagnostic Amend(Diagnostic error, (Dialect Dialect, Diagnostic[] Errors)[] better)
    {
        Dialect[] readers =
        [
            .. from other in better
            where MayLack(other.Dialect, error)
            where other.Errors.All(theirs => theirs.Span?.Start.Line != error.Span?.Start.Line)
            select other.Dialect,
        ];
        if (readers.Length == 0)
            return error;

        string advice = Problems.OtherDialectsRead(choice, readers);
        return error with { Help = error.Help is null ? advice : $"{error.Help}; {advice}" };
    }

    private IReadOnlyList<SyntaxNode>? Templates(Dialect dialect)
    {
        try
        {
            return text() is { } all ? LispSource.FindTemplates(all, options(dialect)) : null;
        }
        catch (LispException)
        {
            return null;
        }
    }
}
