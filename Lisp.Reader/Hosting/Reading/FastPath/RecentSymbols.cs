using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The host's symbols for the tokens that were read lately, each with the origin under which it was found. A token has
/// one place here, which it takes from whatever was there. The table grows with use, so that a short text pays little.
/// </summary>
internal sealed class RecentSymbols<T>
{
    private const int LargestSize = 1 << 15;

    /// <summary>Its length is a power of two.</summary>
    private Entry[] _entries = new Entry[1];

    /// <summary>How often a token was not here. Many misses make the table grow.</summary>
    private int _misses;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(NameKey key, object origin, out T symbol)
    {
        Entry[] entries = _entries;
        ref Entry entry = ref entries[key.Hash & (entries.Length - 1)];
        symbol = entry.Symbol;
        return entry.Key.Matches(key) && entry.Origin == origin;
    }

    public void Add(NameKey key, object origin, T symbol)
    {
        if (_entries.Length < LargestSize)
        {
            _misses++;
            if (_misses > 4 * _entries.Length)
                _entries = new Entry[8 * _entries.Length];
        }

        _entries[key.Hash & (_entries.Length - 1)] = new Entry(key, origin, symbol);
    }

    private readonly record struct Entry(NameKey Key, object Origin, T Symbol);
}
