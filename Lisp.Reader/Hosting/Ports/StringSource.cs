namespace Lisp.Reader;

/// <summary>A part of a string, as a stream.</summary>
internal sealed class StringSource(string text, int start, int end) : ICharacterSource, IRewindable
{
    private int _index = start;

    public int Peek() => _index < end ? text[_index] : -1;

    public int Read()
    {
        int next = Peek();
        if (next >= 0)
            _index++;
        return next;
    }

    public ReadOnlySpan<char> Lend() => text.AsSpan(_index..end);

    public void Advance(int count) => _index += count;

    public void Rewind(ReadOnlySpan<char> text, SourcePosition start) => _index -= text.Length;
}
