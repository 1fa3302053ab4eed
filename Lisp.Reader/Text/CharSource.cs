namespace Lisp.Reader;

/// <summary>Where an <see cref="Input"/> gets its text.</summary>
internal abstract class CharSource
{
    /// <summary>Whether asking for more text might wait for a person or a peer.</summary>
    public abstract bool MayWait { get; }

    /// <summary>
    /// Whether text may be taken that the reader does not need yet, such as the rest of an error's line.
    /// </summary>
    public virtual bool MayReadAhead => !MayWait;

    /// <summary>
    /// Whether this is a whole text as a file holds it: it may start with a byte-order mark or a script's line, and a
    /// lone surrogate in it stands for a wrong byte. A host's stream is taken as it is.
    /// </summary>
    public virtual bool IsFileText => true;

    /// <summary>How many characters are worth asking for at once.</summary>
    public virtual int ChunkSize => 16_000;

    /// <summary>
    /// Reads what is at hand: at least one character, or none at the end. The buffer has room for four or more.
    /// </summary>
    public abstract int Read(Span<char> buffer);

    /// <summary>
    /// The same, when the reader is sure to use a run of text. A source that would give one character may give the run.
    /// </summary>
    public virtual int Read(Span<char> buffer, SureRun run) => Read(buffer);

    /// <summary>Where a position, counted in the text that was given, is in the source.</summary>
    public virtual SourcePosition Locate(SourcePosition counted) => counted;
}

/// <summary>
/// Text that the reader is sure to use: all before either of two characters, as in a string or a comment. With
/// <paramref name="Classes"/> it is only whitespace and then one token, as in a list.
/// </summary>
/// <param name="First">A character that ends it.</param>
/// <param name="Second">Another.</param>
/// <param name="Classes">
/// For each ASCII character, whether it is <see cref="Blank"/>, starts or continues a token.
/// </param>
internal readonly record struct SureRun(int First, int Second, byte[]? Classes = null)
{
    public const byte Blank = 1;
    public const byte StartsToken = 2;
    public const byte ContinuesToken = 4;
}

internal sealed class MemorySource(ReadOnlyMemory<char> text) : CharSource
{
    private ReadOnlyMemory<char> _rest = text;

    public override bool MayWait => false;

    public override int ChunkSize => Math.Clamp(_rest.Length, 4, base.ChunkSize);

    public override int Read(Span<char> buffer)
    {
        int count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }
}

internal sealed class TextReaderSource(TextReader reader) : CharSource
{
    // A TextReader's block read may wait until the block is full, so only one that cannot wait is asked for blocks.
    public override bool MayWait { get; } = reader is not (StringReader or StreamReader { BaseStream.CanSeek: true });

    public override int Read(Span<char> buffer)
    {
        if (!MayWait)
            return reader.Read(buffer);
        int next = reader.Read();
        if (next < 0)
            return 0;
        buffer[0] = (char)next;
        return 1;
    }
}
