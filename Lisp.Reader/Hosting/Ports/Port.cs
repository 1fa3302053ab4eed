namespace Lisp.Reader;

/// <summary>
/// A stream, and what the reader knows about it. After <c>#!fold-case (A)</c> has been read from a Scheme's stream, its
/// port knows that case is folded, and that no script's first line can follow. A Common Lisp's stream has a port only
/// for the length of one read.
/// </summary>
/// <param name="stream">The stream.</param>
/// <param name="isFileText">See <see cref="IsFileText"/>.</param>
internal sealed class Port(ICharacterSource stream, bool isFileText)
{
    public ICharacterSource Stream { get; private set; } = stream;

    /// <summary>
    /// Whether it is read as a file is, with uniform line ends and perhaps a byte-order mark or a script's line at its
    /// start. Otherwise each character is taken as it is.
    /// </summary>
    public bool IsFileText => isFileText;

    /// <summary>
    /// Whether a read ends without the whitespace after its object, sooner than wait for it. A host's own stream is
    /// always asked, so that its result does not depend on how much it lends.
    /// </summary>
    public bool AvoidsWaiting { get; init; }

    /// <summary>
    /// Whether anyone but the reader may read the stream. If not, the stream need not be told how much has been used.
    /// </summary>
    public bool IsShared { get; set; } = true;

    /// <summary>Whether a handler has been given the stream, and so may have read from it unseen.</summary>
    public bool WasHandedOut { get; set; }

    /// <summary>How many UTF-16 units the reader itself has used.</summary>
    public long Used { get; set; }

    /// <summary>Where the reader left off, for a stream that does not say where it is.</summary>
    public SourcePosition? Position { get; set; }

    /// <summary>Whether a lone CR has ended one of its lines. That decides what a CR after a backslash is.</summary>
    public bool EndsLinesWithReturn { get; set; }

    /// <summary>Null while the port is read with the host's own readtable.</summary>
    public PortDirectives? Directives { get; set; }

    /// <summary>Text that has left the stream but was only looked at. The next read starts with it.</summary>
    public string Lookahead { get; set; } = "";

    /// <summary>Makes this a new port for another stream, so that a short read need not allocate one.</summary>
    public void Reuse(ICharacterSource next)
    {
        Stream = next;
        WasHandedOut = false;
        Used = 0;
        Position = null;
        EndsLinesWithReturn = false;
        Directives = null;
        Lookahead = "";
    }

    /// <summary>Takes back text that was only looked at, and that starts at a position. False if it is lost.</summary>
    public bool TryTakeBack(ReadOnlySpan<char> text, SourcePosition start)
    {
        if (Stream is IRewindable rewindable)
        {
            rewindable.Rewind(text, start);
        }
        else if (Directives is not null)
        {
            // A #lang such as Scribble's looks far ahead. The rest of the port is that language's, not the host's.
            Lookahead = string.Concat(text, Lookahead);
        }
        else
        {
            return false;
        }

        if (IsFileText)
            Position = start;
        return true;
    }
}
