namespace Lisp.Backquote;

/// <summary>
/// One closer too many, or a lost double quote, shows far from where it is, and often as many errors. This tries each
/// way to mend the form, and reports the one after which its <see cref="TextOddness"/> is best.
/// </summary>
internal sealed class SlipFinder(string text, SyntaxTree tree, ReaderOptions options, ProgramLimits limits)
{
    private readonly Readtable _table = options.Readtable;

    // No mend was found for the form that ends here, so its later errors are not looked into.
    private int _unmendedEnd;

    /// <summary>The diagnostics, in order, with one in the place of all that a slip has caused.</summary>
    public IEnumerable<Diagnostic> Explain(Diagnostic[] found)
    {
        int explained = -1;
        foreach (Diagnostic diagnostic in found)
        {
            int at = (int)((diagnostic.Span?.Start.Offset ?? 0) - options.Start.Offset);
            if (diagnostic.Severity == DiagnosticSeverity.Warning || at < 0 || at >= text.Length)
                yield return diagnostic;
            else if (at >= explained)
                yield return Explain(diagnostic, at, ref explained) ?? diagnostic;
        }
    }

    private Diagnostic? Explain(Diagnostic error, int at, ref int explained)
    {
        if (
            limits.CharactersForSlips <= 0
            || at < _unmendedEnd
            || error.Kind is not (DiagnosticKind.Syntax or DiagnosticKind.EndOfInput)
            || _table.GetMacroCharacter('(') is null
        )
            return null;

        // The reader may have gone on through some forms before it noticed.
        limits.CharactersForSlips -= tree.Nodes.Count;
        SyntaxNode? node = tree.Nodes.LastOrDefault(top => top.StartOffset <= error.Span?.Start.Offset);
        int start = (int)((node?.StartOffset ?? 0) - options.Start.Offset),
            end;
        while (start > 0 && start > explained && !StartsForm(start))
            start--;
        long last = error.Code == DiagnosticCodes.MissingForm ? (node?.EndOffset ?? 0) - options.Start.Offset : at;
        for (; start <= last && start < text.Length; start = end)
        {
            end = NextFormAfter(start);
            limits.CharactersForSlips -= end - start;
            TextOddness oddness = TextOddness.Of(text.AsSpan(start..end), _table);
            if (oddness.IsBalanced)
                continue;
            if (Mend(start, end, oddness, error) is not { } better)
            {
                _unmendedEnd = end;
                return null;
            }

            explained = Math.Max(end, (int)(node!.EndOffset - options.Start.Offset));
            return better;
        }

        return null;
    }

    private Diagnostic? Mend(int start, int end, TextOddness oddness, Diagnostic error)
    {
        string form = text[start..end];
        IEnumerable<(int At, bool IsQuote)> mends =
        [
            .. oddness is { Unmatched: >= 0, EndsInString: false }
                ? oddness.Closers.Select(closer => (closer, false))
                : [],
            .. form.Contains('"', StringComparison.Ordinal)
            && (oddness.EndsInString || form.AsSpan().ContainsAny(";|\\"))
                ? PlacesForQuote(form).Select(place => (place, true))
                : [],
        ];

        // An odd quote may hide in what has become a comment. Of equally good ways, the last is nearest to where the
        // reader noticed.
        (int At, bool IsQuote, int Cost) best = (-1, false, int.MaxValue);
        foreach ((int at, bool isQuote) in mends.TakeWhile(_ => (limits.CharactersForSlips -= form.Length) > 0))
        {
            TextOddness mended = TextOddness.Of(isQuote ? form.Insert(at, "\"") : form.Remove(at, 1), _table);
            int cost = mended.Cost + (isQuote && !oddness.EndsInString ? 3 : 0);
            if (mended.IsBalanced && cost <= best.Cost)
                best = (at, isQuote, cost);
        }

        if (best.At < 0 || limits.CharactersForSlips <= 0)
            return null;
        long offset = options.Start.Offset + start + best.At;
        Diagnostic placed = tree.Place(
            best.IsQuote
                ? Problems.QuoteMissing with
                {
                    IsIncomplete = error.IsIncomplete,
                }
                : Problems.ClosesTooEarly(form[best.At], LineOf(start + oddness.Unmatched)),
            offset,
            best.IsQuote ? offset : offset + 1
        );
        return placed.Code == error.Code && placed.Span?.Start.Line == error.Span?.Start.Line ? error : placed;
    }

    private int NextFormAfter(int start)
    {
        do start = text.IndexOf('(', start + 1);
        while (start >= 0 && !StartsForm(start));
        return start < 0 ? text.Length : start;
    }

    private long LineOf(int index) =>
        tree.Place(
            Problems.QuoteMissing,
            options.Start.Offset + index,
            options.Start.Offset + index
        ).Span!.Value.Start.Line;

    /// <summary>
    /// The edges of words. In a long form, only the first and last of each line, and those next to a quote.
    /// </summary>
    private static IEnumerable<int> PlacesForQuote(string form)
    {
        for (int lineStart = 0, lineEnd; lineStart < form.Length; lineStart = lineEnd + 1)
        {
            lineEnd = form.IndexOf('\n', lineStart) is >= 0 and int found ? found : form.Length;
            int first = lineEnd - form.AsSpan(lineStart..lineEnd).TrimStart().Length,
                last = lineStart + form.AsSpan(lineStart..lineEnd).TrimEnd(" \t\r)").Length;
            bool takesAll = form.Length < 4000 || form.AsSpan(lineStart..lineEnd).Contains('"');
            for (int i = Math.Max(first, 1); i <= lineEnd; i++)
            {
                if (
                    i == first
                    || i == last
                    || (
                        takesAll
                        && (i == lineEnd || form[i] is ' ' or ')' or '"' || form[i - 1] is ' ' or '(' or '"')
                        && (form[i - 1] != ' ' || (i < lineEnd && form[i] != ' '))
                    )
                )
                    yield return i;
            }
        }
    }

    /// <summary>
    /// A bracket in the first column, after what could end a form. An example in a docstring mostly follows prose.
    /// </summary>
    private bool StartsForm(int index) =>
        text[index] == '('
        && text[index - 1] is '\n' or '\r'
        && text.AsSpan(0, index).TrimEnd() is var before
        && (
            before is [] or [.., ')' or ']'] or [.., '|', '#']
            || before[(before.LastIndexOfAny('\n', '\r') + 1)..] is var line
                && (line.Contains(';') || line is ['#', '+' or '-', ..])
        );
}
