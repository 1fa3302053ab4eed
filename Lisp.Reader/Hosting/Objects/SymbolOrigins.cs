using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Tells whether a remembered symbol is still right for its token. Each is marked with an origin, which stands for the
/// package that was current when it was found. It is good for as long as that same origin is given out.
/// </summary>
internal sealed class SymbolOrigins
{
    private volatile ConditionalWeakTable<object, Origin>? _byPackage;

    /// <summary>The one that was last asked for. The package seldom changes.</summary>
    private volatile Origin? _last;

    /// <summary>The origin for a package. Without a package there is none, and no symbol is remembered.</summary>
    public object? For(object? package)
    {
        if (package is null)
            return null;
        if (_last is { } last && last.Package == package)
            return last;

        ConditionalWeakTable<object, Origin> byPackage = _byPackage ?? [];
        Origin origin = byPackage.GetValue(package, static key => new Origin(key));
        _byPackage = byPackage;
        _last = origin;
        return origin;
    }

    /// <summary>Gives every package a new origin, so that no symbol found so far is trusted.</summary>
    public void Forget()
    {
        _byPackage = null;
        _last = null;
    }

    private sealed class Origin(object package)
    {
        public object Package => package;
    }
}
