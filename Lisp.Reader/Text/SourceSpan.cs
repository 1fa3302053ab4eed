using System.Globalization;

namespace Lisp.Reader;

/// <summary>A place in the input.</summary>
/// <param name="Offset">UTF-16 code units before it, as an index into a .NET string.</param>
/// <param name="Line">Its line, from 1. LF, CR and CRLF each end a line.</param>
/// <param name="Column">Its column, from 1, in Unicode scalar values. A tab is one.</param>
public readonly record struct SourcePosition(long Offset, long Line, long Column)
{
    internal static SourcePosition Start => new(0, 1, 1);

    /// <summary><c>line:column</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Line}:{Column}");

    /// <summary>The position after a text that starts here, given the character before it.</summary>
    internal SourcePosition After(ReadOnlySpan<char> text, char previous)
    {
        long offset = Offset + text.Length;
        if (!text.ContainsAnyExceptInRange(' ', '\uD7FF'))
            return new SourcePosition(offset, Line, Column + text.Length);
        if (previous == '\r' && text.StartsWith('\n'))
            text = text[1..];

        long line = Line + text.Count('\n');
        if (text.Contains('\r'))
            line += text.Count('\r') - text.Count("\r\n");

        int lastBreak = text.LastIndexOfAny('\n', '\r');
        ReadOnlySpan<char> lastLine = text[(lastBreak + 1)..];
        long column = (lastBreak < 0 ? Column : 1) + lastLine.Length;
        for (int i = lastLine.IndexOfAnyInRange('\uDC00', '\uDFFF'); (uint)i < lastLine.Length; i++)
        {
            if (char.IsSurrogatePair(i > 0 ? lastLine[i - 1] : previous, lastLine[i]))
                column--;
        }

        return new SourcePosition(offset, line, column);
    }
}

/// <summary>A stretch of the input.</summary>
/// <param name="Start">Its first character.</param>
/// <param name="End">The place after its last character.</param>
public readonly record struct SourceSpan(SourcePosition Start, SourcePosition End);
