namespace Lisp.Tests;

/// <summary>A stream of UTF-16 units over a text that may grow. It lends so many at a time, or none.</summary>
internal sealed class ToyStream(string text, int lends) : ICharacterSource
{
    public string Text { get; set; } = text;

    public int Index { get; set; }

    public string Rest => Text[Index..];

    public SourcePosition? Position => new SourcePosition(0, 1, 1).After(Text.AsSpan(0, Index));

    public int Peek() => Index < Text.Length ? Text[Index] : -1;

    public int Read() => Index < Text.Length ? Text[Index++] : -1;

    public ReadOnlySpan<char> Lend() =>
        lends == 0 ? default : Text.AsSpan(Index, Math.Min(lends - (Index % lends), Text.Length - Index));

    public void Advance(int count) => Index += count;
}
