using System.Collections.Concurrent;

namespace Lisp.Reader;

/// <summary>
/// Gives each name one <see cref="Symbol"/>. Thread-safe. A table only grows, so read untrusted text
/// with a table of its own and drop it afterwards.
/// </summary>
public sealed class SymbolTable
{
    private readonly ConcurrentDictionary<string, NameTable> _external = new(), _internal = new();

    /// <summary>
    /// Makes a private table. It shares with all others only the symbols that syntax stands for,
    /// such as <c>NIL</c>, <c>T</c>, <c>QUOTE</c> and <c>unquote</c>.
    /// </summary>
    public SymbolTable()
    {
        foreach (Symbol symbol in Known.InEveryTable)
            Unqualified.Add(symbol);
    }

    /// <summary>The table that readers use unless told otherwise.</summary>
    public static SymbolTable Shared { get; } = new();

    internal NameTable Unqualified { get; } = new(null, false);

    internal NameTable Keywords { get; } = new(Symbol.KeywordPackage, false);

    /// <summary>The symbol of exactly this name, without a prefix.</summary>
    public Symbol Intern(ReadOnlySpan<char> name) => Unqualified.Intern(name);

    /// <summary>
    /// The symbol written <c>package:name</c>, or <c>package::name</c> if <paramref name="isInternal"/>.
    /// The table knows no packages, so each spelling is a symbol of its own, but for keywords and <c>CL:NIL</c>.
    /// </summary>
    public Symbol Intern(ReadOnlySpan<char> name, ReadOnlySpan<char> package, bool isInternal = false)
    {
        if (package is Symbol.KeywordPackage)
            return Keywords.Intern(name);
        if (name is "NIL" && IsCommonLisp(package))
            return Symbol.Nil;

        ConcurrentDictionary<string, NameTable> packages = isInternal ? _internal : _external;
        if (!packages.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(package, out NameTable? names))
            names = packages.GetOrAdd(package.ToString(), static (prefix, isInternal) => new NameTable(prefix, isInternal), isInternal);
        return names.Intern(name);
    }

    internal static bool IsCommonLisp(ReadOnlySpan<char> package) => package is "CL" or "COMMON-LISP";
}
