namespace Lisp.Backquote;

/// <summary>
/// Finds the one slip of the keyboard behind a form's errors: a closer too many, or a lost double quote. In
/// <code>
/// (defun f (x))
///   (print x))
/// </code>
/// the reader stumbles on line 2, but the slip is on line 1. This tries each <see cref="Mend"/> of the form, and
/// reports the one that leaves the least <see cref="TextOddness"/>.
/// </summary>
internal sealed class SlipFinder(SourcePart source)
{
    // Where all strings are closed, a lost quote is less likely. It may still hide in what has become a comment.
    private const int CostOfHiddenQuote = 3;

    private readonly string _text = source.Text;
    private readonly Readtable _table = source.Options.Readtable;
    private readonly ProgramLimits _limits = source.Limits;

    // The errors before this index come from a slip that has been reported, and are left out.
    private int _explainedEnd;

    // The errors before this index are in a form that no mend helps, and are reported as they are.
    private int _unmendedEnd;

    private bool IsOutOfTime => _limits.CharactersForSlips <= 0;

    /// <summary>The diagnostics, in order, with one in the place of all that a slip has caused.</summary>
    public IEnumerable<Diagnostic> Explain(Diagnostic[] found)
    {
        foreach (Diagnostic diagnostic in found)
        {
            int at = source.IndexOf(diagnostic.Span?.Start.Offset ?? 0);
            bool isInText = at >= 0 && at < _text.Length;
            if (diagnostic.Severity == DiagnosticSeverity.Warning || !isInText)
                yield return diagnostic;
            else if (at >= _explainedEnd)
                yield return FindSlip(diagnostic, at) ?? diagnostic;
        }
    }

    private Diagnostic? FindSlip(Diagnostic error, int at)
    {
        bool mayBeSlip = error.Kind is DiagnosticKind.Syntax or DiagnosticKind.EndOfInput;
        bool hasLists = _table.GetMacroCharacter('(') is not null;
        if (!mayBeSlip || !hasLists || IsOutOfTime || at < _unmendedEnd)
            return null;

        _limits.CharactersForSlips -= source.Tree.Nodes.Count;
        SyntaxNode? node = source.Tree.Nodes.LastOrDefault(top => top.StartOffset <= error.Span?.Start.Offset);
        if (node is null)
            return null;

        int nodeEnd = source.IndexOf(node.EndOffset);
        int lastSuspect = error.Code == DiagnosticCodes.MissingForm ? nodeEnd : at;

        // The reader may have gone on through some forms before it noticed.
        int start = FormStartBefore(source.IndexOf(node.StartOffset));
        while (start <= lastSuspect && start < _text.Length)
        {
            int end = NextFormAfter(start);
            _limits.CharactersForSlips -= end - start;
            TextOddness oddness = TextOddness.Of(_text.AsSpan(start..end), _table);
            if (oddness.IsBalanced)
            {
                start = end;
                continue;
            }

            if (BestMend(_text[start..end], oddness) is not { } mend)
            {
                _unmendedEnd = end;
                return null;
            }

            _explainedEnd = Math.Max(end, nodeEnd);
            Diagnostic slip = Describe(mend, start, oddness, error);
            bool saysNothingNew = slip.Code == error.Code && slip.Span?.Start.Line == error.Span?.Start.Line;
            return saysNothingNew ? error : slip;
        }

        return null;
    }

    private Mend? BestMend(string form, TextOddness oddness)
    {
        Mend? best = null;
        int? leastCost = null;
        foreach (Mend mend in Mend.WorthTrying(form, oddness))
        {
            _limits.CharactersForSlips -= form.Length;
            if (IsOutOfTime)
                return null;

            TextOddness mended = TextOddness.Of(mend.ApplyTo(form), _table);
            if (!mended.IsBalanced)
                continue;

            int cost = mended.Cost;
            if (mend.Kind == MendKind.InsertQuote && !oddness.EndsInString)
                cost += CostOfHiddenQuote;

            // Of equally good mends, the last is nearest to where the reader noticed.
            if (leastCost is null || cost <= leastCost)
            {
                best = mend;
                leastCost = cost;
            }
        }

        return best;
    }

    private Diagnostic Describe(Mend mend, int formStart, TextOddness oddness, Diagnostic error)
    {
        int at = formStart + mend.Index;
        if (mend.Kind == MendKind.InsertQuote)
            return Place(Problems.QuoteMissing with { IsIncomplete = error.IsIncomplete }, at, length: 0);

        Diagnostic atUnmatched = Place(error, formStart + oddness.FirstUnmatched!.Value, length: 0);
        long unmatchedLine = atUnmatched.Span!.Value.Start.Line;
        return Place(Problems.ClosesTooEarly(_text[at], unmatchedLine), at, length: 1);
    }

    private Diagnostic Place(Diagnostic diagnostic, int index, int length)
    {
        long offset = source.Options.Start.Offset + index;
        return source.Tree.Place(diagnostic, offset, offset + length);
    }

    private int FormStartBefore(int index)
    {
        while (index > _explainedEnd && !StartsForm(index))
            index--;
        return index;
    }

    private int NextFormAfter(int index)
    {
        int opener = _text.IndexOf('(', index + 1);
        while (opener >= 0 && !StartsForm(opener))
            opener = _text.IndexOf('(', opener + 1);
        return opener < 0 ? _text.Length : opener;
    }

    /// <summary>
    /// A bracket in the first column, after what could end a form. An example in a docstring mostly follows prose.
    /// </summary>
    private bool StartsForm(int index)
    {
        if (_text[index] != '(' || _text[index - 1] is not ('\n' or '\r'))
            return false;

        ReadOnlySpan<char> before = _text.AsSpan(0, index).TrimEnd();
        if (before is [] or [.., ')' or ']'] || before.EndsWith("|#", StringComparison.Ordinal))
            return true;

        ReadOnlySpan<char> lastLine = before[(before.LastIndexOfAny('\n', '\r') + 1)..];
        bool hasComment = lastLine.Contains(';');
        bool isFeatureTest = lastLine is ['#', '+' or '-', ..];
        return hasComment || isFeatureTest;
    }
}
