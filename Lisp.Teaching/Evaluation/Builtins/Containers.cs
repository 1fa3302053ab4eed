namespace Lisp.Teaching;

/// <summary>Vectors, sequences of any kind, hash tables, and what Racket's templates build.</summary>
internal static class Containers
{
    private const int Any = BuiltinTable.Any;

    public static void AddTo(BuiltinTable table)
    {
        table.Function("vector", 0, Any, x => new LispVector(x.All));
        table.Function("|list->vector", 1, 1, x => new LispVector(x.List(0)));
        table.Function("|vector->list", 1, 1, x => Datum.List(x.Sequence(0)));
        table.Function("|string->list", 1, 1, x => Datum.List(x.Sequence(0)));
        table.Function("|list->string", 1, 1, x => Like(x, "", x.List(0)));
        table.Function("|vector-length string-length", 1, 1, x => x.Sequence(0).Length);
        table.Function("aref svref elt char schar|vector-ref list-ref string-ref", 2, 2, x =>
        {
            IReadOnlyList<Datum> items = (x[0] as LispVector)?.Items ?? x.Sequence(0);
            return items[x.Index(1, items.Count)];
        });
        table.Function("|vector-set!", 3, 3, x => Vector(x, 0)[x.Index(1, Vector(x, 0).Items.Count)] = x[2]);
        table.Setter("aref svref|", 2, 2, x => Vector(x, 1)[x.Index(2, Vector(x, 1).Items.Count)] = x[0]);
        table.Function("coerce|", 2, 2, Coerce);
        table.Function("like|", 2, 2, x => Like(x, x[0], x.List(1)));
        table.Function("|unbox", 1, 1, x => x.Need<LispBox>(0, "a box").Content);
        table.Function("|box", 1, 1, x => new LispBox(x[0]));
        table.Function("|make-prefab-struct", 1, Any, x => new LispStructure(x[0], x.All[1..]));
        foreach (
            (string name, HashKind kind) in "hash hasheqv hasheq hashalw".Split(' ').Zip(Enum.GetValues<HashKind>())
        )
            table.Function($"|{name}", 0, Any, x =>
                x.All.Length % 2 == 0
                    ? new LispHashTable(kind, x.All.Chunk(2).Select(pair => KeyValuePair.Create(pair[0], pair[1])))
                    : throw x.Wrong("a value for each key", x.All[^1])
            );

        table.Function("make-hash-table|", 0, Any, x => new HostObject(new HashTable(IsForEqual(x))));
        table.Function("gethash|", 2, 3, x =>
            Entries(x, 1).TryGetValue(x[0], out Datum? value)
                ? SeveralValues.Of(value, x.Truth(true))
                : SeveralValues.Of(x[2], x.Truth(false))
        );
        table.Setter("gethash|", 2, 3, x => Entries(x, 2)[x[1]] = x[0]);
        table.Function("remhash|", 2, 2, x => x.Truth(Entries(x, 1).Remove(x[0])));
        table.Function("hash-table-count|", 1, 1, x => Entries(x, 0).Count);
        table.Function("hash-table-entries|", 1, 1, x =>
        {
            x.Machine.Spend(Entries(x, 0).Count);
            return Datum.List(Entries(x, 0).Select(Datum (entry) => new Cons(entry.Key, entry.Value)));
        });
    }

    /// <summary>A list, a vector or a string, as the model is.</summary>
    public static Datum Like(Call x, Datum model, Datum[] elements) =>
        model switch
        {
            LispVector => new LispVector(elements),
            LispString => string.Concat(elements.Select((_, i) => (x with { All = elements }).Character(i).Value)),
            _ => Datum.List(elements),
        };

    private static LispVector Vector(Call x, int index) => x.Need<LispVector>(index, "a vector");

    private static OrderedDictionary<Datum, Datum> Entries(Call x, int index) =>
        x.Need<HashTable>(index, "a hash table").Entries;

    private static bool IsForEqual(Call x) =>
        x.All.Any(option =>
            ((option as HostObject)?.Value as Operator)?.Name is "equal" or "equalp"
            || Names.WordOf(option) is "equal" or "equalp"
        );

    private static Datum Coerce(Call x) =>
        Names.WordOf((x[1] as Cons)?.Car ?? x[1]) switch
        {
            "list" => Datum.List(x.Sequence(0)),
            "vector" or "simple-vector" => new LispVector(x.Sequence(0)),
            "string" => Like(x, "", x.Sequence(0)),
            "float" or "single-float" => x.Machine.Apply(Library.Own("float"), x[0]),
            "double-float" => x.Machine.Apply(Library.Own("float"), x[0], 1.0),
            "function" => x[0] is HostObject
                ? x[0]
                : x.Machine.Evaluate(Datum.List(Library.Own("function"), x[0]), x.Machine.Globals),
            _ => throw x.Wrong("the type list, vector, string, float or function", x[1]),
        };
}

internal sealed class HashTable(bool usesEqual)
{
    public OrderedDictionary<Datum, Datum> Entries { get; } = new(usesEqual ? DatumComparer.Equal : null);

    public override string ToString() => "hash-table";
}
