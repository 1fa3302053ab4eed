namespace Lisp.Reader;

/// <summary>Walks over data that may share and cycle, without recursion.</summary>
internal static class Graph
{
    public static HashSet<Datum> NewSet() => new(ReferenceEqualityComparer.Instance);

    /// <summary>The car and cdr of a cons, the parts of another container, or nothing.</summary>
    public static Datum[] ChildrenOf(Datum datum) => datum is Cons cell ? [cell.Car, cell.Cdr] : datum.Slots ?? [];

    public static void SetChildren(Datum datum, Datum[] children)
    {
        if (datum is Cons cell)
        {
            cell.Car = children[0];
            cell.Cdr = children[1];
        }
        else
            datum.SetSlots(children);
    }

    /// <summary>
    /// Each object that can be reached and is not yet in <paramref name="seen"/>, once, before its children are looked
    /// up.
    /// </summary>
    public static IEnumerable<Datum> Reachable(
        Datum root,
        HashSet<Datum>? seen = null,
        Func<Datum, bool>? enters = null
    )
    {
        seen ??= NewSet();
        var pending = new Stack<Datum>([root]);
        while (pending.TryPop(out Datum? datum))
        {
            if (!seen.Add(datum))
                continue;
            yield return datum;
            Datum[] children = enters?.Invoke(datum) == false ? [] : ChildrenOf(datum);
            for (int i = children.Length - 1; i >= 0; i--)
                pending.Push(children[i]);
        }
    }
}
