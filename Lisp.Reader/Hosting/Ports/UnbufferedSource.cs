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
        if (next >= 0 || text is StreamReader or StringReader)
            return next;

        // Any other text reader that cannot peek says the same as one that is at its end.
        TryHoldNext();
        return _held;
    }

    /// <summary>
    /// Takes the next character, for a caller that is sure to use it. False at the end, which is found with a single
    /// call: a terminal tells of its end only once.
    /// </summary>
    public bool TryHoldNext()
    {
        if (_held == None)
            _held = text.Read();
        return _held != None;
    }

    public int Read()
    {
        int next = _held == None ? text.Read() : _held;
        _held = None;
        return next;
    }
}
