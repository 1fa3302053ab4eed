// #I(a + b * c), on Pidgin's expression parser.
using Lisp.Backquote;
using Lisp.Reader;
using Pidgin;
using Pidgin.Expression;
using static Pidgin.Parser;

// An operand is a group, or any datum that the reader knows, commas included. So operators need spaces around them.
Parser<char, Datum> Group() => Rec(Expression).Between(Char('(').Before(SkipWhitespaces), Char(')'));

Parser<char, Datum> Expression() =>
    ExpressionParser.Build(
        Group().Or(LispParser.Datum).Before(SkipWhitespaces),
        [Binary('*').And(Binary('/')), Binary('+').And(Binary('-'))]
    );

static OperatorTableRow<char, Datum> Binary(char name) =>
    Operator.InfixL(
        Char(name)
            .Before(SkipWhitespaces)
            .ThenReturn<Func<Datum, Datum, Datum>>(
                (left, right) => Datum.List(LispSymbol.Intern($"{name}"), left, right)
            )
    );

Readtable table = Readtable.CommonLisp.Copy();
table.SetDispatchMacroCharacter('#', 'I', Group());
var options = new ReaderOptions { Readtable = table, SourceName = "formula" };

Console.WriteLine(LispReader.Parse("(print #I(a + b * c) #I((a + 1/2) * 2))", options));
Console.WriteLine(Expander.CommonLisp.Expand(LispReader.Parse("`#I(,x * (,(f y) - 1))", options)));
try
{
    LispReader.Parse("#I(a + b c)", options);
}
catch (LispException error)
{
    Console.WriteLine(error.Diagnostic.Render());
}
