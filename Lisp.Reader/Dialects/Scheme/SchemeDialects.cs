namespace Lisp.Reader;

/// <summary>The dialects of the five Scheme texts, each as its differences from the one that it extends.</summary>
internal static class SchemeDialects
{
    private static readonly (string, int)[] R7RSNames =
    [
        ("alarm", 7),
        ("backspace", 8),
        ("tab", 9),
        ("newline", 10),
        ("return", 13),
        ("space", 32),
        ("delete", 127),
    ];
    public static readonly (string, int)[] R6RSNames =
    [
        .. R7RSNames,
        ("nul", 0),
        ("linefeed", 10),
        ("vtab", 11),
        ("page", 12),
        ("esc", 27),
    ];

    // R5RS and R7RS let an implementation add names, and real programs use those of the other reports.
    public static readonly (string, int)[] AllNames =
    [
        .. R6RSNames,
        ("null", 0),
        ("escape", 27),
        ("altmode", 27),
        ("rubout", 127),
        ("del", 127),
    ];

    private static readonly Dictionary<LispSymbol, string> Quotes = new()
    {
        [StandardSymbols.SchemeQuote] = "'",
        [LispSymbol.Quasiquote] = "`",
        [LispSymbol.Unquote] = ",",
        [LispSymbol.UnquoteSplicing] = ",@",
    };

    private static readonly Dictionary<LispSymbol, string> QuotesAndSyntax = new(Quotes)
    {
        [StandardSymbols.Syntax] = "#'",
        [StandardSymbols.Quasisyntax] = "#`",
        [StandardSymbols.Unsyntax] = "#,",
        [StandardSymbols.UnsyntaxSplicing] = "#,@",
    };

    public static readonly Dialect R5RS = new()
    {
        Name = "r5rs",
        Family = LispFamily.Scheme,
        Readtable = new SchemeTable(Tokens(NumberExtras.None), ReadtableCase.Downcase).Characters(AllNames).Freeze(),
        True = LispBoolean.True,
        False = LispBoolean.False,
        Printing = new PrintRules
        {
            Abbreviations = Quotes.AsReadOnly(),
            CharacterNames = CharacterNames.Printed(("newline", 10), ("space", 32)),
            CharacterCodePrefix = "x",
            Strings = StringEscapes.Scheme,
        },
        Quasiquote = new QuasiquoteRules { CountsLevels = true },
        Constructors = Constructors.Plain,
    };

    public static readonly Dialect R6RS = R5RS with
    {
        Name = "r6rs",
        Readtable = R6RSTable(),
        Printing = R5RS.Printing with
        {
            Abbreviations = QuotesAndSyntax.AsReadOnly(),
            CharacterNames = CharacterNames.Printed(R6RSNames),
            BytesPrefix = "#vu8",
        },
        Quasiquote = R5RS.Quasiquote with { AllowsManyOperands = true, ChecksEveryLevel = true },
        Constructors = R5RS.Constructors with { ListStar = LispSymbol.Intern("cons*") },
    };

    public static readonly Dialect R7RS = R5RS with
    {
        Name = "r7rs",
        Readtable = R7RSTable().Freeze(),
        Printing = R5RS.Printing with { CharacterNames = CharacterNames.Printed(R7RSNames) },
    };

    public static readonly Dialect Racket = R5RS with
    {
        Name = "racket",
        Readtable = RacketMacros.Table(),
        Printing = R6RS.Printing with
        {
            CharacterNames = CharacterNames.Printed(RacketMacros.CharacterList),
            CharacterCodePrefix = "U",
            Strings = StringEscapes.Racket,
            KeywordPrefix = "#:",
            BytesPrefix = null,
            StructurePrefix = "#s",
        },
        Quasiquote = R5RS.Quasiquote with
        {
            ChecksEveryLevel = true,
            LastSpliceIsTail = true,
            PatternsHaveOperators = true,
        },
        Constructors = R5RS.Constructors with
        {
            ListStar = LispSymbol.Intern("list*"),
            Box = LispSymbol.Intern("box"),
            Structure = LispSymbol.Intern("make-prefab-struct"),
            Hash = LispSymbol.Intern("hash"),
            HashEq = LispSymbol.Intern("hasheq"),
            HashEqv = LispSymbol.Intern("hasheqv"),
            HashEqualAlways = LispSymbol.Intern("hashalw"),
        },
    };

    public static readonly Dialect Gauche = R7RS with
    {
        Name = "gauche",
        Readtable = GaucheMacros.Extend(R7RSTable()).Freeze(),
        Quasiquote = R6RS.Quasiquote with { FoldsConstants = true, KeywordsSelfEvaluate = true },
        Constructors = R5RS.Constructors with { ListStar = LispSymbol.Intern("list*") },
    };

    private static TokenRules Tokens(NumberExtras extras) =>
        new(new SchemeNumbers(extras).Parse) { Escapes = EscapeSyntax.Hexadecimal };

    private static Readtable R6RSTable()
    {
        SchemeTable r6rs = new SchemeTable(Tokens(NumberExtras.MantissaWidth))
            .Brackets("[]", DotSyntax.Tail)
            .Characters(R6RSNames)
            .SyntaxAbbreviations()
            .Word("vu8", SchemeMacros.ByteVector);
        r6rs.Table.SetSyntax(SyntaxType.Constituent, '|');

        // R6RS 4.2.1: # is a delimiter, and NEL and LS end lines too.
        r6rs.Table.SetMacroCharacter('#', r6rs.Table.GetMacroCharacter('#')!);
        r6rs.Table.SetMacroCharacter(';', SchemeMacros.CommentToUnicodeLineEnd);
        r6rs.Table.SetMacroCharacter('"', (reader, quote) =>
            new LispString(
                StandardMacros.ReadString(reader, quote, SchemeMacros.StringEscape, text =>
                    text.Replace('\u0085', '\n').Replace('\u2028', '\n')
                )
            )
        );
        return r6rs.Freeze();
    }

    private static SchemeTable R7RSTable() =>
        new SchemeTable(Tokens(NumberExtras.None))
            .Characters(AllNames)
            .DatumLabels()
            .Word("u8", SchemeMacros.ByteVector);
}
