namespace Lisp.Reader;

/// <summary>
/// The nesting rules of backquote, which hold whatever the characters and whatever the handlers build.
/// </summary>
internal sealed class BackquoteNesting(LispReader reader, Input input, Settings settings, OpenMacros macros)
{
    private int _openCommas;
    private string? _literal;
    private Splice _lastSplice;

    /// <summary>The backquotes that another read has open around each form of this one.</summary>
    private int _outerDepth;

    /// <summary>How many backquotes are open, less the commas since.</summary>
    public int Depth { get; private set; }

    public void StartForm()
    {
        Depth = settings.Options.BackquoteDepth + _outerDepth;
        _openCommas = 0;
        _literal = null;
        _lastSplice = default;
    }

    /// <summary>Takes each form from now on to stand inside so many backquotes of another read.</summary>
    public void StartInside(int outerDepth)
    {
        Depth += outerDepth - _outerDepth;
        _outerDepth = outerDepth;
    }

    /// <summary>A splice is still one when a host has wrapped it.</summary>
    public void NoteReplacement(Datum datum, Datum replacement)
    {
        if (_lastSplice.Datum == datum)
            _lastSplice = _lastSplice with { Datum = replacement };
    }

    public Datum Read(BackquoteMark mark)
    {
        Readtable table = settings.Table;
        BackquoteHandler handler = table.GetBackquoteHandler(mark)
            ?? throw new InvalidOperationException($"The readtable has no {mark} handler.");
        bool isComma = mark != BackquoteMark.Backquote,
            checks = table.ChecksBackquoteNesting && !settings.IsSuppressed;
        long markEnd = input.Offset;
        if (checks && isComma && Depth == 0)
            reader.Report(StrayComma());

        Datum operand = isComma
            ? ReadAt(Math.Max(Depth - 1, 0), _openCommas + 1, _literal)
            : ReadAt(Depth + 1, _openCommas, null);
        if (settings.IsSuppressed)
            return LispSymbol.Nil;
        if (!isComma && SpliceJustRead(operand) is { } splice)
            return reader.Report(Problems.SpliceAfterBackquote(MarkOf(splice)), splice.Start, splice.End);

        if (!isComma)
            settings.Host?.CheckCommas(operand, Depth + 1);
        Datum datum = handler(reader, operand)
            ?? throw new InvalidOperationException($"The {mark} handler returned null.");
        datum = settings.Host?.Adopt(datum) ?? datum;
        if (isComma)
            settings.Host?.NoteComma(datum, Depth);
        if (checks && mark >= BackquoteMark.CommaAt)
            _lastSplice = new Splice(datum, macros.Start, markEnd, input.Offset);
        return datum;
    }

    public Datum ReadOutside(string literal) => ReadAt(0, 0, Depth > 0 ? literal : _literal);

    /// <summary>Runs a handler as if inside a backquote, so that what it reads may have commas.</summary>
    public Datum? AllowingCommas(Func<LispReader, Datum?> read)
    {
        int outerDepth = Depth;
        Depth = Math.Max(outerDepth, 1);
        try
        {
            return read(reader);
        }
        finally
        {
            Depth = outerDepth;
        }
    }

    /// <summary>Where the datum that was just read stands, if it came from a splicing mark.</summary>
    public Splice? SpliceJustRead(Datum datum) =>
        _lastSplice.Datum == datum && _lastSplice.End == input.Offset ? _lastSplice : null;

    public string MarkOf(Splice splice) => input.Slice(splice.Start, splice.MarkEnd).ToString();

    private Diagnostic StrayComma() =>
        _literal is not null ? Problems.CommaInLiteral(_literal)
        : _openCommas > 0 ? Problems.CommaAfterComma(reader.MacroText)
        : Problems.CommaOutsideBackquote(reader.MacroText, EnclosingQuote.Find(input, macros.Start));

    private Datum ReadAt(int depth, int openCommas, string? literal)
    {
        (int, int, string?) outer = (Depth, _openCommas, _literal);
        (Depth, _openCommas, _literal) = (depth, openCommas, literal);
        try
        {
            return reader.Read();
        }
        finally
        {
            (Depth, _openCommas, _literal) = outer;
        }
    }

    internal readonly record struct Splice(Datum? Datum, long Start, long MarkEnd, long End);
}
