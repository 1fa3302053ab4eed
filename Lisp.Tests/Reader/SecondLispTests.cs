using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>A described Lisp is treated as it is described, and not as the built-in one that it resembles.</summary>
internal sealed class SecondLispTests
{
    private const ConstructorKinds AllButList =
        ConstructorKinds.Cons | ConstructorKinds.Append | ConstructorKinds.Apply;

    private static readonly MarkNames Levels = MarkNames.Scheme;

    [TestCase("`(f ,... ,@x ,.y)")]
    [TestCase("'(a ,b `(c ,d))")]
    [TestCase("(# #x (#) [# #] #(# x) #{a} # {a} ##)")]
    [TestCase("(+i 1@0 1/2 +inf.0 1d5 -2.5 12)")]
    [TestCase("(. t k)")]
    [TestCase("(a'b me@x)", "(a 'b me@x)")]
    [TestCase("\"\\x41\\x01\\n\"", "\"A\\x01\\n\"")]
    public void It_reads_and_prints_as_described(string text, string? printed = null) =>
        Reprint(text, Describe(splice: null)).ShouldBe(printed ?? text);

    [TestCase("(a ,b)", "LK0201")]
    [TestCase("'(a ,,b)", "LK0201")]
    [TestCase("#(a ,b)", "LK0201")]
    [TestCase("\"\\u0041\"", "LK0308")]
    public void What_it_does_not_have_is_an_error(string text, string code) =>
        ErrorOf(() => LispReader.Parse(text, Describe(splice: null))).Code.ShouldBe(code);

    [TestCase("%!!x", "!! ", "write %<!!x> to splice into a list, or %!x for the value itself")]
    [TestCase(
        "%<a . !!x>",
        "!! cannot follow a dot",
        "write %<a !!rest> to splice, or %<a . !rest> to make it the tail"
    )]
    [TestCase("<a !!x>", "this !! is not inside a backquote", "")]
    public void A_message_has_the_dialects_own_marks(string text, string message, string help)
    {
        foreach (MarkNames? names in (MarkNames?[])[null, Levels])
        {
            Dialect angle = DialectBuilder.Empty("angle").List("<", ">").Backquote("%", "!", "!!", names).Build();
            Diagnostic problem = LispSource.Check(text, angle).Single();
            problem.Message.ShouldStartWith(message);

            // Where marks are lists, the place need not be right after a backquote.
            problem
                .Help!.Replace("%", "", StringComparison.Ordinal)
                .ShouldContain(help.Replace("%", "", StringComparison.Ordinal));
        }
    }

    [Test]
    public void A_string_may_drop_its_line_breaks()
    {
        DialectBuilder builder = DialectBuilder.Empty("s").Strings('"', ('n', '\n'));
        Dialect keeping = builder.Build();
        Dialect dropping = builder.With(PrefixOptions.DropsNewlines).Build();
        Reprint("\"a\nb\\n\r\nc\"", dropping).ShouldBe("\"ab\\nc\"");
        Reprint("\"a\nb\"", keeping).ShouldBe("\"a\\nb\"");
        Should.Throw<InvalidOperationException>(() => builder.LineComment(";").With(PrefixOptions.DropsNewlines));
    }

    [Test]
    public void An_atom_of_its_own_needs_no_equality_to_be_printed()
    {
        Dialect Buffers(Func<string, string> read) =>
            DialectBuilder
                .Empty("buffers")
                .List("(", ")")
                .Syntax(
                    "@",
                    reader => new HostObject(new StringBuilder(read(reader.ReadToken().Text.ToString()))),
                    atom => atom is HostObject(StringBuilder text) ? $"@{text}" : null
                )
                .Build();

        Reprint("(@a @b)", Buffers(text => text)).ShouldBe("(@a @b)");
        ErrorOf(() => Reprint("@a", Buffers(text => text + "!"))).Code.ShouldBe("LK0016");
    }

    [Test]
    public void An_empty_dialect_has_only_decimal_numbers() =>
        LispReader
            .ParseAll("1 -2.5 .5 1e3 1/2 +i 1@0 +inf.0 1d5 / a/2 1/", DialectBuilder.Empty("bare").Build())
            .Select(datum => datum is LispSymbol)
            .ShouldBe([false, false, false, false, false, true, true, true, true, true, true, true]);

    [TestCase("r7rs", "`(,... , @x)")]
    [TestCase("r6rs", "#`(#,... #, @x)")]
    [TestCase("cl", "`(, .X , @X)")]
    public void Marks_are_kept_apart_only_where_the_table_needs_it(string dialect, string text) =>
        Reprint(text, dialect).ShouldBe(text);

    [Test]
    public void A_prefix_is_not_printed_into_a_longer_one()
    {
        Dialect dialect = DialectBuilder.Empty("p").List("(", ")").Prefix("^", "up").Vector("^(", ")").Build();
        Reprint("(up (a)) ^(a) (up a)", dialect).ShouldBe("^ (a) ^(a) ^a");
    }

    [TestCase("(lambda (list) `(f ,list))")]
    [TestCase("(fn [list] `(f ,x))")]
    [TestCase("(lambda (list) `(f ,x))")]
    [TestCase("(let ((list 1)) `(f ,x))")]
    [TestCase("(set quote 1) `(f ,x)")]
    public void A_template_stays_if_a_name_that_it_needs_may_be_a_variable(string text)
    {
        foreach (Dialect dialect in (Dialect[])[Describe(), Describe(names: Levels)])
        {
            SourceExpansion result = LispSource.Expand(text, dialect);
            result.Text.ShouldBe(text);
            result.Diagnostics.Single().Code.ShouldBe("LK0602");
        }
    }

    [TestCase("(enable-foo-syntax) (in-readtable x) (list 1 2)")]
    [TestCase("(fn [cons append] 1)")]
    [TestCase("(defpackage p (shadow x)) (define-syntax match 1) (import (only (rnrs) car))")]
    public void No_other_Lisps_forms_mean_anything_in_it(string before)
    {
        foreach (Dialect dialect in (Dialect[])[Describe(), Describe(names: Levels)])
            LispSource
                .Expand($"{before} (match x (`(f ,x)))", dialect)
                .Text.ShouldBe($"{before} (match x ((list 'f x)))");
    }

    [TestCase("cl", "(enable-foo-syntax) `(f ,x)", "LK0605")]
    [TestCase("r7rs", "(define-syntax m 1) (m `(f ,x))", "LK0602")]
    [TestCase("elisp", "(unheard-of `(f ,x))", "LK0602")]
    public void A_derived_dialect_keeps_its_familys_rules(string model, string text, string code) =>
        LispSource
            .Expand(text, DialectBuilder.From(DialectNamed(model), "mine").Build())
            .Diagnostics[0]
            .Code.ShouldBe(code);

    [TestCase("`(if ,a b c)", AllButList, "(list 'if a 'b 'c)")]
    [TestCase("`(,a 1 (b) [,c d] {k ,e})", AllButList, "(list a 1 '(b) (vector c 'd) {'k e})")]
    [TestCase("`(a ,(f '(b ,c)) ',d)", AllButList, "(list 'a (f '(b ,c)) (list 'quote d))")]
    [TestCase("`(,@(f))", AllButList, "append")]
    [TestCase("`(a ,@b)", AllButList, "append")]
    [TestCase("`(a ,@b)", ConstructorKinds.Cons, "(append (list 'a) b '())")]
    [TestCase("`(a ,@b)", ConstructorKinds.Append, "(cons 'a b)")]
    [TestCase("`(,@a b)", ConstructorKinds.Append, "append")]
    [TestCase("`[,@a]", ConstructorKinds.Apply, "apply")]
    [TestCase("`[,a]", ConstructorKinds.Vector, "vector")]
    [TestCase("`(,a ,b)", ConstructorKinds.List, "(cons a (cons b '()))")]
    [TestCase("`(,a ,b)", ConstructorKinds.List | ConstructorKinds.Cons, "list")]
    public void An_expansion_calls_only_what_the_Lisp_has(string template, ConstructorKinds missing, string outcome)
    {
        SourceExpansion result = LispSource.Expand(template, Without(missing));
        if (outcome.StartsWith('('))
            result.Text.ShouldBe(outcome);
        else
            result
                .Diagnostics.Single()
                .ToString()
                .ShouldStartWith($"1:1: error LK0208: this template cannot be built without {outcome},");
    }

    [Test]
    public void A_long_list_needs_no_append() =>
        LispSource.Expand($"`({Repeat(",a ", 500)},@b)", Without(ConstructorKinds.Append)).Text.ShouldNotContain("`");

    [Test]
    public void A_Lisp_with_few_functions_is_filled_and_explained_all_the_same()
    {
        Dialect dialect = Without(AllButList);
        Template.Parse("(a ,@b c)", dialect).Fill(("b", Datum.List(1))).ToString(dialect).ShouldBe("(a 1 c)");
        var explainer = new Explainer(dialect) { Values = new Dictionary<string, string> { ["a"] = "1" } };
        Explanation explanation = explainer.ExplainAll("`(if ,a {k ,a} c)").Single();
        explanation.Results.Single().ToString(dialect).ShouldBe("(if 1 {k 1} c)");
        new Handout(explanation).ToText().ShouldContain("(list 'if a {'k a} 'c)");
    }

    [Test]
    public void A_symbol_may_become_code([Values] bool countsLevels)
    {
        Dialect plain = Describe(names: countsLevels ? Levels : null);
        Datum code = new Comma(Datum.List(plain.Intern("gensym")));
        Dialect dialect = Replacing(plain, () => symbol => symbol.Name.EndsWith('#') ? code : symbol);
        LispSource.Expand("`(a [x#] b)", dialect).Text.ShouldBe("(list 'a (vector (gensym)) 'b)");
        Template.Parse("(a x#)", dialect).Fill(_ => 7).ToString(dialect).ShouldBe("(a 7)");
        ErrorOf(() => Template.Build(dialect, $"(a x# {1})")).Brief().ShouldBe("LK0701 1:4");
    }

    [Test]
    public void Every_tool_agrees_on_a_symbol_that_is_made_anew([Values] bool countsLevels)
    {
        int backquotes = 0;
        Dialect dialect = Replacing(Describe(names: countsLevels ? Levels : null), Start);
        var explainer = new Explainer(dialect) { Values = new Dictionary<string, string> { ["y"] = "1" } };
        string handout = new Handout(explainer.ExplainAll("`(f x# ,y x#)").Single()).ToText();
        Regex.Matches(handout, @"x_\d+").Select(name => name.Value).Distinct().ShouldHaveSingleItem();

        Pattern pattern = Pattern.Parse("(f x# ,y x#)", dialect);
        Datum filled = Template.Parse("(f x# ,y x#)", dialect).Fill(("y", 1));
        foreach (Datum made in (Datum[])[filled, Template.Build(dialect, $"(f x# {1} x#)")])
        {
            made.ToString(dialect).ShouldMatch(@"^\(user/f (x_\d+) 1 \1\)$");
            pattern.Match(made)!.Keys.ShouldBe(["y"]);
        }

        pattern.Match(LispReader.Parse("(user/f a 1 b)", dialect)).ShouldBeNull();
        pattern.Match(LispReader.Parse("(f a 1 a)", dialect)).ShouldBeNull();

        Func<LispSymbol, Datum> Start()
        {
            int number = ++backquotes;
            return symbol => LispSymbol.Intern(symbol.Name == "x#" ? $"x_{number}" : $"user/{symbol.Name}");
        }
    }

    [TestCase("elisp", "⟦,form⟧", "⟦,a⟧")]
    [TestCase("racket", "[,form]", "[,a]")]
    [TestCase("cl", "[,form]", "[,a]")]
    public void The_standards_brackets_give_way_to_a_dialects_own(string dialect, string rule, string piece)
    {
        Explanation explanation = new Explainer(In(dialect)).ExplainAll("`(,a)").Single();
        explanation.Steps.Select(step => step.Rule).ShouldContain(rule);
        new Handout(explanation).ToText().ShouldContain(piece);
    }

    private static Dialect Describe(string? splice = ",@", MarkNames? names = null)
    {
        DialectBuilder moon = DialectBuilder
            .Empty("moon")
            .List("(", ")")
            .Vector("[", "]")
            .Container("{", "}", constructor: null)
            .Container("#{", "}", "set")
            .Prefix("#", "function")
            .With(PrefixOptions.IsSymbolAlone)
            .Prefix("@", "deref")
            .Prefix("'", "quote")
            .With(PrefixOptions.EndsSymbols | PrefixOptions.AllowsCommas)
            .Backquote("`", ",", splice, names)
            .Strings(
                '"',
                ReadEscape,
                character => character.Value < ' ' ? $"\\x{character.Value:x2}" : null,
                ('n', '\n')
            );
        moon.Readtable.Tokens = moon.Readtable.Tokens with { DotIsSymbol = true };
        return moon.Build();
    }

    private static string? ReadEscape(LispReader reader, Rune letter) =>
        letter.Value == 'x' ? $"{(char)Convert.ToInt32($"{reader.ReadChar()}{reader.ReadChar()}", 16)}" : null;

    private static Dialect Without(ConstructorKinds missing)
    {
        Dialect dialect = Describe();
        return dialect with { Constructors = dialect.Constructors with { Missing = missing } };
    }

    private static Dialect Replacing(Dialect dialect, Func<Func<LispSymbol, Datum>> start) =>
        dialect with
        {
            Quasiquote = dialect.Quasiquote with { ReplaceSymbols = start },
        };
}
