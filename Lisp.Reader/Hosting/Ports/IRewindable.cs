namespace Lisp.Reader;

/// <summary>A stream that can take back text which the reader consumed only to look beyond it.</summary>
internal interface IRewindable
{
    /// <param name="text">The last text that was consumed.</param>
    /// <param name="start">Where that text starts.</param>
    void Rewind(ReadOnlySpan<char> text, SourcePosition start);
}
