using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Lisp.Tests;

internal sealed class ExplanationTests
{
    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void Each_step_starts_from_the_one_before_and_the_last_is_the_expansion(string name)
    {
        var expander = new Expander(DialectNamed(name));
        Evaluator evaluator = Cases.EvaluatorWithVariables(name);
        foreach ((string text, int depth) in new RandomTemplates(11, name).Take(120, deepest: 2))
        {
            Datum form = Parse(text, name);
            Datum current = form;
            IReadOnlyList<ExplanationStep> steps = new Explainer(expander.Dialect).Explain(form).Steps;
            foreach (ExplanationStep step in steps)
            {
                step.Before.ShouldEqual(current, text);
                DatumComparer.Equal.Equals(step.After, current).ShouldBeFalse($"{step.Rule} changed nothing in {text}");
                current = step.After;
            }

            current.ShouldEqual(expander.Expand(form), text);
            if (name == "cl" && text.Count('`') > 1)
                continue;

            // With one backquote to expand, the formal rules end in the canonical form, and no simplification changes
            // the value.
            steps
                .Last(step => !step.IsSimplification)
                .After.ShouldEqual(expander.Expand(form, ExpansionStyle.Canonical), text);
            foreach (ExplanationStep step in steps.Where(step => step.IsSimplification && depth == 1))
                evaluator.Evaluate(step.After).ShouldEqual(evaluator.Evaluate(form), $"{step.Rule} in {text}");
        }
    }

    [TestCase("cl", "`(a ,@b . ,c)", "`(x1 ... xn . ,form); [form]; `basic; [,@form]; cons")]
    [TestCase("cl", "`#(,.a)", "`#(x1 ... xn); `(x1 ... xn); [,.form]; share the last splice")]
    [TestCase("cl", "``,,a", "`,form; `,form")]
    [TestCase("racket", "`(,1 ,@a)", "`(x1 ... ,@form); [,form]; cons")]
    [TestCase(
        "gauche",
        "`((unquote 1 a))",
        "`(x1 ... xn); [(unquote x ...)]; constant operand; drop the empty tail; merge lists; drop the quote"
    )]
    public void Steps_are_named_by_their_rules(string dialect, string template, string rules) =>
        string.Join("; ", Explain(template, dialect).Steps.Select(step => step.Rule)).ShouldBe(rules);

    [TestCase("cl", "`(a `(,,@b ,c) ,d)", "1   2 21   2   1")]
    [TestCase("cl", "`(,`(,a))", "1 12 2")]
    [TestCase("racket", "`(#hash((,k . ,v)) . ,`t)", "1             1      12")]
    public void Each_comma_is_tied_to_its_backquote_without_colour(string dialect, string template, string labels) =>
        new Handout(Explain(template, dialect)).ToText().ShouldContain($"\n    {template}\n    {labels}\n");

    [Test]
    public void A_nested_template_shows_each_evaluation() =>
        Explain("``(,,@x)", "cl", ("x", "(p q)"), ("p", "1"), ("q", "2"))
            .Results.Select(result => Show(result))
            .ShouldBe(["(list p q)", "(1 2)"]);

    [Test]
    public void The_cells_and_the_savings_are_counted()
    {
        string text = new Handout(
            Explain("`(,@a ,.b ,c (k) . ,a)", "cl", ("a", "(1)"), ("b", "(2 3)"), ("c", "4"))
        ).ToText(200);
        text.ShouldContain(
            "Cells: 3 fresh, 1 shared with the template, 2 shared with a given list, 1 changed by nconc."
        );
        text.ShouldContain("Simplified, it makes 2 conses and 1 copy of a:");
        text.ShouldContain("That saves 4 conses.");
    }

    [Test]
    public void Text_fits_the_width_and_a_long_derivation_is_grouped([Values(24, 40, 80)] int width)
    {
        Explanation explanation = Explain(
            "`(defun ,a-name-that-is-longer-than-the-narrowest-line (x) (let ((y ,@b)) `(\"\e[2J\" ,,c z)))",
            "cl"
        );
        string text = new Handout(explanation).ToText(width) + Handout.Compare("`(a ,.b (unquote c d))").ToText(width);
        text.Split('\n').ShouldAllBe(line => line.Length <= width && !line.Contains('\e', StringComparison.Ordinal));
        new Handout(explanation).ToMarkdown().Split("```text").Length.ShouldBeLessThan(explanation.Steps.Count / 3);
    }

    [Test]
    public void A_comparison_includes_the_errors() =>
        Handout
            .Compare(
                "`((unquote a b))",
                new Explainer(Dialect.CommonLisp)
                {
                    Values = new Dictionary<string, string> { ["a"] = "1", ["b"] = "2" },
                }
            )
            .ToMarkdown()
            .ShouldSatisfyAllConditions(
                text => text.ShouldContain("| cl | `'((unquote a b))` | `((unquote a b))` |"),
                text => text.ShouldContain("| r6rs | `(list a b)` | `(1 2)` |"),
                text => text.ShouldContain("| racket | error LK0205: unquote takes exactly one operand |")
            );

    [Test]
    public void Lisp_stays_text_in_Markdown()
    {
        const string Template = "```(|*a*| \"</script> [x](y)\" ,,,b)";
        string markdown =
            new Handout(Explain(Template, "cl")).ToMarkdown() + "\n" + Handout.Compare(Template).ToMarkdown();
        MarkdownDocument document = Markdown.Parse(markdown, new MarkdownPipelineBuilder().UsePipeTables().Build());
        document.Descendants().ShouldNotContain(node => node is HtmlInline || node is HtmlBlock || node is LinkInline);
        document.Descendants<CodeInline>().First().Content.ShouldBe(Template);
        document
            .Descendants<Markdig.Extensions.Tables.TableRow>()
            .Select(row => row.Count)
            .ShouldBe(Enumerable.Repeat(2, 1 + Dialect.All.Count));
    }

    [Test]
    public void What_cannot_be_explained_is_an_error()
    {
        var explainer = new Explainer(Dialect.CommonLisp);
        ErrorOf(() => explainer.ExplainAll("(a b)")).Brief().ShouldBe("LK0901 1:1");
        ErrorOf(() => explainer.ExplainAll($"\n`({Repeat("a ,b ", 2000)})")).Brief().ShouldBe("LK0902 2:1");
        Explain("`(,@a b)", "cl", ("a", "1")).Error!.Code.ShouldBe("LK0802");
        Explain("`(,a)", "cl", ("a", "(1")).Error!.ToString().ShouldStartWith("value of a:1:1: error LK0101");
        Explain("`(,@a b)", "cl").Error.ShouldBeNull();
    }

    private static Explanation Explain(string template, string dialect, params (string Name, string Value)[] values) =>
        (new Explainer(DialectNamed(dialect)) { Values = values.ToDictionary() }).ExplainAll(template).Single();
}
