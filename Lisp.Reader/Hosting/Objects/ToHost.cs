namespace Lisp.Reader;

/// <summary>Makes a host's objects of data, without recursion and keeping sharing and cycles.</summary>
/// <param name="host">The host.</param>
/// <param name="originals">The objects that some of the data only shows.</param>
internal readonly struct ToHost<T>(LispHost<T> host, Dictionary<Datum, T>? originals)
{
    public T Convert(Datum datum)
    {
        // Nearly all that a macro makes is flat, such as 'x, since what it read is the host's already.
        if (!IsNew(datum))
            return Leaf(datum);
        if (
            datum is Cons(var head, Cons(var operand, { IsNil: true }) rest)
            && !IsNew(head)
            && !IsNew(operand)
            && IsNew(rest)
        )
            return host.List([Leaf(head), Leaf(operand)], host.Nil);
        if (datum.Slots is not { } parts)
            return ConvertGraph(datum);

        bool areTheHosts = true;
        foreach (Datum part in parts)
            areTheHosts &= part is HostObject { Origin: not null } or { IsNil: true };
        return areTheHosts
            ? host.FromDatum(datum is Comma or Backquoted ? datum : datum.WithSlots(parts))
            : ConvertGraph(datum);
    }

    private bool IsNew(Datum datum) =>
        (datum is Cons || datum.Slots is not null) && originals?.ContainsKey(datum) != true;

    private T Leaf(Datum datum)
    {
        if (LispHost<T>.IsWrapped(datum, out T value) || originals?.TryGetValue(datum, out value!) == true)
            return value;
        return datum switch
        {
            { IsNil: true } => host.Nil,
            LispSymbol { IsStandard: true } standard => host.StandardFor(standard),
            LispSymbol { IsInterned: true } symbol => host.Intern(
                new SymbolName(symbol.Name, symbol.Package, symbol.IsInternal)
            ),
            LispSymbol uninterned => Leaf(
                uninterned.Hosted is { } made && made.Origin == host
                    ? made
                    : uninterned.Hosted = (HostObject)host.Wrap(host.FromDatum(uninterned))
            ),
            LispString(var text) => host.FromString(text),
            LispInteger(var number) when number.GetBitLength() < 64 => host.FromInteger((long)number),
            _ => host.FromDatum(datum),
        };
    }

    private T Container(Datum datum, Func<Datum, T> part)
    {
        LispHost<T> lisp = host;
        return datum is Cons(var car, var cdr)
            ? lisp.List([part(car)], part(cdr))
            : lisp.FromDatum(datum.WithSlots(Array.ConvertAll(datum.Slots!, slot => lisp.Wrap(part(slot)))));
    }

    private T ConvertGraph(Datum root)
    {
        ToHost<T> self = this;
        Datum[] nodes = [.. root.DescendantsAndSelf(IsNew).Where(IsNew)];
        var made = new Dictionary<Datum, T>(ReferenceEqualityComparer.Instance);
        T Part(Datum datum) => made.TryGetValue(datum, out T? value) ? value : self.Leaf(datum);

        if (nodes.Sum(node => node.Parts.Count(self.IsNew)) < nodes.Length)
        {
            // A tree is made from its leaves up, a whole list at a time.
            HashSet<Datum> tails = new(
                nodes.OfType<Cons>().Select(cell => cell.Cdr),
                ReferenceEqualityComparer.Instance
            );
            foreach (Datum node in nodes.Reverse().Where(node => node is not Cons || !tails.Contains(node)))
                made[node] = node is Cons list ? List(list, Part) : Container(node, Part);
            return made[root];
        }

        // What is shared may contain itself, so it is made empty and then filled.
        T nil = host.Nil;
        foreach (Datum node in nodes)
            made[node] = Container(node, _ => nil);
        foreach (Datum node in nodes)
        {
            foreach ((int index, Datum part) in node.Parts.Index())
                host.Replace(made[node], index, Part(part));
        }

        return made[root];
    }

    private T List(Datum list, Func<Datum, T> part)
    {
        var items = new List<T>();
        for (; list is Cons cell && IsNew(cell); list = cell.Cdr)
            items.Add(part(cell.Car));
        return host.List([.. items], part(list));
    }
}
