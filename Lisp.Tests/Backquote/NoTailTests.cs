namespace Lisp.Tests;

/// <summary>What follows for backquote where a dot is a name, so that no list has a tail.</summary>
internal sealed class NoTailTests
{
    private static readonly Dialect Lisp = ArrayLisps.Levels;

    private static readonly Dictionary<string, string> Values = new() { ["b"] = "7", ["v"] = "[1 2]" };

    [TestCase("`(0 unquote 1)", "'(0 unquote 1)", "(0 unquote 1)")]
    [TestCase("`(0 splice-unquote ())", "'(0 splice-unquote ())", "(0 splice-unquote ())")]
    [TestCase("`(a quasiquote ~b)", "(list 'a 'quasiquote b)", "(a quasiquote 7)")]
    [TestCase("`(~@v)", "(append v '())", "(1 2)")]
    [TestCase("`(1 . ~@v)", "(append (list 1 '.) v '())", "(1 . 1 2)")]
    [TestCase("`(~b c (d))", "(list b 'c '(d))", "(7 c (d))")]
    [TestCase("`(a ~b ~@v c ~@v d)", "(append (list 'a b) v (list 'c) v '(d))", "(a 7 1 2 c 1 2 d)")]
    [TestCase("`[a ~@v]", "(apply vector 'a (append v '()))", "[a 1 2]")]
    public void Every_tool_gives_the_same_list(string template, string expansion, string value)
    {
        LispSource.Expand(template, Lisp).Text.ShouldBe(expansion);
        Template.Parse(template, Lisp).Fill(hole => Read(Values[hole.Name!])).ToString(Lisp).ShouldBe(value);
        Pattern
            .Parse(template.Replace("c ~@v", "c 1 2", StringComparison.Ordinal), Lisp)
            .Match(Read(value))
            .ShouldNotBeNull();

        Explanation explanation = new Explainer(Lisp) { Values = Values }
            .ExplainAll(template)
            .Single();
        explanation.Simplified.ToString(Lisp).ShouldBe(expansion);
        explanation.Results.Single().ToString(Lisp).ShouldBe(value);
    }

    [Test]
    public void The_rules_that_need_a_tail_are_off_in_a_derived_dialect([Values("cl", "racket")] string model)
    {
        ReaderOptions options = Customized(table => table.Tokens = table.Tokens with { DotIsSymbol = true }, model);
        Show(new Expander(options.DialectInForce).Expand(Parse("`(a ,b ,@c)", model)), model)
            .ShouldBe($"(append (list 'a b) c '{Show(LispSymbol.Nil, model)})");
    }

    [Test]
    public void A_spliced_list_is_copied_even_at_the_end()
    {
        Datum list = Read("(1 2)");
        Template.Parse("(~@v)", Lisp).Fill(("v", list)).ShouldNotBeSameAs(list);
        ErrorOf(() => Template.Parse("(~@v)", Lisp).Fill(("v", 3))).Code.ShouldBe("LK0702");
    }

    [Test]
    public void Emacs_Lisp_splices_any_sequence_that_is_not_last() =>
        Show(Template.Parse("(,@v ,@s z)", In("elisp")).Fill(("v", Parse("[1]", "elisp")), ("s", "a")), "elisp")
            .ShouldBe("(1 97 z)");

    private static Datum Read(string text) => LispReader.Parse(text, Lisp);
}
