// Rewrites let into lambda, with match and fill.
using Lisp.Backquote;
using Lisp.Reader;

Pattern let = Pattern.Parse("`(let ,bindings ,@body)");
Pattern binding = Pattern.Parse("`(,name ,value)");
Template call = Template.Parse("`((lambda ,names ,@body) ,@values)");

Datum form = LispReader.Parse("(let ((x 1) (y (f 2))) (print x) (+ x y))");
if (let.Match(form) is { } parts)
{
    var pairs = parts["bindings"].Elements().Select(pair => binding.Match(pair)!).ToList();
    Console.WriteLine(
        call.Fill(
            ("names", Datum.List(pairs.Select(pair => pair["name"]))),
            ("values", Datum.List(pairs.Select(pair => pair["value"]))),
            ("body", parts["body"])
        )
    );
}
