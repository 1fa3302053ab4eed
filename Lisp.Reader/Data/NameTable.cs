using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>The symbols of one prefix, in an open-addressed table. Finding takes no lock; adding does.</summary>
internal sealed class NameTable(string? package, bool isInternal)
{
    private readonly Lock _adding = new();
    private volatile Symbol?[] _slots = new Symbol?[32];
    private int _count;

    /// <summary>The symbol of a name whose key is exact, if there is one yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symbol? Find(NameKey key)
    {
        Symbol?[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            Symbol? symbol = slots[i & (slots.Length - 1)];
            if (symbol is null || symbol.Key.Matches(key))
                return symbol;
        }
    }

    public Symbol Intern(ReadOnlySpan<char> name)
    {
        NameKey key = NameKey.Of(name);
        if (Find(key, name) is { } found)
            return found;
        lock (_adding)
            return Find(key, name) ?? Add(new Symbol(name.ToString(), package, isInternal));
    }

    /// <summary>Adds a new symbol. The caller holds the lock, or the only reference to the table.</summary>
    public Symbol Add(Symbol symbol)
    {
        // A sparse table keeps most lookups to one probe, and each probe is a cache miss.
        if (++_count > _slots.Length / 4)
        {
            var grown = new Symbol?[_slots.Length * 2];
            foreach (Symbol? old in _slots)
            {
                if (old is not null)
                    Place(old, grown);
            }

            _slots = grown;
        }

        Place(symbol, _slots);
        return symbol;
    }

    private static void Place(Symbol symbol, Symbol?[] slots)
    {
        int i = symbol.Key.Hash;
        while (slots[i & (slots.Length - 1)] is not null)
            i++;
        Volatile.Write(ref slots[i & (slots.Length - 1)], symbol);
    }

    private Symbol? Find(in NameKey key, ReadOnlySpan<char> name)
    {
        Symbol?[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            Symbol? symbol = slots[i & (slots.Length - 1)];
            if (symbol is null || (symbol.Key.Matches(key) && (key.IsExact || name.SequenceEqual(symbol.Name))))
                return symbol;
        }
    }
}
