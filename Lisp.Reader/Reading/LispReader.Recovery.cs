using System.Runtime.InteropServices;
using System.Text;

namespace Lisp.Reader;

// Getting past a top-level form that has errors, so that the forms after it read as their author meant them.
public sealed partial class LispReader
{
    private bool _isInBrokenForm;
    private long _wrongCloserEnd = -1, _firstListAtMargin;
    private Rune? _missingCloser;

    private Datum? ReadTopLevel(int next)
    {
        _input.KeepFrom = Offset;
        _firstOfForm = _diagnostics?.Count ?? 0;
        if (_options.Recover)
        {
            // That a list is unclosed shows last, but its place comes first.
            Datum? recovered = ReadRecovering(next);
            if (!_hasStopped && _diagnostics?.Count > _firstOfForm + 1)
                CollectionsMarshal.AsSpan(_diagnostics)[_firstOfForm..].Sort((left, right) => Nullable.Compare(left.Span?.Start.Offset, right.Span?.Start.Offset));
            return recovered;
        }

        _isInBrokenForm = true;
        Datum? datum = ReadForm(next);
        _isInBrokenForm = false;
        return datum;
    }

    /// <summary>After a thrown error: reads the form again, suppressed and forgiving, only to find its end.</summary>
    private void SkipBrokenForm()
    {
        _isInBrokenForm = false;
        if (_hasStopped)
            return;

        (int known, int errors) = (_diagnostics?.Count ?? 0, _errorCount);
        MoveTo(_input.KeepFrom);
        using (Use(_options with { Recover = true, Suppress = true, MaxErrors = int.MaxValue }))
            TryReadTopLevel(out _);
        Forget(known, errors);
    }

    /// <summary>
    /// A missing parenthesis or quote makes a form swallow the ones after it. Such a form is read a second time, with
    /// the input cut off where the next one seems to start: at a bracket in the first column.
    /// </summary>
    private Datum? ReadRecovering(int next)
    {
        (long start, int errors, ReaderOptions options) = (Offset, _errorCount, _options);
        (_firstListAtMargin, _missingCloser) = (-1, null);
        Datum? datum = ReadUnlessStopped(next);
        if (_errorCount == errors || (_hasStopped && _errorCount < _options.MaxErrors))
            return datum;

        long cut = FindNextForm(start);
        if (cut < 0 && _missingCloser is null)
            return datum;

        Diagnostic firstError = ErrorsOfForm.First();
        TreeBuilder? wanted = _tree;
        _tree ??= new TreeBuilder(_input);
        (Options, _missingCloser, _hasStopped) = (options, null, false);
        Forget(_firstOfForm, errors);
        _input.SetFence(cut < 0 ? Offset : cut);
        MoveTo(start);
        try
        {
            datum = ReadUnlessStopped(next);
            ExplainTruncation(start);

            // The cut may itself end the form, as it can end a here string.
            if (_errorCount == errors)
                Record(firstError, null);
            return datum;
        }
        finally
        {
            _input.RemoveFence();
            _tree = wanted;
            RefreshModes();
        }
    }

    private Datum? ReadUnlessStopped(int next)
    {
        try
        {
            return ReadForm(next);
        }
        catch (LispException limit) when (_hasStopped || _input.SourceFailed)
        {
            _hasStopped = true;
            Record(limit.Diagnostic, null);
            return null;
        }
    }

    /// <summary>Where a form that this one swallowed starts, or -1.</summary>
    private long FindNextForm(long start)
    {
        long inText = FindFormInText(start);
        Diagnostic[] errors = [.. ErrorsOfForm];

        // If the first such parenthesis started no list, it was inside a string, and errors after it say that the string was not meant.
        bool isInString = inText >= 0 && (_firstListAtMargin < 0 || inText < _firstListAtMargin);
        if (isInString && errors.Any(error => error.Code != Problems.UnclosedCode && (error.IsIncomplete || error.Span?.Start.Offset > inText)))
            return inText;
        return errors.Any(error => error.IsIncomplete) ? _firstListAtMargin : -1;
    }

    /// <summary>The first line that starts with a bracket after what could end a form. An example in a docstring mostly follows prose.</summary>
    private long FindFormInText(long start)
    {
        ReadOnlySpan<char> text = GetText(start);
        for (int i = 1; i < text.Length; i++)
        {
            if (IsListAtMargin(text[i - 1], text[i]) && text[..i].TrimEnd() is var before
                && (before is [.., ')' or ']' or '}'] || before[(before.LastIndexOfAny('\n', '\r') + 1)..].Contains(';')))
            {
                return start + i;
            }
        }

        return -1;
    }

    private bool IsListAtMargin(char previous, int next) => previous is '\n' or '\r' && next is '(' or '[' or '{' && _table.At(next).Handler is not null;

    private void ExplainTruncation(long start)
    {
        int index = _diagnostics?.FindIndex(_firstOfForm, error => error.IsIncomplete) ?? -1;
        if (_diagnostics is null || index < 0)
            return;

        Diagnostic unclosed = _diagnostics[index];
        if (unclosed.Code == Problems.UnclosedCode && _missingCloser is { } closer && _tree?.Last is { } form)
        {
            _diagnostics[index] = unclosed with { Help = Problems.CloserBelongsAt(GetPosition(Indentation.FindMissingCloser(form, _input)), closer) };
        }
        else if (unclosed.Span?.Start.Offset is { } opened && GetText(opened) is ['"', ..])
        {
            // After a lost quote, strings read as code and code as strings, so what went wrong there means nothing.
            long firstQuote = start + GetText(start).IndexOf('"');
            _errorCount -= _diagnostics.RemoveAll(error => error != unclosed && error.Severity == DiagnosticSeverity.Error && error.Span?.Start.Offset > firstQuote);
        }
    }

    private void Forget(int from, int errorCount)
    {
        _diagnostics?.RemoveRange(from, _diagnostics.Count - from);
        _errorCount = errorCount;
    }

    /// <summary>Whether the item just read was a closer of the wrong kind, which then ends one list.</summary>
    private bool TakesWrongCloser()
    {
        bool takes = _wrongCloserEnd == Offset;
        _wrongCloserEnd = -1;
        return takes;
    }

    /// <summary>Reads an item while recovering or building a tree.</summary>
    private Datum? ReadItemCarefully(int next)
    {
        (long start, int depth, long macroStart, int closer) = (Offset, _depth, MacroStart, _awaitedCloser);
        (int errors, int mark, bool wasSuppressed) = (_errorCount, _tree?.Mark ?? 0, IsSuppressed);
        if (depth > 0 && _firstListAtMargin < 0 && _input.Index > 0 && IsListAtMargin(_input.Buffer[_input.Index - 1], next))
            _firstListAtMargin = start;

        Datum? datum;
        try
        {
            datum = Dispatch(next);
        }
        catch (Exception exception) when (_options.Recover && IsUnplaced(exception, out _))
        {
            (_depth, MacroStart, _awaitedCloser) = (depth, macroStart, closer);
            if (Offset <= start)
                MoveTo(start + 1);
            datum = Report(exception, start);
        }

        if (_tree is not null)
        {
            SyntaxKind kind = datum == ConsingDot ? SyntaxKind.Punctuation
                : datum is not null ? (wasSuppressed ? SyntaxKind.Skipped : SyntaxKind.Datum)
                : _errorCount > errors ? SyntaxKind.Error
                : _tree.Mark > mark ? SyntaxKind.Skipped : SyntaxKind.Comment;
            _tree.Add(kind, start, Offset, kind == SyntaxKind.Datum ? datum : null, mark, _table);
        }

        return datum;
    }
}
