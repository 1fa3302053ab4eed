namespace Lisp.Tests;

/// <summary>A stream of UTF-16 units over a text that may grow. It lends so many at a time, or none.</summary>
internal sealed class ToyStream(string text, int lends, bool knowsPosition = true) : ICharacterSource
{
    private static readonly SourcePosition First = new(0, 1, 1);

    private SourcePosition _counted = First;

    public string Text { get; set; } = text;

    public int Index { get; set; }

    public string Rest => Text[Index..];

    public SourcePosition? Position
    {
        get
        {
            if (!knowsPosition)
                return null;
            if (Index < _counted.Offset)
                _counted = First;
            int from = (int)_counted.Offset;
            _counted = _counted.After(Text.AsSpan(from..Index), from > 0 ? Text[from - 1] : '\0');
            return _counted;
        }
    }

    public int Peek() => Index < Text.Length ? Text[Index] : -1;

    public int Read() => Index < Text.Length ? Text[Index++] : -1;

    public ReadOnlySpan<char> Lend() =>
        lends == 0 ? default : Text.AsSpan(Index, Math.Min(lends - (Index % lends), Text.Length - Index));

    public void Advance(int count) => Index += count;
}
