using System.Globalization;

namespace Lisp.Tests;

internal sealed class CommonLispTests
{
    [TestCase("foo:bar foo::bar |f o|:|b r|", "FOO:BAR FOO::BAR |f o|:|b r|")]
    [TestCase("cl:nil common-lisp::nil keyword:a ::a cl:car", "NIL NIL :A :A CL:CAR")]
    [TestCase("1s0 1f0 1d0 1l0 1e0", "1.0s0 1.0 1.0d0 1.0l0 1.0")]
    [TestCase("1e7 9999999.0 0.001 0.0001 1d100", "1.0e7 9999999.0 0.001 1.0e-4 1.0d100")]
    [TestCase(@"#\Null #\Esc #\U+7 #\u41 #\No-break_space", @"#\Nul #\Escape #\U+0007 #\A #\U+00A0")]
    [TestCase("#s(point :x 1) #p\"a\" #.(f)", "#S(POINT :X 1) #P\"a\" #.(F)")]
    [TestCase("`(a ,b ,@c ,.d , @e , .f)", "`(A ,B ,@C ,.D , @E , .F)")]
    [TestCase("#99999999999999999999=(a . #99999999999999999999#)", "#1=(A . #1#)")]
    [TestCase("#+no #_x y #+(and no (version>= 8)) a b", "Y B")]
    [TestCase("#!/usr/bin/sbcl --script\na", "A")]
    [TestCase("µ ÿ ǅ", "µ Ÿ ǅ")]
    public void Data_reads_and_prints(string text, string printed) => Reprint(text).ShouldBe(printed);

    [TestCase("(a\n (b c)", "LK0101 1:1")]
    [TestCase("(a \"b\n c)", "LK0102 1:4")]
    [TestCase("a #| b", "LK0102 1:3")]
    [TestCase("a |b", "LK0102 1:3")]
    [TestCase("(a))", "LK0103 1:4")]
    [TestCase("`(a ,)", "LK0105 1:5")]
    [TestCase("(a . b c)", "LK0106 1:4")]
    [TestCase("(😀 ,a)", "LK0201 1:4")]
    [TestCase("`,@x", "LK0202 1:2")]
    [TestCase("`(a . ,@rest)", "LK0203 1:7")]
    [TestCase("`#2a((,a))", "LK0204 1:7")]
    [TestCase("`#s(p :x ,a)", "LK0204 1:10")]
    [TestCase("`#c(,a 1)", "LK0204 1:5")]
    [TestCase("a\u007Fb", "LK0301 1:2")]
    [TestCase("a:", "LK0303 1:1")]
    [TestCase("1e39", "LK0305 1:1")]
    [TestCase("1e-46", "LK0305 1:1")]
    [TestCase("1d-400", "LK0305 1:1")]
    [TestCase("#3'a", "LK0403 1:1")]
    [TestCase("#s(p :x)", "LK0404 1:1")]
    [TestCase("\r\n\r(#+(foo) a)", "LK0407 3:4")]
    public void An_error_has_a_code_and_a_place(string text, string error) =>
        ErrorOf(() => Reprint(text)).Brief().ShouldBe(error);

    [Test]
    public void An_error_shows_its_line_a_caret_and_help() =>
        ErrorOf(() => LispReader.Parse("\n  `(a . ,@rest)", new ReaderOptions { SourceName = "macros.lisp" }))
            .Render()
            .ShouldBe(
                """
                macros.lisp:2:9: error LK0203: ,@ cannot follow a dot
                    2 |   `(a . ,@rest)
                      |         ^^^^^^
                   help: write `(a ,@rest) to splice, or `(a . ,rest) to make it the tail
                """
            );

    [Test]
    public void Control_characters_never_reach_a_diagnostic_raw()
    {
        string text = ErrorOf(() =>
                LispReader.Parse("(\u202E #\\a\e[2J\a)", new ReaderOptions { SourceName = "\e]0;x" })
            )
            .Render();
        text.ShouldContain("<U+001B>[2J");
        text.ShouldContain("<U+202E>");
        text.ShouldNotContain(c => char.IsControl(c) && c != '\n');
    }

    [TestCase(16, "ff a/b 1e3 10. 1.5 fg", "255 10/11 483 10 1.5 FG")]
    [TestCase(2, "101 102 12.", "5 |102| 12")]
    public void The_read_base_applies_to_integers_and_ratios(int radix, string text, string printed) =>
        Reprint(text, In("cl") with { ReadBase = radix }).ShouldBe(printed);

    [Test]
    public void The_default_float_format_applies_where_there_is_no_marker() =>
        Reprint("0.1 1e300 1f0", In("cl") with { DefaultFloatFormat = FloatFormat.DoubleFloat })
            .ShouldBe("0.1d0 1.0d300 1.0");

    [Test]
    public void A_suppressed_read_skips_what_would_be_errors() =>
        Reprint("(a:b:c 1/0 #\\nosuch . . ,x) #.(f) \"s\"", In("cl") with { Suppress = true }).ShouldBe("NIL NIL NIL");

    [Test]
    public void Read_time_evaluation_is_refused_kept_or_given_to_the_host()
    {
        ErrorOf(() => LispReader.Parse("#.(+ 1 2)")).Code.ShouldBe("LK0405");
        Parse("#.(+ 1 2)").ShouldBeOfType<ReadTimeEval>();
        Reprint("(#.(+ 1 2) #+no #.(error))", In("cl") with { ReadEval = new Evaluator(Dialect.CommonLisp).Evaluate })
            .ShouldBe("(3)");
    }

    [Test]
    public void Labels_share_and_close_cycles_through_every_container()
    {
        Datum form = Parse("#1=(#2=#(#1# #2#) `#1# #s(p :x #1#) #0a#1#)");
        Datum[] parts = form.AsList()!;
        Datum[] inside =
        [
            ((LispVector)parts[0])[0],
            ((Backquoted)parts[1]).Template,
            ((LispStructure)parts[2]).Fields[1],
            ((LispArray)parts[3]).Items[0],
        ];
        inside.ShouldAllBe(part => ReferenceEquals(part, form));
        ((LispVector)parts[0])[1].ShouldBeSameAs(parts[0]);
    }

    [TestCase("tr-TR")]
    [TestCase("de-DE")]
    [TestCase("sv-SE")]
    public void No_culture_changes_a_result(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Show(Expander.CommonLisp.Expand(Parse("`(if ,i -1.5e-9 -3/4 #\\Linefeed -99999999999999999999 ı)")))
                .ShouldBe("(list* 'if i '(-1.5e-9 -3/4 #\\Newline -99999999999999999999 ı))");
            Reprint("(IF +INF.0 -1.5 #I1/2)", "r5rs").ShouldBe("(if +inf.0 -1.5 0.5)");
            Template.Build($"(list {-1.5} {-2.5m} {(Int128)(-3)})").ToString().ShouldBe("(LIST -1.5d0 -5/2 -3)");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
