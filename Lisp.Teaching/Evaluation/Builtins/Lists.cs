namespace Lisp.Teaching;

/// <summary>The functions on conses that the prelude builds on, and those that expansions call.</summary>
internal static class Lists
{
    private const int Any = BuiltinTable.Any;

    public static void AddTo(BuiltinTable table)
    {
        table.Function("cons", 2, 2, x => new Cons(x[0], x[1]));
        table.Function("list", 0, Any, x => Datum.List(x.All));
        table.Function("list*|list* cons*", 1, Any, x => Datum.ListStar(x.All));
        table.Function("append", 0, Any, x =>
            x.All is [.. var lists, var last]
                ? Datum.ListStar([.. lists.SelectMany((_, i) => x.Machine.IsEmacs ? x.Sequence(i) : x.List(i)), last])
                : LispSymbol.Nil
        );
        table.Function("nconc|append!", 0, Any, x =>
            x.All.Length == 0 ? LispSymbol.Nil : x.All.Reverse().Aggregate((tail, list) => Nconc(x, list, tail))
        );
        table.Function("copy-list|list-copy", 1, 1, CopyList);
        table.Function("length", 1, 1, x => (x.Machine.IsCommonLisp ? x.Sequence(0) : x.List(0)).Length);
        table.Function("reverse nreverse|reverse reverse!", 1, 1, x =>
            Containers.Like(x, x[0], [.. x.Sequence(0).Reverse()])
        );
        table.Function("nthcdr|", 2, 2, x => Drop(x, x[1], x.Index(0, Any)));
        table.Function("nth|", 2, 2, x => Follow(x, "a", Drop(x, x[1], x.Index(0, Any))));
        table.Setter("nth|", 2, 2, x => Set(x, 'a', Drop(x, x[2], x.Index(1, Any))));
        table.Function("rplaca|set-car!", 2, 2, x => Replace(x, 'a'));
        table.Function("rplacd|set-cdr!", 2, 2, x => Replace(x, 'd'));
        table.Function("mapcar|map", 2, Any, Map);

        string[] paths = ["a", "d"];
        for (int length = 2; length <= 4; length++)
            paths = [.. paths.Union(paths.SelectMany(path => new[] { $"a{path}", $"d{path}" }))];
        foreach (string path in paths)
            Accessor($"c{path}r", path);
        foreach (
            (int index, string name) in "first second third fourth fifth sixth seventh eighth ninth tenth"
                .Split(' ')
                .Index()
        )
            Accessor(name, $"a{new string('d', index)}");
        Accessor("rest", "d");

        void Accessor(string name, string path)
        {
            table.Function(name, 1, 1, x => Follow(x, path, x[0]));
            table.Setter($"{name}|", 1, 1, x => Set(x, path[0], Follow(x, path[1..], x[1])));
        }
    }

    private static Cons Pair(Call x, Datum list) => list as Cons ?? throw x.Wrong("a pair", list);

    private static Datum Follow(Call x, string path, Datum list)
    {
        for (int i = path.Length - 1; i >= 0 && !(list.IsNil && x.Machine.IsCommonLisp); i--)
            list = path[i] == 'a' ? Pair(x, list).Car : Pair(x, list).Cdr;
        return list;
    }

    private static Datum Drop(Call x, Datum list, int count)
    {
        for (; count > 0 && !list.IsNil; count--, x.Machine.Spend(1))
            list = Pair(x, list).Cdr;
        return list;
    }

    private static Datum Set(Call x, char half, Datum cell) =>
        half == 'a' ? Pair(x, cell).Car = x[0] : Pair(x, cell).Cdr = x[0];

    private static Datum Replace(Call x, char half)
    {
        Set(x with { All = [x[1]] }, half, x[0]);
        return x[0];
    }

    private static Datum CopyList(Call x)
    {
        int length = x[0].CountConses(out Datum? tail);
        if (tail is null || (length == 0 && !tail.IsNil))
            throw x.Wrong("a list", x[0]);
        x.Machine.Spend(length);
        var cars = new List<Datum>();
        for (Datum list = x[0]; list is Cons cell; list = cell.Cdr)
            cars.Add(cell.Car);
        return Datum.ListStar([.. cars, tail]);
    }

    private static Datum Nconc(Call x, Datum list, Datum tail)
    {
        int length = x.Machine.Elements(x.Name, list).Length;
        if (length == 0)
            return tail;
        Pair(x, Drop(x, list, length - 1)).Cdr = tail;
        return list;
    }

    /// <summary>It ends with the shortest list, so another may be circular.</summary>
    private static Datum Map(Call x)
    {
        (var values, Datum[] lists) = (new List<Datum>(), x.All[1..]);
        for (; !Array.Exists(lists, list => list.IsNil); lists = Array.ConvertAll(lists, list => Pair(x, list).Cdr))
        {
            x.Machine.Spend(1);
            values.Add(
                x.Machine.Apply(
                    x[0],
                    Array.ConvertAll(lists, list => (list as Cons)?.Car ?? throw x.Wrong("a proper list", list))
                )
            );
        }

        return Datum.List(values);
    }
}
