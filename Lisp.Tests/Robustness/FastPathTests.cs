namespace Lisp.Tests;

/// <summary>A copy of a readtable is not the standard one, so under it every form is read the plain way.</summary>
internal sealed class FastPathTests
{
    private static readonly string[] Oddities =
    [
        "#+none (a `(,b))",
        "#-none `(,.'(a) b)",
        "(f #1=(a . #1#) `(,@#1#))",
        "`#1=(a #1#)",
        "#| c |#",
        "a'b\"c\"",
        "(“hi”)",
        "#+#.(f) a",
        "#.(in-package :p)",
        "(defun list (x) x)",
        "`(a #+none ,b)",
        "#(`(,a))",
        "(a",
        "(a ,b)",
        "\u00A0",
        "#\\a",
        "(in-readtable :mine)",
        "#!fold-case A",
        "#;(a) b",
        "#:g",
    ];

    [TestCase("cl", "/usr/share/common-lisp/source/alexandria", "*.lisp")]
    [TestCase("r7rs", "/usr/share/slib", "s*.scm")]
    public void Trees_checks_and_expansions_are_the_same(string dialect, string folder, string pattern)
    {
        ReaderOptions fast = In(dialect) with { Recover = true },
            plain = fast with { Readtable = fast.Readtable.Copy() };
        string[] paths =
        [
            .. Directory
                .GetFiles(Programs.Require(folder), pattern, SearchOption.AllDirectories)
                .Where(path => new FileInfo(path).Length is > 2000 and < 12_000)
                .Order(StringComparer.Ordinal),
        ];
        paths.Length.ShouldBeGreaterThan(10);
        foreach ((int index, string oddity) in Oddities.Index())
        {
            string text = $"{oddity}\n{File.ReadAllText(paths[index % paths.Length])}\n`(,a) {oddity}";
            Describe(text, fast).ShouldBe(Describe(text, plain), oddity);
        }
    }

    [Test]
    public void An_expansion_is_what_its_steps_lead_to(
        [Values("cl", "r6rs", "racket", "gauche")] string dialect,
        [Values] ExpansionStyle style
    )
    {
        var expander = new Expander(DialectNamed(dialect));
        var withSharing = new PrinterOptions { Sharing = Sharing.Always };
        foreach (
            string text in new RandomTemplates(12, dialect)
                .Take(300, deepest: 2)
                .Select(template => template.Text)
                .Append($"`({Repeat("a ,b ,@c ", 210)})")
        )
        {
            // Printed side by side, so that what each shares with the template counts too.
            Datum form = Parse(text, dialect);
            LispPrinter
                .Print(Datum.List(form, expander.Expand(form, style)), withSharing)
                .ShouldBe(LispPrinter.Print(Datum.List(form, expander.Trace(form, _ => { }, style)), withSharing));
        }
    }

    [Test]
    public void A_stream_is_checked_as_its_text_is()
    {
        string text = Repeat($"{Repeat("(defun f (x)\r\n  `(a ,x \"😀\"))\n", 700)}(g ,y)\n(h `(,.'(1)))\n(i\n", 6);
        IReadOnlyList<Diagnostic> found = LispSource.CheckStream(
            new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text))
        );
        found.Count.ShouldBe(18);
        found.Brief().ShouldBe(LispSource.Check(text).Brief());
    }

    private static string Describe(string text, ReaderOptions options)
    {
        SyntaxTree tree = SyntaxTree.Parse(text, options);
        SourceExpansion expanded = LispSource.Expand(text, options);
        return string.Join(
            '\n',
            [
                .. tree
                    .Nodes.SelectMany(top => top.DescendantsAndSelf())
                    .Select(node => $"{node.Kind} {node.Span} {(node.Children.Count == 0 ? node.Datum : null)}"),
                .. tree
                    .Diagnostics.Concat(LispSource.Check(text, options))
                    .Concat(expanded.Diagnostics)
                    .Select(found => found.Render()),
                expanded.Text,
            ]
        );
    }
}
