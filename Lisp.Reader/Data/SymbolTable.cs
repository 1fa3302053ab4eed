using System.Collections.Concurrent;

namespace Lisp.Reader;

/// <summary>
/// Gives each name one <see cref="LispSymbol"/>. Thread-safe. A table only grows, so read untrusted text
/// with a table of its own and drop it afterwards.
/// </summary>
public sealed class SymbolTable
{
    // Each package prefix is interned here, so that it can be looked up as fast as a name. Its symbol is the key below.
    private readonly NameTable _prefixes = new(null, false);

    // Made with the first prefix, since only Common Lisp has any.
    private ConcurrentDictionary<LispSymbol, Package>? _packages;

    /// <summary>
    /// Makes a private table. It shares with all others only the symbols that syntax stands for or that
    /// expansions use, such as <c>NIL</c>, <c>QUOTE</c>, <c>unquote</c> and <c>APPEND</c>.
    /// </summary>
    public SymbolTable()
    {
        for (short i = 0; i < StandardSymbols.InEveryTable.Length; i++)
            Unqualified.Add(StandardSymbols.InEveryTable[i]).StandardIndex = i;
    }

    /// <summary>The table that readers use unless told otherwise.</summary>
    public static SymbolTable Shared { get; } = new();

    internal NameTable Unqualified { get; } = new(null, false);

    internal NameTable Keywords { get; } = new(LispSymbol.KeywordPackage, false);

    /// <summary>The symbol of exactly this name, without a prefix.</summary>
    public LispSymbol Intern(ReadOnlySpan<char> name) => Unqualified.Intern(name);

    /// <summary>
    /// The symbol written <c>package:name</c>, or <c>package::name</c> if <paramref name="isInternal"/>.
    /// The table knows no packages, so each spelling is a symbol of its own, but for keywords and <c>CL:NIL</c>.
    /// </summary>
    public LispSymbol Intern(ReadOnlySpan<char> name, ReadOnlySpan<char> package, bool isInternal = false)
    {
        if (package is LispSymbol.KeywordPackage)
            return Keywords.Intern(name);
        if (name is "NIL" && IsCommonLisp(package))
            return LispSymbol.Nil;

        Package names = LazyInitializer
            .EnsureInitialized(ref _packages, static () => new())
            .GetOrAdd(_prefixes.Intern(package), static prefix => new Package(prefix.Name));
        return names.Written(isInternal).Intern(name);
    }

    /// <summary>The names under a prefix, if there are any yet.</summary>
    internal NameTable? FindPackage(in NameKey prefix, bool isInternal) =>
        _prefixes.Find(prefix) is { } known && _packages is not null && _packages.TryGetValue(known, out Package? names)
            ? names.Written(isInternal)
            : null;

    internal static bool IsCommonLisp(ReadOnlySpan<char> package) => package is "CL" or "COMMON-LISP";

    private sealed class Package(string prefix)
    {
        private readonly NameTable _external = new(prefix, isInternal: false);
        private readonly NameTable _internal = new(prefix, isInternal: true);

        public NameTable Written(bool isInternal) => isInternal ? _internal : _external;
    }
}
