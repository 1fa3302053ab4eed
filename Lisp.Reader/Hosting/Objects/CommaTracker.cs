namespace Lisp.Reader;

/// <summary>
/// The commas of the open backquotes, to notice one that a host's handler has put where no expander will find it.
/// </summary>
internal sealed class CommaTracker<T>
{
    private readonly List<(T Comma, int Depth, long Start, long End)> _commas = [];
    private int _handled;

    public int Count => _commas.Count;

    public void Add(T comma, int depth, long start, long end) => _commas.Add((comma, depth, start, end));

    public void Clear() => Handled(0, hasValue: false);

    /// <summary>
    /// Notes that the commas from some count on were read by a handler. One that gave no value dropped them on purpose.
    /// </summary>
    public void Handled(int from, bool hasValue)
    {
        if (from < Count && !hasValue)
            _commas.RemoveRange(from, Count - from);
        _handled = from < Count ? Count : Math.Min(_handled, Count);
    }

    /// <summary>
    /// Closes the backquote that began at an offset. Gives the place of a comma that is missing from a template with
    /// opaque parts.
    /// </summary>
    public (long Start, long End)? Close(LispHost<T> host, Datum template, int depth, long start)
    {
        int first = _commas.FindLastIndex(comma => comma.Start < start) + 1;
        (long, long)? lost =
            first < _handled ? FindLost(host, template, _commas[first..].FindAll(comma => comma.Depth == depth)) : null;

        // The commas of outer backquotes stay.
        int kept = first;
        for (int i = first; i < Count; i++)
        {
            if (_commas[i].Depth < depth)
                _commas[kept++] = _commas[i];
        }

        _commas.RemoveRange(kept, Count - kept);
        _handled = Math.Min(_handled, Count);
        return lost;
    }

    private static (long, long)? FindLost(
        LispHost<T> host,
        Datum template,
        List<(T Comma, int Depth, long Start, long End)> commas
    )
    {
        // What is inside one of these commas has been looked at already, by its own backquotes.
        HashSet<Identity<T>> missing = [.. commas.Select(comma => new Identity<T>(comma.Comma))],
            seen = [];
        bool hasOpaque = false;
        var pending = new Stack<Datum>([template]);
        while (missing.Count > 0 && pending.TryPop(out Datum? datum))
        {
            if (LispHost<T>.IsWrapped(datum, out T value))
                datum = seen.Add(new(value)) && !missing.Remove(new(value)) ? host.View(value) : LispSymbol.Nil;
            bool isEntered =
                datum is Cons or Comma or Backquoted
                || (datum is not null && host.Dialect.Constructors.For(datum) is not null);
            hasOpaque |= !isEntered && datum is null or HostObject or { Parts.Count: > 0 };
            foreach (Datum part in isEntered ? datum!.Parts : [])
                pending.Push(part);
        }

        return hasOpaque && commas.FindIndex(comma => missing.Contains(new(comma.Comma))) is >= 0 and int index
            ? (commas[index].Start, commas[index].End)
            : null;
    }
}
