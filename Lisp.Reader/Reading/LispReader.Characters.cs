using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

// What a macro handler can do with single characters and runs of text.
public sealed partial class LispReader
{
    private long _unreadTo = -1, _unreadFrom = -1;

    /// <summary>How many UTF-16 code units have been consumed.</summary>
    public long Offset => _input.Offset;

    /// <summary>The line and column of an offset in the current top-level form.</summary>
    public SourcePosition GetPosition(long offset) => _input.PositionAt(Held(offset));

    /// <summary>The text from an offset in the current top-level form up to here. Valid until the next read.</summary>
    public ReadOnlySpan<char> GetText(long start) => _input.Slice(Held(start), Math.Max(start, Offset));

    /// <summary>The next character, which stays unread; null at the end.</summary>
    /// <param name="skipWhitespace">Whether to consume whitespace first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rune? PeekChar(bool skipWhitespace = false) => !skipWhitespace && _input.PlainNext is > 0 and int next ? new Rune((char)next) : PeekAnyChar(skipWhitespace);

    /// <summary>Consumes the next character; null at the end. Text that is not valid in its encoding is reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rune? ReadChar()
    {
        int next = _input.PlainNext;
        if (next == 0)
            return ReadAnyChar();
        _unreadTo = Offset;
        _unreadFrom = _unreadTo + 1;
        _input.Index++;
        return new Rune((char)next);
    }

    /// <summary>Consumes the next character if it is this one.</summary>
    public bool TryReadChar(LispCharacter expected)
    {
        ArgumentNullException.ThrowIfNull(expected);
        return PeekChar() == expected.Value && ReadChar() is not null;
    }

    /// <summary>Gives back the character that was just read, which may be the macro character itself.</summary>
    /// <exception cref="InvalidOperationException">The last thing read was no single character.</exception>
    public void UnreadChar()
    {
        if (_unreadFrom == Offset)
            Rewind(_unreadTo);
        else if (_depth > 0 && MacroText is [_] or [>= '\uD800' and <= '\uDBFF', _])
            Rewind(MacroStart);
        else
            throw new InvalidOperationException("Only the character that was just read can be unread. See Rewind.");
    }

    /// <summary>Goes back to an earlier offset in the current top-level form, to read it again.</summary>
    public void Rewind(long offset)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset, Offset);
        MoveTo(Held(offset));
    }

    /// <summary>
    /// Consumes text up to, but not including, a delimiter, a single escape character or the end of the input.
    /// This is the fast way through a string. The result is valid until the next read.
    /// </summary>
    public ReadOnlySpan<char> ReadUntil(LispCharacter delimiter)
    {
        ArgumentNullException.ThrowIfNull(delimiter);
        long start = Offset;
        int end = delimiter.Value.Value, escape = _table.Scanner.SoleEscape;
        if (escape >= 0 && delimiter.Value.IsBmp)
        {
            SkipUntil((char)end, (char)escape);
        }
        else
        {
            for (int next; (next = _input.PeekCodePoint()) >= 0 && next != end && _table.At(next).Syntax != SyntaxType.SingleEscape;)
                _input.Advance(next);
        }

        CheckText(start);
        ReadOnlySpan<char> text = _input.Slice(start, Offset);
        return _options.KeepLineEnds || !text.Contains('\r') ? text : text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>
    /// Skips up to, but not including, either of two characters. This is the fast way through a comment,
    /// and it takes no offence at text that is not valid in its encoding.
    /// </summary>
    /// <returns>False if the input ended first.</returns>
    public bool SkipUntil(char first, char second)
    {
        do
        {
            int found = _input.Rest.IndexOfAny(first, second);
            _input.Index = found < 0 ? _input.End : _input.Index + found;
            if (found >= 0)
                return true;
        }
        while (_input.Fill());
        return false;
    }

    /// <summary>The code unit at an offset, read from the source if need be; -1 past the end. It consumes nothing.</summary>
    internal int CodeUnitAt(long offset) => _input.Peek((int)(offset - Offset));

    /// <summary>Moves to any offset that <see cref="CodeUnitAt"/> has reached. Going back forgets the nodes read since.</summary>
    internal void MoveTo(long offset)
    {
        _input.Offset = offset;
        _tree?.DropFrom(offset);
    }

    /// <summary>Reports text that is not valid in its encoding, from an offset up to here.</summary>
    internal void CheckText(long start)
    {
        if (_input.HasSurrogates && !IsSuppressed && _input.FindInvalid(start, Offset) is >= 0 and long at)
            Report(Problems.InvalidText(_input.Slice(at, at + 1)[0]), at, at + 1);
    }

    private Rune? PeekAnyChar(bool skipWhitespace)
    {
        if (skipWhitespace)
            SkipWhitespace();
        int next = _input.PeekCodePoint();
        return next < 0 ? null : next == '\r' && ReturnIsNewline() ? new Rune('\n') : Rune.IsValid(next) ? new Rune(next) : Rune.ReplacementChar;
    }

    private Rune? ReadAnyChar()
    {
        int next = _input.PeekCodePoint();
        if (next < 0)
            return null;

        bool isNewline = next == '\r' && ReturnIsNewline();
        _unreadTo = Offset;
        _input.Advance(next);
        if (isNewline && _input.Peek() == '\n')
            _input.Index++;
        _unreadFrom = Offset;
        if (Rune.IsValid(next))
            return new Rune(isNewline ? '\n' : next);
        CheckText(_unreadTo);
        return Rune.ReplacementChar;
    }

    // Common Lisp can write a CR into a string only as a backslash and the CR itself. That stays a CR, unless CRs end this file's lines.
    private bool ReturnIsNewline() =>
        !_options.KeepLineEnds && (_input.Index == 0 || _input.Buffer[_input.Index - 1] != '\\' || _input.Peek(1) == '\n' || _input.EndsLinesWithReturn());

    private long Held(long offset) =>
        _input.Holds(offset) ? offset : throw new ArgumentOutOfRangeException(nameof(offset), "The offset is outside the current top-level form.");
}
