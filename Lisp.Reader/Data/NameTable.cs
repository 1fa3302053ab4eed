using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The symbols of one prefix. They lie in the order of their making, so that those of one file share the cache and the
/// new ones are together for the collector; an open-addressed index leads to them. Finding takes no lock; adding does.
/// </summary>
internal sealed class NameTable(string? package, bool isInternal)
{
    // A sparse index keeps most lookups to one probe.
    private const int Sparseness = 4;

    private readonly Lock _adding = new();

    // A writer fills an entry before the index leads there. Zero leads to one that stays empty.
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

    public LispSymbol Intern(ReadOnlySpan<char> name)
    {
        NameKey key = NameKey.Of(name);
        if (Find(key, name) is { } found)
            return found;
        lock (_adding)
            return Find(key, name) ?? Add(new LispSymbol(name.ToString(), package, isInternal));
    }

    /// <summary>Adds a new symbol. The caller holds the lock, or the only reference to the table.</summary>
    public LispSymbol Add(LispSymbol symbol)
    {
        if (_count == _entries.Length)
        {
            (var entries, int[] index) = (new (NameKey, LispSymbol?)[2 * _count], new int[2 * _count * Sparseness]);
            _entries.CopyTo(entries, 0);
            _entries = entries;
            for (int place = 1; place < _count; place++)
                Enter(place, index);
            _index = index;
        }

        _entries[_count] = (NameKey.Of(symbol.Name), symbol);
        Enter(_count++, _index);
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
