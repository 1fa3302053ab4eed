namespace Lisp.Reader;

/// <summary>
/// An input stream of a host's Lisp. The reader takes only what it uses, and remembers nothing about it between reads.
/// </summary>
/// <remarks>
/// A character is a code point; or a UTF-16 unit, if those are the Lisp's characters. It is taken as it is: a CR, a
/// U+FEFF and a lone surrogate are characters like any other.
/// </remarks>
public interface ICharacterSource
{
    /// <summary>
    /// Where the next character is, for errors and <see cref="LispHost{T}.OnList"/>. If null, places are counted from
    /// where the read began.
    /// </summary>
    SourcePosition? Position => null;

    /// <summary>The next character, which stays unread; or -1 at the end. It may wait.</summary>
    int Peek();

    /// <summary>Consumes the next character and gives it, or -1 at the end.</summary>
    int Read();

    /// <summary>
    /// The text that is at hand, from the next character on, without consuming it or waiting. A stream that lends its
    /// buffer so is read as fast as a string. While this is empty, it is read a character at a time.
    /// </summary>
    ReadOnlySpan<char> Lend() => default;

    /// <summary>
    /// Consumes so many UTF-16 units of what <see cref="Lend"/> gave. A stream that lends must have it.
    /// </summary>
    void Advance(int count) => throw new NotSupportedException("A stream that lends its text must implement Advance.");
}
