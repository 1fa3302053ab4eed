using System.Text;

namespace Lisp.Backquote;

/// <summary>The bytes of a stream that have been fetched and not yet read as a part of the program.</summary>
internal sealed class StreamWindow(Stream stream, int usualSize) : IDisposable
{
    // An encoding is declared within this many bytes of a file's start or end.
    private const int DeclarationReach = 4096;

    private readonly MemoryStream _held = new(stream.CanSeek ? (int)Math.Min(stream.Length, 2 * usualSize) : 0);
    private int _start;

    /// <summary>Whether the stream has no more to fetch.</summary>
    public bool ReachesEnd { get; private set; }

    public int Length => (int)_held.Length - _start;

    public ReadOnlySpan<byte> Bytes => _held.GetBuffer().AsSpan(_start, Length);

    /// <summary>Fetches until the window has at least this length, or the stream ends.</summary>
    public void Fill(int wanted)
    {
        if (ReachesEnd || Length >= wanted)
            return;

        Bytes.CopyTo(_held.GetBuffer());
        _held.SetLength(Length);
        _held.Position = _held.Length;
        _start = 0;

        byte[] chunk = new byte[16_000];
        while (!ReachesEnd && Length < Math.Max(wanted, usualSize))
        {
            int count = stream.Read(chunk, 0, chunk.Length);
            _held.Write(chunk, 0, count);
            ReachesEnd = count == 0;
        }
    }

    public void FillToEnd() => Fill(int.MaxValue);

    /// <summary>The first bytes of the window, as text.</summary>
    public SourceText Decode(int count, Encoding? encoding) =>
        SourceText.Load(new MemoryStream(_held.GetBuffer(), _start, count), encoding);

    public void Drop(int count) => _start += count;

    /// <summary>
    /// The encoding of a long stream, if its parts can be decoded one by one. Null if it is unknown, or if what a byte
    /// means in it depends on earlier lines.
    /// </summary>
    public Encoding? FindStatelessEncoding(Encoding? given)
    {
        const int FirstStatefulCodePage = 50_000;
        const int EucJp = 51932;
        const int Gb18030 = 54936;
        const int Utf8 = 65001;

        // An unknown name is an error only in a text that goes beyond ASCII, so the sample does.
        const byte BeyondAscii = 0x80;
        byte[] sample = [.. Bytes[..DeclarationReach], BeyondAscii, .. LastBytes()];
        try
        {
            Encoding encoding = SourceText.Load(new MemoryStream(sample), given).Encoding;
            return encoding.CodePage is < FirstStatefulCodePage or EucJp or Gb18030 or Utf8 ? encoding : null;
        }
        catch (LispException)
        {
            return null;
        }
    }

    public void Dispose() => _held.Dispose();

    /// <summary>The end of the stream, or nothing if it cannot seek.</summary>
    private byte[] LastBytes()
    {
        if (!stream.CanSeek)
            return [];

        long position = stream.Position;
        byte[] last = new byte[DeclarationReach];
        stream.Position = stream.Length - DeclarationReach;
        stream.ReadExactly(last);
        stream.Position = position;
        return last;
    }
}
