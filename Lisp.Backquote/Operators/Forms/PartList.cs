namespace Lisp.Backquote;

/// <summary>
/// Collects the parts of one form from the left, and works out which of the form's variables each part sees.
/// </summary>
internal sealed class PartList
{
    private readonly List<FormPart> _parts = [];

    // These see the variables that are bound after them too, so their scope is set when their clause ends.
    private readonly List<FormPart> _seeingAll = [];
    private FormPart? _lastBinder;
    private int _arms;

    public int Count => _parts.Count;

    /// <summary>Gives a number for a new branch.</summary>
    public int NewArm() => _arms++;

    public void Add(Piece piece, Role role) => Add(new FormPart(piece, role));

    public void Add(FormPart part)
    {
        if (part.Role is Role.Value or Role.Sequential && _parts is [.., var previous] && Feeds(part, previous))
        {
            previous.Source = part;
            part.Target = previous;
        }

        _parts.Add(part);
        if (part.Role.BindsVariables())
        {
            part.Binder = _lastBinder;
            _lastBinder = part;
        }
        else if (part.Role == Role.Sequential)
        {
            part.Binder = part.Target == _lastBinder ? _lastBinder?.Binder : _lastBinder;
        }
        else if (part.Role != Role.Value)
        {
            _seeingAll.Add(part);
        }
    }

    /// <summary>Notes that the parts from an index on are forms that run in turn.</summary>
    public void EndBody(int start)
    {
        for (int i = start; i < _parts.Count; i++)
            _parts[i].EndOfBody = _parts[^1];
    }

    /// <summary>Adds the parts of a clause, whose variables no other part of the form sees.</summary>
    public void InClause(Action addParts)
    {
        FormPart? outside = _lastBinder;
        int first = _seeingAll.Count;
        addParts();
        CloseScope(first);
        _lastBinder = outside;
    }

    public List<FormPart> Finish()
    {
        CloseScope(0);
        return _parts;
    }

    private static bool Feeds(FormPart value, FormPart previous) =>
        (previous.Role.BindsVariables() || previous.Role.IsSet()) && previous.Piece.Holder == value.Piece.Holder;

    private void CloseScope(int first)
    {
        for (int i = first; i < _seeingAll.Count; i++)
            _seeingAll[i].Binder = _lastBinder;
        _seeingAll.RemoveRange(first, _seeingAll.Count - first);
    }
}
