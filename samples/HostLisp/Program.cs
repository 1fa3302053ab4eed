// A small Common Lisp with objects of its own, whose reader, backquote and printer are LispKit's. See Syntax.cs.
using HostLisp;

bool counts = args is ["--count", ..],
    locates = args.Contains("--positions");
if (args is not ([_] or ["--count", .., _]) || !File.Exists(args[^1]))
{
    Console.Error.WriteLine("Usage: HostLisp [--count [--positions] [--features A,B]] FILE");
    return 2;
}

var syntax = new Syntax(surveys: counts);
SpecialForms.Install();
Library.Install();
syntax.Install();
if (args.SkipWhile(word => word != "--features").ElementAtOrDefault(1) is { } features)
    Syntax.Features.Value = Lists.Of([.. features.ToUpperInvariant().Split(',').Select(Package.Keywords.Intern)]);

using FileStream file = File.OpenRead(args[^1]);
using var source = syntax.CreateReader(file, args[^1]);

// Where each list of the form in hand starts, as a compiler would want to know.
var places = new List<(object List, long Line, long Column)>();
if (locates)
    source.OnList = (list, start) => places.Add((list, start.Line, start.Column));

try
{
    long count = 0;
    for (; source.TryRead(out object? form); count++, places.Clear())
    {
        if (!counts)
            Evaluator.Run(form, null);
    }

    Console.WriteLine(counts ? count : "");
    return 0;
}
catch (Exception error)
{
    Console.Error.WriteLine(Syntax.Describe(error, source, args[^1]));
    return 1;
}
