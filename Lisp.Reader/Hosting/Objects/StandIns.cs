namespace Lisp.Reader;

/// <summary>
/// The stand-ins of one top-level form, and what they stand for. While <c>#1=#(a #1#)</c> is being read, the vector
/// holds one of the host's conses in its own place. Patching then puts the vector there.
/// </summary>
internal sealed class StandIns<T>
{
    private readonly Dictionary<Identity<T>, T> _meanings = [];

    /// <summary>The stand-ins that no patch has come across yet.</summary>
    private readonly HashSet<Identity<T>> _unfound = [];

    /// <summary>These hold no stand-in now, so no later patch enters them. That keeps many labels linear.</summary>
    private readonly HashSet<Identity<T>> _patched = [];

    /// <summary>Notes that a stand-in is to be replaced by an object.</summary>
    public void Add(T standIn, T value)
    {
        _meanings[new(standIn)] = value;
        _unfound.Add(new(standIn));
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
        bool hasOpaque = false;
        var pending = new Stack<T>(_unfound.Select(standIn => Resolve(standIn.Value)));
        while (pending.TryPop(out T? container))
        {
            if (!_patched.Add(new(container)))
                continue;
            if (host.View(container) is { } view)
                PatchParts(host, container, view, pending);
            else
                hasOpaque = true;
        }

        bool isLost = hasOpaque && _unfound.Count > 0;
        _unfound.Clear();
        return !isLost;
    }

    private void PatchParts(LispHost<T> host, T container, Datum view, Stack<T> pending)
    {
        foreach ((int index, Datum wrapped) in view.Parts.Index())
        {
            if (!Wrapping.TryOpen(wrapped, out T part))
                continue;
            if (_meanings.ContainsKey(new(part)))
            {
                _unfound.Remove(new(part));
                part = Resolve(part);
                host.Replace(container, index, part);
            }

            pending.Push(part);
        }
    }
}
