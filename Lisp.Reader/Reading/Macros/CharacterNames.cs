using System.Collections.ObjectModel;
using System.Text;

namespace Lisp.Reader;

/// <summary>Tables of character names, and the lookup that every dialect's <c>#\</c> ends in.</summary>
internal static class CharacterNames
{
    /// <summary>ASCII's abbreviations for its control characters and the space.</summary>
    public static IEnumerable<(string Name, int Code)> Ascii =>
        (
            "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si "
            + "dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp"
        )
            .Split(' ')
            .Select((name, code) => (name, code));

    public static Dictionary<string, Rune> Read(StringComparer comparer, params (string Name, int Code)[] names)
    {
        var table = new Dictionary<string, Rune>(comparer);
        foreach ((string name, int code) in names)
            table[name] = new Rune(code);
        return table;
    }

    public static ReadOnlyDictionary<Rune, string> Printed(params (string Name, int Code)[] names)
    {
        var table = new Dictionary<Rune, string>();
        foreach ((string name, int code) in names)
            table.TryAdd(new Rune(code), name);
        return table.AsReadOnly();
    }

    public static int? FromHex(ReadOnlySpan<char> digits) =>
        !digits.IsEmpty && digits.TrimStart('0').Length <= 6 && Reals.CountDigits(digits, 16) == digits.Length
            ? (int)Reals.ParseDigits(digits.TrimStart('0'), 16)
            : null;

    /// <summary>
    /// Asks the host, then the dialect's names, and then takes the character that the name gives by its code.
    /// </summary>
    public static Datum Resolve(LispReader reader, string name, Dictionary<string, Rune> names, Rune? byCode)
    {
        Rune? byDialect = names.TryGetValue(name, out Rune named) ? named : byCode;
        if ((LetHostReadOn(reader) ?? AskHost(reader, name) ?? byDialect) is { } found)
            return LispCharacter.Of(found);
        Diagnostic unknown = Problems.UnknownCharacter(Written(reader));
        return reader.Report(unknown with { IsIncomplete = reader.PeekChar() is null });
    }

    /// <summary>A character that is written as itself, unless a host takes it for the first word of a name.</summary>
    public static Datum Single(LispReader reader, Rune character) =>
        LispCharacter.Of(LetHostReadOn(reader) ?? character);

    /// <summary>Asks about the name as it is written, and then as the readtable's case has made it.</summary>
    public static Rune? AskHost(LispReader reader, string name) =>
        reader.Options.ResolveCharacterName is { } resolve
            ? resolve(Written(reader)) ?? (Written(reader) == name ? null : resolve(name))
            : null;

    private static Rune? LetHostReadOn(LispReader reader) =>
        reader.Settings.Host is { ReadsCharacterNames: true } host
        && Written(reader) is [char first, ..] name
        && char.IsLetter(first)
            ? host.ReadCharacterName(name)
            : null;

    private static string Written(LispReader reader) =>
        reader.MacroText[(reader.MacroText.IndexOf('\\') + 1)..].ToString();
}
