using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>A comment in the first two lines that names a file's encoding.</summary>
/// <param name="Encoding">The encoding, if its name is known.</param>
/// <param name="Unknown">Otherwise the error, should the file turn out to be more than ASCII.</param>
internal sealed partial record Declaration(Encoding? Encoding, Diagnostic? Unknown)
{
    /// <summary>How far into a file it is looked for.</summary>
    public const int Reach = 1024;

    public static Declaration? Find(ReadOnlySpan<byte> head)
    {
        string header = HeaderOf(head);
        if (!header.Contains("coding", StringComparison.OrdinalIgnoreCase))
            return null;
        foreach (Group comment in Lexeme().Matches(header).Select(lexeme => lexeme.Groups["comment"]))
        {
            foreach (Match tag in Tag().Matches(comment.Value))
            {
                if (Interpret(tag, comment, header) is { } declaration)
                    return declaration;
            }
        }

        return null;
    }

    /// <summary>Whether more bytes could still change what <see cref="Find"/> says.</summary>
    public static bool IsOpen(ReadOnlySpan<byte> head) => head.Length < Reach && HeaderOf(head).Length == head.Length;

    /// <summary>
    /// Whether these bytes are open and end in a comment or before any form, where no reader can be waiting to go on.
    /// </summary>
    public static bool EndsOutsideForms(ReadOnlySpan<byte> head)
    {
        string header = HeaderOf(head);
        MatchCollection lexemes = Lexeme().Matches(header);
        return header is [] or "#"
            || lexemes.All(lexeme => lexeme.Groups["comment"].Success)
            || (lexemes[^1].Groups["comment"].Success && lexemes[^1].Index + lexemes[^1].Length == header.Length);
    }

    // "Encoding: routines for base64" is prose. So a name that an editor's marks do not enclose must be known,
    // or else stand alone after the plain word "coding".
    private static Declaration? Interpret(Match tag, Group comment, string header)
    {
        Group name = tag.Groups["name"];
        string before = comment.Value[..tag.Index];
        bool isForEditor =
            before.Contains("-*-", StringComparison.Ordinal) || tag.Value.StartsWith("file", StringComparison.Ordinal);
        bool isPlainWord = tag.Value.StartsWith("coding", StringComparison.Ordinal),
            standsAlone = !tag.Groups["more"].Success;
        bool startsComment = !before.Any(char.IsAsciiLetterOrDigit);

        // A comment that could be read as ASCII is not in UTF-16 or UTF-32, whatever it says.
        if (EncodingNames.Find(name.Value) is { } known)
            return isForEditor || standsAlone || (isPlainWord && startsComment)
                ? new(known.GetByteCount("a") == 1 ? known : Encoding.UTF8, null)
                : null;
        int start = comment.Index + name.Index;
        return isForEditor || (isPlainWord && startsComment && standsAlone)
            ? new(null, new TextMap(header).Place(Problems.UnknownEncoding(name.Value), start, start + name.Length))
            : null;
    }

    /// <summary>The first two lines, without the end of the second.</summary>
    private static string HeaderOf(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, Reach)];
        int first = head.IndexOfAny("\r\n"u8),
            second = first + (first >= 0 && head[first..].StartsWith("\r\n"u8) ? 2 : 1);
        int end = first < 0 ? -1 : head[second..].IndexOfAny("\r\n"u8);
        return Encoding.Latin1.GetString(end < 0 ? head : head[..(second + end)]);
    }

    // Strings and escapes are told apart, since a semicolon in one starts no comment.
    [GeneratedRegex(
        """(?<comment>(;|#![ /])[^\r\n]*|\#\|.*?(\|\#|\z))|"(\\.|[^"\\])*"?|\\.|\S""",
        RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Lexeme();

    [GeneratedRegex(
        @"(?<![\w-])(en|fileen)?coding[:=][ \t]*(?<name>[\w.-]*\w)(?=(?<more>[ \t]+[a-z0-9])?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Tag();
}
