using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>The names that IANA, Emacs, Vim and iconv give to encodings.</summary>
internal static partial class EncodingNames
{
    private static readonly SearchValues<byte> PlainAscii = SearchValues.Create([
        .. "\t\n\f\r"u8,
        .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code),
    ]);

    private static readonly Lazy<Encoding> LazyShiftJis = new(() => (Encoding)Lookup("shift_jis")!.Clone());

    /// <summary>
    /// Whether this is Shift JIS proper. It shares its code page with Windows' variant, and differs in six characters.
    /// </summary>
    public static bool IsShiftJis(Encoding encoding) =>
        encoding.CodePage == 932 && ReferenceEquals(encoding, LazyShiftJis.Value);

    public static Encoding? Find(string name)
    {
        string bare = Bare(name);
        name = EmacsDecoration().Replace(name.ToLowerInvariant(), "");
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
            // .NET would take it for plain Big5.
            "big5hkscs" => null,
            "windows31j" => Lookup("shift_jis"),
            ['l', 'a', 't', 'i', 'n', ..] => Lookup(bare),
            ['i', 's', 'o', '8', '8', '5', '9', .. var part] => Lookup($"iso-8859-{part}") ?? Lookup(name),
            _ => Lookup(name) ?? ByCodePage(bare),
        };
    }

    /// <summary>
    /// Whether a name tells Emacs to decode nothing, so that the file's strings hold bytes and no text.
    /// </summary>
    public static bool MeansRawBytes(string name) => Bare(name) is "rawtext" or "noconversion" or "binary";

    /// <summary>
    /// Whether some bytes are sure to be the ASCII that they look like, in an encoding that cannot be decoded here.
    /// Many shift to other characters with a control character, and some with a plain one, as UTF-7 does with +.
    /// </summary>
    public static bool ReadsAsAscii(string name, ReadOnlySpan<byte> bytes)
    {
        string bare = Bare(name);
        bool keepsReturns = bare is "noconversion" or "binary";
        return IsPlainAscii(bytes) && !RedefinesAscii().IsMatch(bare) && !(keepsReturns && bytes.Contains((byte)'\r'));
    }

    /// <summary>Whether some bytes have only ASCII's printing characters and whitespace.</summary>
    public static bool IsPlainAscii(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(PlainAscii);

    /// <summary>A name in lower case, without punctuation and without what Emacs adds for line ends.</summary>
    private static string Bare(string name) =>
        string.Concat(EmacsDecoration().Replace(name.ToLowerInvariant(), "").Where(char.IsAsciiLetterOrDigit));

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

    [GeneratedRegex("utf7|hz$|viqr|ebcdic|^adobe|itrans|^(ibm|cp)(038|2[5-9][0-9]|1047)$")]
    private static partial Regex RedefinesAscii();

    [GeneratedRegex("^(?:cp|windows|ibm)([1-9][0-9]{2,3})$")]
    private static partial Regex CodePage();
}
