namespace Lisp.Reader;

/// <summary>
/// Shows a host's objects as data, all the way down, without recursion and keeping sharing and cycles. The host's
/// <c>View</c> of <c>(a (b))</c> is one cons with two wrapped parts; this gives all three conses and both symbols.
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

    /// <summary>The new containers whose parts are still wrapped.</summary>
    private readonly Queue<Datum> _unfilled = new();

    /// <summary>The copy of each container that was no object of the host's, though its parts may be.</summary>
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
        if (!Wrapping.TryOpen(datum, out T value))
            return datum.Parts.Count == 0 ? datum : CopyOnce(datum);
        if (_shown.TryGetValue(new(value), out Datum? known))
            return known;

        Datum? view = host.View(value) ?? madeFrom?.GetValueOrDefault(new(value));
        Datum shown = view switch
        {
            null => Opaque((HostObject)datum, value),
            LispSymbol symbol => ShowSymbol(symbol, value),
            { Parts.Count: > 0 } => Copy(view),
            _ => view,
        };
        _shown[new(value)] = shown;
        originals?.TryAdd(shown, value);
        return shown;
    }

    private HostObject Opaque(HostObject wrapper, T value) =>
        new(wrapper.Value) { Origin = host, SelfEvaluates = host.SelfEvaluates(value) };

    /// <summary>
    /// Two of the host's symbols may look alike, so each gets a symbol of its own. The exceptions are <c>quote</c> and
    /// its kin, which an expander has to recognise.
    /// </summary>
    private LispSymbol ShowSymbol(LispSymbol view, T value)
    {
        bool looksStandard = view is { IsStandard: true, IsNil: false };
        return looksStandard && Identity<T>.AreSame(host.Standard(view.Name), value)
            ? view
            : new LispSymbol(view.Name, view.Package, view.IsInternal, view.IsInterned);
    }

    private Datum CopyOnce(Datum container)
    {
        _copies ??= new(ReferenceEqualityComparer.Instance);
        if (_copies.TryGetValue(container, out Datum? known))
            return known;
        Datum copy = Copy(container);
        _copies.Add(container, copy);
        return copy;
    }

    /// <summary>The view may be a datum that the host keeps, so it is not the one to fill.</summary>
    private Datum Copy(Datum container)
    {
        Datum copy = container.WithSlots(Graph.ChildrenOf(container));
        _unfilled.Enqueue(copy);
        return copy;
    }
}
