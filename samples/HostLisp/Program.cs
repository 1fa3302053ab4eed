// A small Common Lisp with objects of its own, whose reader, backquote and printer are LispKit's.
using HostLisp;
using Lisp.Reader;

bool counts = args is ["--count", ..];
bool locates = args.Contains("--positions");
if (args is not ([_] or ["--count", .., _]) || !File.Exists(args[^1]))
{
    Console.Error.WriteLine("Usage: HostLisp [--count [--positions] [--features A,B]] FILE");
    return 2;
}

var syntax = new Syntax(surveys: counts);
SpecialForms.Install();
Library.Install();
StreamFunctions.Install();
syntax.InstallBackquote();
new ReaderFunctions(syntax).Install();
if (args.SkipWhile(word => word != "--features").ElementAtOrDefault(1) is { } features)
    Syntax.Features.Value = Lists.Of([.. features.ToUpperInvariant().Split(',').Select(Package.Keywords.Intern)]);

using FileStream file = File.OpenRead(args[^1]);
var source = new FileInput(file, args[^1]);

// Where each list of the form in hand starts, as a compiler would want to know. The outermost comes last.
var places = new List<(object List, long Line, long Column)>();
if (locates || !counts)
    syntax.OnList = (list, start) => places.Add((list, start.Line, start.Column));

(long Line, long Column)? running = null;
try
{
    long count = 0;
    for (; syntax.TryRead(source, out object? form); count++, running = null, places.Clear())
    {
        if (counts)
            continue;
        running = places is [.., var last] ? (last.Line, last.Column) : (source.Position!.Value.Line, 1);
        Evaluator.Run(form, null);
    }

    Console.WriteLine(counts ? count : "");
    return 0;
}
catch (LispException error) when (running is null)
{
    Console.Error.WriteLine((error.Diagnostic with { SourceName = source.Name }).Render());
    return 1;
}
catch (Exception error)
{
    (long line, long column) = running ?? (source.Position!.Value.Line, source.Position.Value.Column);
    Console.Error.WriteLine($"{source.Name}:{line}:{column}: error: {error.Message}");
    return 1;
}
