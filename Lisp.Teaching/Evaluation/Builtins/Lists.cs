namespace Lisp.Teaching;

/// <summary>The functions on conses that the prelude builds on, and those that expansions call.</summary>
internal static class Lists
{
    private static readonly string[] Ordinals =
        "first second third fourth fifth sixth seventh eighth ninth tenth".Split(' ');

    public static void AddTo(BuiltinTable table)
    {
        table.Function("cons", 2, 2, call => new Cons(call[0], call[1]));
        table.Function("list", 0, most: null, call => Datum.List(call.All));
        table.Function("list*|list* cons*", 1, most: null, call => Datum.ListStar(call.All));
        table.Function("append", 0, most: null, Append);
        table.Function("nconc|append!", 0, most: null, Nconc);
        table.Function("copy-list|list-copy", 1, 1, CopyList);
        table.Function("|length", 1, 1, call => call.List(0).Length);
        table.Function("|reverse", 1, 1, call => Datum.List(Enumerable.Reverse(call.List(0))));
        table.Function("nreconc|append-reverse!", 2, 2, ReverseInPlace);
        table.Function("list-length|", 1, 1, call => IsCircular(call[0]) ? LispSymbol.Nil : call.List(0).Length);
        table.Function("endp|", 1, 1, call =>
            call[0].IsNil || call[0] is Cons ? call.Truth(call[0].IsNil) : throw call.Wrong("a list", call[0])
        );
        table.Function("nthcdr|", 2, 2, call => Drop(call, call[1], Distance(call, 0)));
        table.Function("nth|", 2, 2, call => Follow(call, "a", Drop(call, call[1], Distance(call, 0))));
        table.Setter("nth|", 2, 2, call => Set(call, 'a', Drop(call, call[2], Distance(call, 1)), call[0]));
        table.Function("rplaca|", 2, 2, call => Set(call, 'a', call[0], call[1]));
        table.Function("rplacd|", 2, 2, call => Set(call, 'd', call[0], call[1]));
        table.Command("|set-car!", 2, 2, call => Set(call, 'a', call[0], call[1]));
        table.Command("|set-cdr!", 2, 2, call => Set(call, 'd', call[0], call[1]));
        table.Function("mapcar|", 2, most: null, Map);
        table.Function("|map", 2, most: null, call =>
            MapsUnequalLists(call.Machine) ? Map(call) : MapOverEqualLengths(call)
        );

        // A path is the letters between c and r, as in cadr.
        string[] paths = [""];
        for (int length = 1; length <= 4; length++)
        {
            paths = [.. paths.SelectMany(path => new[] { $"a{path}", $"d{path}" })];
            foreach (string path in paths)
                AddAccessor($"c{path}r", path);
        }

        foreach ((int index, string name) in Ordinals.Index())
            AddAccessor(name, $"a{new string('d', index)}");
        AddAccessor("rest", "d");

        void AddAccessor(string name, string path)
        {
            table.Function(name, 1, 1, call => Follow(call, path, call[0]));
            table.Setter($"{name}|", 1, 1, call => Set(call, path[0], Follow(call, path[1..], call[1]), call[0]));
        }
    }

    private static Cons Pair(Call call, Datum list) => list as Cons ?? throw call.Wrong("a pair", list);

    /// <summary>
    /// How many cdrs to take. No list is so long that a larger number than fits would make a difference.
    /// </summary>
    private static int Distance(Call call, int index) => int.CreateSaturating(call.Natural(index));

    private static bool IsCircular(Datum list)
    {
        list.CountConses(out Datum? end);
        return end is null;
    }

    /// <summary>Takes cars and cdrs. Except in Scheme, those of the empty list are the empty list.</summary>
    private static Datum Follow(Call call, string path, Datum list)
    {
        for (int i = path.Length - 1; i >= 0 && (call.Machine.IsScheme || !list.IsNil); i--)
            list = path[i] == 'a' ? Pair(call, list).Car : Pair(call, list).Cdr;
        return list;
    }

    private static Datum Drop(Call call, Datum list, int count)
    {
        for (int i = 0; i < count && !list.IsNil; i++)
        {
            call.Machine.Spend(1);
            list = Pair(call, list).Cdr;
        }

        return list;
    }

    /// <summary>Sets the car or the cdr of a cell, and gives the cell.</summary>
    private static Cons Set(Call call, char half, Datum cell, Datum value)
    {
        Cons pair = Pair(call, cell);
        if (half == 'a')
            pair.Car = value;
        else
            pair.Cdr = value;
        return pair;
    }

    private static Datum Append(Call call)
    {
        if (call.All is not [.., var shared])
            return LispSymbol.Nil;
        var copied = new List<Datum>();
        for (int i = 0; i < call.Count - 1; i++)
            copied.AddRange(AppendedElements(call, i));
        return Datum.ListStar([.. copied, shared]);
    }

    private static IReadOnlyList<Datum> AppendedElements(Call call, int index)
    {
        if (call.Machine.IsEmacs)
            return call.Sequence(index);

        // A Lisp without dotted lists splices its other sequences too.
        bool isOtherSequence =
            call[index] is LispVector
            || (call[index] is HostObject(IHostContainer own) && !own.Options.HasFlag(ContainerOptions.HoldsPairs));
        if (!isOtherSequence || !call.Machine.Dialect.Readtable.Tokens.DotIsSymbol)
            return call.List(index);
        call.Machine.Spend(call[index].Parts.Count);
        return call[index].Parts;
    }

    /// <summary>The number of conses in a list, which may be dotted.</summary>
    private static int CountCells(Call call, Datum list, out Datum end)
    {
        int length = list.CountConses(out Datum? tail);
        if (tail is null || (length == 0 && !tail.IsNil))
            throw call.Wrong("a list", list);
        call.Machine.Spend(length);
        end = tail;
        return length;
    }

    private static Datum CopyList(Call call)
    {
        CountCells(call, call[0], out Datum end);
        var cars = new List<Datum>();
        for (Datum list = call[0]; list is Cons cell; list = cell.Cdr)
            cars.Add(cell.Car);
        return Datum.ListStar([.. cars, end]);
    }

    private static Datum Nconc(Call call)
    {
        if (call.All is not [.. var lists, var joined])
            return LispSymbol.Nil;
        foreach (Datum list in Enumerable.Reverse(lists).Where(list => !list.IsNil))
        {
            int length = CountCells(call, list, out _);
            Set(call, 'd', Drop(call, list, length - 1), joined);
            joined = list;
        }

        return joined;
    }

    private static Datum ReverseInPlace(Call call)
    {
        Datum reversed = call[1];
        Datum rest = call[0];
        for (int left = call.List(0).Length; left > 0; left--)
        {
            var cell = (Cons)rest;
            rest = cell.Cdr;
            cell.Cdr = reversed;
            reversed = cell;
        }

        return reversed;
    }

    private static bool MapsUnequalLists(Machine machine) => machine.Library.ListName is "r5rs" or "r7rs" or "gauche";

    private static Datum MapOverEqualLengths(Call call)
    {
        int length = call.List(1).Length;
        for (int i = 2; i < call.Count; i++)
        {
            if (call.List(i).Length != length)
                throw call.Wrong("lists of one length", call[i]);
        }

        return Map(call);
    }

    /// <summary>It ends with the shortest list, so another may be circular.</summary>
    private static Datum Map(Call call)
    {
        var values = new List<Datum>();
        Datum[] lists = call.All[1..];
        while (!Array.Exists(lists, list => list.IsNil))
        {
            call.Machine.Spend(1);
            Cons[] cells = Array.ConvertAll(lists, list => call.As<Cons>(list, "a proper list"));
            values.Add(call.Machine.Apply(call[0], Array.ConvertAll(cells, cell => cell.Car)));
            lists = Array.ConvertAll(cells, cell => cell.Cdr);
        }

        return Datum.List(values);
    }
}
