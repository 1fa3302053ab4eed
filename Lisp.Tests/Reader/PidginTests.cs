using System.Text;
using Pidgin;
using static Pidgin.Parser;

namespace Lisp.Tests;

internal sealed class PidginTests
{
    private static readonly Parser<char, Datum> Time = Map(
        (hours, minutes) => (Datum)((hours * 60) + minutes),
        DecimalNum.Before(Char(':')),
        DecimalNum
    );

    private static readonly Parser<char, Datum> Braces = LispParser
        .Datum.Many()
        .Before(LispParser.Closer('}'))
        .Select(items => (Datum)new LispVector(items));

    private static readonly Parser<char, Datum> Angles = Rec(() => Angles!)
        .Between(Char('<'), Char('>'))
        .Or(Char('x').ThenReturn<Datum>(1));

    private static readonly ReaderOptions Options = Customized(table =>
    {
        table.SetDispatchMacroCharacter('#', 't', Time);
        table.SetMacroCharacter('{', Braces);
        table.SetSyntaxFromChar('}', ')');
        table.SetMacroCharacter('%', Angles);
        table.SetMacroCharacter(
            '?',
            Try(LispParser.Datum.Before(String(" !!"))).Or(LispParser.Datum.Select(datum => Datum.List(datum)))
        );
    });

    [TestCase("(#t1:30x #t0:05)", "(90 X 5)")]
    [TestCase("`{a ,b ,@{c} #1=(d) #1# ; e\n }", "`#(A ,B ,@#(C) #1=(D) #1#)")]
    [TestCase("(?#1=(a #1#) ! b)", "((#1=(A #1#)) ! B)")]
    public void A_grammar_consumes_exactly_what_it_matched_from_a_string_or_a_stream(string text, string printed)
    {
        Reprint(text, Options).ShouldBe(printed);
        new LispReader(new TrickleStream(Encoding.UTF8.GetBytes(text)), Options).Read().ToString().ShouldBe(printed);
        string.Concat(
                SyntaxTree
                    .Parse(text, Options)
                    .Nodes.SelectMany(node => node.DescendantsAndSelf())
                    .Where(node => node.Children.Count == 0)
            )
            .ShouldBe(text);
    }

    [TestCase("(a\n #t12;30)", "LK0502 2:6", false)]
    [TestCase("#t12", "LK0502 1:5", true)]
    [TestCase("{a ,b}", "LK0201 1:4", false)]
    public void A_failure_is_an_ordinary_diagnostic(string text, string error, bool isIncomplete)
    {
        Diagnostic diagnostic = ErrorOf(() => Reprint(text, Options));
        (diagnostic.Brief(), diagnostic.IsIncomplete).ShouldBe((error, isIncomplete));
    }

    [Test]
    public void What_a_grammar_reads_through_the_reader_is_in_the_tree() =>
        SyntaxTree
            .Parse("{a (b)}", Options)
            .Nodes[0]
            .Children.Select(node => $"{node.Kind} {node}")
            .ShouldBe(["Punctuation {", "Datum a", "Whitespace  ", "Datum (b)", "Punctuation }"]);

    [Test]
    public void The_reader_is_a_parser_inside_a_grammar()
    {
        Parser<char, IEnumerable<string>> settings = Map(
                (name, value) => $"{name}:{value}",
                Letter.AtLeastOnceString().Before(Char('=')),
                LispParser.Create(Dialect.Racket)
            )
            .Separated(Char(';'));
        string text = $"a=[1 \"x;y\"];b=#t;c=({Repeat("0 ", 5000)})";
        string[] expected = ["a:(1 \"x;y\")", "b:#t", $"c:({Repeat("0 ", 5000).TrimEnd()})"];
        settings.ParseOrThrow(text).ShouldBe(expected);
        settings.ParseOrThrow(new StringReader(text)).ShouldBe(expected);

        ParseError<char> error = settings.Parse("a=1;b=(x 1/0)").Error!;
        (error.ErrorPos.Col, error.Message).ShouldBe((10, "LK0304: this ratio divides by zero"));
    }

    [Test]
    public void Deep_nesting_through_a_grammar_never_overflows_the_stack()
    {
        OnSmallStack(() => LispReader.Parse(Repeat("{", 1000) + Repeat("}", 1000), Options))
            .ShouldBeOfType<LispVector>();
        ErrorOf(() => OnSmallStack(() => LispReader.Parse(Repeat("{", 1_000_000), Options))).Code.ShouldBe("LK0010");
        ErrorOf(() => OnSmallStack(() => LispReader.Parse("%" + Repeat("<", 1_000_000), Options)))
            .Code.ShouldBe("LK0010");
    }
}
