namespace Lisp.Teaching;

/// <summary>Hash tables, and the containers that Racket's templates build.</summary>
internal static class Containers
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("|unbox", 1, 1, call => call.Need<LispBox>(0, "a box").Content);
        table.Function("|box", 1, 1, call => new LispBox(call[0]));
        table.Function("|make-prefab-struct", 1, most: null, call => new LispStructure(call[0], call.All[1..]));
        string[] makers = ["hash", "hasheqv", "hasheq", "hashalw"];
        foreach ((string name, HashKind kind) in makers.Zip(Enum.GetValues<HashKind>()))
            table.Function($"|{name}", 0, most: null, call => ImmutableTable(call, kind));

        table.Function("new-hash-table|", 1, 1, call => new HostObject(new HashTable(call.Machine, TestName(call))));
        table.Function("gethash|", 2, 3, Lookup);
        table.Setter("gethash|", 2, 3, Store);
        table.Function("remhash|", 2, 2, call => call.Truth(Entries(call, 1).Remove(call[0])));
        table.Function("hash-table-count|", 1, 1, call => Entries(call, 0).Count);
        table.Function("hash-table-keys|", 1, 1, Keys);
    }

    private static LispHashTable ImmutableTable(Call call, HashKind kind)
    {
        if (call.Count % 2 != 0)
            throw call.Wrong("a value for each key", call.All[^1]);

        // Of two equal keys the last one counts.
        Func<Machine, Datum, Datum, bool> isSame = kind == HashKind.Equal ? Equality.Equal : Equality.Eql;
        var entries = new List<KeyValuePair<Datum, Datum>>();
        foreach (Datum[] pair in call.All.Chunk(2))
        {
            entries.RemoveAll(entry => isSame(call.Machine, entry.Key, pair[0]));
            entries.Add(KeyValuePair.Create(pair[0], pair[1]));
        }

        return new LispHashTable(kind, entries);
    }

    private static Dictionary<Datum, Datum> Entries(Call call, int index) =>
        call.Need<HashTable>(index, "a hash table").Entries;

    private static string TestName(Call call) =>
        call[0] switch
        {
            HostObject(Primitive test) => test.Name,
            LispSymbol => Names.WordOf(call[0]),
            var other => call.Machine.Show(other),
        };

    private static Datum Lookup(Call call)
    {
        Datum otherwise = call[2];
        bool isFound = Entries(call, 1).TryGetValue(call[0], out Datum? value);
        return SeveralValues.Of(value ?? otherwise, call.Truth(isFound));
    }

    private static void Store(Call call)
    {
        // The default is there for a macro such as incf, which reads the place too.
        call.Ignore(3);
        Entries(call, 2)[call[1]] = call[0];
    }

    private static Datum Keys(Call call)
    {
        call.Machine.Spend(Entries(call, 0).Count);
        return Datum.List(Entries(call, 0).Keys);
    }
}
