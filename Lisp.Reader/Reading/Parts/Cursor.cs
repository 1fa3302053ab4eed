using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>Reads single characters and runs of text, with line ends made uniform and invalid text reported.</summary>
internal sealed class Cursor(Input input, Settings settings, OpenMacros macros, Reporter reporter)
{
    // Where the character that was read last starts and ends, for Unread.
    private long _lastStart;
    private long? _lastEnd;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rune? Peek() => input.PlainNext is > 0 and int next ? new Rune((char)next) : PeekAny();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rune? Read()
    {
        int next = input.PlainNext;
        if (next <= ' ')
            return ReadAny();
        _lastStart = input.Offset;
        _lastEnd = _lastStart + 1;
        input.Index++;
        return new Rune((char)next);
    }

    public void Restart() => _lastEnd = null;

    public void Unread()
    {
        if (_lastEnd == input.Offset)
            MoveTo(input.Held(_lastStart));
        else if (macros.Depth > 0 && input.TextFrom(macros.Start) is [_] or [>= '\uD800' and <= '\uDBFF', _])
            MoveTo(macros.Start);
        else
            throw new InvalidOperationException("Only the character that was just read can be unread. See Rewind.");
    }

    /// <summary>Moves to any offset that is in the buffer. Going back forgets the nodes read since.</summary>
    public void MoveTo(long offset)
    {
        input.Offset = offset;
        settings.Recorder?.DropFrom(offset);
    }

    public ReadOnlySpan<char> ReadUntil(Rune delimiter)
    {
        long start = input.Offset;
        Readtable table = settings.Table;
        if (table.Scanner.SoleEscape is { } escape && delimiter.IsBmp)
        {
            SkipUntil((char)delimiter.Value, escape);
        }
        else
        {
            int next = input.PeekCodePoint();
            while (next >= 0 && next != delimiter.Value && !table.EscapesInString(next))
            {
                input.Advance(next);
                next = input.PeekCodePoint();
            }
        }

        CheckText(start);
        settings.Recorder?.NoteText(start, input.Offset);
        ReadOnlySpan<char> text = input.Slice(start, input.Offset);
        return settings.Options.KeepLineEnds || !text.Contains('\r')
            ? text
            : text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    public string? ReadLine()
    {
        long start = input.Offset;
        if (!SkipUntil('\n', settings.Options.KeepLineEnds ? '\n' : '\r') && input.Offset == start)
            return null;
        CheckText(start);
        settings.Recorder?.NoteText(start, input.Offset);
        string line = input.Slice(start, input.Offset).ToString();
        Read();
        return line;
    }

    public bool SkipUntil(char first, char second)
    {
        do
        {
            int found = input.Rest.IndexOfAny(first, second);
            input.Index = found < 0 ? input.End : input.Index + found;
            if (found >= 0)
                return true;
        } while (input.Fill(new SureRun(first, second)));
        return false;
    }

    public bool SkipUntil(SearchValues<char> stops)
    {
        do
        {
            int found = input.Rest.IndexOfAny(stops);
            input.Index = found < 0 ? input.End : input.Index + found;
            if (found >= 0)
                return true;
        } while (input.Fill());
        return false;
    }

    /// <summary>Reports text that is not valid in its encoding, from an offset up to here.</summary>
    public void CheckText(long start)
    {
        if (input.HasSurrogates && !settings.IsSuppressed && input.FindInvalid(start, input.Offset) is { } at)
            reporter.Report(Problems.InvalidText(input.Slice(at, at + 1)[0]), at, at + 1);
    }

    private Rune? PeekAny()
    {
        int next = input.PeekCodePoint();
        if (next < 0)
            return null;
        if (next == '\r' && ReturnIsNewline())
            return new Rune('\n');
        return IsCharacter(next) ? Characters.Of(next) : Rune.ReplacementChar;
    }

    private Rune? ReadAny()
    {
        int next = input.PeekCodePoint();
        if (next < 0)
            return null;

        bool isNewline = next == '\r' && ReturnIsNewline();
        _lastStart = input.Offset;
        input.Advance(next);
        if (isNewline && input.Peek() == '\n')
            input.Index++;
        _lastEnd = input.Offset;
        settings.Recorder?.NoteText(_lastStart, input.Offset);
        if (IsCharacter(next))
            return Characters.Of(isNewline ? '\n' : next);
        CheckText(_lastStart);
        return Rune.ReplacementChar;
    }

    private bool IsCharacter(int code) => Rune.IsValid(code) || !input.Source.IsFileText;

    // Common Lisp can write a CR into a string only as a backslash and the CR itself. That stays a CR, unless CRs end
    // this file's lines.
    private bool ReturnIsNewline() =>
        !settings.Options.KeepLineEnds
        && (
            input.Index == 0
            || input.Buffer[input.Index - 1] != '\\'
            || input.Peek(1) == '\n'
            || input.EndsLinesWithReturn()
        );
}
