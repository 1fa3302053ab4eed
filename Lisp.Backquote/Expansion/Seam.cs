using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>A part of a template, and one level of what it is. For plain data the two are the same.</summary>
/// <param name="Part">What goes into an expansion or an error. A host's object stays in its wrapper.</param>
/// <param name="Seen">What is asked whether it is a mark, a list or a container. Its own parts are not seen yet.</param>
internal readonly record struct Sight(Datum Part, Datum Seen);

/// <summary>
/// All that the expander needs of its input and its output: to see one level of a part, and to make a list. This one is
/// for plain data, which is what it looks like. A host's objects have a subclass.
/// </summary>
internal class Seam
{
    public static readonly Seam OfData = new();

    /// <summary>Tells whether two parts are the very same object.</summary>
    public virtual IEqualityComparer<Datum> Identity => ReferenceEqualityComparer.Instance;

    /// <summary>Whether the objects are a host's, which is told of each list that is built.</summary>
    public bool IsHosts { get; protected init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Sight See(Datum part) => new(part, part is HostObject wrapper ? Open(wrapper) : part);

    public virtual Datum List(ReadOnlySpan<Datum> items) => Datum.List(items);

    /// <summary>What the host makes of a new list or container for a part of the template, or of its code.</summary>
    public virtual Datum Place(Datum built, Datum part, bool isCode) => built;

    /// <summary>The elements of a proper list, or null for anything else.</summary>
    public virtual Datum[]? ElementsOf(Datum list) => list.AsList();

    /// <summary>The element of a list that has just one, or else null.</summary>
    public Datum? OnlyElementOf(Datum list) =>
        See(list).Seen is Cons cell && See(cell.Cdr).Seen.IsNil ? cell.Car : null;

    protected virtual Datum Open(HostObject wrapper) => wrapper;
}
