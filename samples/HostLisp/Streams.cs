using System.Text;
using System.Text.Unicode;
using Lisp.Reader;

namespace HostLisp;

/// <summary>An input stream. Its characters are code points, and -1 is the end.</summary>
internal abstract class InputStream : ICharacterSource
{
    public virtual SourcePosition? Position => null;

    /// <summary>What <c>file-position</c> gives and sets.</summary>
    public abstract long FilePosition { get; set; }

    public abstract int Peek();

    public abstract int Read();

    public abstract void Unread(Rune character);

    public virtual ReadOnlySpan<char> Lend() => default;

    public virtual void Advance(int count) => throw new NotSupportedException();
}

/// <summary>A stream with a buffer, which it lends to the reader.</summary>
internal abstract class BufferedInput : InputStream
{
    protected int Index { get; set; }

    public override int Peek() =>
        Lend().IsEmpty && !Refill() ? -1
        : Lend() is [var high, var low, ..] && char.IsSurrogatePair(high, low) ? char.ConvertToUtf32(high, low)
        : Lend()[0];

    public override int Read()
    {
        int next = Peek();
        Advance(
            next < 0 ? 0
            : next > char.MaxValue ? 2
            : 1
        );
        return next;
    }

    public override void Unread(Rune character) => Index = Math.Max(Index - character.Utf16SequenceLength, 0);

    public override void Advance(int count) => Index += count;

    protected virtual bool Refill() => false;
}

internal sealed class StringInput : BufferedInput
{
    private readonly string _text;
    private readonly int _start;
    private readonly int _end;

    public StringInput(string text, int start, int end) => (_text, Index, _start, _end) = (text, start, start, end);

    public override long FilePosition
    {
        get => Strings.Length(_text.AsSpan(_start..Index));
        set => Index = Math.Min(_start + Strings.Offset(_text.AsSpan(_start), value), _end);
    }

    public override ReadOnlySpan<char> Lend() => _text.AsSpan(Index.._end);
}

/// <summary>A file in UTF-8, which knows its lines. Its position is counted in bytes.</summary>
internal sealed class FileInput(Stream file, string name) : BufferedInput
{
    private const int Size = 1 << 14;

    private readonly byte[] _bytes = new byte[Size];
    private readonly char[] _buffer = new char[Size];
    private int _end;
    private int _undecoded;

    // Lines are counted up to an index of the buffer, and from there when they are asked for.
    private (int Index, SourcePosition Position) _counted = (0, new(0, 1, 1));

    public string Name => name;

    public override SourcePosition? Position
    {
        get
        {
            if (Index < _counted.Index)
                return _counted.Position with
                {
                    Offset = _counted.Position.Offset - 1,
                    Column = _counted.Position.Column - 1,
                };
            char previous = _counted.Index > 0 ? _buffer[_counted.Index - 1] : '\0';
            _counted = (Index, _counted.Position.After(_buffer.AsSpan(_counted.Index..Index), previous));
            return _counted.Position;
        }
    }

    public override long FilePosition
    {
        get => file.Position - _undecoded - Encoding.UTF8.GetByteCount(Lend());
        set => (file.Position, Index, _end, _undecoded, _counted) = (value, 0, 0, 0, (0, new(0, 1, 1)));
    }

    public override ReadOnlySpan<char> Lend() => _buffer.AsSpan(Index.._end);

    protected override bool Refill()
    {
        _counted = (0, Position!.Value);
        Index = 0;
        _end = 0;
        for (int count = -1; _end == 0 && count != 0; )
        {
            count = file.Read(_bytes.AsSpan(_undecoded));
            Span<byte> bytes = _bytes.AsSpan(0, _undecoded + count);
            Utf8.ToUtf16(bytes, _buffer, out int used, out _end, isFinalBlock: count == 0);
            bytes[used..].CopyTo(_bytes);
            _undecoded = bytes.Length - used;
        }

        return _end > 0;
    }
}

/// <summary>Stands for the stream in a variable. It lends nothing, and so is read a character at a time.</summary>
internal sealed class SynonymInput(Symbol variable) : InputStream
{
    public override long FilePosition
    {
        get => Target.FilePosition;
        set => Target.FilePosition = value;
    }

    private InputStream Target => (InputStream)variable.Value!;

    public override int Peek() => Target.Peek();

    public override int Read() => Target.Read();

    public override void Unread(Rune character) => Target.Unread(character);
}

/// <summary>This Lisp counts code points where .NET counts UTF-16 units.</summary>
internal static class Strings
{
    public static long Length(ReadOnlySpan<char> text)
    {
        long count = 0;
        foreach (Rune _ in text.EnumerateRunes())
            count++;
        return count;
    }

    public static int Offset(ReadOnlySpan<char> text, long index)
    {
        int offset = 0;
        for (; index > 0; index--)
            offset += char.IsHighSurrogate(text[offset]) ? 2 : 1;
        return offset;
    }
}
