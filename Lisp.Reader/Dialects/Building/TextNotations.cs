using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Strings between two quotes, with backslash escapes.</summary>
/// <param name="Quote">What starts and ends one.</param>
/// <param name="Letters">The escapes of one letter.</param>
/// <param name="ReadOther">Reads any other escape, or gives null.</param>
/// <param name="WriteOther">Gives the escape for a character without a letter, or null if it needs none.</param>
internal sealed record StringNotation(
    char Quote,
    (char Letter, char Meaning)[] Letters,
    Func<LispReader, Rune, string?> ReadOther,
    Func<Rune, string?> WriteOther
)
{
    // Each letter stands at the index of its meaning.
    private readonly string _letters = Join(Letters, letters: true) + Quote + '\\';
    private readonly string _meanings = Join(Letters, letters: false) + Quote + '\\';

    public bool DropsNewlines { get; init; }

    public Datum Read(LispReader reader) =>
        new LispString(
            StandardMacros.ReadString(reader, new(Quote), ReadEscape, DropsNewlines ? WithoutNewlines : null)
        );

    public string? Write(Datum datum) =>
        datum is LispString(var text) ? $"{Quote}{string.Concat(Characters.In(text).Select(Escape))}{Quote}" : null;

    private static string Join((char Letter, char Meaning)[] escapes, bool letters)
    {
        var text = new StringBuilder();
        foreach ((char letter, char meaning) in escapes)
            text.Append(letters ? letter : meaning);
        return text.ToString();
    }

    private static int IndexOf(Rune character, string among) =>
        character.IsBmp ? among.IndexOf((char)character.Value, StringComparison.Ordinal) : -1;

    private static string WithoutNewlines(string text) =>
        text.Replace("\n", "", StringComparison.Ordinal).Replace("\r", "", StringComparison.Ordinal);

    private void ReadEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = SchemeMacros.BackslashBefore(reader);
        int known = IndexOf(letter, _letters);
        string? meaning = known >= 0 ? $"{_meanings[known]}" : ReadOther(reader, letter);
        if (meaning is null)
            text.AppendRune(Escapes.Refuse(reader, backslash));
        else
            text.Append(meaning);
    }

    private string Escape(Rune character)
    {
        int known = IndexOf(character, _meanings);
        return known >= 0 ? $"\\{_letters[known]}" : WriteOther(character) ?? character.ToString();
    }
}

/// <summary>
/// The escape <c>\u</c> with four hexadecimal digits, which strings have unless they are given others.
/// </summary>
internal static class UnicodeEscape
{
    public static string? Read(LispReader reader, Rune letter)
    {
        long start = reader.Offset;
        if (letter.Value != 'u' || Escapes.ReadDigits(reader, 16, 4) is not { } code)
            return null;
        return reader.Offset == start + 4 ? $"{(char)code}" : null;
    }

    public static string? Write(Rune character) =>
        Rune.IsControl(character) ? string.Create(CultureInfo.InvariantCulture, $"\\u{character.Value:x4}") : null;
}

/// <summary>Characters after a prefix: as themselves, by name, or as <c>u</c> and a hexadecimal code.</summary>
internal sealed class CharacterNotation(string prefix, (string Name, char Character)[] names)
{
    public Datum Read(LispReader reader)
    {
        long start = reader.Offset;
        if (reader.ReadChar() is not { } first)
            return reader.Report(Problems.NothingFollows(prefix, atEnd: true));
        long afterFirst = reader.Offset;
        while (Rune.IsLetter(first) && reader.PeekChar() is { } next && reader.Readtable.ContinuesToken(next.Value))
            reader.ReadChar();
        if (reader.Offset == afterFirst)
            return LispCharacter.Of(first);
        string name = reader.GetText(start).ToString();
        if (Array.FindIndex(names, named => named.Name == name) is >= 0 and int known)
            return names[known].Character;
        return name[0] == 'u' && Escapes.ToRune(CharacterNames.FromHex(name.AsSpan(1))) is { } coded
            ? LispCharacter.Of(coded)
            : reader.Report(Problems.UnknownCharacter(name));
    }

    public string? Write(Datum datum) => datum is LispCharacter(var character) ? prefix + NameOf(character) : null;

    private string NameOf(Rune character) =>
        Array.Find(names, named => named.Character == character.Value).Name
        ?? (
            SymbolSpelling.IsVisible(character)
                ? $"{character}"
                : string.Create(CultureInfo.InvariantCulture, $"u{character.Value:x4}")
        );
}
