using System.Runtime.InteropServices;

namespace Lisp.Reader;

/// <summary>
/// Makes a host's objects of data, without recursion and keeping sharing and cycles. For <c>'x</c> the reader has made
/// two conses around a wrapped <c>x</c>. Those are new, and become the host's list; <c>x</c> is only unwrapped.
/// </summary>
/// <param name="host">The host.</param>
/// <param name="originals">The objects that some of the data only shows.</param>
internal readonly struct ToHost<T>(LispHost<T> host, Dictionary<Datum, T>? originals)
{
    public T Convert(Datum datum)
    {
        if (!IsNewContainer(datum))
            return Leaf(datum);

        // Nearly all that a macro makes is flat, since what it read is the host's already. That needs no table.
        if (datum is Cons(var head, Cons(var operand, { IsNil: true }) rest))
        {
            bool isFlat = !IsNewContainer(head) && !IsNewContainer(operand) && IsNewContainer(rest);
            if (isFlat)
                return host.List([Leaf(head), Leaf(operand)], host.Nil);
        }

        if (IsFlatList(datum))
            return List(datum, made: null);
        if (datum.Slots is { } parts && Array.TrueForAll(parts, Wrapping.IsTheHosts))
            return host.FromDatum(datum is Comma or Backquoted ? datum : datum.WithSlots(parts));
        return ConvertNested(datum);
    }

    private bool IsNewContainer(Datum datum) =>
        (datum is Cons || datum.Slots is not null) && originals?.ContainsKey(datum) != true;

    private bool IsFlatList(Datum datum)
    {
        if (datum.CountConses(out Datum? end) == 0 || end is null)
            return false;
        for (; datum is Cons cell; datum = cell.Cdr)
        {
            if (IsNewContainer(cell.Car))
                return false;
        }

        return !IsNewContainer(end);
    }

    /// <summary>Converts an atom, or finds the object that a datum stands for.</summary>
    private T Leaf(Datum datum)
    {
        if (Wrapping.TryOpen(datum, out T wrapped))
            return wrapped;
        if (originals is not null && originals.TryGetValue(datum, out T? original))
            return original;
        return datum switch
        {
            { IsNil: true } => host.Nil,
            LispSymbol { IsStandard: true } standard => host.StandardFor(standard),
            LispSymbol { IsInterned: true } symbol => host.Intern(new(symbol.Name, symbol.Package, symbol.IsInternal)),
            LispSymbol uninterned => Uninterned(uninterned),
            LispString(var text) => host.FromString(text),
            LispInteger(var number) when number.GetBitLength() < 64 => host.FromInteger((long)number),
            _ => host.FromDatum(datum),
        };
    }

    /// <summary>An uninterned symbol has nothing but its identity, so it is converted only once.</summary>
    private T Uninterned(LispSymbol symbol)
    {
        if (symbol.Hosted is { } known && known.Origin == host)
            return Leaf(known);
        T made = host.FromDatum(symbol);
        symbol.Hosted = host.Wrap(made) as HostObject;
        return made;
    }

    private T ConvertNested(Datum root)
    {
        Func<Datum, bool> isNew = IsNewContainer;
        Datum[] containers = [.. root.DescendantsAndSelf(isNew).Where(isNew)];
        var made = new Dictionary<Datum, T>(ReferenceEqualityComparer.Instance);

        // In a tree, each container but the root is a part of exactly one other.
        int links = containers.Sum(container => container.Parts.Count(isNew));
        if (links < containers.Length)
            MakeTree(containers, made);
        else if (!host.HasDottedLists && InnerFirst(containers) is { } ordered)
            MakeShared(ordered, made);
        else
            MakeGraph(containers, made);
        return made[root];
    }

    /// <summary>A tree is made from its leaves up, a whole list at a time.</summary>
    private void MakeTree(Datum[] containers, Dictionary<Datum, T> made)
    {
        IEnumerable<Datum> cdrs = containers.OfType<Cons>().Select(cell => cell.Cdr);
        var tails = new HashSet<Datum>(cdrs, ReferenceEqualityComparer.Instance);
        for (int i = containers.Length - 1; i >= 0; i--)
        {
            Datum container = containers[i];
            if (container is not Cons)
                made[container] = Filled(container, made);
            else if (!tails.Contains(container))
                made[container] = List(container, made);
        }
    }

    /// <summary>Each container after those that it holds, or null if there is a cycle.</summary>
    private static List<Datum>? InnerFirst(Datum[] containers)
    {
        Dictionary<Datum, int> holders = containers.ToDictionary(
            container => container,
            _ => 0,
            (IEqualityComparer<Datum>)ReferenceEqualityComparer.Instance
        );
        foreach (Datum part in containers.SelectMany(container => container.Parts).Where(holders.ContainsKey))
            holders[part]++;

        List<Datum> ordered = holders[containers[0]] == 0 ? [containers[0]] : [];
        for (int i = 0; i < ordered.Count; i++)
        {
            foreach (Datum part in ordered[i].Parts.Where(holders.ContainsKey))
            {
                holders[part]--;
                if (holders[part] == 0)
                    ordered.Add(part);
            }
        }

        ordered.Reverse();
        return ordered.Count == containers.Length ? ordered : null;
    }

    /// <summary>A list without a tail cannot be filled cons by cons, so each is made whole, and once.</summary>
    private void MakeShared(List<Datum> innerFirst, Dictionary<Datum, T> made)
    {
        IEnumerable<Datum> elements = innerFirst.SelectMany(container =>
            container is Cons cell ? [cell.Car] : container.Parts
        );
        var lists = new HashSet<Datum>(elements.Append(innerFirst[^1]), ReferenceEqualityComparer.Instance);
        foreach (Datum container in innerFirst)
        {
            if (container is not Cons)
                made[container] = Filled(container, made);
            else if (lists.Contains(container))
                made[container] = List(container, made);
        }
    }

    /// <summary>What is shared may contain itself, so each container is made empty and then filled.</summary>
    private void MakeGraph(Datum[] containers, Dictionary<Datum, T> made)
    {
        foreach (Datum container in containers)
            made[container] = Empty(container);
        foreach (Datum container in containers)
        {
            foreach ((int index, Datum part) in container.Parts.Index())
                host.Replace(made[container], index, Part(part, made));
        }
    }

    private T Part(Datum part, Dictionary<Datum, T>? made) =>
        made is not null && made.TryGetValue(part, out T? value) ? value : Leaf(part);

    private T Empty(Datum container)
    {
        if (container is Cons)
            return host.List([host.Nil], host.Nil);
        Datum[] nils = Array.ConvertAll(container.Slots!, Datum (_) => LispSymbol.Nil);
        return host.FromDatum(container.WithSlots(nils));
    }

    private T Filled(Datum container, Dictionary<Datum, T> made)
    {
        Datum[] parts = [.. container.Slots!];
        for (int i = 0; i < parts.Length; i++)
            parts[i] = host.Wrap(Part(parts[i], made));
        return host.FromDatum(container.WithSlots(parts));
    }

    private T List(Datum list, Dictionary<Datum, T>? made)
    {
        var items = new List<T>();
        while (list is Cons cell && IsNewContainer(cell))
        {
            items.Add(Part(cell.Car, made));
            list = cell.Cdr;
        }

        return host.ListBefore(CollectionsMarshal.AsSpan(items), Part(list, made));
    }
}
