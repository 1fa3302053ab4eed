// Clojure FILE prints the forms of a Clojure file, with every syntax-quote expanded.
using System.Text;
using Clojure;
using Lisp.Backquote;
using Lisp.Reader;

if (args is not [string path])
{
    Console.Error.WriteLine("usage: Clojure FILE");
    return 2;
}

try
{
    Dialect clojure = SyntaxQuote.AddTo(Syntax.Describe());
    var expander = new Expander(clojure);
    using var reader = LispReader.OpenFile(path, clojure);

    string[] forms = [.. reader.ReadAll().Select(form => expander.ExpandAll(form).ToString(clojure))];
    Console.OutputEncoding = new UTF8Encoding(false);
    Array.ForEach(forms, Console.WriteLine);
    return 0;
}
catch (LispException failure)
{
    Console.Error.WriteLine(failure.Diagnostic.Render());
    return 1;
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
