// JSON-like [...] and {...} literals that work inside backquote.
using Lisp.Backquote;
using Lisp.Reader;

Readtable table = Readtable.CommonLisp.Copy();
table.SetMacroCharacter('[', (reader, _) => new HostObject(new Json(IsObject: false, reader.ReadDelimitedList(']'))));
table.SetMacroCharacter('{', (reader, _) => new HostObject(new Json(IsObject: true, reader.ReadDelimitedList('}'))));
table.SetSyntaxFromChar(']', ')');
table.SetSyntaxFromChar('}', ')');
var options = new ReaderOptions { Readtable = table };

const string Text = """`{"name" ,name "tags" ["lisp" ,@tags] "size" [1 2]}""";
Console.WriteLine(Expander.CommonLisp.Expand(LispReader.Parse(Text, options)));
Console.WriteLine(Template.Parse(Text, options).Fill(("name", "kit"), ("tags", Datum.List("reader", "backquote"))));

/// <summary>Says how the container is taken apart, rebuilt, constructed at run time and printed.</summary>
internal sealed record Json(bool IsObject, IReadOnlyList<Datum> Items) : IHostContainer
{
    public Datum Constructor => LispSymbol.Intern(IsObject ? "JSON-OBJECT" : "JSON-ARRAY");

    public (string Open, string Close) Delimiters => IsObject ? ("{", "}") : ("[", "]");

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };
}
