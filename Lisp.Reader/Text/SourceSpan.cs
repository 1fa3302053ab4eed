using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>The position after a text that starts here.</summary>
    /// <param name="text">The text.</param>
    /// <param name="previous">The unit before it, in case the text starts inside a CRLF or a surrogate pair.</param>
    public SourcePosition After(ReadOnlySpan<char> text, char previous = '\0')
    {
        long offset = Offset + text.Length;
        if (!text.ContainsAnyExceptInRange(' ', '\uD7FF'))
            return new SourcePosition(offset, Line, Column + text.Length);
        if (previous == '\r' && text.StartsWith('\n'))
            text = text[1..];

        long line = Line + CountLineFeeds(text);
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

    // In native code, which may assume only SSE2, Count takes each vector apart in software.
    private static int CountLineFeeds(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<short> rest = MemoryMarshal.Cast<char, short>(text);
        int count = 0;
        for (; rest.Length >= 64; rest = rest[64..])
        {
            Vector128<short> found = Vector128<short>.Zero;
            for (int i = 0; i < 64; i += 8)
                found -= Vector128.Equals(Vector128.Create(rest.Slice(i, 8)), Vector128.Create((short)'\n'));
            count += Vector128.Sum(found);
        }

        return count + rest.Count((short)'\n');
    }
}

/// <summary>A stretch of the input.</summary>
/// <param name="Start">Its first character.</param>
/// <param name="End">The place after its last character.</param>
public readonly record struct SourceSpan(SourcePosition Start, SourcePosition End);
