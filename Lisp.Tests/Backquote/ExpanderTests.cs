namespace Lisp.Tests;

internal sealed class ExpanderTests
{
    [TestCase("`((,a b) ,c ,@d)", "(append (list (append (list a) (list 'b) 'nil)) (list c) d 'nil)")]
    [TestCase("`()", "'nil")]
    [TestCase("`(1 . #(a))", "(append (list '1) '#(a))")]
    [TestCase("`#()", "(apply #'vector 'nil)")]
    [TestCase("`(a ,.b ,@c)", "(append (list 'a) (nconc b (append c 'nil)))")]
    [TestCase("`(,.a)", "(nconc a 'nil)")]
    public void The_canonical_style_is_the_formal_rules(string template, string expansion) =>
        Expand(template, style: ExpansionStyle.Canonical).ShouldBe(expansion);

    [TestCase("`(a ,@b)", "(cons 'a b)")]
    [TestCase("`(,a b c)", "(cons a '(b c))")]
    [TestCase("`(,@x a ,@y b)", "(append x (cons 'a (append y '(b))))")]
    [TestCase("`(1 \"s\" :k t nil ,x)", "(list 1 \"s\" :k t nil x)")]
    [TestCase("`(,x ,1 ,'a ,@'(b) ,@nil)", "(cons x '(1 a b))")]
    [TestCase("`(a ,@(list b c))", "(cons 'a (list b c))")]
    [TestCase("`#(,a b)", "(vector a 'b)")]
    [TestCase("`#(a ,@b c)", "(apply #'vector 'a (append b '(c)))")]
    [TestCase("`(a unquote b)", "'(a unquote b)")]
    [TestCase("`(a ,(f `(b ,c)))", "(list 'a (f (list 'b c)))")]
    public void The_simplified_style_makes_the_fewest_conses(string template, string expansion) =>
        Expand(template).ShouldBe(expansion);

    [TestCase("`(,@a ,.b ,@c ,.d ,.e f)", "(append a (nconc b (append c (nconc d e '(f)))))")]
    [TestCase("`(,.'(a) ,b)", "(append '(a) (list b))")]
    [TestCase("`(,.`(,a b) c)", "(append (cons a '(b)) '(c))")]
    public void Nconc_gets_its_own_operand_only_and_never_a_literal(string template, string expansion)
    {
        Expand(template).ShouldBe(expansion);
        Reprint(template, Customized(table => Expander.CommonLisp.InstallIn(table))).ShouldBe(Reprint(expansion));
        Show((Expander.CommonLisp with { UseNconc = false }).Expand(Parse(template)))
            .ShouldBe(Expand(template.Replace(",.", ",@", StringComparison.Ordinal)));
    }

    [TestCase("``(,,@x a)", "(list* p q '(a))")]
    [TestCase("``(a ,@,@x)", "(cons 'a (append p q))")]
    [TestCase("``(a . ,,@x)", "(cons 'a (append p q))")]
    [TestCase("``(,@,@x)", "(append p q)")]
    [TestCase("``(,.,@x)", "(nconc p q)")]
    [TestCase("``(,.a . ,,@x)", "(nconc a (append p q))")]
    [TestCase("``,,@x", "(append p q)")]
    public void What_an_outer_splice_fills_may_be_any_number_of_forms(string template, string once) =>
        Show(Template.Parse(template).Fill(("x", Parse("(p q)")))).ShouldBe(once);

    [TestCase("r5rs", "`(a ,b ,@c)", "(cons 'a (cons b c))")]
    [TestCase("r6rs", "`(a ,b ,@c)", "(cons* 'a b c)")]
    [TestCase("r7rs", "`(a `(b ,c ,,d))", "(list 'a (list 'quasiquote (list 'b ',c (list 'unquote d))))")]
    [TestCase("r7rs", "`(#(a unquote x) 'unquote)", "'(#(a unquote x) 'unquote)")]
    [TestCase("r6rs", "`((unquote a b) (unquote-splicing) (unquote-splicing c d))", "(cons* a b (append c d))")]
    [TestCase("racket", "`(,1 2 3)", "(cons 1 '(2 3))")]
    [TestCase(
        "racket",
        "`(#:k #&,a #s(p ,b ,@c) #hasheq((,k . ,v)))",
        "(list '#:k (box a) (apply make-prefab-struct 'p b c) (hasheq ',k v))"
    )]
    [TestCase("gauche", "`(:k ,x ,1 ,'a)", "(list* :k x '(1 a))")]
    public void Each_dialect_uses_its_own_rules_and_constructors(string dialect, string template, string expansion) =>
        Expand(template, dialect).ShouldBe(expansion);

    [Test]
    public void Rackets_last_splice_is_the_tail_in_the_canonical_style_too() =>
        Expand("`(0 ,@1)", "racket", ExpansionStyle.Canonical).ShouldBe("(append (list '0) 1)");

    [TestCase("r5rs", "`,@a", "LK0202")]
    [TestCase("r7rs", "`(a `(b . ,@c))", "LK0203")]
    [TestCase("r7rs", "`((unquote a b))", "LK0205")]
    [TestCase("r6rs", "`(a unquote b c)", "LK0205")]
    [TestCase("racket", "``((unquote))", "LK0205")]
    [TestCase("racket", "`#&,@a", "LK0202")]
    [TestCase("cl", "`(#1=,@a . #1#)", "LK0203")]
    public void A_malformed_template_is_an_error(string dialect, string template, string code) =>
        ErrorOf(() => Expand(template, dialect)).Code.ShouldBe(code);

    [Test]
    public void The_host_says_what_is_constant_or_rebound_and_supplies_constructors()
    {
        var gauche = new Expander(Dialect.Gauche)
        {
            GetConstantValue = operand => operand is LispSymbol("x") ? (Datum)3 : null,
        };
        Show(gauche.Expand(Parse("`(,x ,(+ x 1))", "gauche")), "gauche").ShouldBe("'(3 4)");
        Show((gauche with { IsRebound = name => name.Name == "+" }).Expand(Parse("`(,(+ x 1) ,x)", "gauche")), "gauche")
            .ShouldBe("(cons (+ x 1) '(3))");
        Show((gauche with { IsRebound = name => name.Name == "unquote" }).Expand(Parse("`(,y)", "gauche")), "gauche")
            .ShouldBe("'(,y)");
        Show(
                (
                    gauche with
                    {
                        Constructors = gauche.Constructors.Map(name => new HostObject(((LispSymbol)name).Name)),
                    }
                ).Expand(Parse("`(,y ,@z)", "gauche")),
                "gauche"
            )
            .ShouldBe("(#<cons> y z)");
    }

    [TestCase("cl", "(f `(a ,b) '`c #(`d) #.`e . `(,g))", "(f (list 'a b) ''c #('d) #.'e list g)")]
    [TestCase("cl", "(f '#1=(a . #1#) `(,b))", "(f '#1=(a . #1#) (list b))")]
    [TestCase("r7rs", "(f `(a ,(g `(,b))) '`(,c))", "(f (list 'a (g (list b))) '`(,c))")]
    public void Every_backquote_of_a_form_is_expanded_and_the_input_is_unchanged(
        string dialect,
        string text,
        string expanded
    )
    {
        Datum form = Parse(text, dialect);
        Show(new Expander(DialectNamed(dialect)).ExpandAll(form), dialect).ShouldBe(expanded);
        form.ShouldEqual(Parse(text, dialect));
    }

    [TestCase("described", "(f list `(a ~x) '`(b ~y))", "its expansion would use list, which may be rebound here")]
    [TestCase("r7rs", "(lambda (list) `(a ,x) '`(b ,y))", "its expansion would use list, which may be rebound here")]
    [TestCase("elisp", "(unheard-of `(a ,x))", "unheard-of is not known to evaluate it")]
    public void A_caller_learns_what_was_left_and_why(string name, string text, string reason)
    {
        Dialect dialect = Dialect.Find(name) ?? ArrayLisps.Levels;
        var expander = new Expander(dialect);
        Datum form = LispReader.Parse(text, dialect);
        expander.ExpandAll(form, out IReadOnlyList<Diagnostic> left).ShouldBeSameAs(form);
        left.Single().Message.ShouldEndWith(reason);
        expander.Expand(left.Single().Subject!).ToString(dialect).ShouldBe("(list 'a x)");
    }

    [Test]
    public void Constructors_that_are_no_names_cannot_be_rebound()
    {
        Dialect dialect = ArrayLisps.Levels;
        var expander = new Expander(dialect)
        {
            Constructors = dialect.Constructors.Map(name => Datum.List(dialect.Intern("core"), name)),
        };
        Datum expanded = expander.ExpandAll(
            LispReader.Parse("(f list `(a ~x))", dialect),
            out IReadOnlyList<Diagnostic> left
        );
        expanded.ToString(dialect).ShouldBe("(f list ((core list) 'a x))");
        left.ShouldBeEmpty();
    }

    [Test]
    public void A_constant_tail_is_the_templates_own()
    {
        var form = (Backquoted)Parse("`(,a b (c))");
        Expander.CommonLisp.Expand(form).Elements()[2].Elements()[1].ShouldBeSameAs(((Cons)form.Template).Cdr);
    }

    [Test]
    public void Misuse_is_refused()
    {
        Should.Throw<ArgumentException>(() => Expand("(a b)"));
        ErrorOf(() => Expander.CommonLisp.ExpandAll(Datum.List(new Comma(1)))).Code.ShouldBe("LK0201");
        Should.Throw<InvalidOperationException>(() =>
            new Expander(Dialect.R7RS).InstallIn(Dialect.R7RS.Readtable.Copy())
        );
    }

    private static string Expand(
        string template,
        string dialect = "cl",
        ExpansionStyle style = ExpansionStyle.Simplified
    ) => Show(new Expander(DialectNamed(dialect)).Expand(Parse(template, dialect), style), dialect);
}
