namespace Lisp.Tests;

/// <summary>Input that is made to exhaust the stack, the memory or the time. It all runs on a 256 KB stack.</summary>
internal sealed class LimitTests
{
    [TestCase("cl", "(", ")")]
    [TestCase("cl", "'", "")]
    [TestCase("cl", "`", "")]
    [TestCase("cl", "#(", ")")]
    [TestCase("cl", "#+yes ", "")]
    [TestCase("cl", "(a . ", ")")]
    [TestCase("r7rs", "#;", " a")]
    [TestCase("racket", "#hash((k . ", "))")]
    public void A_thousand_levels_read_and_a_million_are_an_error(string dialect, string open, string close)
    {
        string Nested(int depth) => $"{Repeat(open, depth)}a{Repeat(close, depth)}";
        Datum deep = OnSmallStack(() => Parse(Nested(1000), dialect));
        OnSmallStack(() => Parse(deep.ToString(DialectNamed(dialect)), dialect)).ShouldEqual(deep);
        ErrorOf(() => OnSmallStack(() => Parse(Nested(1_000_000), dialect))).Code.ShouldBe("LK0010");
        OnSmallStack(() => LispSource.Check(Nested(1_000_000), In(dialect))).Single().Code.ShouldBe("LK0010");
    }

    [TestCase("cl", "#999999999(a)", "LK0012")]
    [TestCase("cl", "#999999999*1", "LK0012")]
    [TestCase("cl", "(#900000(a) #900000(a))", "LK0012")]
    [TestCase("cl", "#99999999A()", "LK0403")]
    [TestCase("cl", "#2a#9000(#9000(a))", "LK0012")]
    [TestCase("cl", "#+#1=(or #1#) a", "LK0407")]
    [TestCase("cl", "1e999999999", "LK0305")]
    [TestCase("r7rs", "#e1e999999999", "LK0011")]
    [TestCase("racket", "#999999999(a)", "LK0012")]
    public void A_few_characters_cannot_claim_much_memory(string dialect, string text, string code)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        ErrorOf(() => Parse(text, dialect)).Code.ShouldBe(code);
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(50_000_000);
    }

    [Test]
    public void A_number_of_ten_million_digits_is_an_error(
        [Values("cl", "racket")] string dialect,
        [Values("", "#x", "1/", "0.")] string prefix
    ) => ErrorOf(() => Parse(prefix + new string('7', 10_000_000), dialect)).Code.ShouldBe("LK0011");

    [Test]
    public void A_huge_inexact_exponent_is_just_infinite_or_zero() =>
        Reprint("1e999999999 #i1e-99999999999999999999 #x1s99999999", "racket").ShouldBe("+inf.0 0.0 +inf.0");

    [TestCase("cl", "`#1=(a . #1#)")]
    [TestCase("cl", "`#1=(,a #1#)")]
    [TestCase("cl", "#1=`(a ,#1#)")]
    [TestCase("r7rs", "`#0=#(,a #0#)")]
    public void A_circular_template_is_an_error(string dialect, string text)
    {
        ErrorOf(() => OnSmallStack(() => new Expander(DialectNamed(dialect)).ExpandAll(Parse(text, dialect))))
            .Code.ShouldBe("LK0206");
        ErrorOf(() => OnSmallStack(() => Template.Parse(text, In(dialect)))).Code.ShouldBe("LK0206");
    }

    [Test]
    public void Labels_that_double_at_each_level_read_print_and_compare_but_do_not_expand()
    {
        string text = $"(#1=(a) {string.Concat(Enumerable.Range(2, 80).Select(i => $"#{i}=(#{i - 1}# #{i - 1}#) "))})";
        Datum bomb = Parse(text);
        Parse(LispPrinter.Print(bomb, new PrinterOptions { Sharing = Sharing.WhenNeeded })).ShouldEqual(bomb);
        DatumComparer.Equal.GetHashCode(Parse(text)).ShouldBe(DatumComparer.Equal.GetHashCode(bomb));
        Expander.CommonLisp.ExpandAll(bomb).ShouldBeSameAs(bomb);
        ErrorOf(() => Expander.CommonLisp.Expand(new Backquoted(bomb))).Code.ShouldBe("LK0207");
        LispSource
            .Expand($"`{text[..text.IndexOf("#20=", StringComparison.Ordinal)]})")
            .Diagnostics.Brief()
            .ShouldBe("LK0207 1:1");
    }

    [Test]
    public void Dozens_of_backquotes_are_too_much_for_the_canonical_style_only()
    {
        Datum nest = Parse($"{Repeat("`", 40)}(a {Repeat(",", 40)}b)");
        ErrorOf(() => OnSmallStack(() => Expander.CommonLisp.Expand(nest, ExpansionStyle.Canonical)))
            .Code.ShouldBe("LK0207");
        OnSmallStack(() => Expander.CommonLisp.Expand(nest)).Elements()[^1].ToString().ShouldBe("B");
    }

    [TestCase("cl", "(", ")")]
    [TestCase("cl", "#(", ")")]
    [TestCase("r7rs", "(", " b)")]
    [TestCase("racket", "#&", "")]
    public void A_deep_template_expands_fills_matches_and_evaluates(string dialect, string open, string close)
    {
        string text = $"`{Repeat(open, 3000)},a1{Repeat(close, 3000)}";
        Datum expected = Parse($"{Repeat(open, 3000)}p{Repeat(close, 3000)}", dialect);
        OnSmallStack(() => Template.Parse(text, In(dialect)).Fill(("a1", Parse("p", dialect)))).ShouldEqual(expected);
        OnSmallStack(() => Pattern.Parse(text, In(dialect)).Match(expected))!["a1"].ShouldBe(Parse("p", dialect));
        OnSmallStack(() =>
                Cases
                    .EvaluatorWithVariables(dialect)
                    .Evaluate(Parse(LispSource.Expand(text, In(dialect)).Text, dialect))
            )
            .ShouldEqual(expected);
    }

    [Test]
    public void Data_of_any_depth_prints_compares_and_hashes()
    {
        static Datum Deep() =>
            Enumerable
                .Range(0, 100_000)
                .Aggregate((Datum)1, (inner, i) => i % 2 == 0 ? Datum.List(inner, 2) : new LispVector(inner));
        OnSmallStack(() => LispPrinter.Print(Deep(), new PrinterOptions { Width = 80 }).Count('(')).ShouldBe(100_000);
        OnSmallStack(() => new HashSet<Datum>([Deep(), Deep()], DatumComparer.Equal).Count).ShouldBe(1);
        var endless = new List<object>();
        endless.Add(endless);
        ErrorOf(() => OnSmallStack(() => Dialect.CommonLisp.ToDatum(endless))).Code.ShouldBe("LK0015");
    }

    [TestCase("cl", "a ,a1 ,@la1 ,.(list 1) ")]
    [TestCase("r5rs", "a ,a1 ,a1 b ")]
    public void A_flat_template_longer_than_any_limit_on_depth_gives_code_that_can_be_read_back(
        string dialect,
        string four
    )
    {
        Datum template = Parse($"`({Repeat(four, 15_000)},@la0)", dialect);
        Datum code = OnSmallStack(() =>
            Parse(new Expander(DialectNamed(dialect)).Expand(template).ToString(DialectNamed(dialect)), dialect)
        );
        var evaluator = new Evaluator(DialectNamed(dialect)) { MaxSteps = int.MaxValue };
        foreach (string name in (string[])["a1", "la0", "la1"])
            evaluator.Define(evaluator.Dialect.Intern(name), Parse(Cases.Variables[name], dialect));
        code.AsList()![0].ToString(evaluator.Dialect).ShouldBe("append", StringCompareShould.IgnoreCase);
        OnSmallStack(() => evaluator.Evaluate(code)).Elements().Count.ShouldBe(60_000);
    }

    [Test]
    public void Frozen_tables_expanders_and_templates_are_shared_between_threads()
    {
        Template template = Template.Parse("`(a ,x #(,@y))");
        ReaderOptions options = In("cl") with { Symbols = new SymbolTable() };
        string text = $"`({string.Concat(Enumerable.Range(0, 3000).Select(i => $"s{i} :k{i} p{i % 50}:n{i} "))},x)";
        Datum[] results =
        [
            .. Enumerable
                .Range(0, 32)
                .AsParallel()
                .WithDegreeOfParallelism(8)
                .Select(i =>
                {
                    Datum expansion = Expander.CommonLisp.Expand(LispReader.Parse(text, options));
                    template.Fill(("x", i), ("y", Datum.List(i))).ToString().ShouldBe($"(A {i} #({i}))");
                    Template.Build($"(b {i})").ToString().ShouldBe($"(B {i})");
                    return Datum.List(expansion, expansion.ToString());
                }),
        ];
        results.Distinct(DatumComparer.Equal).Count().ShouldBe(1);
    }
}
