namespace Lisp.Tests;

/// <summary>Patterns for a program that edits a file, or reads a data format.</summary>
internal sealed class PatternInTextTests
{
    // Each name is followed by the offsets of its nodes.
    [TestCase("cl", "(xyz ,_ ,_ ,v)", "(xyz 1 1 1)", "v 9")]
    [TestCase("cl", "(,a ,@rest ,z)", "(1 1 ; c\n 1 1)", "a 1, rest 3 10, z 12")]
    [TestCase("cl", "(,x (,x) #(,_ ,y))", "(a (a) #(a a))", "x 1 4, y 11")]
    [TestCase("cl", "(a ,@none)", "(a)", "none")]
    [TestCase("cl", "(,@all)", "(a a)", "all 1 3")]
    [TestCase("cl", "(,@some z . end)", "(z z . end)", "some 1")]
    [TestCase("cl", ",whole", "(a)", "whole 0")]
    [TestCase("cl", "(,k . ,v)", "(1 . 1)", "k 1, v 5")]
    [TestCase("cl", "(,a ,b ,c)", "(1 . (1 1))", "a 1, b 6, c 8")]
    [TestCase("cl", "(,a . #(,b))", "(1 . #(1))", "a 1, b 7")]
    [TestCase("cl", "(quote ,x)", "'quote", "x 1")]
    [TestCase("cl", "(,a ,b)", "(#+no 1 #+yes 1 #1=1)", "a 14, b 19")]
    [TestCase("cl", "(,a ,b)", "(:yes #+yes :yes)", "a 1, b 12")]
    [TestCase("cl", "(,a (,b))", "(#1=(x) #1#)", null)]
    [TestCase("cl", "(,operator ,x)", "'a", null)]
    [TestCase("cl", "(a ,x)", "(b 1)", null)]
    [TestCase("racket", "(,f ,a ,b)", "(1 . < . 1)", "a 1, b 9, f 5")]
    [TestCase("racket", "#hash((b . ,x) (a . ,y))", "#hash((a . 1) (b . 1))", "x 19, y 11")]
    public void A_pattern_gives_the_nodes_of_its_holes(string dialect, string pattern, string text, string? places)
    {
        SyntaxNode node = SyntaxTree.Parse(text, In(dialect)).Nodes[0];
        IEnumerable<string>? found = Pattern
            .Parse(pattern, In(dialect))
            .Match(node)
            ?.OrderBy(hole => hole.Key, StringComparer.Ordinal)
            .Select(hole => $"{hole.Key} {string.Join(' ', hole.Value.Select(part => part.StartOffset))}".Trim());
        (found is null ? null : string.Join(", ", found)).ShouldBe(places);
    }

    [TestCase("", "(at ,x ,@more)", "(at 1 a,b 3)", "1 (a,b 3)")]
    [TestCase("", "`(at ,x ,@more)", "(at 1)", "1 ()")]
    [TestCase(",", "(at, ,x, 2,3 ,@more)", "(at,1, 2, 3, 4)", "1 (4)")]
    public void A_data_format_without_marks_has_holes(string blanks, string pattern, string text, string values)
    {
        Dialect format = DialectBuilder.Empty("data").Whitespace(blanks).List("(", ")").Build();
        Datum data = LispReader.Parse(text, format);
        IReadOnlyDictionary<string, Datum> match = Pattern.Parse(pattern, format).Match(data)!;
        $"{match["x"].ToString(format)} {match["more"].ToString(format)}".ShouldBe(values);
        Template.Parse(pattern, format).Fill(match).ShouldEqual(data);
    }
}
