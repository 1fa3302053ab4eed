namespace Lisp.Teaching;

/// <summary>
/// A program's hash table. As in SBCL and Emacs, its entries come in the order in which they were added, except that a
/// new one takes the place of the one that was removed last.
/// </summary>
internal sealed class HashTable : IEqualityComparer<Datum>
{
    // How far the hash of a list looks into it. A key may be circular.
    private const int HashDepth = 4;

    private readonly Machine _machine;
    private readonly Func<Machine, Datum, Datum, bool> _isSame;
    private readonly string _test;

    public HashTable(Machine machine, string test)
    {
        _machine = machine;
        _test = test;
        _isSame = test switch
        {
            "eq" => Equality.Eq,
            "eql" => Equality.Eql,
            "equal" => Equality.Equal,
            "equalp" when machine.IsCommonLisp => Equality.Equalp,
            _ => throw Machine.Refuse($"a hash table with the test {test}"),
        };
        Entries = new Dictionary<Datum, Datum>(this);
    }

    public Dictionary<Datum, Datum> Entries { get; }

    /// <summary>Each value with the other table's value for its key, or null if the tests or keys differ.</summary>
    public IEnumerable<(Datum, Datum)>? ValuesBeside(HashTable other)
    {
        bool hasSameKeys = Entries.Count == other.Entries.Count && Entries.Keys.All(other.Entries.ContainsKey);
        return _test == other._test && hasSameKeys
            ? Entries.Select(entry => (entry.Value, other.Entries[entry.Key]))
            : null;
    }

    public bool Equals(Datum? x, Datum? y) => _isSame(_machine, x!, y!);

    public int GetHashCode(Datum obj) => Hash(obj, HashDepth);

    public override string ToString() => "hash-table";

    /// <summary>A hash that is the same for any two keys that the table's test takes for the same.</summary>
    private int Hash(Datum key, int depth) =>
        key switch
        {
            LispSymbol => key.GetHashCode(),
            LispCharacter(var character) => Strings.Upcase(character).Value,
            _ when Types.IsReal(key) => LispFloat.Of(key, FloatFormat.DoubleFloat).Value.GetHashCode(),
            Cons when _test is "eq" or "eql" => key.GetHashCode(),
            Cons cell when depth > 0 => HashCode.Combine(Hash(cell.Car, depth - 1), Hash(cell.Cdr, depth - 1)),
            LispString(var text) when _test == "equal" => text.GetHashCode(StringComparison.Ordinal),
            _ => 0,
        };
}
