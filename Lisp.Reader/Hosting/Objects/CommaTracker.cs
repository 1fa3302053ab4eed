namespace Lisp.Reader;

/// <summary>
/// Notices a comma that a host's handler has put where no expander will find it. If <c>!</c> makes an opaque object of
/// what follows it, then <c>`(a !,b)</c> has lost its comma, and would silently never evaluate <c>b</c>.
/// </summary>
internal sealed class CommaTracker<T>(LispHost<T> host)
{
    /// <summary>The commas of the backquotes that are open, in the order of their ends.</summary>
    private readonly List<ReadComma> _commas = [];

    /// <summary>No comma from this index on has been through a handler, so none of them can be lost.</summary>
    private int _firstUnhandled;

    public int Count => _commas.Count;

    public void Add(ReadComma comma) => _commas.Add(comma);

    public void Clear()
    {
        _commas.Clear();
        _firstUnhandled = 0;
    }

    /// <summary>If the object that was just read is a comma, the host's wrapper stands for it from now on.</summary>
    public void NoteWrapper(T read, T wrapper)
    {
        if (_commas is [.., var last] && Identity<T>.AreSame(last.Object, read))
            _commas[^1] = last with { Object = wrapper };
    }

    /// <summary>
    /// Notes that the commas from an index on were read by a handler. One that gave no value dropped them on purpose.
    /// </summary>
    public void NoteHandler(int first, bool hasValue)
    {
        if (first < Count && !hasValue)
            _commas.RemoveRange(first, Count - first);
        _firstUnhandled = first < Count ? Count : Math.Min(_firstUnhandled, Count);
    }

    /// <summary>Closes the backquote that began at an offset, and gives a comma that its template has lost.</summary>
    public ReadComma? Close(Datum template, int depth, long start)
    {
        int first = Count;
        while (first > 0 && _commas[first - 1].Start >= start)
            first--;
        ReadComma? lost = first < _firstUnhandled ? FindLost(template, first, depth) : null;

        // The commas of outer backquotes stay.
        int kept = first;
        for (int i = first; i < Count; i++)
        {
            if (_commas[i].Depth >= depth)
                continue;
            _commas[kept] = _commas[i];
            kept++;
        }

        _commas.RemoveRange(kept, Count - kept);
        _firstUnhandled = Math.Min(_firstUnhandled, Count);
        return lost;
    }

    /// <summary>A missing comma counts as lost only if the template has an opaque part that could hold it.</summary>
    private ReadComma? FindLost(Datum template, int first, int depth)
    {
        List<ReadComma> own = _commas[first..].FindAll(comma => comma.Depth == depth);
        HashSet<Identity<T>> missing = [.. own.Select(comma => new Identity<T>(comma.Object))];
        HashSet<Identity<T>> seen = [];
        bool hasOpaque = false;
        var pending = new Stack<Datum>([template]);
        while (missing.Count > 0 && pending.TryPop(out Datum? datum))
        {
            if (Wrapping.TryOpen(datum, out T value))
            {
                // What is inside one of these commas has been looked at already, by its own backquotes.
                bool isNew = seen.Add(new(value));
                bool isOwnComma = missing.Remove(new(value));
                if (!isNew || isOwnComma)
                    continue;
                datum = host.View(value);
            }

            if (datum is not null && ExpanderEnters(datum))
            {
                foreach (Datum part in datum.Parts)
                    pending.Push(part);
            }
            else if (datum is null or HostObject or { Parts.Count: > 0 })
            {
                hasOpaque = true;
            }
        }

        if (!hasOpaque || missing.Count == 0)
            return null;
        return own.Find(comma => missing.Contains(new(comma.Object)));
    }

    private bool ExpanderEnters(Datum datum) =>
        datum is Cons or Comma or Backquoted || host.Dialect.Constructors.For(datum) is not null;

    /// <summary>The host's object for a comma, the depth of its backquote, and the offsets of its text.</summary>
    internal readonly record struct ReadComma(T Object, int Depth, long Start, long End);
}
