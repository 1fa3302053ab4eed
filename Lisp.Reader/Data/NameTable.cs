using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>The symbols of one prefix, in an open-addressed table. Finding takes no lock; adding does.</summary>
internal sealed class NameTable(string? package, bool isInternal)
{
    private readonly Lock _adding = new();
    private volatile LispSymbol?[] _slots = new LispSymbol?[32];
    private int _count;

    /// <summary>The symbol of a name whose key is exact, if there is one yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LispSymbol? Find(NameKey key)
    {
        LispSymbol?[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            LispSymbol? symbol = slots[i & (slots.Length - 1)];
            if (symbol is null || symbol.Key.Matches(key))
                return symbol;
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
        // A sparse table keeps most lookups to one probe, and each probe is a cache miss.
        if (++_count > _slots.Length / 4)
        {
            var grown = new LispSymbol?[_slots.Length * 2];
            foreach (LispSymbol? old in _slots)
            {
                if (old is not null)
                    Place(old, grown);
            }

            _slots = grown;
        }

        Place(symbol, _slots);
        return symbol;
    }

    private static void Place(LispSymbol symbol, LispSymbol?[] slots)
    {
        int i = symbol.Key.Hash;
        while (slots[i & (slots.Length - 1)] is not null)
            i++;
        Volatile.Write(ref slots[i & (slots.Length - 1)], symbol);
    }

    private LispSymbol? Find(in NameKey key, ReadOnlySpan<char> name)
    {
        LispSymbol?[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            LispSymbol? symbol = slots[i & (slots.Length - 1)];
            if (symbol is null || (symbol.Key.Matches(key) && (key.IsExact || name.SequenceEqual(symbol.Name))))
                return symbol;
        }
    }
}
