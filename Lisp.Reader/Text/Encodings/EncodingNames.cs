using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>The names that IANA, Emacs, Vim and iconv give to encodings.</summary>
internal static partial class EncodingNames
{
    private static readonly Lazy<Encoding> LazyShiftJis = new(() => (Encoding)Lookup("shift_jis")!.Clone());

    /// <summary>
    /// Whether this is Shift JIS proper. It shares its code page with Windows' variant, and differs in six characters.
    /// </summary>
    public static bool IsShiftJis(Encoding encoding) =>
        encoding.CodePage == 932 && ReferenceEquals(encoding, LazyShiftJis.Value);

    public static Encoding? Find(string name)
    {
        name = EmacsDecoration().Replace(name.ToLowerInvariant(), "");
        string bare = string.Concat(name.Where(char.IsAsciiLetterOrDigit));
        return bare switch
        {
            "utf8" or "undecided" or "preferutf8" or "muleutf8" or "rawtext" or "noconversion" or "binary" =>
                Encoding.UTF8,
            "sjis" or "shiftjis" or "japaneseshiftjis" => LazyShiftJis.Value,
            "latin0" or "latin9" => Lookup("iso-8859-15"),
            "macroman" => Lookup("macintosh"),
            "eucjp" or "eucjapan" or "ujis" or "japaneseiso8bit" => Lookup("euc-jp"),
            "iso2022jp" or "junet" => Lookup("iso-2022-jp"),
            "euckr" or "euckorea" => Lookup("euc-kr"),
            "euccn" => Lookup("gb2312"),
            "koi8r" or "koi8u" => Lookup($"koi8-{bare[^1]}"),
            "windows31j" => Lookup("shift_jis"),
            ['l', 'a', 't', 'i', 'n', ..] => Lookup(bare),
            ['i', 's', 'o', '8', '8', '5', '9', .. var part] => Lookup($"iso-8859-{part}") ?? Lookup(name),
            _ => Lookup(name) ?? ByCodePage(bare),
        };
    }

    private static Encoding? ByCodePage(string name) =>
        CodePage().Match(name) is { Success: true } match
            ? CodePagesEncodingProvider.Instance.GetEncoding(
                int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            )
            : null;

    private static Encoding? Lookup(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^iso-(?=latin)|(-with-signature|-auto|-emacs)?(-unix|-dos|-mac)?$")]
    private static partial Regex EmacsDecoration();

    [GeneratedRegex("^(?:cp|windows|ibm)([1-9][0-9]{2,3})$")]
    private static partial Regex CodePage();
}
