using System.Text;

namespace Lisp.Reader;

/// <summary>The backslash escapes that the Scheme family's strings and symbols have in common.</summary>
internal static class Escapes
{
    public const string Letters = "abtnvfr";
    public const string Meanings = "\a\b\t\n\v\f\r";

    /// <summary>What a backslash and this letter stand for, as <c>\n</c> does.</summary>
    public static Rune? Mnemonic(Rune letter) =>
        letter.IsAscii && Letters.IndexOf((char)letter.Value) is >= 0 and int at ? new Rune(Meanings[at]) : null;

    /// <summary>Reads digits: all of them, or no more than <paramref name="most"/>. Null if there is none.</summary>
    public static int? ReadDigits(LispReader reader, int radix, int? most = null)
    {
        int? value = null;
        for (int count = 0; count != most; count++)
        {
            if (reader.PeekChar() is not { } next || Reals.Weight(next.Value) >= radix)
                break;
            reader.ReadChar();
            value = (int)Math.Min(((value ?? 0) * (long)radix) + Reals.Weight(next.Value), int.MaxValue);
        }

        return value;
    }

    /// <summary>Reads a character's code of exactly <paramref name="count"/> digits. Null if it is none.</summary>
    public static Rune? ReadFixed(LispReader reader, int radix, int count)
    {
        long start = reader.Offset;
        int? code = ReadDigits(reader, radix, count);
        return reader.Offset == start + count ? ToRune(code) : null;
    }

    /// <summary>Reads what follows the backslash in R6RS and R7RS. Null if it is no escape.</summary>
    public static Rune? ReadScheme(LispReader reader, Rune letter, bool isQuoted) =>
        letter.Value switch
        {
            'x' => ReadDigits(reader, 16) is { } code && reader.TryReadChar(';') ? ToRune(code) : null,
            '\\' or '"' or '|' when isQuoted => letter,
            _ => isQuoted ? Mnemonic(letter) : null,
        };

    /// <summary>
    /// The same in Gauche. Without its semicolon, <c>\x</c> has two digits, and a letter that is no escape stands for
    /// itself.
    /// </summary>
    public static Rune? ReadLeniently(LispReader reader, Rune letter)
    {
        long start = reader.Offset;
        Rune? meaning = ReadScheme(reader, letter, isQuoted: true);
        if (meaning is not null || letter.Value != 'x')
            return meaning ?? letter;
        reader.Rewind(start);
        return ReadFixed(reader, 16, 2);
    }

    public static Rune? ToRune(int? code) => code is { } value && Rune.IsValid(value) ? new Rune(value) : null;

    /// <summary>Reports the text from a backslash up to here, and gives something to carry on with.</summary>
    public static Rune Refuse(LispReader reader, long backslash)
    {
        // At the end of the input the escape may only be unfinished.
        reader.Report(
            Problems.BadEscape(reader.GetText(backslash)) with
            {
                IsIncomplete = reader.PeekChar() is null,
            },
            backslash,
            reader.Offset
        );
        return Rune.ReplacementChar;
    }
}
