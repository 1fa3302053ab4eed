namespace Lisp.Backquote;

/// <summary>
/// The seam for a host's objects. Each part travels in a wrapper, which the host's <c>View</c> opens by one
/// level, and each list is made by the host at once.
/// </summary>
internal sealed class HostSeam<T> : Seam
{
    private readonly LispHost<T> _host;
    private readonly HostAccess<T> _access;

    /// <summary>Where no list is built onto a tail, the rest of a list is no object to keep, even if the host has one.</summary>
    private readonly bool _seesListsWhole;

    public HostSeam(LispHost<T> host, HostAccess<T> access, Expander expander)
    {
        _host = host;
        _access = access;
        _seesListsWhole = !expander.HasTails || expander.Constructors.Missing.HasFlag(ConstructorKinds.Cons);
        IsHosts = true;
    }

    public override IEqualityComparer<Datum> Identity => _access;

    public override Datum List(ReadOnlySpan<Datum> items)
    {
        var buffer = default(Buffer<T>);
        Span<T> objects = items.Length <= Buffer<T>.Length ? buffer[..items.Length] : new T[items.Length];
        for (int i = 0; i < items.Length; i++)
            objects[i] = _host.Unwrap(items[i]);
        return _host.Wrap(_access.List(objects, _access.Nil));
    }

    public override Datum Place(Datum built, Datum part, bool isCode) =>
        _host.Wrap(_access.FromTemplate(_host.Unwrap(built), _host.Unwrap(part), isCode));

    public override Datum[]? ElementsOf(Datum list)
    {
        var elements = new List<Datum>();
        return Walk(list, elements) is { Seen.IsNil: true } ? [.. elements] : null;
    }

    /// <summary>Adds the cars along a list, and gives the atom that ends it. Null for a circular list.</summary>
    public Sight? Walk(Datum list, List<Datum> cars)
    {
        // Brent's algorithm, over the host's own objects: the landmark jumps ahead at each power of two, and a cycle
        // comes back to it. One view may show many conses.
        Datum? landmark = null;
        for (int views = 1; ; views++)
        {
            Datum seen = list is HostObject wrapper ? _access.See(wrapper) : list;
            if (seen.CountConses(out Datum? rest) == 0)
                return new Sight(list, seen);
            if (rest is null || (landmark is not null && Identity.Equals(list, landmark)))
                return null;
            if (int.IsPow2(views))
                landmark = list;
            for (; seen is Cons cell; seen = cell.Cdr)
                cars.Add(cell.Car);
            list = rest;
        }
    }

    protected override Datum Open(HostObject wrapper)
    {
        Datum seen = _access.See(wrapper);
        return _seesListsWhole && seen is Cons list ? Whole(list, wrapper) : seen;
    }

    private Datum Whole(Cons list, HostObject wrapper)
    {
        list.CountConses(out Datum? rest);
        if (rest is not HostObject)
            return list;

        var items = new List<Datum>();
        Sight end = Walk(list, items) ?? throw Problems.Circular.At(wrapper);
        return Datum.ListStar([.. items, end.Seen.IsNil ? end.Seen : end.Part]);
    }
}
