using System.Text;

namespace Lisp.Reader;

// Reporting problems: by throwing, or in recovering mode by recording each mistake once.
public sealed partial class LispReader
{
    private List<Diagnostic>? _diagnostics;
    private int _errorCount, _firstOfForm;
    private bool _hasStopped;
    private LispException? _thrown;

    /// <summary>The warnings so far, and the errors too if <see cref="ReaderOptions.Recover"/> is on.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics ??= [];

    private IEnumerable<Diagnostic> ErrorsOfForm => (_diagnostics ?? []).Skip(_firstOfForm).Where(found => found.Severity == DiagnosticSeverity.Error);

    /// <summary>Whether the end of the input has been blamed already for this form.</summary>
    private bool HasRunOut => ErrorsOfForm.Any(error => error.IsIncomplete);

    /// <summary>Reports a problem with the text from <see cref="MacroStart"/> up to here.</summary>
    /// <inheritdoc cref="Report(Diagnostic, long, long)"/>
    public Datum Report(Diagnostic diagnostic) => _depth > 0 ? Report(diagnostic, MacroStart, Offset) : Report(diagnostic, _input.KeepFrom, Offset);

    /// <summary>Reports a problem with the text between two offsets of the current top-level form.</summary>
    /// <returns>A placeholder, the uninterned symbol <c>error</c>, for a handler to return after an error in recovering mode. After a warning, return the real datum.</returns>
    /// <exception cref="LispException">The problem is an error, and <see cref="ReaderOptions.Recover"/> is off.</exception>
    public Datum Report(Diagnostic diagnostic, long start, long end)
    {
        ArgumentNullException.ThrowIfNull(diagnostic);
        return Report(diagnostic, Held(start), Held(Math.Max(start, end)), null);
    }

    private LispSymbol Report(Exception exception, long start) =>
        Report((exception as LispException)?.Diagnostic ?? Problems.HandlerFailed(exception), start, Math.Max(start, Offset), exception);

    private LispSymbol Report(Diagnostic diagnostic, long start, long end, Exception? cause)
    {
        if (diagnostic.Code == Problems.MismatchedCode)
            _wrongCloserEnd = end;
        if (diagnostic.Severity == DiagnosticSeverity.Warning ? Diagnostics.Count < _options.MaxErrors : !_options.Recover || !IsConsequence(diagnostic, start, end))
            Record(Place(diagnostic, start, end), cause);
        if (_options.Recover && _errorCount >= _options.MaxErrors)
            throw Stop(Problems.TooManyErrors(_options.MaxErrors), Offset);
        return LispSymbol.Uninterned("error");
    }

    private Diagnostic Place(Diagnostic diagnostic, long start, long end)
    {
        long shown = Math.Min(end, start + Excerpt.Reach);
        Diagnostic placed = _input.Map(start, shown, _options.SourceName).Place(diagnostic, start, shown);
        return placed with { Span = placed.Span!.Value with { End = _input.PositionAt(end) } };
    }

    private void Record(Diagnostic placed, Exception? cause)
    {
        if (placed.Severity == DiagnosticSeverity.Error && !_options.Recover)
            throw _thrown = new LispException(placed, cause);
        _errorCount += placed.Severity == DiagnosticSeverity.Error ? 1 : 0;
        (_diagnostics ??= []).Add(placed);
    }

    /// <summary>Whether an error only follows from one that was reported already.</summary>
    private bool IsConsequence(Diagnostic error, long start, long end)
    {
        // A run of the same mistake, such as ))), is one.
        if (_diagnostics is [.., { Span: { } last } previous] && previous.Code == error.Code && (last.End.Offset == start || last.Start.Offset == start))
        {
            _diagnostics[^1] = previous with { Span = last with { End = _input.PositionAt(Math.Max(end, last.End.Offset)) } };
            return true;
        }

        return ErrorsOfForm.Any(earlier =>
            (earlier.IsIncomplete && error.IsIncomplete)
            || (earlier.Span?.Start.Offset >= start && earlier.Span?.Start.Offset < end)
            || (earlier.Code == error.Code && error.Code is Problems.StrayCommaCode or Problems.InvalidTextCode));
    }

    /// <summary>Whether an exception comes from a host's code and needs a place. The innermost macro is still on record while filters run.</summary>
    private bool IsUnplaced(Exception exception, out long start)
    {
        start = MacroStart;
        return !_hasStopped && !_input.SourceFailed && exception != _thrown && exception is not (OperationCanceledException or OutOfMemoryException);
    }

    /// <summary>An error after which the rest of the input cannot be trusted.</summary>
    internal LispException Stop(Diagnostic diagnostic, long at)
    {
        _hasStopped = true;
        return new LispException(Place(diagnostic, at, at));
    }

    private Datum? ReportUnclosed(long openerEnd)
    {
        _missingCloser ??= new Rune(_awaitedCloser);
        Report(Problems.Unclosed(_input.Slice(MacroStart, Math.Max(openerEnd, MacroStart)), new Rune(_awaitedCloser)), MacroStart, openerEnd);
        return null;
    }
}
