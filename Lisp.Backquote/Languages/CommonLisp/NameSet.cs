using System.Collections.Immutable;

namespace Lisp.Backquote;

/// <summary>
/// The names that a package form mentions. If it computes any, as <c>(:shadow #.names)</c> does, the set may hold every
/// name.
/// </summary>
/// <param name="Known">Those that are written out.</param>
/// <param name="MayHoldAny">Whether there may be others.</param>
internal sealed record NameSet(ImmutableHashSet<string> Known, bool MayHoldAny = false)
{
    public static readonly NameSet Empty = new(ImmutableHashSet<string>.Empty);
    public static readonly NameSet Any = Empty with { MayHoldAny = true };

    public bool IsEmpty => Known.IsEmpty && !MayHoldAny;

    /// <summary>The names in a symbol, a string, or a list of such at any depth.</summary>
    public static NameSet In(Datum names)
    {
        Datum[] parts = [.. names.DescendantsAndSelf()];

        // NIL is a name where it is written, and none where it ends a list.
        IEnumerable<Datum> written = [names, .. names.AsList() ?? [], .. parts.Where(part => !part.IsNil)];
        bool isComputed = Array.Exists(parts, part => part is ReadTimeEval);
        return new NameSet([.. written.Select(Effects.NameOf).OfType<string>()], isComputed);
    }

    public bool MayHold(string name) => MayHoldAny || Known.Contains(name);

    public NameSet Union(NameSet other) => new(Known.Union(other.Known), MayHoldAny || other.MayHoldAny);
}
