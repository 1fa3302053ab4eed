using System.Text;
using static HostLisp.Evaluator;

namespace HostLisp;

/// <summary>The functions on lists, numbers, symbols and packages.</summary>
internal static class Library
{
    public static readonly Symbol CurrentPackage = Symbol.Variable(
        "*PACKAGE*",
        new Package(["COMMON-LISP-USER", "CL-USER"], [Package.CommonLisp])
    );

    private static int s_gensyms;

    public static Package Current => (Package)CurrentPackage.Value!;

    public static void Install()
    {
        Define("CONS", x => new Pair(x[0], x[1]));
        Define("CAR", x => x[0].IsTrue() ? ((Pair)x[0]).Car : x[0]);
        Define("CDR", x => x[0].IsTrue() ? ((Pair)x[0]).Cdr : x[0]);
        Define("LIST", x => Lists.Of(x));
        Define("LIST*", x => Lists.Of(x.AsSpan(..^1), x[^1]));
        Define("APPEND", x => Lists.Of([.. x.SkipLast(1).SelectMany(Lists.Items)], x.LastOrDefault()));
        Define("NCONC", x => x.Reverse().DefaultIfEmpty(Symbol.Nil).Aggregate((rest, list) => Attach(list, rest)));
        Define("RPLACA", x => Change((Pair)x[0], x[1]));
        Define("REVERSE", x => Coerce(
                [.. Elements(x[0]).Reverse()],
                x[0] switch
                {
                    string => "STRING",
                    object[] => "VECTOR",
                    _ => "LIST",
                }
            ));
        Define("LENGTH", x => (long)Elements(x[0]).Length);
        Define("COERCE", x => Coerce(Elements(x[0]), ((Symbol)x[1]).Name));
        Define("VECTOR", x => x.ToArray());
        Define("SVREF", x => ((object[])x[0])[(long)x[1]]);
        Define("APPLY", x => FunctionOf(x[0])([.. x[1..^1], .. x[^1].Items()]));
        Define("FUNCALL", x => FunctionOf(x[0])(x[1..]));
        Define("MAPCAR", x => Map(FunctionOf(x[0]), Array.ConvertAll(x[1..], Lists.Items)));
        Define("VALUES", x => new Values(x));
        Define("EVAL", x => Run(x[0], null));
        Define("MACROEXPAND-1", x => x[0] is Pair { Car: Symbol { Operator: Macro macro } } form ? macro(form) : x[0]);
        Define("ERROR", x => throw new LispError($"{x[0]}"));
        Define("EQ", x => Eql(x[0], x[1]).Truth());
        Define("EQL", x => Eql(x[0], x[1]).Truth());
        Define("NOT", x => (!x[0].IsTrue()).Truth());
        Define("+", x => x.Cast<long>().Sum());
        Define("-", x => checked(x is [long only] ? -only : (long)x[0] - x.Skip(1).Cast<long>().Sum()));
        Define("=", x => (x.Cast<long>().Distinct().Count() == 1).Truth());
        Define("CHAR-CODE", x => (long)((Rune)x[0]).Value);
        Define("GENSYM", x => new Symbol(FormattableString.Invariant($"{x.At(0) ?? "G"}{++s_gensyms}"), null));
        Define("MAKE-SYMBOL", x => new Symbol((string)x[0], null));
        Define("SYMBOL-NAME", x => ((Symbol)x[0]).Name);
        Define("SYMBOL-PACKAGE", x => (object?)((Symbol)x[0]).Package ?? Symbol.Nil);
        Define("INTERN", x => PackageOf(x.At(1)).Intern((string)x[0]));
        Define("EXPORT", x => Export(x[0] is Pair ? x[0].Items() : x[..1], PackageOf(x.At(1))));
        Define("PACKAGE-NAME", x => PackageOf(x[0]).Name);
        Define("FIND-PACKAGE", x => x[0] as Package ?? (object?)Package.Find($"{x[0]}") ?? Symbol.Nil);
        Define("MAKE-PACKAGE", x => new Package(
            [$"{x[0]}", .. (Option(x, 1, "NICKNAMES")?.Items() ?? []).Select(name => $"{name}")],
            [.. (Option(x, 1, "USE")?.Items() ?? []).Select(PackageOf)]
        ));
        foreach (string name in (string[])["STRING", "SIMPLE-VECTOR", "IGNORE"])
            Package.Standard(name);
    }

    public static void Define(string name, Function function) => Package.Standard(name).Operator = function;

    /// <summary>A keyword argument among those from an index on, or null.</summary>
    public static object? Option(object[] x, int first, string keyword) =>
        x.Skip(first).Chunk(2).FirstOrDefault(pair => pair[0] == Package.Keywords.Intern(keyword))?[1];

    public static bool Eql(object x, object y) => x == y || (x is not string && x.Equals(y));

    public static Package PackageOf(object? designator) =>
        designator is null
            ? Current
            : designator as Package
                ?? Package.Find($"{designator}")
                ?? throw new LispError($"there is no package named {designator}");

    private static object[] Elements(object sequence) =>
        sequence switch
        {
            string text => [.. text.EnumerateRunes().Cast<object>()],
            object[] vector => vector,
            _ => sequence.Items(),
        };

    private static object Coerce(object[] items, string type) =>
        type switch
        {
            "STRING" => string.Concat(items.Cast<Rune>()),
            "VECTOR" or "SIMPLE-VECTOR" => items,
            "LIST" => Lists.Of(items),
            _ => throw new LispError($"nothing can be coerced to {type}"),
        };

    private static object Map(Function function, object[][] lists) =>
        Lists.Of([
            .. Enumerable
                .Range(0, lists.Min(list => list.Length))
                .Select(i => One(function(Array.ConvertAll(lists, list => list[i])))),
        ]);

    private static object Attach(object list, object rest)
    {
        if (list is not Pair last)
            return rest;
        while (last.Cdr is Pair next)
            last = next;
        last.Cdr = rest;
        return list;
    }

    private static Pair Change(Pair pair, object car)
    {
        pair.Car = car;
        return pair;
    }

    private static Symbol Export(object[] symbols, Package package)
    {
        foreach (Symbol symbol in symbols.Cast<Symbol>())
            package.Export(symbol);
        return Symbol.True;
    }
}
