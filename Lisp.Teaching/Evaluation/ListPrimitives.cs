namespace Lisp.Teaching;

/// <summary>
/// The evaluator's functions on lists, vectors and the other containers, and those that call or evaluate.
/// </summary>
internal sealed class ListPrimitives(Machine machine)
{
    private const int Any = int.MaxValue;

    private int _gensyms;

    public static void Install(Machine machine)
    {
        var primitives = new ListPrimitives(machine);
        primitives.InstallLists();
        primitives.InstallContainers();
        primitives.InstallControl();
    }

    private void InstallLists()
    {
        Add("cons", 2, 2, (_, x) => new Cons(x[0], x[1]));
        Add("list", 0, Any, (_, x) => Datum.List(x));
        Add("list*|list* cons*", 1, Any, (_, x) => Datum.ListStar(x));
        Add("append", 0, Any, (name, x) =>
            x.Length == 0
                ? LispSymbol.Nil
                : Datum.ListStar([.. x[..^1].SelectMany(list => Elements(name, list)), x[^1]])
        );
        Add("nconc|append!", 0, Any, (name, x) =>
            x.Length == 0 ? LispSymbol.Nil : x.Reverse().Aggregate((tail, list) => Nconc(name, list, tail))
        );
        Add("copy-list|list-copy", 1, 1, (name, x) => CopyList(name, x[0]));
        Add("reverse", 1, 1, (name, x) => Datum.List(Elements(name, x[0]).Reverse()));
        Add("length", 1, 1, (name, x) =>
            x[0] is LispVector vector && machine.IsCommonLisp ? vector.Items.Count : Elements(name, x[0]).Length
        );
        Add("nth|", 2, 2, (name, x) =>
            Elements(name, x[1]).ElementAtOrDefault(Index(name, x[0], Any)) ?? LispSymbol.Nil
        );
        Add("|list-ref", 2, 2, (name, x) => At(name, Elements(name, x[0]), x[1]));
        Add("rplaca|set-car!", 2, 2, (name, x) => Change(name, x[0], pair => pair.Car = x[1]));
        Add("rplacd|set-cdr!", 2, 2, (name, x) => Change(name, x[0], pair => pair.Cdr = x[1]));
        Add("assoc", 2, 2, (name, x) =>
            Elements(name, x[1]).FirstOrDefault(entry => entry is Cons pair && Same(pair.Car, x[0]))
            ?? machine.Dialect.False
        );
        foreach (
            string path in (string[])
                ["a", "d", "aa", "ad", "da", "dd", "aaa", "aad", "ada", "add", "daa", "dad", "dda", "ddd", "addd"]
        )
            Add($"c{path}r", 1, 1, (name, x) => Follow(name, path, x[0]));
        foreach (
            (string alias, string path) in ((string, string)[])
                [("first", "a"), ("second", "ad"), ("third", "add"), ("rest", "d")]
        )
            Add(alias, 1, 1, (name, x) => Follow(name, path, x[0]));

        Test("null|null?", x => x.IsNil);
        Test("not", x => !machine.IsTrue(x));
        Test("consp|pair?", x => x is Cons);
        Test("atom|", x => x is not Cons);
        Test("listp|", x => x is Cons || x.IsNil);
        Test("|list?", x => x.AsList() is not null);
        Test("symbolp|symbol?", x => x is LispSymbol && (machine.IsCommonLisp || !x.IsNil));
        Test("stringp|string?", x => x is LispString);
        Test("numberp|number?", x => x is LispInteger or LispRatio or LispFloat or LispComplex);
        Test("vectorp|vector?", x => x is LispVector);
        Add("eq eql|eq? eqv?", 2, 2, (_, x) => machine.Truth(x[0].Equals(x[1])));
        Add("equal|equal?", 2, 2, (_, x) => machine.Truth(Equal(x[0], x[1])));
    }

    private void InstallContainers()
    {
        Add("vector", 0, Any, (_, x) => new LispVector(x));
        Add("|list->vector", 1, 1, (name, x) => new LispVector(Elements(name, x[0])));
        Add("|vector->list", 1, 1, (name, x) => Datum.List(Charged([.. Vector(name, x[0]).Items])));
        Add("|vector-length", 1, 1, (name, x) => Vector(name, x[0]).Items.Count);
        Add("aref svref|vector-ref", 2, 2, (name, x) => At(name, Vector(name, x[0]).Items, x[1]));
        Add("|vector-set!", 3, 3, (name, x) => Vector(name, x[0])[Index(name, x[1], x[0].Parts.Count)] = x[2]);
        Add("coerce|", 2, 2, (name, x) => x[1] switch
            {
                LispSymbol("LIST") => Datum.List(Sequence(name, x[0])),
                LispSymbol("VECTOR" or "SIMPLE-VECTOR") => new LispVector(Sequence(name, x[0])),
                _ => throw Wrong(name, "the type list or vector", x[1]),
            });

        Constructors constructors = machine.Dialect.Constructors;
        AddIf(constructors.Box, 1, 1, (_, x) => new LispBox(x[0]));
        AddIf(constructors.Box is null ? null : LispSymbol.Intern("unbox"), 1, 1, (name, x) =>
            Need<LispBox>(name, "a box", x[0]).Content
        );
        AddIf(constructors.Structure, 1, Any, (_, x) => new LispStructure(x[0], x[1..]));
        foreach (HashKind kind in Enum.GetValues<HashKind>())
        {
            AddIf(constructors.For(new LispHashTable(kind, [])), 0, Any, (name, x) =>
                x.Length % 2 == 0
                    ? new LispHashTable(kind, x.Chunk(2).Select(pair => KeyValuePair.Create(pair[0], pair[1])))
                    : throw Wrong(name, "a value for each key", x[^1])
            );
        }
    }

    private void InstallControl()
    {
        Add("eval", 1, 1, (_, x) => machine.Evaluate(x[0], machine.Globals));
        Add("funcall|", 1, Any, (_, x) => machine.Apply(x[0], x[1..]));
        Add("apply", 2, Any, (name, x) => machine.Apply(x[0], [.. x[1..^1], .. Elements(name, x[^1])]));
        Add("mapcar|map", 2, Any, Map);
        Add("macroexpand-1", 1, 1, (_, x) => machine.ExpandMacro(x[0], machine.Globals) ?? x[0]);
        Add("macroexpand", 1, 1, (_, x) => MacroExpand(x[0]));
        Add("symbol-name string|symbol->string", 1, 1, (name, x) =>
            name == "string" && x[0] is LispString ? x[0] : Need<LispSymbol>(name, "a symbol", x[0]).Name
        );
        Add("make-symbol|", 1, 1, (name, x) => LispSymbol.Uninterned(Need<LispString>(name, "a string", x[0]).Value));
        Add("gensym", 0, 1, (_, x) =>
            LispSymbol.Uninterned(
                $"{(x is [LispString(var prefix)] ? prefix : machine.Dialect.Intern("g").Name)}{++_gensyms}"
            )
        );
    }

    private void Add(string names, int least, int most, Func<string, Datum[], Datum> run) =>
        machine.Install(names, name => new Primitive(name, least, most, arguments => run(name, arguments)));

    private void AddIf(Datum? name, int least, int most, Func<string, Datum[], Datum> run) =>
        Add((name as LispSymbol)?.Name ?? "", least, most, run);

    private void Test(string names, Func<Datum, bool> holds) => Add(names, 1, 1, (_, x) => machine.Truth(holds(x[0])));

    private LispException Wrong(string function, string wanted, Datum got) =>
        Machine.Fail(Problems.WrongType(function, wanted, machine.Show(got)));

    private T Need<T>(string function, string wanted, Datum value)
        where T : Datum => value as T ?? throw Wrong(function, wanted, value);

    private int Index(string function, Datum index, int count) =>
        index is LispInteger(var n) && n >= 0 && n < count
            ? (int)n
            : throw Wrong(function, "an index that is in range", index);

    private Datum[] Elements(string function, Datum list) =>
        Charged(list.AsList() ?? throw Wrong(function, "a proper list", list));

    private LispVector Vector(string function, Datum vector) => Need<LispVector>(function, "a vector", vector);

    private Datum At(string function, IReadOnlyList<Datum> items, Datum index) =>
        items[Index(function, index, items.Count)];

    private Datum Change(string function, Datum pair, Action<Cons> change)
    {
        change(Need<Cons>(function, "a pair", pair));
        return pair;
    }

    private Datum[] Sequence(string function, Datum sequence) =>
        sequence is LispVector vector ? Charged([.. vector.Items]) : Elements(function, sequence);

    // Copying must count, or a list could double without end.
    private Datum[] Charged(Datum[] items)
    {
        machine.Spend(items.Length);
        return items;
    }

    private Datum Follow(string function, string path, Datum list)
    {
        for (int i = path.Length - 1; i >= 0 && !(list.IsNil && machine.IsCommonLisp); i--)
            list = path[i] == 'a' ? Need<Cons>(function, "a pair", list).Car : Need<Cons>(function, "a pair", list).Cdr;
        return list;
    }

    private Datum CopyList(string function, Datum list) =>
        list.CountConses(out Datum? tail) is var length && tail is not null && (length > 0 || tail.IsNil)
            ? Datum.ListStar([.. Charged([.. Cars(list)]), tail])
            : throw Wrong(function, "a list", list);

    private static IEnumerable<Datum> Cars(Datum list)
    {
        for (; list is Cons cell; list = cell.Cdr)
            yield return cell.Car;
    }

    private Datum Nconc(string function, Datum list, Datum tail)
    {
        if (Elements(function, list).Length == 0)
            return tail;
        var last = (Cons)list;
        while (last.Cdr is Cons next)
            last = next;
        last.Cdr = tail;
        return list;
    }

    private Datum Map(string function, Datum[] arguments)
    {
        Datum[][] lists = Array.ConvertAll(arguments[1..], list => Elements(function, list));
        return Datum.List(
            Enumerable
                .Range(0, lists.Min(list => list.Length))
                .Select(i => machine.Apply(arguments[0], Array.ConvertAll(lists, list => list[i])))
        );
    }

    private Datum MacroExpand(Datum form)
    {
        while (machine.ExpandMacro(form, machine.Globals) is { } expanded)
            form = expanded;
        return form;
    }

    private bool Same(Datum left, Datum right) => machine.IsCommonLisp ? left.Equals(right) : Equal(left, right);

    /// <summary>
    /// The dialect's own <c>equal</c>: Common Lisp's does not look into general vectors, and two gensyms differ.
    /// </summary>
    private bool Equal(Datum left, Datum right)
    {
        var pending = new Stack<(Datum, Datum)>([(left, right)]);
        while (pending.TryPop(out (Datum Left, Datum Right) pair))
        {
            machine.Spend(1);
            if (pair.Left == pair.Right)
                continue;
            if (pair is (Cons x, Cons y))
            {
                pending.Push((x.Cdr, y.Cdr));
                pending.Push((x.Car, y.Car));
            }
            else if (
                pair.Left is LispSymbol
                || (
                    machine.IsCommonLisp
                    && pair.Left is LispVector or LispArray or LispStructure or Backquoted or Comma or ReadTimeEval
                )
                || !DatumComparer.Equal.Equals(pair.Left, pair.Right)
            )
            {
                return false;
            }
        }

        return true;
    }
}
