namespace Lisp.Backquote;

/// <summary>Replaces parts of a datum without changing it. A replaced part is not looked into.</summary>
internal static class Substitution
{
    /// <summary>For data that may share and cycle.</summary>
    public static Datum In(Datum root, Func<Datum, Datum?> replace) =>
        TreeSize.Of(root, 1_000_000, 10_000).Fits ? InTree(root, replace) : InGraph(root, replace);

    /// <summary>For data that is known to be a tree of fair size. Only the path to a replaced part is copied.</summary>
    public static Datum InTree(Datum datum, Func<Datum, Datum?> replace) => datum is LispSymbol ? datum : replace(datum) ?? InChildren(datum, replace);

    public static Datum InChildren(Datum datum, Func<Datum, Datum?> replace)
    {
        if (datum is not Cons list)
            return datum.Parts is { } parts ? InParts(datum, parts, replace) : datum;
        if (StackGuard.IsLow)
            return StackGuard.Continue(InChildren, datum, replace);

        List<Datum>? copied = null;
        Datum unchanged = list, rest = list;
        Datum? tail = null;
        while (tail is null && rest is Cons cell)
        {
            Datum car = InTree(cell.Car, replace);
            rest = cell.Cdr;
            tail = rest is Cons ? replace(rest) : InTree(rest, replace);
            if (car == cell.Car && (tail ?? rest) == rest)
                continue;
            for (copied ??= []; unchanged != cell; unchanged = ((Cons)unchanged).Cdr)
                copied.Add(((Cons)unchanged).Car);
            copied.Add(car);
            unchanged = tail ?? rest;
        }

        return copied is null ? list : Datum.Prepend([.. copied], unchanged);
    }

    private static Datum InParts(Datum container, Datum[] parts, Func<Datum, Datum?> replace)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(InParts, container, parts, replace);
        Datum[] changed = Array.ConvertAll(parts, part => InTree(part, replace));
        return changed.SequenceEqual(parts, ReferenceEqualityComparer.Instance) ? container : container.WithParts(changed);
    }

    /// <summary>Copies every container, keeping the sharing, unless nothing is replaced.</summary>
    private static Datum InGraph(Datum root, Func<Datum, Datum?> replace)
    {
        var made = new Dictionary<Datum, Datum>(ReferenceEqualityComparer.Instance);
        var unfilled = new Queue<Datum>();
        bool hasReplaced = false;
        Datum result = Make(root);
        while (unfilled.TryDequeue(out Datum? original))
            Graph.SetChildren(made[original], Array.ConvertAll(Graph.ChildrenOf(original), Make));
        return hasReplaced ? result : root;

        Datum Make(Datum datum)
        {
            if (made.TryGetValue(datum, out Datum? known))
                return known;
            if (datum is not LispSymbol && replace(datum) is { } replacement)
            {
                hasReplaced = true;
                return made[datum] = replacement;
            }

            if (Graph.ChildrenOf(datum) is not [_, ..] children)
                return datum;
            unfilled.Enqueue(datum);
            return made[datum] = datum.WithParts(children);
        }
    }
}
