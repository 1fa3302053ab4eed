namespace Lisp.Tests;

/// <summary>Here <c>@[ ]</c> is copied, <c>#{ }</c> is quoted, and <c>{ }</c> holds pairs.</summary>
internal sealed class ContainerOptionTests
{
    private static readonly Dialect Lisp = ArrayLisps.Levels;

    [TestCase("`(f @[])", "(list 'f (array))")]
    [TestCase("`(f (g [@[a]]) (h))", "(list 'f (list 'g (vector (array 'a))) '(h))")]
    [TestCase("`(f {k v})", "'(f {k v})")]
    [TestCase("`(f #{k ~v} ~w)", "(list 'f '#{k ~v} w)")]
    public void A_template_copies_or_quotes_a_container_as_it_says(string template, string expansion)
    {
        new Expander(Lisp).Expand(LispReader.Parse(template, Lisp)).ToString(Lisp).ShouldBe(expansion);
        LispSource.Expand(template, Lisp).Text.ShouldBe(expansion);
    }

    [Test]
    public void A_copied_container_is_new_each_time_even_after_a_dot()
    {
        Dialect dotted = DialectBuilder
            .From(Dialect.CommonLisp, "arrays")
            .Container("[", "]", "ARRAY", ContainerOptions.IsCopied)
            .Build();
        var template = Template.Parse("(f . #([]))", dotted);
        template.Fill().Parts[1].Parts[0].ShouldNotBeSameAs(template.Fill().Parts[1].Parts[0]);
    }

    [TestCase("{a}", "LK0404 1:1")]
    [TestCase("(x {a 1 b})", "LK0404 1:4")]
    [TestCase("`(a #{~b})", "LK0204 1:7")]
    public void What_a_container_cannot_hold_is_an_error(string text, string error) =>
        ErrorOf(() => LispReader.Parse(text, ArrayLisps.Nodes)).Brief().ShouldBe(error);

    [Test]
    public void A_splice_cannot_leave_a_key_alone()
    {
        var template = Template.Parse("{k ~@v}", Lisp);
        template.Fill(("v", Datum.List(1))).ToString(Lisp).ShouldBe("{k 1}");
        ErrorOf(() => template.Fill(("v", Datum.List(1, 2)))).Brief().ShouldBe("LK0404 1:4");
    }

    [Test]
    public void No_container_is_both_copied_and_quoted() =>
        Should.Throw<ArgumentException>(() =>
            DialectBuilder.Empty("x").Container("{", "}", "f", ContainerOptions.IsCopied | ContainerOptions.IsQuoted)
        );
}
