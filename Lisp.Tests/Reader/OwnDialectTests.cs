namespace Lisp.Tests;

/// <summary>Dialects that a user describes, and what is printed under a changed readtable.</summary>
internal sealed class OwnDialectTests
{
    private static readonly Dialect Mine = Describe(null);
    private static readonly Dialect WithLevels = Describe(
        new(LispSymbol.Intern("build"), LispSymbol.Intern("put"), LispSymbol.Intern("spread"))
    );

    [TestCase("<foo [1 ?a ?space] {k $a\\tb\\$$} yes>")]
    [TestCase("<'a %<b !c !!d> <a . b> <> odd? #{x}>")]
    [TestCase("%<! !a>", "%<! !a>", true)]
    [TestCase("<a // b\n /* c /* d */ */ -- <e> / f/g>", "<a / f/g>")]
    public void One_declaration_reads_and_prints(string text, string? printed = null, bool countsLevels = false) =>
        Reprint(text, countsLevels ? WithLevels : Mine).ShouldBe(printed ?? text);

    [TestCase("#*101")]
    [TestCase("|a b|")]
    [TestCase("#:g")]
    [TestCase("#1=(1 . #1#)")]
    [TestCase("#c(1 2)")]
    [TestCase("`(,.1)")]
    public void A_datum_that_a_dialect_has_no_notation_for_is_refused(string text) =>
        ErrorOf(() =>
            Parse(text).ToString(DialectBuilder.Empty("bare").List("(", ")").Numbers(Dialect.CommonLisp).Build())
        )
            .Code.ShouldBe("LK0016");

    [TestCase('\'', "('a #'b)", "((QUOTE A) #'B)")]
    [TestCase('#', "('a #'b #1=(c) #1#)", "('A (FUNCTION B) (C) (C))")]
    [TestCase('#', "#(a)", null)]
    [TestCase('"', "(\"a\")", null)]
    [TestCase('1', "(a 12)", null)]
    [TestCase('.', "(a . b)", null)]
    public void A_character_that_is_taken_is_not_written(char taken, string text, string? printed)
    {
        Dialect dialect = Customized(table => table.SetMacroCharacter(taken, (_, _) => 0)).DialectInForce;
        if (printed is null)
            ErrorOf(() => Parse(text).ToString(dialect)).Code.ShouldBe("LK0016");
        else
            Parse(text).ToString(dialect).ShouldBe(printed);
    }

    [Test]
    public void A_handler_that_only_wraps_the_standard_one_changes_nothing() =>
        Parse("(a (b . \"c\"))")
            .ToString(
                Customized(table =>
                    table.SetMacroCharacter('(', (reader, open) =>
                        Readtable.CommonLisp.GetMacroCharacter('(')!(reader, open)
                    )
                ).DialectInForce
            )
            .ShouldBe("(A (B . \"c\"))");

    [TestCase(
        "cl",
        "(a |b c| :k p::q #:g 12 -1/2 1.5 1d9 #c(1 2) \"s\\\"\" #\\a #\\Space #(x) #*10 'a #'f `(,a ,@b) (a . b)"
            + " #2a((1)) #p\"x\" #1=(#1#) nil)"
    )]
    [TestCase(
        "r7rs",
        "(a |b c| 12 -1/2 1.5 +i \"s\\n\" #\\a #\\space #(x) #u8(1) #t 'a `(,a ,@b . ,c) (a . b) #0=(#0#) ())"
    )]
    [TestCase("racket", "(a |b c| #:k #&1 #s(p 1) #hash((k . 1)) #\"b\" #rx\"x\" #'a `(,a))")]
    [TestCase("elisp", "(a b\\ c :k #:g ## 12 1.5 1.0e+INF \"s\\n\" [x] #s(r 1) 'a #'f `(,a ,@b . ,c) #1=(#1#) nil)")]
    public void Whatever_prints_under_a_random_readtable_reads_back_equal(string dialect, string samples)
    {
        const string Characters = "#'\"`,@.()[]|\\;: aAbexXtcNL12-+/=*!\n";
        var random = new Random(5);
        Datum[] data = Parse(samples, dialect).AsList()!;
        int printed = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            var changes = new List<string>();
            ReaderOptions options = Customized(
                table => changes.AddRange(Enumerable.Range(0, random.Next(1, 4)).Select(_ => Change(table))),
                dialect
            );
            foreach (Datum datum in data.Append(Datum.List(random.GetItems(data, 3))))
            {
                string text;
                try
                {
                    text = LispPrinter.Print(
                        datum,
                        new() { Dialect = options.DialectInForce, Width = trial % 2 == 0 ? null : 8 }
                    );
                }
                catch (LispException refusal) when (refusal.Diagnostic.Code == DiagnosticCodes.Unprintable)
                {
                    continue;
                }

                string context = $"{text} after {string.Join(", ", changes)}";
                Should.NotThrow(() => LispReader.Parse(text, options), context).ShouldEqual(datum, context);
                printed++;
            }
        }

        printed.ShouldBeGreaterThan(200 * data.Length);

        string Change(Readtable table)
        {
            char target = Pick();
            char model = Pick();
            int kind = random.Next(8);
            if (kind < 3)
                table.SetSyntaxFromChar(target, model, DialectNamed(dialect).Readtable);
            else if (kind < 6)
                table.SetMacroCharacter(target, (_, _) => 7, nonTerminating: kind == 5);
            else if (kind == 6)
                table.Case = (ReadtableCase)random.Next(4);
            else if (
                !char.IsDigit(target)
                && table.GetMacroCharacter('#') == DialectNamed(dialect).Readtable.GetMacroCharacter('#')
            )
                table.SetDispatchMacroCharacter('#', target, (_, _, _) => 7);
            return $"{kind} {target} {model} {table.Case}";
        }

        char Pick() => Characters[random.Next(Characters.Length)];
    }

    [Test]
    public void Every_tool_works_for_a_dialect_of_ones_own([Values] bool countsLevels)
    {
        const string Text = "%<f [!x] {k !!ys}>";
        Dialect dialect = countsLevels ? WithLevels : Mine;
        Datum value = LispReader.Parse("<f [1] {k 2}>", dialect);
        LispSource
            .Expand($"<g {Text}> // c", dialect)
            .Text.ShouldBe("<g <list 'f <vector x> <apply table 'k ys>>> // c");
        Template.Parse(Text, dialect).Fill(("x", 1), ("ys", Datum.List(2))).ShouldEqual(value);
        Pattern.Parse(Text, dialect).Match(value)!["ys"].ShouldEqual(Datum.List(2));
        var explainer = new Explainer(dialect)
        {
            Values = new Dictionary<string, string> { ["x"] = "1", ["ys"] = "<2>" },
        };
        Explanation explanation = explainer.ExplainAll(Text).Single();
        explanation.Results.Single().ShouldEqual(value);
        new Handout(explanation).ToText().ShouldContain("<append <list x> '<>>");
    }

    [Test]
    public void Any_character_can_be_the_backquote_of_a_source_file([Values("@", "#", ";", "|", "^")] string mark) =>
        LispSource
            .Expand(
                $"[run {mark}[s $n]]",
                DialectBuilder.Empty("any").List("[", "]").Backquote(mark, "$", "$*").Build()
            )
            .Text.ShouldBe("[run [list [quote s] n]]");

    [Test]
    public void A_comment_of_Emacs_Lisp_ends_with_any_line_end([Values("\n", "\r\n", "\r")] string end) =>
        Show(Parse($"(a ; b{end} c)", "elisp"), "elisp").ShouldBe("(a c)");

    [Test]
    public void A_table_that_keeps_case_can_be_explained() =>
        new Explainer(Customized(table => table.Case = ReadtableCase.Preserve))
        {
            Values = new Dictionary<string, string> { ["x"] = "(1)" },
        }
            .ExplainAll("`(a ,x #(,@x) ,@x)")
            .Single()
            .Results.Single()
            .ToString()
            .ShouldBe("(|a| #1=(1) #(1) . #1#)");

    [Test]
    public void Each_backquote_has_its_own_say_about_symbols()
    {
        int backquotes = 0;
        Func<LispSymbol, Datum> Start()
        {
            int number = ++backquotes;
            return symbol => LispSymbol.Intern($"{symbol.Name}{number}");
        }

        Dialect dialect = Mine with { Quasiquote = Mine.Quasiquote with { ReplaceSymbols = Start } };
        new Expander(dialect)
            .ExpandAll(LispReader.Parse("<%<a [a] !x . a> %a>", dialect))
            .ToString(dialect)
            .ShouldBe("<<cons 'a1 <cons '[a1] <cons x 'a1>>> 'a2>");
    }

    [TestCase("(?a ?\\C-\\M-x ?\\N{SNOWMAN} ? \t?\\()", "(97 134217752 9731 32 40)")]
    [TestCase("(\"a\\\n\\x41\\ 1\" \"\\377\" \"\r\")", "(\"aA1\" \"\\377\" \"\\r\")")]
    [TestCase(
        "(1. +1 1.e3 .5 1e 1+ \\1 -1.0e+INF 0.0e+NaN #x1F #24r1k)",
        "(1 1 1000.0 0.5 1e 1+ \\1 -1.0e+INF 0.0e+NaN 31 44)"
    )]
    [TestCase("(() NIL a|b a?b \\?a a#'b ## #:g : (\\` x))", "(nil NIL a\\|b a?b \\?a a #'b ## #:g : `x)")]
    [TestCase("(#s(r 1) #&3\"\\5\" #[1 2] #(\"a\" 0 1 (k v)) #1=(a . #1#))", null)]
    public void Emacs_Lisp_reads_and_prints(string text, string? printed) =>
        Reprint(text, "elisp").ShouldBe(printed ?? text);

    private static Dialect Describe(MarkNames? names) =>
        DialectBuilder
            .Empty("mine")
            .List("<", ">")
            .Vector("[", "]")
            .Container("{", "}", "table")
            .Container("#{", "}", "set")
            .Prefix("'", "quote")
            .Backquote("%", "!", "!!", names)
            .Strings('$', ('t', '\t'))
            .Characters("?", ("space", ' '))
            .Constant("yes", LispBoolean.True)
            .LineComment("//")
            .BlockComment("/*", "*/")
            .FormComment("--")
            .Build();
}
