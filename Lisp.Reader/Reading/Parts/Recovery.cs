namespace Lisp.Reader;

/// <summary>
/// Gets past a top-level form that has errors. A missing parenthesis or quote makes a form swallow the ones after it.
/// Such a form is read a second time, with the input cut off where the next one seems to start: at a bracket in the
/// first column.
/// </summary>
internal sealed class Recovery(
    Input input,
    Settings settings,
    FormReader forms,
    ItemReader items,
    ListReader lists,
    Reporter reporter
)
{
    public Datum? Read(int next)
    {
        long start = input.Offset;
        int errors = reporter.ErrorCount;
        ReaderOptions options = settings.Options;
        items.FirstListAtMargin = null;
        lists.MissingCloser = null;
        Datum? datum = ReadUnlessStopped(next);
        bool hasHitOtherLimit = reporter.HasStopped && reporter.ErrorCount < settings.Options.MaxErrors;
        if (reporter.ErrorCount > errors && !hasHitOtherLimit && FindCut(start) is { } cut)
        {
            settings.Use(options);
            datum = ReadAgain(next, start, cut);
        }

        // That a list is unclosed shows last, but its place comes first.
        if (!reporter.HasStopped)
            reporter.Revise(found => found.OrderBy(diagnostic => diagnostic.Span?.Start.Offset));
        return datum;
    }

    private Datum? ReadAgain(int next, long start, long cut)
    {
        Diagnostic firstError = reporter.ErrorsOfForm.First();
        SyntaxRecorder? wanted = settings.Recorder;
        lists.MissingCloser = null;
        reporter.HasStopped = false;
        reporter.Revise(_ => []);
        input.SetFence(cut);
        input.Offset = start;
        settings.Recorder ??= new SyntaxRecorder();
        settings.Recorder.StartAt(start);
        try
        {
            Datum? datum = ReadUnlessStopped(next);
            ExplainTruncation(start);

            // The cut may itself end the form, as it can end a here string.
            if (!reporter.ErrorsOfForm.Any())
                reporter.Record(firstError);
            return datum;
        }
        finally
        {
            input.RemoveFence();
            settings.Recorder = wanted;
        }
    }

    private Datum? ReadUnlessStopped(int next)
    {
        try
        {
            return forms.ReadOnce(next);
        }
        catch (LispException limit) when (reporter.HasStopped || input.SourceFailed)
        {
            reporter.HasStopped = true;
            reporter.Record(limit.Diagnostic);
            return null;
        }
    }

    /// <summary>Where the input is to seem to end when the form is read again. Null if that would not help.</summary>
    private long? FindCut(long start) => FindNextForm(start) ?? (lists.MissingCloser is null ? null : input.Offset);

    /// <summary>Where a form that this one swallowed starts, if there is one.</summary>
    private long? FindNextForm(long start)
    {
        long? inText = FindFormInText(start);
        long? atMargin = items.FirstListAtMargin;
        Diagnostic[] errors = [.. reporter.ErrorsOfForm];

        // If the first such parenthesis started no list, it was inside a string, and errors after it say that the
        // string was not meant.
        bool isInString = inText is not null && (atMargin is null || inText < atMargin);
        if (isInString && errors.Any(BlamesString))
            return inText;
        return errors.Any(error => error.IsIncomplete) ? atMargin : null;

        bool BlamesString(Diagnostic error) =>
            error.Code != DiagnosticCodes.UnclosedList && (error.IsIncomplete || error.Span?.Start.Offset > inText);
    }

    /// <summary>
    /// The first line that starts with a bracket after what could end a form. An example in a docstring mostly follows
    /// prose.
    /// </summary>
    private long? FindFormInText(long start)
    {
        ReadOnlySpan<char> text = input.TextFrom(start);
        for (int i = 1; i < text.Length; i++)
        {
            if (items.IsListAtMargin(text[i - 1], text[i]) && EndsInCloserOrComment(text[..i].TrimEnd()))
                return start + i;
        }

        return null;
    }

    private static bool EndsInCloserOrComment(ReadOnlySpan<char> text) =>
        text is [.., ')' or ']' or '}'] || text[(text.LastIndexOfAny('\n', '\r') + 1)..].Contains(';');

    private void ExplainTruncation(long start)
    {
        if (reporter.ErrorsOfForm.FirstOrDefault(error => error.IsIncomplete) is not { } unclosed)
            return;
        if (
            unclosed.Code == DiagnosticCodes.UnclosedList
            && lists.MissingCloser is { } closer
            && settings.Recorder is { Mark: > 0 } recorder
        )
        {
            SyntaxNode form = recorder.Last(input.Map(start, input.Offset, null));
            string help = Problems.CloserBelongsAt(
                input.PositionAt(Indentation.FindMissingCloser(form, input)),
                closer
            );
            reporter.Revise(found => found.Select(error => error == unclosed ? error with { Help = help } : error));
        }
        else if (unclosed.Span?.Start.Offset is { } opened && input.TextFrom(opened) is ['"', ..])
        {
            // After a lost quote, strings read as code and code as strings, so what went wrong there means nothing.
            long firstQuote = start + input.TextFrom(start).IndexOf('"');
            reporter.Revise(found =>
                found.Where(error =>
                    error == unclosed
                    || error.Severity != DiagnosticSeverity.Error
                    || error.Span?.Start.Offset <= firstQuote
                )
            );
        }
    }
}
