namespace Lisp.Reader;

/// <summary>
/// A port as the reader's input. The reader looks ahead, but others read the stream too, so the two take turns:
/// <code>
/// input.Open(port);   // the reader reads "(a !", and has looked at "b c)"
/// input.Settle();     // the stream is just after the "!", and its handler reads "b"
/// input.Resume();     // the reader goes on with " c)"
/// input.Close();
/// </code>
/// </summary>
/// <param name="port">The port to start with.</param>
/// <param name="start">Where a port starts that does not say.</param>
internal sealed class PortInput(Port port, SourcePosition start) : CharSource
{
    // Most forms are short, and what is copied beyond a form's end is wasted.
    private const int FirstChunk = 256;

    private readonly Loan _loan = new();
    private readonly PositionAnchors _anchors = new();
    private int _chunk = FirstChunk;

    /// <summary>The reader's offset when the port was opened.</summary>
    private long _openedAt;

    /// <summary>Whether the reader has asked for text since the stream was last settled.</summary>
    private bool _isUnsettled;

    /// <summary>Whether the stream does not say where it is, so that its port has to remember.</summary>
    private bool _remembersPosition = port.IsFileText;

    private LineFeed _lineFeed;

    /// <summary>How far <see cref="TryFetchLineFeed"/> has got.</summary>
    private enum LineFeed
    {
        NotInDoubt,
        MayComeNext,
        OnLoan,
    }

    /// <summary>The reader's window on this text. It is set once, when the reader has been made.</summary>
    public Input Window { get; set; } = null!;

    public Port Port { get; private set; } = port;

    public override bool MayWait => Port.AvoidsWaiting;

    public override bool MayReadAhead => (!Port.IsShared && !MayWait) || _loan.CanGrow(Port.Stream);

    public override bool IsFileText => Port.IsFileText;

    public override int ChunkSize => _chunk;

    public override int Read(Span<char> buffer) => Fetch(buffer, run: null);

    public override int Read(Span<char> buffer, SureRun run) => Fetch(buffer, run);

    public override SourcePosition Locate(SourcePosition counted) => _anchors.Locate(counted);

    /// <summary>Goes on with a port's text. The last port must have been closed.</summary>
    public void Open(Port next)
    {
        Port = next;
        _openedAt = Window.Offset;
        if (next.IsFileText)
            next.Position ??= start;
        if (next.EndsLinesWithReturn)
            Window.AssumeBareReturn();
        Resume();
    }

    /// <summary>Leaves the stream just after what the reader has used, unless it is beyond that already.</summary>
    public void Settle()
    {
        if (!_isUnsettled || !Port.IsShared)
            return;
        _isUnsettled = false;
        _chunk = FirstChunk;

        int unused = Math.Min(Window.Rest.Length, _loan.Length);
        Window.GiveBack(unused);
        _loan.End(Port.Stream, unused);
        if (_remembersPosition)
            Port.Position = Window.PositionAt(Window.EndOffset);
    }

    /// <summary>Goes on after the host has had its turn, in which it may have read or moved the stream.</summary>
    public void Resume()
    {
        if (!Port.IsShared)
            return;
        Settle();

        SourcePosition? told = Port.Lookahead.Length == 0 ? Port.Stream.Position : null;
        bool mayBeInsideCrLf = told is { Column: 1, Line: > 1 };
        _lineFeed = mayBeInsideCrLf ? LineFeed.MayComeNext : LineFeed.NotInDoubt;
        _remembersPosition = told is null && Port.IsFileText;
        if ((told ?? Port.Position) is { } actual)
            _anchors.Add(Window.CountTo(Window.EndOffset), actual);
    }

    /// <summary>The stream, settled, for the host's code to read from.</summary>
    public ICharacterSource HandOut()
    {
        Port.IsShared = true;
        Port.WasHandedOut = true;
        Settle();
        return Port.Stream;
    }

    /// <summary>
    /// Leaves all that the reader has not used to the port. False if it has looked further than the port can go back.
    /// </summary>
    /// <param name="isReadAgain">False if this was the port's only read, so that its lines need no counting.</param>
    public bool Close(bool isReadAgain = true)
    {
        if (!isReadAgain)
            _remembersPosition = false;
        Port.IsShared = true;
        Settle();
        Port.Used += Window.Offset - _openedAt;
        if (isReadAgain && Port.IsFileText && Window.HasBareReturn())
            Port.EndsLinesWithReturn = true;

        ReadOnlySpan<char> unused = Window.Rest;
        if (unused.IsEmpty)
            return true;
        bool isTakenBack = Port.TryTakeBack(unused, Window.PositionAt(Window.Offset));
        Window.GiveBack(unused.Length);
        _anchors.DropAfter(Window.Offset);
        return isTakenBack;
    }

    /// <summary>Lets go of the port in favour of an idle one, when the reader starts afresh.</summary>
    public void Restart(Port idle)
    {
        Port = idle;
        _isUnsettled = false;
        _loan.Forget();
        _anchors.Clear();
    }

    private int Fetch(Span<char> buffer, SureRun? run)
    {
        _isUnsettled = true;
        if (Port.Lookahead.Length > 0)
            return ReadLookahead(buffer);
        if (_lineFeed != LineFeed.NotInDoubt && TryFetchLineFeed(buffer, out int count))
            return count;
        if (Window.IsBetweenForms && Port.Stream is UnbufferedSource text && !TryHoldNext(text))
            return 0;

        // The longer a form turns out to be, the more is copied at once.
        if (_loan.Length >= _chunk / 2)
            _chunk = Math.Min(2 * _chunk, base.ChunkSize);
        return run is { } sure ? _loan.Borrow(Port.Stream, buffer, sure) : _loan.Borrow(Port.Stream, buffer);
    }

    /// <summary>
    /// An LF at the start of a line is an empty line, or the rest of a CRLF whose CR the last read took. Only the
    /// stream knows which. So that LF is given alone, and the stream is asked for its position after it.
    /// </summary>
    private bool TryFetchLineFeed(Span<char> buffer, out int count)
    {
        ICharacterSource stream = Port.Stream;
        count = 0;
        if (_lineFeed == LineFeed.MayComeNext)
        {
            // A terminal tells of its end only once.
            int next = stream.Peek();
            if (next < 0)
                return true;
            if (next == '\n')
            {
                _lineFeed = LineFeed.OnLoan;
                count = _loan.Borrow(stream, buffer[..1]);
                return true;
            }
        }

        if (_lineFeed == LineFeed.OnLoan)
        {
            _loan.End(stream, unused: 0);
            if (stream.Position is { } actual)
                _anchors.Add(Window.CountTo(Window.EndOffset), actual);
        }

        _lineFeed = LineFeed.NotInDoubt;
        return false;
    }

    private bool TryHoldNext(UnbufferedSource text)
    {
        _loan.End(text, unused: 0);
        return text.TryHoldNext();
    }

    private int ReadLookahead(Span<char> buffer)
    {
        int count = Math.Min(Port.Lookahead.Length, buffer.Length);
        Port.Lookahead.AsSpan(0, count).CopyTo(buffer);
        Port.Lookahead = Port.Lookahead[count..];
        return count;
    }
}
