namespace Lisp.Tests;

/// <summary>A Lisp in which <c>@x</c> is <c>(splice x)</c>, which splices only as the operand of a comma.</summary>
internal sealed class SpliceInsideCommaTests
{
    private static readonly Dialect Lisp = ArrayLisps.SpliceInside;

    [Test]
    public void One_dialect_reads_and_prints_it()
    {
        Datum form = LispReader.Parse("(~@x @y)", Lisp);
        LispPrinter
            .Print(form, new() { Dialect = Lisp, Abbreviate = false })
            .ShouldBe("((unquote (splice x)) (splice y))");
        form.ToString(Lisp).ShouldBe("(~@x @y)");
    }

    [TestCase("`(a ~@xs ~(f @ys))", "(append (list 'a) xs (list (f @ys)))")]
    [TestCase("`(a (unquote (splice (g 1))))", "(append (list 'a) (g 1) '())")]
    [TestCase("`(a @b @~c)", "(list 'a '@b (list 'splice c))")]
    [TestCase("``(~@a ~@~b)", "(list 'quasiquote (list '~@a (list 'unquote (list 'splice b))))")]
    [TestCase("``(~~@b)", "(list 'quasiquote (list (append (list 'unquote) b '())))")]
    public void It_splices_only_under_a_comma_of_the_outermost_template(string template, string expansion)
    {
        new Expander(Lisp).Expand(LispReader.Parse(template, Lisp)).ToString(Lisp).ShouldBe(expansion);
        LispSource.Expand(template, Lisp).Text.ShouldBe(expansion);
    }

    [Test]
    public void It_fills_and_matches()
    {
        Template.Parse("(a ~@xs)", Lisp).Fill(("xs", Datum.List(1, 2))).ToString(Lisp).ShouldBe("(a 1 2)");
        Pattern.Parse("(1 ~@xs)", Lisp).Match(Datum.List(1, 2, 3))!["xs"].ToString(Lisp).ShouldBe("(2 3)");
    }

    [Test]
    public void It_needs_a_list_to_splice_into() =>
        LispSource.Check("`~@x", Lisp).Single().Message.ShouldStartWith("~@ has no list");
}
