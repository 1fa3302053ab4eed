// Clojure's ~ and ~@, with the comma as whitespace.
using Lisp.Backquote;
using Lisp.Reader;

Readtable table = Readtable.CommonLisp.Copy();
table.SetSyntaxFromChar('~', ',');
table.SetSyntaxFromChar(',', ' ');
table.SetBackquoteHandler(BackquoteMark.CommaDot, null);
var options = new ReaderOptions { Readtable = table };

Console.WriteLine(Expander.CommonLisp.Expand(LispReader.Parse("`(when ~test, ~@body)", options)));
foreach (string wrong in (string[])["(when ~test)", "`(a . ~@rest)"])
    Console.WriteLine(SyntaxTree.Parse(wrong, options with { Recover = true }).Diagnostics.Single());
