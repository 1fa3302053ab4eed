using System.Text;

namespace Lisp.Reader;

/// <summary>Chez Scheme 9: R6RS, and the extensions of section 1.1 of its User's Guide.</summary>
internal static class ChezSyntax
{
    public static readonly Dialect Dialect = Dialect.R6RS with
    {
        Name = "chez",
        Readtable = Table(),
        Quasiquote = Dialect.R6RS.Quasiquote with
        {
            ChecksEveryLevel = false,
            LastSpliceIsTail = true,
            ReordersOperands = true,
        },
        Constructors = Dialect.R6RS.Constructors with { Box = LispSymbol.Intern("box") },
    };

    private static Readtable Table()
    {
        var tokens = new TokenRules(new SchemeNumbers(NumberExtras.MantissaWidth | NumberExtras.AnyScale).Parse)
        {
            Escapes = EscapeSyntax.HexadecimalOutsideBars,
            SharpContinuesNumbers = true,
        };
        SchemeTable chez = new SchemeTable(tokens)
            .Brackets("[]", DotSyntax.Tail)
            .Characters([
                .. SchemeDialects.R6RSNames,
                ("bel", 7),
                ("vt", 11),
                ("rubout", 127),
                ("nel", 0x85),
                ("ls", 0x2028),
            ])
            .SyntaxAbbreviations()
            .DatumLabels()
            .Strings(StringEscape)
            .Sharp('!', Bang)
            .Sharp('&', (reader, _, _) => new LispBox(reader.Read()))
            .Sharp(':', (reader, _, _) => LispSymbol.Uninterned(reader.ReadToken().Text.ToString()))
            .Sharp('{', Gensym)
            .Sharp('[', (reader, _, _) => new LispTagged("#[", reader.ReadDelimitedList(']'), "]"))
            .Sharp('%', (reader, _, _) => Primitive(reader))
            .Sharp('v', (reader, _, _) => TypedVector(reader, null))
            .Numbered("%", (reader, level) =>
                level is 2 or 3
                    ? Primitive(reader, level)
                    : reader.Report(Problems.BadArgument("#% takes the level 2 or 3"))
            )
            .Numbered("v", (reader, length) => TypedVector(reader, length))
            .Numbered("(", (reader, length) =>
                new LispVector(SchemeMacros.Pad(reader, reader.ReadDelimitedList(')'), length))
            )
            .Numbered("r", (reader, radix) => Sharpsign.Radix(reader, radix));

        Readtable table = chez.Table;
        table.SetMacroCharacter('#', table.GetMacroCharacter('#')!);
        table.SetMacroCharacter(';', SchemeMacros.CommentToUnicodeLineEnd);
        foreach (char brace in "{}")
            table.SetMacroCharacter(brace, (reader, name) => reader.Intern(name.ToString()));
        return chez.Freeze();
    }

    private static Datum Primitive(LispReader reader, params Datum[] level) =>
        reader.ReadToken().Text.ToString() is [_, ..] name
            ? Datum.List([reader.Intern("$primitive"), .. level, reader.Intern(name)])
            : reader.Report(Problems.Malformed("#% needs a name after it", "#%car"));

    private static Datum TypedVector(LispReader reader, int? length) =>
        reader.ReadToken().Text switch
        {
            "u8" => SchemeMacros.ByteVector(reader, length),
            "fx" => Uniform(
                reader,
                "vfx",
                item => item is LispInteger(var n) && n.GetBitLength() <= 60,
                "fixnums",
                length
            ),
            "fl" => Uniform(reader, "vfl", item => item is LispFloat, "floats", length),
            _ => reader.Report(Problems.UnknownDispatch(reader.MacroText)),
        };

    private static LispUniformVector Uniform(
        LispReader reader,
        string tag,
        Func<Datum, bool> fits,
        string what,
        int? length
    ) =>
        new(
            tag,
            SchemeMacros.ReadNumbers(reader, "(", fits, what) is { } items
                ? SchemeMacros.Pad(reader, items, length)
                : []
        );

    /// <summary>A symbol's name to be printed, and then its unique one.</summary>
    private static Datum Gensym(LispReader reader, Rune brace, int? argument)
    {
        bool hasNames = true;
        for (int i = 0; i < 2; i++)
            hasNames &=
                reader.PeekChar(skipWhitespace: true) is not null
                && reader.ReadToken() is { Text.IsEmpty: false } or { HasEscapes: true };
        return hasNames && reader.TryReadChar('}')
            ? SchemeMacros.Verbatim(reader)
            : reader.Report(
                Problems.Malformed("a gensym has two names", "#{g unique}") with
                {
                    IsIncomplete = reader.PeekChar() is null,
                }
            );
    }

    private static Datum? Bang(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;
        if (reader.ReadToken().Text is "eof" or "bwp" or "base-rtd")
            return SchemeMacros.Verbatim(reader);
        reader.Rewind(start);
        return SchemeMacros.Directive(reader, subCharacter, argument);
    }

    private static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        if (letter.Value is >= '0' and <= '3')
        {
            reader.UnreadChar();
            long backslash = reader.Offset - 1;
            text.AppendRune(Escapes.ReadFixed(reader, 8, 3) ?? Escapes.Refuse(reader, backslash));
        }
        else if (letter.Value == '\'')
            text.Append('\'');
        else
            SchemeMacros.StringEscape(reader, letter, text);
    }
}
