namespace Lisp.Reader;

/// <summary>
/// The nesting rules of backquote, which hold whatever the characters and whatever the handlers build. In
/// <c>`(a ,(b ,c))</c> the depth is 1 at <c>a</c> and 0 at <c>b</c>, so the second comma is an error.
/// </summary>
internal sealed class BackquoteNesting(LispReader reader, Input input, Settings settings, OpenMacros macros)
{
    // How many commas stand around this place, to say why a further one is wrong.
    private int _openCommas;

    // The syntax around this place that backquote does not look into, such as #A.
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

    /// <summary>Makes each form from now on start at the backquote depth of another read.</summary>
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
        bool isComma = mark != BackquoteMark.Backquote;
        bool checks = table.ChecksBackquoteNesting && !settings.IsSuppressed;
        long markEnd = input.Offset;
        if (checks && isComma && Depth == 0)
            reader.Report(StrayComma());

        Datum operand = isComma
            ? ReadAt(Math.Max(Depth - 1, 0), _openCommas + 1, _literal)
            : ReadAt(Depth + 1, _openCommas, null);
        if (settings.IsSuppressed)
            return LispSymbol.Nil;
        if (!isComma && SpliceJustRead(operand) is { } splice)
        {
            Diagnostic misplaced = Problems.SpliceAfterBackquote(
                MarkOf(splice),
                settings.Options.DialectInForce.Respell
            );
            return reader.Report(misplaced, splice.Start, splice.End);
        }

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

    /// <summary>Reads the parts of a literal that no backquote around it looks into.</summary>
    public T ReadOutside<T>(string literal, Func<T> read)
    {
        using Restorer outer = Enter(0, 0, Depth > 0 ? literal : _literal);
        return read();
    }

    /// <summary>Runs a handler as if inside a backquote, so that what it reads may have commas.</summary>
    public Datum? AllowingCommas(Func<LispReader, Datum?> read)
    {
        using Restorer outer = Enter(Math.Max(Depth, 1), _openCommas, _literal);
        return read(reader);
    }

    /// <summary>Where the datum that was just read stands, if it came from a splicing mark.</summary>
    public Splice? SpliceJustRead(Datum datum) =>
        _lastSplice.Datum == datum && _lastSplice.End == input.Offset ? _lastSplice : null;

    public string MarkOf(Splice splice) => input.Slice(splice.Start, splice.MarkEnd).ToString();

    private Diagnostic StrayComma()
    {
        if (_literal is not null)
            return Problems.CommaInLiteral(_literal);
        if (_openCommas > 0)
            return Problems.CommaAfterComma(reader.MacroText);
        return Problems.CommaOutsideBackquote(reader.MacroText, EnclosingQuote.Find(input, macros.Start));
    }

    private Datum ReadAt(int depth, int openCommas, string? literal)
    {
        using Restorer outer = Enter(depth, openCommas, literal);
        return reader.Read();
    }

    /// <summary>Changes the nesting until the result is disposed.</summary>
    private Restorer Enter(int depth, int openCommas, string? literal)
    {
        var outer = new Restorer(this, Depth, _openCommas, _literal);
        Depth = depth;
        _openCommas = openCommas;
        _literal = literal;
        return outer;
    }

    private readonly struct Restorer(BackquoteNesting nesting, int depth, int openCommas, string? literal) : IDisposable
    {
        public void Dispose()
        {
            nesting.Depth = depth;
            nesting._openCommas = openCommas;
            nesting._literal = literal;
        }
    }

    internal readonly record struct Splice(Datum? Datum, long Start, long MarkEnd, long End);
}
