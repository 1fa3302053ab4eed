using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>Tells a file's encoding from its first bytes, and knows the names that Emacs gives to encodings.</summary>
internal static partial class Encodings
{
    private const int LongestHeader = 1024;

    // UTF-32 comes first: its little-endian mark starts with UTF-16's.
    private static readonly Encoding[] Marked = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Whether these bytes end inside a byte-order mark or a leading comment, where no form can have ended.</summary>
    public static bool NeedsMore(ReadOnlySpan<byte> head)
    {
        foreach (Encoding encoding in Marked)
        {
            if (encoding.Preamble.Length > head.Length && encoding.Preamble.StartsWith(head))
                return true;
        }

        Header(head, out bool isCut);
        return isCut && head.Length < LongestHeader;
    }

    /// <summary>A byte-order mark decides, then the caller, then a <c>coding:</c> comment; the rest is UTF-8.</summary>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, Encoding? chosen)
    {
        foreach (Encoding encoding in Marked)
        {
            if (head.StartsWith(encoding.Preamble))
                return (encoding, encoding.Preamble.Length);
        }

        if (chosen is not null)
            return (chosen, 0);

        string header = Encoding.Latin1.GetString(Header(head, out _));
        if (!header.Contains("coding:", StringComparison.OrdinalIgnoreCase) || CodingTag().Match(header).Groups[1] is not { Success: true } name)
            return (Encoding.UTF8, 0);

        // A comment that could be read as ASCII is not in UTF-16 or UTF-32, whatever it says.
        if (Find(name.Value) is { } declared)
            return (declared.GetByteCount("a") == 1 ? declared : Encoding.UTF8, 0);
        throw new LispException(new TextMap(header).Place(Problems.UnknownEncoding(name.Value), name.Index, name.Index + name.Length));
    }

    public static Encoding? Find(string name)
    {
        name = EmacsDecoration().Replace(name.ToLowerInvariant(), "");
        name = name switch
        {
            "utf8" or "undecided" or "prefer-utf-8" or "mule-utf-8" or "raw-text" or "no-conversion" or "binary" => "utf-8",
            "latin-0" or "latin-9" or "latin9" => "iso-8859-15",
            "mac-roman" => "macintosh",
            "sjis" or "japanese-shift-jis" or "cp932" => "shift_jis",
            "euc-japan" => "euc-jp",
            "cp936" => "gbk",
            _ when name.StartsWith("latin-", StringComparison.Ordinal) => name.Remove(5, 1),
            _ when name.StartsWith("cp125", StringComparison.Ordinal) => $"windows-{name[2..]}",
            _ => name,
        };
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The first two lines, as far as they are blank or comments.</summary>
    private static ReadOnlySpan<byte> Header(ReadOnlySpan<byte> head, out bool isCut)
    {
        head = head[..Math.Min(head.Length, LongestHeader)];
        int length = 0;
        isCut = false;
        for (int line = 0; line < 2; line++)
        {
            ReadOnlySpan<byte> rest = head[length..].TrimStart(" \t"u8);
            if (rest is not ([] or [(byte)'#'] or [(byte)';' or (byte)'\r' or (byte)'\n', ..] or [(byte)'#', (byte)'!' or (byte)'|', ..]))
                break;

            int start = head.Length - rest.Length, end = rest.IndexOfAny("\r\n"u8);
            if (rest.StartsWith("#|"u8) && rest.IndexOf("|#"u8) is >= 0 and int close && (uint)close < (uint)end)
                return head[..(start + close)];
            if (end < 0)
            {
                isCut = true;
                return head;
            }

            length = start + end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1);
        }

        return head[..length];
    }

    [GeneratedRegex(@"(?:-\*-.*?(?<![\w-])|^[ \t]*;+[ \t]*)(?:en)?coding:[ \t]*([\w.-]*\w)", RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex CodingTag();

    [GeneratedRegex(@"^iso-(?=latin)|(-with-signature|-auto|-emacs)?(-unix|-dos|-mac)?$")]
    private static partial Regex EmacsDecoration();
}
