namespace Lisp.Reader;

/// <summary>Does <see cref="Datum.Rewrite"/>.</summary>
internal static class Rewriting
{
    // Most data is a shallow tree, which needs no record of what was seen.
    public static Datum Of(Datum root, Func<Datum, Datum?> replace) =>
        TreeSize.Of(root, 1_000_000, 64).Fits ? InTree(root, replace) : InGraph(root, replace);

    private static Datum InTree(Datum datum, Func<Datum, Datum?> replace)
    {
        if (replace(datum) is { } replacement)
            return replacement;
        if (datum is Cons list)
            return InList(list, replace);

        Datum[]? changed = null;
        Datum[] slots = datum.Slots ?? [];
        for (int i = 0; i < slots.Length; i++)
        {
            Datum part = InTree(slots[i], replace);
            if (part == slots[i])
                continue;
            changed ??= [.. slots];
            changed[i] = part;
        }

        return changed is null ? datum : datum.WithSlots(changed);
    }

    /// <summary>Copies a list up to its last change, and shares the rest.</summary>
    private static Datum InList(Cons list, Func<Datum, Datum?> replace)
    {
        List<Datum>? copied = null;
        Datum unchanged = list;
        Datum rest = list;
        Datum? tail = null;
        while (tail is null && rest is Cons cell)
        {
            Datum car = InTree(cell.Car, replace);
            rest = cell.Cdr;
            tail = rest is Cons ? replace(rest) : InTree(rest, replace);
            if (car == cell.Car && (tail ?? rest) == rest)
                continue;
            copied ??= [];
            for (; unchanged != cell; unchanged = ((Cons)unchanged).Cdr)
                copied.Add(((Cons)unchanged).Car);
            copied.Add(car);
            unchanged = tail ?? rest;
        }

        return copied is null ? list : Datum.Prepend([.. copied], unchanged);
    }

    /// <summary>
    /// Finds what is replaced, copies every object that leads there, and then fills the copies, which may form cycles.
    /// </summary>
    private static Datum InGraph(Datum root, Func<Datum, Datum?> replace)
    {
        var made = new Dictionary<Datum, Datum>(ReferenceEqualityComparer.Instance);
        Datum[] kept = [.. Graph.Reachable(root, null, Stays).ToList().Where(datum => !made.ContainsKey(datum))];
        var changed = new Queue<Datum>(made.Where(pair => pair.Key != pair.Value).Select(pair => pair.Key));
        if (changed.Count == 0)
            return root;

        ILookup<Datum, Datum> holders = kept.SelectMany(Graph.ChildrenOf, (holder, part) => (holder, part))
            .ToLookup(
                edge => edge.part,
                edge => edge.holder,
                (IEqualityComparer<Datum>)ReferenceEqualityComparer.Instance
            );
        var copied = new List<Datum>();
        while (changed.TryDequeue(out Datum? part))
        {
            foreach (Datum holder in holders[part].Where(holder => !made.ContainsKey(holder)))
            {
                made[holder] = holder.WithSlots(Graph.ChildrenOf(holder));
                copied.Add(holder);
                changed.Enqueue(holder);
            }
        }

        foreach (Datum original in copied)
            Graph.SetChildren(
                made[original],
                Array.ConvertAll(Graph.ChildrenOf(original), part => made.GetValueOrDefault(part, part))
            );
        return made[root];

        bool Stays(Datum datum) => replace(datum) is not { } replacement || !made.TryAdd(datum, replacement);
    }
}
