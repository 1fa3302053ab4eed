using System.Text;

namespace Lisp.Cli;

/// <summary>The start of an input, which is read ahead to see what the input is.</summary>
/// <param name="Bytes">Its bytes.</param>
/// <param name="Text">The same as text.</param>
/// <param name="IsAll">Whether the input ends there.</param>
internal sealed record Head(byte[] Bytes, string Text, bool IsAll)
{
    private const int Longest = 4096;

    /// <summary>
    /// A string may hold a NUL, but text does not have many control characters. A file that starts with a comment is
    /// text all the same, since programs keep tables in strings.
    /// </summary>
    public bool LooksBinary
    {
        get
        {
            bool startsWithComment = Text is [';', not '\0', ..];
            if (startsWithComment || !Text.Contains('\0', StringComparison.Ordinal))
                return false;

            int controls = Text.Count(c => c < ' ' && c is not ('\t' or '\n' or '\f' or '\r'));
            return controls >= Math.Max(3, Text.Length / 20);
        }
    }

    /// <summary>
    /// Reads enough to see past the leading comments, but does not wait for more once a form has begun.
    /// </summary>
    public static Head Read(Stream stream, Encoding? encoding)
    {
        var buffer = new byte[Longest];
        int length = 0;
        bool isAll = false;
        while (!isAll && length < Longest && !HasCode(buffer.AsSpan(0, length)))
        {
            int count = stream.Read(buffer, length, Longest - length);
            length += count;
            isAll = count == 0;
        }

        byte[] bytes = buffer[..length];
        return new Head(bytes, SourceText.Load(new MemoryStream(bytes), encoding).Text, isAll);
    }

    private static bool HasCode(ReadOnlySpan<byte> bytes)
    {
        IEnumerable<string> wholeLines = Encoding.Latin1.GetString(bytes).Split('\n', '\r').SkipLast(1);
        return bytes.EndsWith(")"u8) || wholeLines.Any(IsCode);
    }

    private static bool IsCode(string line) =>
        line.TrimStart(' ', '\t', '\0') is not ([] or [';', ..] or ['#', '!', ..]);
}
