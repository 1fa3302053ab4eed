namespace Lisp.Reader;

/// <summary>A text reader that its owner reads from too, as a stream. So it takes a character at a time.</summary>
internal sealed class UnbufferedSource(TextReader text) : ICharacterSource
{
    private const int None = -1;

    /// <summary>A character that had to be read in order to peek at it.</summary>
    private int _held = None;

    public int Peek()
    {
        if (_held != None)
            return _held;
        int next = text.Peek();
        if (next >= 0)
            return next;

        // A text reader that cannot peek says that it is at its end.
        _held = text.Read();
        return _held;
    }

    public int Read()
    {
        int next = _held == None ? text.Read() : _held;
        _held = None;
        return next;
    }
}
