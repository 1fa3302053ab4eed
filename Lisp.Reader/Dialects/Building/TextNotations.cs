using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Strings between two quotes, with backslash escapes.</summary>
internal sealed class StringNotation(char quote, (char Letter, char Meaning)[] own)
{
    private readonly (char Letter, char Meaning)[] _escapes = [.. own, (quote, quote), ('\\', '\\')];

    public Datum Read(LispReader reader) => new LispString(StandardMacros.ReadString(reader, new(quote), ReadEscape));

    public string? Write(Datum datum) =>
        datum is LispString(var text) ? $"{quote}{string.Concat(text.Select(Escape))}{quote}" : null;

    private void ReadEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = SchemeMacros.BackslashBefore(reader);
        if (Array.FindIndex(_escapes, escape => escape.Letter == letter.Value) is >= 0 and int known)
            text.Append(_escapes[known].Meaning);
        else if (letter.Value == 'u' && Escapes.ReadDigits(reader, 16, 4) is { } code && reader.Offset == backslash + 6)
            text.Append((char)code);
        else
            text.AppendRune(Escapes.Refuse(reader, backslash));
    }

    private string Escape(char character) =>
        Array.FindIndex(_escapes, escape => escape.Meaning == character) is >= 0 and int known
            ? $"\\{_escapes[known].Letter}"
        : char.IsControl(character) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}")
        : $"{character}";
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
