namespace Lisp.Reader;

/// <summary>
/// Shows a host's objects as data, all the way down, without recursion and keeping sharing and cycles.
/// </summary>
/// <param name="host">The host.</param>
/// <param name="originals">If given, it is told which object each new datum shows.</param>
/// <param name="madeFrom">What some objects were made from, which shows them if the host does not.</param>
internal sealed class FromHost<T>(
    LispHost<T> host,
    Dictionary<Datum, T>? originals,
    Dictionary<Identity<T>, Datum>? madeFrom = null
)
{
    private readonly Dictionary<Identity<T>, Datum> _shown = [];
    private readonly Queue<Datum> _unfilled = new();
    private Dictionary<Datum, Datum>? _copies;

    public Datum Convert(Datum root)
    {
        Datum result = Show(root);
        while (_unfilled.TryDequeue(out Datum? container))
            Graph.SetChildren(container, Array.ConvertAll(Graph.ChildrenOf(container), Show));
        return result;
    }

    private Datum Show(Datum datum)
    {
        if (!LispHost<T>.IsWrapped(datum, out T value))
            return datum.Parts.Count == 0
                ? datum
                : (_copies ??= new(ReferenceEqualityComparer.Instance)).GetValueOrDefault(datum)
                    ?? (_copies[datum] = Copy(datum));
        if (_shown.TryGetValue(new(value), out Datum? known))
            return known;

        Datum shown = _shown[new(value)] = (host.View(value) ?? madeFrom?.GetValueOrDefault(new(value))) switch
        {
            null => new HostObject(((HostObject)datum).Value)
            {
                Origin = host,
                SelfEvaluates = host.SelfEvaluates(value),
            },
            LispSymbol symbol => Show(symbol, value),
            { Parts.Count: > 0 } container => Copy(container),
            var atom => atom,
        };
        originals?.TryAdd(shown, value);
        return shown;
    }

    // Two of the host's symbols may look alike, so each gets one of its own; but quote and its kin have to be
    // recognised.
    private LispSymbol Show(LispSymbol view, T value) =>
        view is { IsStandard: true, IsNil: false } && new Identity<T>(host.Standard(view.Name)).Equals(new(value))
            ? view
            : new LispSymbol(view.Name, view.Package, view.IsInternal, view.IsInterned);

    /// <summary>The view may be a datum that the host keeps, so it is not the one to fill.</summary>
    private Datum Copy(Datum container)
    {
        Datum copy = container.WithSlots(Graph.ChildrenOf(container));
        _unfilled.Enqueue(copy);
        return copy;
    }
}
