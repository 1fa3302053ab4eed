namespace Lisp.Reader;

/// <summary>A part of a string, as a stream.</summary>
internal sealed class StringSource(string text, int start, int end) : ICharacterSource
{
    private int _index = start;

    public int Peek() => _index < end ? text[_index] : -1;

    public int Read() => _index < end ? text[_index++] : -1;

    public ReadOnlySpan<char> Lend() => text.AsSpan(_index..end);

    public void Advance(int count) => _index += count;
}

/// <summary>A text reader that its owner reads from too, as a stream.</summary>
internal sealed class TextReaderStream(TextReader text) : ICharacterSource
{
    private int _held = -1;

    // A text reader that cannot peek says that it is at its end.
    public int Peek() =>
        _held >= 0 ? _held
        : text.Peek() is >= 0 and int next ? next
        : _held = text.Read();

    public int Read()
    {
        (int next, _held) = (_held >= 0 ? _held : text.Read(), -1);
        return next;
    }
}
