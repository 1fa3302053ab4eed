using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

/// <summary>
/// Gives each name one <see cref="LispSymbol"/>. Thread-safe. A table only grows, so read untrusted text
/// with a table of its own and drop it afterwards.
/// </summary>
public sealed class SymbolTable
{
    // Roughly how many bytes a symbol takes beside its name, and a package beside its symbols.
    private const int SymbolSize = 250;
    private const int PackageSize = 1500;

    private readonly long _mostBytes;
    private long _bytes;

    // Each package prefix is interned here, so that it can be looked up as fast as a name. Its symbol is the key below.
    private NameTable _prefixes;

    // Made with the first prefix, since only Common Lisp has any.
    private ConcurrentDictionary<LispSymbol, Package>? _packages;

    /// <summary>
    /// Makes a private table. It shares with all others only the symbols that syntax stands for or that
    /// expansions use, such as <c>NIL</c>, <c>QUOTE</c>, <c>unquote</c> and <c>APPEND</c>.
    /// </summary>
    public SymbolTable()
        : this(mostBytes: long.MaxValue) { }

    /// <summary>
    /// Makes a table that starts afresh when it has grown to a size. It serves where a symbol is only a remembered
    /// token, and nothing depends on its identity.
    /// </summary>
    internal SymbolTable(long mostBytes)
    {
        _mostBytes = mostBytes;
        Forget();
    }

    /// <summary>The table that readers use unless told otherwise.</summary>
    public static SymbolTable Shared { get; } = new();

    internal NameTable Unqualified { get; private set; }

    internal NameTable Keywords { get; private set; }

    /// <summary>The symbol of exactly this name, without a prefix.</summary>
    public LispSymbol Intern(ReadOnlySpan<char> name) => Intern(Unqualified, name, SymbolSize);

    /// <summary>
    /// The symbol written <c>package:name</c>, or <c>package::name</c> if <paramref name="isInternal"/>.
    /// The table knows no packages, so each spelling is a symbol of its own, but for keywords and <c>CL:NIL</c>.
    /// </summary>
    public LispSymbol Intern(ReadOnlySpan<char> name, ReadOnlySpan<char> package, bool isInternal = false)
    {
        if (package is LispSymbol.KeywordPackage)
            return Intern(Keywords, name, SymbolSize);
        if (name is "NIL" && IsCommonLisp(package))
            return LispSymbol.Nil;

        Package names = LazyInitializer
            .EnsureInitialized(ref _packages, static () => new())
            .GetOrAdd(Intern(_prefixes, package, PackageSize), static prefix => new Package(prefix.Name));
        return Intern(names.Written(isInternal), name, SymbolSize);
    }

    /// <summary>The names under a prefix, if there are any yet.</summary>
    internal NameTable? FindPackage(in NameKey prefix, bool isInternal) =>
        _prefixes.Find(prefix) is { } known
        && _packages is { } packages
        && packages.TryGetValue(known, out Package? names)
            ? names.Written(isInternal)
            : null;

    /// <summary>Lets go of all but the standard symbols. A thread that is looking for one may still find it.</summary>
    [MemberNotNull(nameof(Unqualified), nameof(Keywords), nameof(_prefixes))]
    internal void Forget()
    {
        var unqualified = new NameTable(null, false);
        for (short i = 0; i < StandardSymbols.InEveryTable.Length; i++)
            unqualified.Add(StandardSymbols.InEveryTable[i]).StandardIndex = i;
        Unqualified = unqualified;
        Keywords = new NameTable(LispSymbol.KeywordPackage, false);
        _prefixes = new NameTable(null, false);
        _packages = null;
        _bytes = 0;
    }

    internal static bool IsCommonLisp(ReadOnlySpan<char> package) => package is "CL" or "COMMON-LISP";

    private LispSymbol Intern(NameTable names, ReadOnlySpan<char> name, int size)
    {
        LispSymbol symbol = names.Intern(name, out bool isNew);
        if (isNew && Interlocked.Add(ref _bytes, size + (2L * name.Length)) > _mostBytes)
            Forget();
        return symbol;
    }

    private sealed class Package(string prefix)
    {
        private readonly NameTable _external = new(prefix, isInternal: false);
        private readonly NameTable _internal = new(prefix, isInternal: true);

        public NameTable Written(bool isInternal) => isInternal ? _internal : _external;
    }
}
