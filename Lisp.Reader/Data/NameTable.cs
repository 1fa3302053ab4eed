using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// A hash table of the symbols with one package prefix. Finding takes no lock; adding does. The entries are stored in
/// the order in which they were added, so that the symbols of one file are close in memory. A separate, open-addressed
/// index maps a hash to an entry's place.
/// </summary>
internal sealed class NameTable(string? package, bool isInternal)
{
    // A sparse index keeps most lookups to one probe.
    private const int Sparseness = 4;

    private readonly Lock _adding = new();

    // A writer fills an entry before it puts its place in the index. A free slot holds 0, and entry 0 stays empty.
    private volatile int[] _index = new int[8 * Sparseness];
    private volatile (NameKey Key, LispSymbol? Symbol)[] _entries = new (NameKey, LispSymbol?)[8];
    private int _count = 1;

    /// <summary>The symbol of a name whose key is exact, if there is one yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LispSymbol? Find(NameKey key)
    {
        int[] index = _index;
        for (int i = key.Hash; ; i++)
        {
            int place = Volatile.Read(ref index[i & (index.Length - 1)]);
            ref (NameKey Key, LispSymbol? Symbol) entry = ref _entries[place];
            if (entry.Key.Matches(key) || place == 0)
                return entry.Symbol;
        }
    }

    public LispSymbol Intern(ReadOnlySpan<char> name, out bool isNew)
    {
        NameKey key = NameKey.Of(name);
        LispSymbol? found = Find(key, name);
        isNew = found is null;
        if (found is not null)
            return found;
        lock (_adding)
            return Find(key, name) ?? Add(new LispSymbol(name.ToString(), package, isInternal));
    }

    /// <summary>Adds a new symbol. The caller holds the lock, or the only reference to the table.</summary>
    public LispSymbol Add(LispSymbol symbol)
    {
        if (_count == _entries.Length)
        {
            var entries = new (NameKey, LispSymbol?)[2 * _count];
            int[] index = new int[2 * _count * Sparseness];
            _entries.CopyTo(entries, 0);
            _entries = entries;
            for (int place = 1; place < _count; place++)
                Enter(place, index);
            _index = index;
        }

        _entries[_count] = (NameKey.Of(symbol.Name), symbol);
        Enter(_count, _index);
        _count++;
        return symbol;
    }

    private void Enter(int place, int[] index)
    {
        int i = _entries[place].Key.Hash;
        while (index[i & (index.Length - 1)] != 0)
            i++;
        Volatile.Write(ref index[i & (index.Length - 1)], place);
    }

    private LispSymbol? Find(in NameKey key, ReadOnlySpan<char> name)
    {
        int[] index = _index;
        for (int i = key.Hash; ; i++)
        {
            int place = Volatile.Read(ref index[i & (index.Length - 1)]);
            (NameKey known, LispSymbol? symbol) = _entries[place];
            if (symbol is null || (known.Matches(key) && (key.IsExact || name.SequenceEqual(symbol.Name))))
                return symbol;
        }
    }
}
