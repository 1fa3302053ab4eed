using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>
/// A comment that names a file's encoding, in its first two lines or in its <see cref="ClosingBlock"/>.
/// </summary>
/// <param name="Name">The name.</param>
/// <param name="Encoding">The encoding, if it can be decoded.</param>
/// <param name="Unknown">Otherwise the error, should the file turn out to be more than plain ASCII.</param>
internal sealed partial record Declaration(string Name, Encoding? Encoding, Diagnostic? Unknown)
{
    /// <summary>How far into a file it is looked for.</summary>
    public const int Reach = 1024;

    /// <summary>The declaration of a name. <paramref name="place"/> says where its error is.</summary>
    public static Declaration Of(string name, Func<Diagnostic, Diagnostic> place)
    {
        if (EncodingNames.MeansRawBytes(name) || EncodingNames.Find(name) is not { } known)
            return new Declaration(name, null, place(Problems.UnknownEncoding(name)));

        // A comment that could be read as ASCII is not in UTF-16 or UTF-32, whatever it says.
        return new Declaration(name, known.GetByteCount("a") == 1 ? known : Encoding.UTF8, null);
    }

    /// <summary>The error, if some bytes of the file cannot be read without its encoding.</summary>
    public Diagnostic? Refuse(ReadOnlySpan<byte> bytes) =>
        Unknown is null || EncodingNames.ReadsAsAscii(Name, bytes) ? null : Unknown;

    /// <summary>The declaration in the first two lines, if there is one.</summary>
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
        bool isPlainWord = tag.Value.StartsWith("coding", StringComparison.Ordinal);
        bool standsAlone = !tag.Groups["more"].Success;
        bool startsComment = !before.Any(char.IsAsciiLetterOrDigit);

        bool isTag = isPlainWord && startsComment;
        bool counts = EncodingNames.Find(name.Value) is null ? isTag && standsAlone : isTag || standsAlone;
        if (!isForEditor && !counts)
            return null;
        int start = comment.Index + name.Index;
        return Of(name.Value, problem => new TextMap(header).Place(problem, start, start + name.Length));
    }

    /// <summary>The first two lines, without the end of the second.</summary>
    private static string HeaderOf(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, Reach)];
        int first = head.IndexOfAny("\r\n"u8);
        int second = first + (first >= 0 && head[first..].StartsWith("\r\n"u8) ? 2 : 1);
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
