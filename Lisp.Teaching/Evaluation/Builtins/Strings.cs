using System.Text;

namespace Lisp.Teaching;

/// <summary>Strings and characters.</summary>
internal static class Strings
{
    private const int CodeLimit = 0x110000;

    public static void AddTo(BuiltinTable table)
    {
        table.Function("string|", 1, 1, call => call[0] as LispString ?? call.NewString(call.Text(0)));
        table.Function("|string-append", 0, most: null, call =>
            call.NewString(string.Concat(call.All.Select((_, index) => call.String(index))))
        );
        table.Function("string-upcase", 1, 1, call => call.NewString(Upcase(SimplyCased(call, call.Text(0)))));
        table.Function("string-downcase", 1, 1, call => call.NewString(Downcase(SimplyCased(call, call.Text(0)))));
        table.Function("string-capitalize|", 1, 1, call => call.NewString(Capitalize(call.Text(0))));
        table.Function("char-upcase", 1, 1, call => LispCharacter.Of(Upcase(SimplyCasedCharacter(call))));
        table.Function("char-downcase", 1, 1, call => LispCharacter.Of(Downcase(SimplyCasedCharacter(call))));
        table.Function("char-code|char->integer", 1, 1, call => call.Character(0).Value.Value);
        table.Function("code-char|integer->char", 1, 1, CharacterWithCode);
        table.Function("alpha-char-p|char-alphabetic?", 1, 1, call =>
            call.Truth(Rune.IsLetter(call.Character(0).Value))
        );
        table.Function("digit-weight|", 1, 1, call => DigitWeight(call.Character(0).Value));
    }

    public static string Upcase(string text) => string.Concat(text.EnumerateRunes().Select(Upcase));

    public static string Downcase(string text) => string.Concat(text.EnumerateRunes().Select(Downcase));

    public static Rune Upcase(Rune letter) => HasPartner(letter) ? Rune.ToUpperInvariant(letter) : letter;

    public static string Capitalize(string text)
    {
        var capitalized = new StringBuilder();
        bool isInWord = false;
        foreach (Rune character in text.EnumerateRunes())
        {
            capitalized.Append((isInWord ? Downcase(character) : Upcase(character)).ToString());
            isInWord = Rune.IsLetterOrDigit(character);
        }

        return capitalized.ToString();
    }

    private static Rune Downcase(Rune letter) => HasPartner(letter) ? Rune.ToLowerInvariant(letter) : letter;

    /// <summary>Common Lisp gives case only to letters that come in pairs (CLHS 13.1.4.3), so not to ß.</summary>
    private static bool HasPartner(Rune letter)
    {
        Rune upper = Rune.ToUpperInvariant(letter);
        Rune lower = Rune.ToLowerInvariant(letter);
        bool isPair = upper != lower && Rune.ToLowerInvariant(upper) == lower && Rune.ToUpperInvariant(lower) == upper;
        return isPair && Rune.IsUpper(upper) && Rune.IsLower(lower);
    }

    /// <summary>Scheme follows Unicode, in which ß becomes SS, and the lower case of Σ depends on its place.</summary>
    private static string SimplyCased(Call call, string text)
    {
        bool hasSpecialCase = call.Machine.IsScheme && text.EnumerateRunes().Any(IsSpecial);
        return hasSpecialCase ? throw Machine.Refuse($"{call.Name} for {call.Machine.Show(call[0])}") : text;

        static bool IsSpecial(Rune letter) =>
            letter.Value == 'Σ' || (!HasPartner(letter) && (Rune.IsLower(letter) || Rune.IsUpper(letter)));
    }

    private static Rune SimplyCasedCharacter(Call call) =>
        Rune.GetRuneAt(SimplyCased(call, call.Character(0).Value.ToString()), 0);

    private static Datum CharacterWithCode(Call call) =>
        Rune.TryCreate(call.Index(0, CodeLimit), out Rune character)
            ? LispCharacter.Of(character)
            : throw Machine.Refuse("surrogates as characters");

    /// <summary>The value of a digit in a radix of up to 36, or nil.</summary>
    private static Datum DigitWeight(Rune character)
    {
        if (Rune.IsDigit(character))
            return (int)Rune.GetNumericValue(character);
        bool isLatinLetter = character.IsAscii && Rune.IsLetter(character);
        return isLatinLetter ? Upcase(character).Value - 'A' + 10 : LispSymbol.Nil;
    }
}
