using System.Text;

namespace Lisp.Tests;

/// <summary>
/// Input that comes in pieces of random length, and throws once at each of some offsets. If it stays open, a read past
/// its end fails the test, since it would wait; so does a second read after it has reported its end.
/// </summary>
internal sealed class TroubledStream(string text, Random? pieces = null, params int[] faults) : Stream
{
    private readonly byte[] _bytes = Encoding.UTF8.GetBytes(text);
    private readonly Queue<int> _faults = new(faults.Order());
    private int _next;
    private bool _hasEnded;

    public bool StaysOpen { get; init; }

    /// <summary>Whether it reports its end only once, as a terminal does.</summary>
    public bool EndsOnce { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_faults.TryPeek(out int fault) && fault == _next)
            throw new IOException($"Fault at {_faults.Dequeue()}.");
        if (_next == _bytes.Length && (StaysOpen || (EndsOnce && _hasEnded)))
            throw new TimeoutException("The reader waited for more input.");

        int end = _faults.Count > 0 ? Math.Min(fault, _bytes.Length) : _bytes.Length;
        int length = Math.Min(Math.Min(count, end - _next), pieces?.Next(1, 12) ?? count);
        _bytes.AsSpan(_next, length).CopyTo(buffer.AsSpan(offset));
        _next += length;
        _hasEnded = length == 0;
        return length;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>The ASCII of a stream, a character at a time.</summary>
internal sealed class PlainReader(Stream stream, bool peeks = true) : TextReader
{
    private int _peeked = -1;

    public override int Peek()
    {
        if (peeks && _peeked < 0)
            _peeked = stream.ReadByte();
        return _peeked;
    }

    public override int Read()
    {
        int next = _peeked >= 0 ? _peeked : stream.ReadByte();
        _peeked = -1;
        return next;
    }
}
