using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// What .NET does not know of Unicode: the names of characters, and full case folding. Each table is loaded when first
/// needed.
/// </summary>
internal static class UnicodeTables
{
    private const string Syllable = "HANGUL_SYLLABLE_";

    private static readonly Lazy<Dictionary<string, Rune>> Names = new(LoadNames);
    private static readonly Lazy<Dictionary<Rune, string>> Foldings = new(() =>
        Lines("folding")
            .Select(line => Array.ConvertAll(line.Split(' '), Character))
            .ToDictionary(codes => codes[0], codes => string.Concat(codes[1..]))
    );

    /// <summary>The character with a present or Unicode 1 name, written with underscores, in any letter case.</summary>
    public static Rune? Named(string name)
    {
        if (name.StartsWith(Syllable, StringComparison.OrdinalIgnoreCase))
            return Hangul(name[Syllable.Length..].ToUpperInvariant());
        return Names.Value.TryGetValue(name, out Rune found) ? found : null;
    }

    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new StringBuilder();
        foreach (Rune character in text.EnumerateRunes())
            folded.Append(Foldings.Value.GetValueOrDefault(character) ?? character.ToString());
        return folded.ToString();
    }

    /// <summary>These names are made of those of a syllable's parts (The Unicode Standard, 3.12).</summary>
    private static Rune? Hangul(string name)
    {
        IEnumerable<string> names =
            from lead in "G GG N D DD R M B BB S SS  J JJ C K T P H".Split(' ')
            from vowel in "A AE YA YAE EO E YEO YE O WA WAE OE YO U WEO WE WI YU EU YI I".Split(' ')
            from tail in " G GG GS N NJ NH D L LG LM LB LS LT LP LH M B BS S SS NG J C K T P H".Split(' ')
            select lead + vowel + tail;
        return names
            .Index()
            .Where(syllable => syllable.Item == name)
            .Select(syllable => (Rune?)new Rune(0xAC00 + syllable.Index))
            .FirstOrDefault();
    }

    private static Dictionary<string, Rune> LoadNames()
    {
        var names = new Dictionary<string, Rune>(StringComparer.OrdinalIgnoreCase);
        Rune character = default;
        foreach (string[] fields in Lines("names").Select(line => line.Split(';')))
        {
            // A line without a code is for the character after the last.
            character = fields[0].Length > 0 ? Character(fields[0]) : new Rune(character.Value + 1);
            names[fields[1]] = character;
            if (fields is [_, _, var old])
                names.TryAdd(old, character);
        }

        return names;
    }

    private static Rune Character(string code) =>
        new(int.Parse(code, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

    private static IEnumerable<string> Lines(string table)
    {
        using var text = new StreamReader(
            new GZipStream(typeof(UnicodeTables).Assembly.GetManifestResourceStream(table)!, CompressionMode.Decompress)
        );
        while (text.ReadLine() is { } line)
            yield return line;
    }
}
