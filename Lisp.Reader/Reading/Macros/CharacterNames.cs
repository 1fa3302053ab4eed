using System.Collections.ObjectModel;
using System.Text;

namespace Lisp.Reader;

/// <summary>Tables of character names, and the lookup that every dialect's <c>#\</c> ends in.</summary>
internal static class CharacterNames
{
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
    public static Datum Resolve(LispReader reader, string name, Dictionary<string, Rune> names, Rune? byCode) =>
        (
            reader.Options.ResolveCharacterName?.Invoke(name)
            ?? (names.TryGetValue(name, out Rune named) ? named : byCode)
        )
            is { } found
            ? LispCharacter.Of(found)
            : reader.Report(Problems.UnknownCharacter(reader.MacroText[(reader.MacroText.IndexOf('\\') + 1)..]));
}
