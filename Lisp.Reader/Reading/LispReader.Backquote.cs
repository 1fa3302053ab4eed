namespace Lisp.Reader;

// The nesting rules of backquote, which hold whatever the characters and whatever the handlers build.
public sealed partial class LispReader
{
    private int _openCommas;
    private string? _literal;
    private (Datum? Datum, long Start, long End) _lastSplice;
    private string _spliceMark = "";

    /// <summary>How many backquotes are open, less the commas since.</summary>
    public int BackquoteDepth { get; private set; }

    /// <summary>
    /// Reads the operand of a backquote mark whose characters were just consumed, checks the nesting, and gives the
    /// operand to the readtable's handler for that mark. Call it from any macro character to move a mark there.
    /// </summary>
    public Datum ReadBackquoteForm(BackquoteMark mark)
    {
        BackquoteHandler handler = _table.GetBackquoteHandler(mark) ?? throw new InvalidOperationException($"The readtable has no {mark} handler.");
        bool isComma = mark != BackquoteMark.Backquote, checks = _table.ChecksBackquoteNesting && !IsSuppressed;
        long markEnd = Offset;
        if (checks && isComma && BackquoteDepth == 0)
            Report(_literal is not null ? Problems.CommaInLiteral(_literal) : _openCommas > 0 ? Problems.CommaAfterComma(MacroText) : Problems.CommaOutsideBackquote(MacroText, EnclosingQuote.Find(_input, MacroStart)));

        Datum operand = isComma ? ReadAtDepth(Math.Max(BackquoteDepth - 1, 0), _openCommas + 1, _literal) : ReadAtDepth(BackquoteDepth + 1, _openCommas, null);
        if (IsSuppressed)
            return LispSymbol.Nil;
        if (!isComma && SpliceJustRead(operand) is var (start, end))
            return Report(Problems.SpliceAfterBackquote(_spliceMark), start, end);

        Datum datum = handler(this, operand) ?? throw new InvalidOperationException($"The {mark} handler returned null.");
        if (checks && mark >= BackquoteMark.CommaAt)
        {
            _lastSplice = (datum, MacroStart, Offset);
            if (_input.Slice(MacroStart, markEnd) is var text && !text.SequenceEqual(_spliceMark))
                _spliceMark = text is ",@" ? ",@" : text.ToString();
        }

        return datum;
    }

    /// <summary>Reads a datum that no enclosing backquote looks into, so that a comma in it is an error.</summary>
    /// <param name="literal">The syntax being read, such as <c>#A</c>, for the error message.</param>
    public Datum ReadOutsideBackquote(string literal) => ReadAtDepth(0, 0, BackquoteDepth > 0 ? literal : _literal);

    private Datum ReadAtDepth(int depth, int openCommas, string? literal)
    {
        (int, int, string?) outer = (BackquoteDepth, _openCommas, _literal);
        (BackquoteDepth, _openCommas, _literal) = (depth, openCommas, literal);
        try
        {
            return Read();
        }
        finally
        {
            (BackquoteDepth, _openCommas, _literal) = outer;
        }
    }

    /// <summary>Where the datum that was just read stands, if it came from a splicing mark.</summary>
    private (long Start, long End)? SpliceJustRead(Datum datum) => _lastSplice.Datum == datum && _lastSplice.End == Offset ? (_lastSplice.Start, _lastSplice.End) : null;
}
