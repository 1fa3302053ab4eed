namespace Lisp.Reader;

/// <summary>
/// An input stream of a host's Lisp. The reader takes only what it uses. <see cref="BufferedCharacterSource"/> is one
/// over a <see cref="TextReader"/>.
/// </summary>
/// <remarks>
/// A character is a code point; or a UTF-16 unit, if those are the Lisp's characters. Common Lisp takes it as it is: a
/// CR, a U+FEFF and a lone surrogate are characters like any other. The other dialects read a stream as they read a
/// file, and a directive such as <c>#!fold-case</c> holds for all later reads of this same object.
/// </remarks>
public interface ICharacterSource
{
    /// <summary>
    /// Where the next character is, for errors and <see cref="LispHost{T}.OnObject"/>. If null, Common Lisp counts
    /// places from where the read began, and the other dialects from where the first read began.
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
