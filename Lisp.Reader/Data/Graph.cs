namespace Lisp.Reader;

/// <summary>Walks over data that may share and cycle, without recursion.</summary>
internal static class Graph
{
    public static HashSet<Datum> NewSet() => new(ReferenceEqualityComparer.Instance);

    /// <summary>The car and cdr of a cons, the parts of another container, or nothing.</summary>
    public static Datum[] ChildrenOf(Datum datum) => datum is Cons cell ? [cell.Car, cell.Cdr] : datum.Parts ?? [];

    public static void SetChildren(Datum datum, Datum[] children)
    {
        if (datum is Cons cell)
            (cell.Car, cell.Cdr) = (children[0], children[1]);
        else
            datum.SetParts(children);
    }

    /// <summary>Each object that can be reached and is not yet in <paramref name="seen"/>, once, before its children are looked up.</summary>
    public static IEnumerable<Datum> Reachable(Datum root, HashSet<Datum>? seen = null)
    {
        seen ??= NewSet();
        var pending = new Stack<Datum>([root]);
        while (pending.TryPop(out Datum? datum))
        {
            if (!seen.Add(datum))
                continue;
            yield return datum;
            Datum[] children = ChildrenOf(datum);
            for (int i = children.Length - 1; i >= 0; i--)
                pending.Push(children[i]);
        }
    }

    /// <summary>Whether a cycle can be reached. It gives up, and says no, past <paramref name="maxVisits"/> objects.</summary>
    public static bool HasCycle(Datum root, int maxVisits)
    {
        HashSet<Datum> seen = NewSet(), open = NewSet();
        var pending = new Stack<(Datum Datum, bool IsDone)>([(root, false)]);
        while (seen.Count < maxVisits && pending.TryPop(out (Datum Datum, bool IsDone) next))
        {
            if (next.IsDone)
            {
                open.Remove(next.Datum);
            }
            else if (open.Contains(next.Datum))
            {
                return true;
            }
            else if (seen.Add(next.Datum))
            {
                open.Add(next.Datum);
                pending.Push((next.Datum, true));
                foreach (Datum child in ChildrenOf(next.Datum))
                    pending.Push((child, false));
            }
        }

        return false;
    }
}
