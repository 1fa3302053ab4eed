namespace Lisp.Reader;

/// <summary>
/// Gives each problem its place, and then throws it or, in recovering mode, records each mistake once.
/// </summary>
internal sealed class Reporter(Input input, Settings settings, OpenMacros macros)
{
    private List<Diagnostic>? _found;
    private LispException? _thrown;
    private int _firstOfForm;
    private long? _wrongCloserEnd;

    public IReadOnlyList<Diagnostic> Diagnostics => _found ??= [];

    public int ErrorCount { get; private set; }

    /// <summary>Whether the rest of the input cannot be trusted, and so is not read.</summary>
    public bool HasStopped { get; set; }

    public IEnumerable<Diagnostic> ErrorsOfForm =>
        (_found ?? []).Skip(_firstOfForm).Where(found => found.Severity == DiagnosticSeverity.Error);

    /// <summary>Whether the end of the input has been blamed already for this form.</summary>
    public bool HasRunOut => ErrorsOfForm.Any(error => error.IsIncomplete);

    public void StartForm() => _firstOfForm = _found?.Count ?? 0;

    public void Restart()
    {
        _found = null;
        _thrown = null;
        _firstOfForm = 0;
        _wrongCloserEnd = null;
        ErrorCount = 0;
        HasStopped = false;
    }

    /// <summary>Reports a problem with the text of the running macro so far, or of the form.</summary>
    public Datum Report(Diagnostic diagnostic) =>
        Report(diagnostic, macros.Depth > 0 ? macros.Start : input.KeepFrom, input.Offset);

    /// <summary>Reports what a handler or hook threw.</summary>
    public Datum Report(Exception exception, long start) =>
        Report(
            (exception as LispException)?.Diagnostic ?? Problems.HandlerFailed(exception),
            start,
            input.Offset,
            exception
        );

    public Datum Report(Diagnostic diagnostic, long start, long end, Exception? cause = null)
    {
        ReaderOptions options = settings.Options;
        end = Math.Max(start, end);
        if (diagnostic.Code == DiagnosticCodes.WrongCloser)
            _wrongCloserEnd = end;
        bool isWorthTelling =
            diagnostic.Severity == DiagnosticSeverity.Warning
                ? Diagnostics.Count < options.MaxErrors
                : !options.Recover || !IsConsequence(diagnostic, start, end);
        if (isWorthTelling)
            Record(Place(diagnostic, start, end), cause);
        if (options.Recover && ErrorCount >= options.MaxErrors)
            throw Stop(Problems.TooManyErrors(options.MaxErrors), input.Offset);
        return LispSymbol.Uninterned("error");
    }

    public void Record(Diagnostic placed, Exception? cause = null)
    {
        if (placed.Severity == DiagnosticSeverity.Error && !settings.Options.Recover)
        {
            _thrown = new LispException(placed, cause);
            throw _thrown;
        }

        ErrorCount += placed.Severity == DiagnosticSeverity.Error ? 1 : 0;
        _found ??= [];
        _found.Add(placed);
    }

    /// <summary>An error after which the rest of the input cannot be trusted.</summary>
    public LispException Stop(Diagnostic diagnostic, long at)
    {
        // A host's stream goes on from where the error was.
        HasStopped = settings.Host is null;
        return new LispException(Place(diagnostic, at, at));
    }

    /// <summary>
    /// Whether an exception comes from a handler or hook and needs a place. A host's own pass as they are.
    /// </summary>
    public bool IsUnplaced(Exception exception) =>
        !HasStopped
        && !input.SourceFailed
        && exception != _thrown
        && (
            settings.Host is null
                ? exception is not (OperationCanceledException or OutOfMemoryException)
                : exception is LispException { Diagnostic.Span: null }
        );

    /// <summary>Whether the item just read was a closer of the wrong kind, which then ends one list.</summary>
    public bool TakeWrongCloser()
    {
        bool takes = _wrongCloserEnd == input.Offset;
        _wrongCloserEnd = null;
        return takes;
    }

    /// <summary>Replaces all that has been said about this form.</summary>
    public void Revise(Func<IEnumerable<Diagnostic>, IEnumerable<Diagnostic>> revise)
    {
        if (_found is null || _found.Count == _firstOfForm)
            return;
        Diagnostic[] revised = [.. revise(_found.Skip(_firstOfForm))];
        ErrorCount += revised.Count(found => found.Severity == DiagnosticSeverity.Error) - ErrorsOfForm.Count();
        _found.RemoveRange(_firstOfForm, _found.Count - _firstOfForm);
        _found.AddRange(revised);
    }

    private Diagnostic Place(Diagnostic diagnostic, long start, long end)
    {
        long shown = Math.Min(end, start + Excerpt.Reach);
        Diagnostic placed = input.Map(start, shown, settings.Options.SourceName).Place(diagnostic, start, shown);
        return placed with { Span = new SourceSpan(input.PositionAt(start), input.PositionAt(end)) };
    }

    /// <summary>Whether an error only follows from one that was reported already.</summary>
    private bool IsConsequence(Diagnostic error, long start, long end)
    {
        // A run of the same mistake, such as ))), is one.
        if (
            _found is [.., { Span: { } last } previous]
            && previous.Code == error.Code
            && (last.End.Offset == start || last.Start.Offset == start)
        )
        {
            _found[^1] = previous with { Span = last with { End = input.PositionAt(Math.Max(end, last.End.Offset)) } };
            return true;
        }

        return ErrorsOfForm.Any(earlier =>
            (earlier.IsIncomplete && error.IsIncomplete)
            || (earlier.Span?.Start.Offset >= start && earlier.Span?.Start.Offset < end)
            || (earlier.Code == error.Code && error.Code is DiagnosticCodes.StrayComma or DiagnosticCodes.InvalidText)
        );
    }
}
