namespace Lisp.Tests;

internal sealed class TemplateTests
{
    [TestCaseSource(typeof(Cases), nameof(Cases.Dialects))]
    public void Filling_gives_what_the_real_backquote_gave(string dialect)
    {
        Evaluator evaluator = Cases.EvaluatorWithVariables(dialect);
        foreach (Case recorded in Cases.Templates(dialect).Where(recorded => recorded.Evals == 1))
            Template
                .Parse(recorded.Input, In(dialect))
                .Fill(hole => evaluator.Evaluate(hole.Operand))
                .ShouldEqual(Parse(recorded.Value, dialect), recorded.Input);
    }

    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void Filling_equals_evaluating_and_match_then_fill_gives_it_back(string dialect)
    {
        Evaluator evaluator = Cases.EvaluatorWithVariables(dialect);
        int matched = 0;
        foreach ((string text, _) in new RandomTemplates(7, dialect).Take(1500))
        {
            Template template = Template.Parse(text, In(dialect));
            Datum filled = template.Fill(hole => evaluator.Evaluate(hole.Operand));
            if (dialect != "cl" || !text.StartsWith("``", StringComparison.Ordinal))
                filled.ShouldEqual(evaluator.Evaluate(Parse(text, dialect)), text);
            if (template.Holes.Count > 0 && TryPattern(text) is { } pattern)
            {
                template.Fill(pattern.Match(filled).ShouldNotBeNull(text)).ShouldEqual(filled, text);
                matched++;
            }
        }

        matched.ShouldBeGreaterThan(150);

        Pattern? TryPattern(string text)
        {
            try
            {
                return Pattern.Parse(text, In(dialect));
            }
            catch (LispException refusal) when (refusal.Diagnostic.Code is "LK0704" or "LK0705")
            {
                return null;
            }
        }
    }

    [Test]
    public void A_template_and_a_pattern_can_be_made_from_a_datum([Values("cl", "racket")] string dialect)
    {
        Datum[] rule = Parse("(`(swap ,a ,@rest) `(,@rest #(,a)))", dialect).AsList()!;
        var pattern = Pattern.From(rule[0], DialectNamed(dialect));
        var template = Template.From(rule[1], DialectNamed(dialect));
        Show(template.Fill(pattern.Match(Parse("(swap 1 2 3)", dialect))!), dialect).ShouldBe("(2 3 #(1))");
        template.ToString().ShouldBe("`(,@rest #(,a))", StringCompareShould.IgnoreCase);

        Diagnostic missing = ErrorOf(() => template.Fill(("a", 1)));
        Show(missing.Subject!, dialect).ShouldBe(",@rest");
        missing.Span.ShouldBeNull();
        ErrorOf(() => Pattern.From(Parse("`(,@a ,@b c)", dialect), DialectNamed(dialect))).Code.ShouldBe("LK0704");
    }

    [Test]
    public void Names_take_values_and_other_operands_go_to_the_callback_in_order()
    {
        Template template = Template.Parse("(,(f) ,Name ,1 #(,@items) ,'g)");
        template
            .Holes.Select(hole => $"{hole} {hole.Name} {hole.Mark} {hole.Span.Start}")
            .ShouldBe([
                ",(f)  Comma 1:2",
                ",Name name Comma 1:7",
                ",1  Comma 1:13",
                ",@items items CommaAt 1:18",
                ",'g  Comma 1:27",
            ]);
        int calls = 0;
        template
            .Fill(new Dictionary<string, Datum> { ["NAME"] = "n", ["items"] = Datum.List(8, 9) }, _ => ++calls)
            .ToString()
            .ShouldBe("(1 \"n\" 2 #(8 9) 3)");
        template.FillInOrder(1, 2, 3, LispSymbol.Nil, 4).ToString().ShouldBe("(1 2 3 #() 4)");
    }

    [Test]
    public void Letter_case_in_a_name_counts_where_the_readtable_says_so()
    {
        Template
            .Parse("(,a ,A)", Customized(table => table.Case = ReadtableCase.Preserve))
            .Fill(("A", 2), ("a", 1))
            .ToString()
            .ShouldBe("(1 2)");
        Pattern.Parse("(,Foo)").Match(Datum.List(1))!["FOO"].ShouldEqual(1);
    }

    [Test]
    public void Comma_at_copies_comma_dot_reuses_and_constants_are_shared()
    {
        Datum copied = Datum.List(1);
        Datum reused = Datum.List(2);
        Datum last = Datum.List(3);
        Template template = Template.Parse("`((k) ,@a ,.b x ,@c)");
        var result = (Cons)template.Fill(("a", copied), ("b", reused), ("c", last));
        (result.ToString(), copied.ToString(), reused.ToString()).ShouldBe(("((K) 1 2 X 3)", "(1)", "(2 X 3)"));
        ((Cons)((Cons)reused).Cdr).Cdr.ShouldBeSameAs(last);
        ((Cons)template.FillInOrder(LispSymbol.Nil, LispSymbol.Nil, LispSymbol.Nil)).Car.ShouldBeSameAs(result.Car);
    }

    [Test]
    public void Filling_allocates_only_the_conses_of_the_result()
    {
        Template template = Template.Parse("`(a (,x b) ,@y c d)");
        Datum x = 1;
        Datum y = Datum.List(1, 2);
        Allocated(() => template.Fill(("x", x), ("y", y))).ShouldBe(Allocated(() => Datum.List(x, x, x, x, x)));

        static long Allocated(Func<Datum> make)
        {
            make();
            long before = GC.GetAllocatedBytesForCurrentThread();
            GC.KeepAlive(make());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [TestCase("`(a\n ,missing)", "1", "2:2: error LK0701: no value was given for ,missing")]
    [TestCase("`(,@x a)", "(1 . 2)", "1:3: error LK0702: ,@x splices (1 . 2), which is no proper list")]
    [TestCase("`(a (,@x))", "5", "1:6: error LK0702: ,@x splices 5, which is no proper list")]
    [TestCase("`#(,.x)", "5", "1:4: error LK0702: ,.x splices 5, which is no proper list")]
    public void An_error_names_the_hole_and_its_place(string template, string x, string error) =>
        ErrorOf(() => Template.Parse(template).Fill(("x", Parse(x)))).ToString().ShouldBe(error);

    [Test]
    public void A_circular_splice_is_an_error_and_Rackets_last_splice_need_not_be_a_list()
    {
        ErrorOf(() => Template.Parse("`(,@x a)").FillInOrder(Parse("#1=(1 . #1#)"))).Code.ShouldBe("LK0702");
        Template.Parse("`(0 ,@x)", Dialect.Racket).FillInOrder(1).ToString().ShouldBe("(0 . 1)");
    }

    [Test]
    public void An_interpolated_value_is_data_and_never_source()
    {
        const string Attack = ") (launch";
        int[][] body =
        [
            [1],
            [2, 3],
        ];
        Template
            .Build(
                $"(if {Attack} (progn {body:@}) {true} {false} {'c'} {1.5f} {0.25m} {LispSymbol.Keyword("K")} . "
                    + $"{ulong.MaxValue})"
            )
            .ToString()
            .ShouldBe("(IF \") (launch\" (PROGN (1) (2 3)) T NIL #\\c 1.5 1/4 :K . 18446744073709551615)");
        Template
            .Build(Dialect.Racket, $"[{false} {body[1]} #hash(({"k"} . {1})) #s(p {body[1]:@})]")
            .ToString(Dialect.Racket)
            .ShouldBe("(#f (2 3) #hash((\"k\" . 1)) #s(p 2 3))");
        Template.Build($"(defmacro m (x) `(,x {1} ,{2} ⟨))").ToString().ShouldBe("(DEFMACRO M (X) `(,X 1 ,2 ⟨))");
    }

    [Test]
    public void An_interpolated_template_is_parsed_once()
    {
        int reads = 0;
        Dialect counting = Dialect.CommonLisp with
        {
            Readtable = Customized(table => table.SetMacroCharacter('!', (_, _) => ++reads)).Readtable,
        };
        Enumerable
            .Range(0, 3)
            .Select(i => Template.Build(counting, $"(! {i})").ToString())
            .ShouldBe(["(1 0)", "(1 1)", "(1 2)"]);
    }

    [Test]
    public void A_misplaced_hole_is_a_clear_error()
    {
        int x = 1;
        ErrorOf(() => Template.Build($"(a \"b {x}\")"))
            .ToString()
            .ShouldBe("1:7: error LK0703: the hole ⟨x⟩ is inside a string");
        ErrorOf(() => Template.Build($"(get-{x})")).Message.ShouldEndWith("inside a symbol");
        ErrorOf(() => Template.Build($"({x}-p)")).Message.ShouldEndWith("inside a symbol");
        ErrorOf(() => Template.Build($"(a) ; {x}")).Message.ShouldContain("inside a comment");
        ErrorOf(() => Template.Build($"(#+no {x})")).Message.ShouldContain("skipped");
        ErrorOf(() => Template.Build($"({x:N2})")).Message.ShouldContain("unknown format");
        ErrorOf(() => Template.Build($"({x:@})")).Brief().ShouldBe("LK0702 1:2");
        ErrorOf(() => Template.Build($"{x:@}")).Code.ShouldBe("LK0202");
    }

    [TestCase("cl", "`(let ((,var ,value)) ,@body)", "(let ((x 1)) a b)", "body=(a b) value=1 var=x")]
    [TestCase("cl", "`(,@init ,last end)", "(1 2 3 end)", "init=(1 2) last=3")]
    [TestCase("cl", "`(,@init . z)", "(1 2 . z)", "init=(1 2)")]
    [TestCase("cl", "`(,a . ,b)", "(1 . 2)", "a=1 b=2")]
    [TestCase("cl", "`#(,a ,@b c)", "#(1 2 c)", "a=1 b=(2)")]
    [TestCase("cl", "`(,x ,x ,_ ,_)", "((a) (a) 1 2)", "x=(a)")]
    [TestCase("racket", "`#hash((a . ,x) (b . #&,y))", "#hash((b . #&2) (a . 1))", "x=1 y=2")]
    [TestCase("cl", "`(,x ,x)", "((a) (b))", null)]
    [TestCase("cl", "`(a ,@b)", "(a 1 . 2)", null)]
    [TestCase("cl", "`(,@a b c)", "(c)", null)]
    [TestCase("cl", "`(,@a b)", "#1=(b . #1#)", null)]
    [TestCase("cl", "`#(,a)", "(1)", null)]
    [TestCase("racket", "`#s(p ,x)", "#s(q 1)", null)]
    public void A_pattern_gives_bindings_or_no_match(string dialect, string pattern, string datum, string? bindings) =>
        (
            Pattern.Parse(pattern, In(dialect)).Match(Parse(datum, dialect)) is { } found
                ? string.Join(
                    ' ',
                    found
                        .Select(binding => $"{binding.Key}={Show(binding.Value, dialect)}")
                        .Order(StringComparer.Ordinal)
                )
                : null
        ).ShouldBe(bindings);

    [TestCase("`(a (,@x b ,@y))", "LK0704 1:12")]
    [TestCase("`(,@x . ,y)", "LK0704 1:9")]
    [TestCase("`(,(f x))", "LK0705 1:3")]
    [TestCase("(a) (b)", "LK0107 1:5")]
    public void A_bad_pattern_is_refused_when_it_is_parsed(string pattern, string error) =>
        ErrorOf(() => Pattern.Parse(pattern)).Brief().ShouldBe(error);
}
