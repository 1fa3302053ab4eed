namespace Lisp.Reader;

/// <summary>Closes the cycles of one top-level form in a host's objects. A stand-in is one of its own conses.</summary>
internal sealed class StandIns<T>
{
    private readonly Dictionary<Identity<T>, T> _meanings = [];
    private readonly HashSet<Identity<T>> _unplaced = [],
        _patched = [];

    /// <summary>Notes that a stand-in is to be replaced by an object.</summary>
    public void Add(T standIn, T value)
    {
        _meanings[new(standIn)] = value;
        _unplaced.Add(new(standIn));
    }

    public T Resolve(T value)
    {
        while (_meanings.TryGetValue(new(value), out T? meaning))
            value = meaning;
        return value;
    }

    /// <summary>Replaces the stand-ins. False if one was not found and may be inside an opaque object.</summary>
    public bool Patch(LispHost<T> host)
    {
        // What has been patched holds no stand-in, so no later patch enters it. That keeps many labels linear.
        bool hasOpaque = false;
        var pending = new Stack<T>(_unplaced.Select(standIn => Resolve(standIn.Value)));
        while (pending.TryPop(out T? container))
        {
            if (!_patched.Add(new(container)))
                continue;
            Datum? view = host.View(container);
            hasOpaque |= view is null;
            foreach ((int index, Datum wrapped) in (view?.Parts ?? []).Index())
            {
                if (!LispHost<T>.IsWrapped(wrapped, out T part))
                    continue;
                if (_meanings.ContainsKey(new(part)))
                {
                    _unplaced.Remove(new(part));
                    host.Replace(container, index, part = Resolve(part));
                }

                pending.Push(part);
            }
        }

        bool isLost = hasOpaque && _unplaced.Count > 0;
        _unplaced.Clear();
        return !isLost;
    }
}
