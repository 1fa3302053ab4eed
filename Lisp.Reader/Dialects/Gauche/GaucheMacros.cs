using System.Text;

namespace Lisp.Reader;

/// <summary>What Gauche adds to R7RS.</summary>
internal static class GaucheMacros
{
    private static readonly SchemeNumbers Numbers = new(NumberExtras.None);
    private static readonly (string, int)[] OwnNames = [("nl", 10), ("lf", 10), ("cr", 13), ("ht", 9)];

    public static SchemeTable Extend(SchemeTable r7rs)
    {
        r7rs.Table.Tokens = r7rs.Table.Tokens with
        {
            Colons = ColonSyntax.KeywordPrefix,
            Escapes = EscapeSyntax.Lenient,
            Numbers = Number,
        };
        Dictionary<string, Rune> names = CharacterNames.Read(
            StringComparer.OrdinalIgnoreCase,
            [.. SchemeDialects.AllNames, .. OwnNames]
        );
        return r7rs.Brackets("[]{}", DotSyntax.Tail)
            .Strings(StringEscape)
            .UniformVectors("f16", "f32", "f64", "c32", "c64", "c128")
            .Word("u8", reader => reader.TryReadChar('"') ? Bytes(reader) : SchemeMacros.ByteVector(reader))
            .Word("c", Complex)
            .Sharp('\\', (reader, _, _) => Character(reader, names))
            .Sharp('/', Regexp)
            .Sharp('[', CharSet)
            .Sharp('*', Asterisk)
            .Sharp('?', Debug)
            .Sharp('!', Bang)
            .Sharp(':', (reader, _, _) => LispSymbol.Uninterned(reader.ReadToken().Text.ToString()))
            .Sharp(',', (reader, _, _) =>
                reader.PeekChar(skipWhitespace: true)?.Value == '('
                    ? new LispTagged("#,", [reader.Read()])
                    : reader.Report(Problems.Malformed("#, needs a list", "#,(point 1 2)"))
            )
            .Sharp('`', (reader, _, _) =>
                reader.TryReadChar('"')
                    ? VerbatimString(reader)
                    : reader.Report(Problems.Malformed("#` needs a string", "#`\"a ,b\""))
            )
            .Sharp('"', (reader, quote, _) =>
                new LispLiteral(LiteralKind.InterpolatedString, StandardMacros.ReadString(reader, quote, StringEscape))
            )
            .Numbered("r", (reader, radix) => Sharpsign.Radix(reader, radix))
            .Numbered("acfsu", SchemeArrays.Read);
    }

    /// <summary>
    /// Digits after a prefix may have underscores between them, and an angle may be a multiple of pi.
    /// </summary>
    private static Datum? Number(ReadOnlySpan<char> token, ReaderOptions options)
    {
        if (token is ['#', ..] && token.Contains('_'))
        {
            string[] groups = token.ToString().Split('_');
            return groups.All(group =>
                group is [var first, ..]
                && (first == '#' ? group.Length > 2 : char.IsAsciiHexDigit(first))
                && char.IsAsciiHexDigit(group[^1])
            )
                ? Numbers.Parse(string.Concat(groups), options)
                : null;
        }

        if (!token.EndsWith("pi", StringComparison.OrdinalIgnoreCase) || token.IndexOf('@') is not (> 0 and int at))
            return Numbers.Parse(token, options);
        return
            at + 3 < token.Length
            && Real(token[..at], options) is { } magnitude
            && Real(token[(at + 1)..^2], options) is { } turns
            ? Inexact(magnitude * double.CosPi(turns), magnitude * double.SinPi(turns))
            : null;
    }

    private static double? Real(ReadOnlySpan<char> token, ReaderOptions options) =>
        Numbers.Parse(token, options) is { } real && Reals.IsReal(real) ? Reals.ToFloat(real).Value : null;

    private static Datum Inexact(double x, double y) => y == 0 ? x : LispComplex.Of(x, y);

    private static Datum Complex(LispReader reader) =>
        SchemeMacros.ReadNumbers(reader, "(", Reals.IsReal, "two real numbers") switch
        {
            [var x, var y] => Inexact(Reals.ToFloat(x).Value, Reals.ToFloat(y).Value),
            not null when !reader.IsSuppressed => reader.Report(
                Problems.Malformed("#c needs two real numbers", "#c(1 2)")
            ),
            _ => LispSymbol.Nil,
        };

    private static Datum Character(LispReader reader, Dictionary<string, Rune> names)
    {
        long start = reader.Offset;
        if (
            reader.ReadChar() is
            { Value: '(' or ')' or '[' or ']' or '{' or '}' or '"' or ' ' or '\\' or '|' or ';' or '#' } alone
        )
            return LispCharacter.Of(alone);
        if (
            reader.GetText(start) is "u" or "U" or "X"
            && Escapes.ToRune(Escapes.ReadDigits(reader, 16, 8)) is { } coded
        )
            return SchemeMacros.Delimited(reader, LispCharacter.Of(coded), sharpDelimits: true);
        reader.Rewind(start);
        return SchemeMacros.Character(reader, names);
    }

    /// <summary>A bit vector, or a string that need not be valid text.</summary>
    private static Datum Asterisk(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;
        reader.TryReadChar('*');
        if (reader.TryReadChar('"'))
            return VerbatimString(reader);
        reader.Rewind(start);
        return Sharpsign.Asterisk(reader, subCharacter, null);
    }

    private static LispLiteral VerbatimString(LispReader reader)
    {
        StandardMacros.ReadString(reader, new Rune('"'), static (_, _, _) => { });
        return SchemeMacros.Verbatim(reader);
    }

    private static Datum Bytes(LispReader reader)
    {
        string text = StandardMacros.ReadString(reader, new Rune('"'), StringEscape);
        return text.AsSpan().ContainsAnyExceptInRange('\0', '\xFF')
            ? reader.Report(Problems.Malformed("a byte string holds only characters up to 255", "#u8\"a\\xe9;\""))
            : new LispByteVector(Encoding.Latin1.GetBytes(text));
    }

    /// <summary><c>#?=x</c> is <c>(debug-print x)</c>. With a second question mark, a test comes first.</summary>
    private static Datum Debug(LispReader reader, Rune subCharacter, int? argument)
    {
        bool hasTest = reader.TryReadChar('?');
        if (ReadDebugName(reader, hasTest) is not { } name)
            return reader.Report(Problems.UnknownDispatch(reader.MacroText));
        return hasTest
            ? Datum.List(reader.Intern($"{name}-conditionally"), reader.Read(), reader.Read())
            : Datum.List(reader.Intern(name), reader.Read());
    }

    private static string? ReadDebugName(LispReader reader, bool hasTest)
    {
        if (!hasTest && reader.TryReadChar('@'))
            return reader.TryReadChar('=') ? "debug-thread-log" : null;
        if (reader.TryReadChar('='))
            return "debug-print";
        return reader.TryReadChar(',') ? "debug-funcall" : null;
    }

    private static Datum? Bang(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;
        if (reader.ReadToken().Text is "gauche-legacy" or "gauche" or "c-expr")
            return reader.MacroText is "#!c-expr" ? reader.Report(Problems.ForeignReader(reader.MacroText)) : null;
        reader.Rewind(start);
        return SchemeMacros.Directive(reader, subCharacter, argument);
    }

    private static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = SchemeMacros.BackslashBefore(reader);
        if (letter.Value is ' ' or '\t' or '\n' or '\r')
        {
            SchemeMacros.StringEscape(reader, letter, text);
            return;
        }

        Rune? meaning = letter.Value switch
        {
            '0' => new Rune(0),
            'u' => Escapes.ReadFixed(reader, 16, 4),
            'U' => Escapes.ReadFixed(reader, 16, 8),
            _ => Escapes.ReadLeniently(reader, letter),
        };
        text.AppendRune(meaning ?? Escapes.Refuse(reader, backslash));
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
