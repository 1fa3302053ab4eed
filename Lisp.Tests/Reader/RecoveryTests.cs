namespace Lisp.Tests;

internal sealed class RecoveryTests
{
    [TestCase("(a 1/0)\n(b #\\nosuch)\n(c . d e)", "LK0304 1:4, LK0307 2:4, LK0106 3:4")]
    [TestCase("(a 1/0 #<x y> a:b:c)", "LK0304 1:4, LK0402 1:8, LK0303 1:15")]
    [TestCase("(a (b)\n(c ,d)\n(e (f)\n(g)", "LK0101 1:1, LK0201 2:4, LK0101 3:1")]
    [TestCase("(a))))\n(b)", "LK0103 1:4")]
    [TestCase("(list ,a ,b ,@c)", "LK0201 1:7")]
    [TestCase("(a #c(1/0 2))", "LK0304 1:7")]
    [TestCase("(a (b (c \"d", "LK0102 1:10")]
    [TestCase("(a \"b)\n(c \"d, e\")\n(f 1/0)", "LK0102 1:4, LK0304 3:4")]
    [TestCase("(a #?(b c) . . d)", "LK0401 1:4, LK0106 1:12")]
    [TestCase("(eval-when ()\n(a 1/0)\n(b))", "LK0304 2:4")]
    [TestCase("(a \"doc\n(example)\"\n  (b)\n(c)", "LK0101 1:1")]
    [TestCase("(a \"Example:\n(a 1)\"\n  (b)\n\n(c \"d)\n", "LK0101 1:1, LK0102 5:4")]
    [TestCase("(a 1/0\n(b)", "LK0101 1:1, LK0304 1:4")]
    public void Each_mistake_is_one_error(string text, string errors) =>
        Recover(text).Diagnostics.Brief().ShouldBe(errors);

    [TestCase("(let ([a 1) [b 2])\n  a)", "r6rs", "LK0104 1:11")]
    [TestCase("(let ([a 1] [b 2]) a)", "r7rs", "LK0301 1:7, LK0301 1:13")]
    [TestCase("[1 2\n[3]\n[1/0]", "r6rs", "LK0101 1:1, LK0304 3:2")]
    public void A_wrong_bracket_is_one_error(string text, string dialect, string errors) =>
        Recover(text, dialect).Diagnostics.Brief().ShouldBe(errors);

    [TestCase("(defun f (x)\n  (let ((y 1)\n    (+ x y)))\n\n(defun g ())", "line 2, column 14")]
    [TestCase("(defun f (x)\n  (if (> x 0 ; positive\n      x\n      0))", "line 2, column 13")]
    [TestCase("(defun f (x)\n  (g x)\n; next\n(defun g ())", "line 2, column 8")]
    public void Indentation_tells_where_a_parenthesis_is_missing(string text, string place) =>
        Recover(text).Diagnostics.Single().Help.ShouldEndWith($"a ) is missing at {place}");

    [Test]
    public void A_second_reading_never_loses_the_error() =>
        Recover("#<<\n(a)\n(b)", "racket").Diagnostics.Brief().ShouldBe("LK0102 1:1");

    [Test]
    public void The_result_is_usable() =>
        new LispReader("(a 1/0 b)\n(c (d)\n(e)", In("cl") with { Recover = true })
            .ReadAll()
            .Select(datum => datum.ToString())
            .ShouldBe(["(A #:|error| B)", "(C (D))", "(E)"]);

    [Test]
    public void Reading_stops_after_too_many_errors()
    {
        SyntaxTree tree = SyntaxTree.Parse(Repeat("(1/0)\n", 50), In("cl") with { Recover = true, MaxErrors = 3 });
        tree.Diagnostics.Select(error => error.Code).ShouldBe(["LK0304", "LK0304", "LK0304", "LK0013"]);
        string.Concat(tree.Nodes).ShouldBe(Repeat("(1/0)\n", 50));
    }

    [Test]
    public void A_handler_that_throws_is_reported_in_place_and_the_reader_goes_on([Values] bool recover)
    {
        ReaderOptions options = Customized(table =>
            table.SetMacroCharacter('!', (_, _) => throw new FormatException("boom"))
        );
        using var reader = new LispReader("`(a\n '(! \")\" ,b) c) (next ,d) last", options with { Recover = recover });
        if (recover)
        {
            reader.ReadAll().Last().ToString().ShouldBe("LAST");
            reader.Diagnostics.Brief().ShouldBe("LK0501 2:4, LK0201 2:23");
            return;
        }

        LispException failure = Should.Throw<LispException>(reader.Read);
        (failure.Diagnostic.Brief(), failure.InnerException?.Message).ShouldBe(("LK0501 2:4", "boom"));
        ErrorOf(() => reader.Read()).Brief().ShouldBe("LK0201 2:23");
        reader.Read().ToString().ShouldBe("LAST");
    }

    [Test]
    public void A_handler_that_makes_no_progress_is_an_error_not_a_hang() =>
        ErrorOf(() => Reprint("(!)", Customized(table => table.SetMacroCharacter('!', (reader, _) =>
                    {
                        reader.UnreadChar();
                        return null;
                    }))))
            .Code.ShouldBe("LK0501");

    [Test]
    public void The_tree_has_a_span_for_everything()
    {
        const string Text = "\uFEFF; c\r\n'(a . #+no (x) \"😀\")";
        SyntaxNode[] leaves =
        [
            .. SyntaxTree
                .Parse(Text, In("cl"))
                .Nodes.SelectMany(node => node.DescendantsAndSelf())
                .Where(node => node.Children.Count == 0),
        ];
        string.Concat(leaves.AsEnumerable()).ShouldBe(Text);
        leaves
            .Where(node => node.Kind != SyntaxKind.Whitespace)
            .Select(node => $"{node.Kind} {node} {node.Span.Start}")
            .ShouldBe([
                "Comment ; c 1:2",
                "Punctuation ' 2:1",
                "Punctuation ( 2:2",
                "Datum a 2:3",
                "Punctuation . 2:5",
                "Punctuation #+ 2:7",
                "Datum no 2:9",
                "Punctuation ( 2:12",
                "Skipped x 2:13",
                "Punctuation ) 2:14",
                "Datum \"😀\" 2:16",
                "Punctuation ) 2:19",
            ]);
    }

    [Test]
    public void A_datum_leads_back_to_its_node()
    {
        SyntaxNode form = SyntaxTree.Parse("#1=(a\n  (b #1#))").Nodes[0];
        form.Find(form.Datum!.Elements()[1])!
            .Place(new Diagnostic("MY1", "here"))
            .ToString()
            .ShouldBe("2:3: error MY1: here");
        form.DescendantsAndSelf().Single(node => node.Text == "#1#").Datum.ShouldBeSameAs(form.Datum);
    }

    private static SyntaxTree Recover(string text, string dialect = "cl") =>
        SyntaxTree.Parse(text, In(dialect) with { Recover = true });
}
