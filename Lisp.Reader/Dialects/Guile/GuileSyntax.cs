using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>GNU Guile 3.0, with its default reader options.</summary>
internal static class GuileSyntax
{
    private static readonly SchemeNumbers Numbers = new(NumberExtras.None);
    private static readonly Dictionary<string, Rune> Names = CharacterNames.Read(
        StringComparer.OrdinalIgnoreCase,
        [
            .. SchemeDialects.R6RSNames,
            .. CharacterNames.Ascii,
            ("escape", 27),
            ("del", 127),
            ("null", 0),
            ("nl", 10),
            ("np", 12),
        ]
    );

    public static readonly Dialect Dialect = Dialect.R6RS with
    {
        Name = "guile",
        Readtable = Table(),
        Printing = Dialect.R6RS.Printing with
        {
            Strings = StringEscapes.Guile,
            KeywordPrefix = "#:",
            EscapeName = EscapeName,
        },
        Quasiquote = Dialect.R6RS.Quasiquote with
        {
            ChecksEveryLevel = false,
            LastSpliceIsTail = true,
            KeywordsSelfEvaluate = true,
        },
    };

    private static Readtable Table()
    {
        SchemeTable guile = new SchemeTable(new TokenRules(Number))
            .Brackets("[]", DotSyntax.Tail)
            .SyntaxAbbreviations()
            .Strings(StringEscape)
            .UniformVectors("f32", "f64", "c32", "c64")
            .Uniform("u8", SchemeMacros.IsByte, "integers from 0 to 255")
            .Word("vu8", SchemeMacros.ByteVector)
            .Word("nil", SchemeMacros.Verbatim)
            .Sharp('\\', Character)
            .Sharp(':', Keyword)
            .Sharp('{', ExtendedSymbol)
            .Sharp('!', Bang)
            .Sharp('*', Sharpsign.Asterisk)
            .Sharp('@', (reader, _, _) => SchemeArrays.Read(reader, 1))
            .Numbered("(@:abcfsuv", SchemeArrays.Read);

        // Only ASCII's whitespace, brackets, a semicolon and a double quote end a token.
        Readtable table = guile.Table;
        table.SetSyntax(
            SyntaxType.Constituent,
            "|\\{}\v"
                + string.Concat(Enumerable.Range(0x80, 0x3000).Select(code => (char)code).Where(char.IsWhiteSpace))
        );
        foreach (char mark in "'`,")
            table.SetMacroCharacter(mark, table.GetMacroCharacter(mark)!, nonTerminating: true);
        return guile.Freeze();
    }

    private static Datum? Number(ReadOnlySpan<char> token, ReaderOptions options)
    {
        try
        {
            return Numbers.Parse(token, options);
        }
        catch (LispException failure) when (failure.Diagnostic == Problems.ZeroDenominator)
        {
            return null;
        }
    }

    private static Datum Character(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;
        if (reader.ReadChar() is not { } first)
            return reader.Report(Problems.NothingFollows(reader.MacroText, atEnd: true));

        // A dotted circle may follow a combining character, to carry it.
        if (
            reader.Readtable.GetSyntaxType(first) is SyntaxType.Whitespace or SyntaxType.TerminatingMacro
            || reader.ReadToken().Text is "" or "\u25CC"
        )
            return CharacterNames.Single(reader, first);
        string name = reader.GetText(start).ToString();
        bool isOctal = name.Length < 9 && Reals.CountDigits(name, 8) == name.Length;
        int? code = name switch
        {
            ['x', .. var digits] => CharacterNames.FromHex(digits),
            _ when isOctal => (int)Reals.ParseDigits(name, 8),
            _ => null,
        };
        return CharacterNames.Resolve(reader, name, Names, Escapes.ToRune(code));
    }

    private static Datum Keyword(LispReader reader, Rune subCharacter, int? argument)
    {
        Datum name = reader.ReadToInspect(static inner => inner.Read());
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        return name is LispSymbol { IsNil: false, IsKeyword: false } symbol
            ? reader.Intern(symbol.Name, LispSymbol.KeywordPackage)
            : reader.Report(Problems.Malformed("#: needs a symbol after it", "#:key"));
    }

    private static Datum ExtendedSymbol(LispReader reader, Rune brace, int? argument)
    {
        long openerEnd = reader.Offset;
        var name = new StringBuilder();
        while (reader.ReadChar() is { } next)
        {
            if (next.Value == '}' && reader.TryReadChar('#'))
                return reader.Intern(name.ToString());
            long backslash = reader.Offset - 1;
            if (next.Value == '\\' && reader.ReadChar() is { } escaped)
                next =
                    escaped.Value == 'x'
                        ? Escapes.ReadScheme(reader, escaped, isQuoted: false) ?? Escapes.Refuse(reader, backslash)
                        : escaped;
            name.AppendRune(next);
        }

        return reader.Report(Problems.UnclosedText("symbol", "}#"), reader.MacroStart, openerEnd);
    }

    private static string EscapeName(string name) =>
        $"#{{{string.Concat(name.EnumerateRunes().Select(EscapeInName))}}}#";

    private static string EscapeInName(Rune c) =>
        c.Value is '\\' or '}' || (c.Value != ' ' && !SymbolSpelling.IsVisible(c))
            ? string.Create(CultureInfo.InvariantCulture, $"\\x{c.Value:x};")
            : $"{c}";

    /// <summary>A directive, or else a comment up to <c>!#</c>.</summary>
    private static Datum? Bang(LispReader reader, Rune subCharacter, int? argument)
    {
        long openerEnd = reader.Offset;
        while (reader.PeekChar() is { } next && (Rune.IsLetterOrDigit(next) || next.Value == '-'))
            reader.ReadChar();
        switch (reader.GetText(openerEnd))
        {
            case "fold-case" or "no-fold-case":
                reader.Readtable = reader.Readtable.Copy();
                reader.Readtable.Case = reader.MacroText is "#!fold-case"
                    ? ReadtableCase.Downcase
                    : ReadtableCase.Preserve;
                return null;
            case "r6rs":
                reader.Readtable = reader.Readtable.Copy();
                reader.Readtable.Case = ReadtableCase.Preserve;
                reader.Readtable.SetMacroCharacter('"', (inner, quote) =>
                    new LispString(StandardMacros.ReadString(inner, quote, R6RSStringEscape))
                );
                return null;
            case "curly-infix" or "curly-infix-and-bracket-lists":
                return reader.Report(Problems.ForeignReader(reader.MacroText));
        }

        while (reader.SkipUntil('!', '!'))
        {
            reader.ReadChar();
            if (reader.TryReadChar('#'))
                return null;
        }

        reader.Report(Problems.UnclosedText("comment", "!#"), reader.MacroStart, openerEnd);
        return null;
    }

    private static void R6RSStringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        if (letter.Value is 'x' or '\n')
            SchemeMacros.StringEscape(reader, letter, text);
        else
            StringEscape(reader, letter, text);
    }

    private static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = SchemeMacros.BackslashBefore(reader);
        Rune? meaning = letter.Value switch
        {
            '"' or '\\' or '|' or '(' => letter,
            '0' => new Rune(0),
            'x' => Escapes.ReadFixed(reader, 16, 2),
            'u' => Escapes.ReadFixed(reader, 16, 4),
            'U' => Escapes.ReadFixed(reader, 16, 6),
            _ => Escapes.Mnemonic(letter),
        };
        if (letter.Value != '\n')
            text.AppendRune(meaning ?? Escapes.Refuse(reader, backslash));
    }
}
