namespace Lisp.Reader;

/// <summary>The standard readtable (CLHS figures 2-7 and 2-19), and the rest of the Common Lisp dialect.</summary>
internal static class CommonLispSyntax
{
    public static readonly Dialect Dialect = new()
    {
        Name = "cl",
        Family = LispFamily.CommonLisp,
        Readtable = Table(),
        True = StandardSymbols.T,
        False = LispSymbol.Nil,
        Printing = new PrintRules
        {
            Abbreviations = new Dictionary<LispSymbol, string>
            {
                [StandardSymbols.Quote] = "'",
                [StandardSymbols.Function] = "#'",
            }.AsReadOnly(),
            CharacterNames = CharacterNames.Printed(
                ("Nul", 0),
                ("Backspace", 8),
                ("Tab", 9),
                ("Newline", 10),
                ("Page", 12),
                ("Return", 13),
                ("Escape", 27),
                ("Space", 32),
                ("Rubout", 127)
            ),
            CharacterCodePrefix = "U+",
            MarksFloatFormats = true,
            FirstLabel = 1,
        },
        Quasiquote = new QuasiquoteRules { FoldsConstants = true, KeywordsSelfEvaluate = true },
        Constructors = new Constructors
        {
            Quote = StandardSymbols.Quote,
            Function = StandardSymbols.Function,
            List = LispSymbol.Intern("LIST"),
            Cons = LispSymbol.Intern("CONS"),
            ListStar = LispSymbol.Intern("LIST*"),
            Append = LispSymbol.Intern("APPEND"),
            Nconc = LispSymbol.Intern("NCONC"),
            Apply = LispSymbol.Intern("APPLY"),
            Vector = LispSymbol.Intern("VECTOR"),
        },
    };

    private static Readtable Table()
    {
        var tokens = TokenRules.WithPlainIntegers(CommonLispNumbers.Parse) with
        {
            Colons = ColonSyntax.PackageMarker,
            NilIsEmptyList = true,
            ReservesDots = true,
        };
        var table = new Readtable(tokens, ReadtableCase.Upcase) { ChecksBackquoteNesting = true, HasRawStreams = true };
        table.SetSyntax(SyntaxType.Whitespace, ' ', '\t', '\n', '\f', '\r');
        table.SetSyntax(SyntaxType.Invalid, '\b', '\x7F');
        table.SetSyntax(SyntaxType.SingleEscape, '\\');
        table.SetSyntax(SyntaxType.MultipleEscape, '|');

        table.SetMacroCharacter('(', StandardMacros.List(')', DotSyntax.Tail));
        table.SetMacroCharacter(')', StandardMacros.Closer);
        table.SetMacroCharacter('\'', StandardMacros.SingleQuote);
        table.SetMacroCharacter(';', StandardMacros.LineComment);
        table.SetMacroCharacter('"', StandardMacros.DoubleQuote);
        table.SetMacroCharacter('`', StandardMacros.Backquote);
        table.SetMacroCharacter(',', StandardMacros.Comma);
        table.SetBackquoteHandler(BackquoteMark.Backquote, (_, template) => new Backquoted(template));
        foreach (
            BackquoteMark mark in (ReadOnlySpan<BackquoteMark>)
                [BackquoteMark.Comma, BackquoteMark.CommaAt, BackquoteMark.CommaDot]
        )
            table.SetBackquoteHandler(mark, (_, operand) => new Comma(operand, mark));

        table.MakeDispatchMacroCharacter('#', nonTerminating: true);
        Plain('\\', Sharpsign.Backslash);
        Plain('\'', (reader, _, _) => StandardMacros.Wrap(StandardSymbols.Function, reader.Read()));
        Counted('(', Sharpsign.LeftParenthesis);
        Counted('*', Sharpsign.Asterisk);
        Plain(':', Sharpsign.Colon);
        Plain('.', Sharpsign.Dot);
        Plain('B', (reader, _, _) => Sharpsign.Radix(reader, 2));
        Plain('O', (reader, _, _) => Sharpsign.Radix(reader, 8));
        Plain('X', (reader, _, _) => Sharpsign.Radix(reader, 16));
        Counted('R', (reader, _, radix) => Sharpsign.Radix(reader, radix));
        Plain('C', Sharpsign.C);
        Counted('A', ArraySyntax.Read);
        Plain('S', Sharpsign.S);
        Plain('P', Sharpsign.P);
        Counted('=', Labels.Define);
        Counted('#', Labels.Refer);
        Plain('+', Conditionals.Read);
        Plain('-', Conditionals.Read);
        Plain('|', StandardMacros.SharpsignVerticalBar);
        foreach (char refused in "<) \t\n\f\r\b")
            Counted(refused, Sharpsign.Refuse);
        return table.FreezeAsStandard();

        void Counted(char subCharacter, DispatchHandler handler) =>
            table.SetDispatchMacroCharacter('#', subCharacter, handler);

        void Plain(char subCharacter, DispatchHandler handler) =>
            Counted(subCharacter, StandardMacros.WithoutArgument(handler));
    }
}
