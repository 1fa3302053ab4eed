namespace Lisp.Reader;

/// <summary>
/// Reads at the top level: finds the next form, reads it from a clean state, and gets past one that was broken.
/// </summary>
internal sealed class FormReader(
    Input input,
    Settings settings,
    OpenMacros macros,
    RunFinder runs,
    TokenReader tokens,
    ItemReader items,
    ListReader lists,
    BackquoteNesting backquotes,
    Reporter reporter
)
{
    private Recovery? _recovery;
    private SyntaxRecorder? _recorder;
    private TextMap? _map;

    /// <summary>Whether an exception has ended the last form early.</summary>
    private bool _isInBrokenForm;

    /// <summary>Where a host's input has failed in the middle of a form.</summary>
    private long? _inputFailedAt;

    /// <summary>Reads one top-level item. False at the end of the input.</summary>
    public bool TryRead(out Datum? datum)
    {
        int next = FindNext();
        datum = next < 0 ? null : Read(next);
        if (datum is null)
            return next >= 0;

        // CLHS 2.2, step 8: the whitespace that ends a token is consumed with it.
        if (!settings.Options.PreserveWhitespace && IsAtWhitespaceAfterToken())
            input.Index++;
        if (settings.IsSuppressed)
            datum = LispSymbol.Nil;
        return true;
    }

    /// <summary>
    /// Reads one top-level node, for a caller that may have a map of the whole text. The same algorithm runs, and a
    /// recorder watches.
    /// </summary>
    public SyntaxNode? ReadSyntax(TextMap? map)
    {
        SkipBrokenForm();
        long start = input.Offset;
        input.KeepFrom = start;
        _recorder ??= new SyntaxRecorder();
        SyntaxRecorder recorder = _recorder.StartAt(start);
        settings.Recorder = recorder;
        try
        {
            int next = FindNext();
            if (input.Offset > start)
                recorder.Add(SyntaxKind.Whitespace, start, input.Offset, null, 0, settings.Table.Scanner);
            else if (next >= 0)
                Read(next);
            if (reporter.HasStopped)
                RecordTheRest(recorder, start);
            if (recorder.Mark == 0)
                return null;
            if (map is not null)
                return recorder.Last(map);
            _map = input.MapOnward(start, settings.Options.SourceName, _map);
            return recorder.Last(_map);
        }
        finally
        {
            settings.Recorder = null;
        }
    }

    /// <summary>Forgets the last form, and whether it was broken.</summary>
    public void Restart()
    {
        _isInBrokenForm = false;
        _inputFailedAt = null;
        tokens.LastEnd = TokenReader.NoToken;
        tokens.Trim();
        backquotes.StartForm();
        macros.ForgetFormState();
    }

    public void Release() => _recorder?.Release();

    /// <summary>
    /// Does a handler's work outside any handler, as a top-level form whose first character is already gone.
    /// </summary>
    public T AsForm<T>(Func<T> work)
    {
        macros.Frame = new MacroFrame(1, Math.Max(input.Offset - 1, input.KeepFrom), OpenMacros.NoCloser);
        try
        {
            return work();
        }
        finally
        {
            macros.CloseAll();
            macros.ForgetFormState();
        }
    }

    /// <summary>Reads an item from a clean state, and gives a place to whatever a handler throws.</summary>
    public Datum? ReadOnce(int next)
    {
        backquotes.StartForm();
        macros.ForgetFormState();
        long start = input.KeepFrom;
        macros.Start = start;
        try
        {
            return items.Finish(items.Read(next));
        }
        catch (Exception exception) when (IsUnplaced(exception, out start))
        {
            return reporter.Report(exception, start);
        }
        finally
        {
            macros.CloseAll();
        }
    }

    private bool IsAtWhitespaceAfterToken() =>
        tokens.LastEnd == input.Offset
        && input.Rest is [char after, ..]
        && settings.Table.At(after).Syntax == SyntaxType.Whitespace;

    // An exception filter runs before the stack unwinds, so it still sees where the handler that threw began.
    private bool IsUnplaced(Exception exception, out long start)
    {
        start = macros.Start;
        return reporter.IsUnplaced(exception);
    }

    /// <summary>Moves to the next top-level item, and gives its first character or -1.</summary>
    private int FindNext()
    {
        SkipBrokenForm();
        if (reporter.HasStopped)
            return -1;
        input.IsBetweenForms = true;
        try
        {
            if (IsAtByteOrderMark())
                input.Index++;
            return runs.SkipWhitespace();
        }
        catch (LispException failure)
        {
            // The source itself is unreadable, as when it names an unknown encoding.
            reporter.HasStopped = true;
            reporter.Record(failure.Diagnostic with { SourceName = settings.Options.SourceName });
            return -1;
        }
        finally
        {
            input.IsBetweenForms = false;
        }
    }

    // Each read of a host's port starts at offset 0, wherever in the port that is.
    private bool IsAtByteOrderMark() =>
        input.Offset == 0 && input.Source.IsFileText && input.Peek() == '\uFEFF' && input.PositionAt(0).Offset == 0;

    private Datum? Read(int next)
    {
        input.KeepFrom = input.Offset;
        reporter.StartForm();
        tokens.Trim();
        _isInBrokenForm = true;
        try
        {
            Datum? datum = settings.Options.Recover ? ReadWithRecovery(next) : ReadOnce(next);
            _isInBrokenForm = false;
            return datum;
        }
        finally
        {
            if (_isInBrokenForm && input.SourceFailed)
                _inputFailedAt = input.Offset;
        }
    }

    private Datum? ReadWithRecovery(int next)
    {
        _recovery ??= new Recovery(input, settings, this, items, lists, reporter);
        return _recovery.Read(next);
    }

    /// <summary>
    /// After an exception, a host goes on from where it stopped, as a Lisp does. But the rest of a form whose input has
    /// failed must not pass for forms, so the host has to move on by itself first.
    /// </summary>
    private void RefuseRestOfForm()
    {
        if (_inputFailedAt != input.Offset)
            return;
        SourcePosition place = input.PositionAt(input.Offset);
        throw new LispException(
            Problems.InputFailed with
            {
                Span = new(place, place),
                SourceName = settings.Options.SourceName,
            }
        );
    }

    /// <summary>After an exception: reads the form again, suppressed and forgiving, only to find its end.</summary>
    private void SkipBrokenForm()
    {
        if (!_isInBrokenForm || reporter.HasStopped)
            return;
        if (settings.Host is not null)
        {
            RefuseRestOfForm();
            _isInBrokenForm = false;
            return;
        }

        // If this fails too, the form is broken again, and starts where it did.
        _isInBrokenForm = false;
        input.Offset = input.KeepFrom;
        ReaderOptions options = settings.Options;
        settings.Use(options with { Recover = true, Suppress = true, MaxErrors = int.MaxValue });
        try
        {
            reporter.StartForm();
            TryRead(out _);
        }
        finally
        {
            reporter.Revise(_ => []);
            settings.Use(options);
        }
    }

    private void RecordTheRest(SyntaxRecorder recorder, long start)
    {
        while (!input.SourceFailed && input.Fill()) { }

        input.Index = input.End;
        recorder.DropFrom(start);
        if (input.Offset > start)
            recorder.Add(SyntaxKind.Error, start, input.Offset, null, 0, settings.Table.Scanner);
    }
}
