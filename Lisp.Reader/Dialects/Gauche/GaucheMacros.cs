using System.Numerics;
using System.Text;

namespace Lisp.Reader;

/// <summary>What Gauche adds to R7RS.</summary>
internal static class GaucheMacros
{
    public static SchemeTable Extend(SchemeTable r7rs)
    {
        r7rs.Table.Tokens = r7rs.Table.Tokens with { Colons = ColonSyntax.KeywordPrefix };
        r7rs.Table.SetMacroCharacter('"', (reader, quote) =>
            new LispString(StandardMacros.ReadString(reader, quote, StringEscape))
        );
        foreach (int bits in (ReadOnlySpan<int>)[8, 16, 32, 64])
        {
            BigInteger range = BigInteger.One << bits;
            Uniform(
                $"s{bits}",
                item => item is LispInteger(var n) && n >= -range / 2 && n < range / 2,
                $"signed {bits}-bit integers"
            );
            if (bits == 8)
                continue;
            Uniform(
                $"u{bits}",
                item => item is LispInteger(var n) && n >= 0 && n < range,
                $"unsigned {bits}-bit integers"
            );
            Uniform($"f{bits}", Reals.IsReal, "real numbers");
            Uniform($"c{bits * 2}", Reals.IsNumber, "numbers");
        }

        return r7rs.Brackets("[]{}", DotSyntax.Tail)
            .Sharp('/', Regexp)
            .Sharp('[', CharSet)
            .Sharp(':', (reader, _, _) => LispSymbol.Uninterned(reader.ReadToken().Text.ToString()))
            .Sharp('"', (reader, quote, _) =>
                new LispLiteral(LiteralKind.InterpolatedString, StandardMacros.ReadString(reader, quote, StringEscape))
            );

        void Uniform(string tag, Func<Datum, bool> fits, string what) =>
            r7rs.Word(tag, reader => new LispUniformVector(
                tag,
                SchemeMacros.ReadNumbers(reader, "(", fits, what) ?? []
            ));
    }

    private static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = reader.Offset - 2;
        if (letter.Value == '0')
            text.Append('\0');
        else if (letter.Value is 'u' or 'U')
            text.AppendRune(
                Escapes.ToRune(Escapes.ReadDigits(reader, 16, letter.Value == 'u' ? 4 : 8))
                    ?? Escapes.Refuse(reader, backslash)
            );
        else
            SchemeMacros.StringEscape(reader, letter, text);
    }

    private static LispLiteral Regexp(LispReader reader, Rune slash, int? argument)
    {
        string text = ReadVerbatim(reader, "regular expression", '/');
        return new LispLiteral(
            reader.TryReadChar('i') ? LiteralKind.CaseFoldedSlashRegexp : LiteralKind.SlashRegexp,
            text
        );
    }

    private static LispLiteral CharSet(LispReader reader, Rune bracket, int? argument) =>
        new(LiteralKind.CharSet, ReadVerbatim(reader, "character set", ']'));

    /// <summary>Text up to a delimiter that no backslash escapes and no <c>[:class:]</c> encloses.</summary>
    private static string ReadVerbatim(LispReader reader, string what, char delimiter)
    {
        long openerEnd = reader.Offset;
        var text = new StringBuilder();
        bool isInClass = false;
        while (reader.ReadChar() is { } next)
        {
            if (next.Value == delimiter && !isInClass)
                return text.ToString();
            text.AppendRune(next);
            if (next.Value == '\\' && reader.ReadChar() is { } escaped)
                text.AppendRune(escaped);
            else if (delimiter == ']' && next.Value is '[' or ']')
                isInClass = next.Value == '[' && reader.PeekChar()?.Value == ':';
        }

        reader.Report(Problems.UnclosedText(what, delimiter.ToString()), reader.MacroStart, openerEnd);
        return text.ToString();
    }
}
