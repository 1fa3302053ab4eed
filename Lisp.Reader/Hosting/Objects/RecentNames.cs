using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The symbols that a host's <c>View</c> has lately asked for, found by the very string that is their name. A name has
/// one place here, which it takes from whatever was there. Any number of threads may use it.
/// </summary>
internal sealed class RecentNames
{
    private const int Size = 1024;
    private const int LongestName = 256;

    private readonly Entry?[] _entries = new Entry[Size];

    public LispSymbol Intern(string name, SymbolTable symbols)
    {
        int place = RuntimeHelpers.GetHashCode(name) & (Size - 1);
        if (_entries[place] is { } known && ReferenceEquals(known.Name, name))
            return known.Symbol;

        LispSymbol symbol = symbols.Intern(name);
        if (name.Length <= LongestName)
            _entries[place] = new Entry(name, symbol);
        return symbol;
    }

    public void Clear() => Array.Clear(_entries);

    private sealed record Entry(string Name, LispSymbol Symbol);
}
