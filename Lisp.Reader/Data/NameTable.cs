using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>The symbols of one prefix, in an open-addressed table. Finding takes no lock; adding does.</summary>
internal sealed class NameTable(string? package, bool isInternal)
{
    private readonly Lock _adding = new();
    private volatile Slot[] _slots = new Slot[8];
    private int _count;

    /// <summary>The symbol of a name whose key is exact, if there is one yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LispSymbol? Find(NameKey key)
    {
        Slot[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            ref Slot slot = ref slots[i & (slots.Length - 1)];
            LispSymbol? symbol = slot.Symbol;
            if (symbol is null || slot.Key.Matches(key))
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
        // A sparse table keeps most lookups to one probe.
        if (++_count > _slots.Length / 8 * 3)
        {
            var grown = new Slot[_slots.Length * 2];
            foreach (Slot old in _slots)
            {
                if (old.Symbol is { } known)
                    Place(old.Key, known, grown);
            }

            _slots = grown;
        }

        Place(NameKey.Of(symbol.Name), symbol, _slots);
        return symbol;
    }

    private static void Place(NameKey key, LispSymbol symbol, Slot[] slots)
    {
        int i = key.Hash;
        while (slots[i & (slots.Length - 1)].Symbol is not null)
            i++;
        ref Slot slot = ref slots[i & (slots.Length - 1)];
        slot.Key = key;
        slot.Symbol = symbol;
    }

    private LispSymbol? Find(in NameKey key, ReadOnlySpan<char> name)
    {
        Slot[] slots = _slots;
        for (int i = key.Hash; ; i++)
        {
            ref Slot slot = ref slots[i & (slots.Length - 1)];
            LispSymbol? symbol = slot.Symbol;
            if (symbol is null || (slot.Key.Matches(key) && (key.IsExact || name.SequenceEqual(symbol.Name))))
                return symbol;
        }
    }

    /// <summary>
    /// The key is here, so that a lookup misses the cache once. It is written before the symbol, and read after it.
    /// </summary>
    private struct Slot
    {
        public NameKey Key;
        public volatile LispSymbol? Symbol;
    }
}
