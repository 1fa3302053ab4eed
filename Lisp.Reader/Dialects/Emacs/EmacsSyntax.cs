using System.Text;

namespace Lisp.Reader;

/// <summary>GNU Emacs Lisp. This folder uses only the public API, so a user could have written it.</summary>
internal static class EmacsSyntax
{
    public static readonly Dialect Dialect = WithRules(Notation().Build());

    private static DialectBuilder Notation()
    {
        DialectBuilder emacs = DialectBuilder
            .Empty("elisp")
            .Whitespace($"{string.Concat(Enumerable.Range(0, 32).Select(code => (char)code))}\u00A0")
            .List("(", ")")
            .Vector("[", "]")
            .Constant("nil", LispSymbol.Nil)
            .Prefix("'", "quote")
            .Prefix("#'", "function")
            .Backquote(
                "`",
                ",",
                ",@",
                new MarkNames(LispSymbol.Intern("`"), LispSymbol.Intern(","), LispSymbol.Intern(",@"))
            )
            .Syntax("\"", EmacsText.ReadString, EmacsText.WriteString)
            .Syntax("?", EmacsText.ReadCharacter)
            .Syntax(";", LineComment)
            .Syntax("#!", LineComment)
            .Syntax("#:", reader => LispSymbol.Uninterned(reader.ReadToken().Text.ToString()))
            .Syntax("#$", EmacsText.AsWritten)
            .Syntax("#_", ReadSymbolWithoutShorthand)
            .Syntax("#&", ReadBoolVector)
            .Writes(WriteEmptyName)
            .Writes(EmacsNumbers.Write);

        // Strings with properties, records and hash tables, byte code, and character tables.
        foreach (string open in (string[])["#(", "#s(", "#[", "#^[", "#^^["])
        {
            char close = open[^1] == '(' ? ')' : ']';
            emacs.Syntax(open, reader => new LispTagged(open, reader.ReadDelimitedList(close), $"{close}"));
        }

        AddTokens(emacs.Readtable);
        return emacs;
    }

    private static void AddTokens(Readtable table)
    {
        table.SetSyntaxFromChar('\\', '\\');
        table.Tokens = table.Tokens with
        {
            Numbers = new EmacsNumbers(table.Tokens.Numbers).Parse,
            Colons = ColonSyntax.KeywordPrefix,
        };

        // Radixes and labels are Common Lisp's, but that ## without a number is the symbol with no name.
        foreach (char letter in "boxr")
            table.SetDispatchMacroCharacter('#', letter, ReadInRadix);
        table.SetDispatchMacroCharacter('#', '=', Readtable.CommonLisp.GetDispatchMacroCharacter('#', '='));
        DispatchHandler refer = Readtable.CommonLisp.GetDispatchMacroCharacter('#', '#')!;
        table.SetDispatchMacroCharacter('#', '#', (reader, sharp, label) =>
            label is null ? reader.Intern("") : refer(reader, sharp, label)
        );
        foreach (char ender in "'\";#")
            table.SetMacroCharacter(ender, table.GetMacroCharacter(ender)!);
    }

    // Emacs takes CRLF for a line end only if every line has one.
    private static bool HasBareLineFeed(string text) => text.AsSpan().Count('\n') > text.AsSpan().Count("\r\n");

    // Emacs has list* only in cl-lib. A splice in a vector may be any sequence, which vconcat takes.
    private static Dialect WithRules(Dialect notation) =>
        notation with
        {
            Family = LispFamily.EmacsLisp,
            KeepsLineEndsOf = HasBareLineFeed,
            Quasiquote = notation.Quasiquote with { LastSpliceIsTail = true },
            Constructors = notation.Constructors with
            {
                Function = LispSymbol.Intern("function"),
                FromList = container => container is LispVector ? LispSymbol.Intern("vconcat") : null,
            },
        };

    private static Datum? ReadInRadix(LispReader reader, Rune letter, int? radix)
    {
        Datum? number = Readtable.CommonLisp.GetDispatchMacroCharacter('#', letter)!(reader, letter, radix);
        return reader.GetText(reader.MacroStart).ContainsAny('/', '.')
            ? reader.Report(new Diagnostic(DiagnosticCodes.BadNumber, "only an integer can have a radix"))
            : number;
    }

    // A lone CR ends no line in Emacs.
    private static Datum? LineComment(LispReader reader)
    {
        reader.SkipUntil('\n', reader.Options.KeepLineEnds ? '\n' : '\r');
        if (reader.GetText(reader.MacroStart) is [.., '\r'])
            reader.Rewind(reader.Offset - 1);
        return null;
    }

    private static Datum ReadSymbolWithoutShorthand(LispReader reader)
    {
        reader.ReadToken();
        return EmacsText.AsWritten(reader);
    }

    private static Datum ReadBoolVector(LispReader reader)
    {
        bool hasLength = reader.ReadToken().Text is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9');
        if (!hasLength || !reader.TryReadChar('"'))
            return reader.Report(
                new Diagnostic(
                    DiagnosticCodes.MalformedLiteral,
                    "#& needs a length and a string",
                    "write it like #&3\"\\5\""
                )
            );
        EmacsText.ReadString(reader);
        return EmacsText.AsWritten(reader);
    }

    private static string? WriteEmptyName(Datum datum) =>
        datum switch
        {
            LispSymbol("") { IsKeyword: true } => ":",
            LispSymbol("") symbol => symbol.IsInterned ? "##" : "#:",
            _ => null,
        };
}
