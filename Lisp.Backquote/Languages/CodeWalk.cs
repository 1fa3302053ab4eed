using System.Runtime.InteropServices;

namespace Lisp.Backquote;

/// <summary>When a form runs.</summary>
internal enum Running
{
    /// <summary>It is a top-level form.</summary>
    Surely,
    Perhaps,

    /// <summary>It is in the body of a definition. What a macro's body quotes is the code that it stands for.</summary>
    InDefinition,
}

/// <summary>Visits all in a form that may be code, from the left. It is safe on cycles and at any depth.</summary>
internal sealed class CodeWalk
{
    private readonly List<(Datum Form, Running Running)> _pending = [];
    private HashSet<Datum>? _seen;
    private bool _enters;

    public Datum Current { get; private set; } = LispSymbol.Nil;

    public Running Running { get; private set; }

    /// <summary>If the current form is a proper list that starts with a name, that name in upper case.</summary>
    public string? Operator { get; private set; }

    /// <summary>Whether it keeps a record of what it has seen, as it must once a form may share its parts.</summary>
    public bool IsCareful => _seen is not null;

    public void Start(Datum form, Running running, bool mayShare)
    {
        _pending.Clear();
        (_seen, _enters) = (null, false);
        Add(form, running, mayShare);
    }

    /// <summary>Adds a form, which comes next.</summary>
    public void Add(Datum form, Running running, bool mayShare = false)
    {
        if (mayShare)
            _seen ??= new(ReferenceEqualityComparer.Instance);
        _pending.Add((form, running));
    }

    public void SkipParts() => _enters = false;

    public bool MoveNext()
    {
        if (_enters)
            AddParts();
        while (_pending.Count > 0)
        {
            (Datum form, Running) = _pending[^1];
            _pending.RemoveAt(_pending.Count - 1);
            if (form is not LispSymbol && _seen?.Add(form) == false)
                continue;
            (Current, Operator) = (
                form,
                form is Cons(LispSymbol { IsKeyword: false } head, _) && IsProper(form)
                    ? head.Name.ToUpperInvariant()
                    : null
            );
            _enters =
                form is not LispSymbol
                && (Running == Running.InDefinition || !(Operator is "QUOTE" or "PARAMETERIZE" || form is Backquoted));
            return true;
        }

        return _enters = false;
    }

    private static bool IsProper(Datum list) => list.CountConses(out Datum? tail) > 0 && tail is { IsNil: true };

    private void AddParts()
    {
        int first = _pending.Count;
        Running running =
            Running == Running.Surely && Operator is not ("PROGN" or "EVAL-WHEN" or "BEGIN")
                ? Running.Perhaps
                : Running;
        if (Current is Cons)
        {
            // The count of a circular list takes in each of its conses.
            Datum rest = Current;
            for (int left = Current.CountConses(out _); left > 0 && rest is Cons cell; left--, rest = cell.Cdr)
                Add(cell.Car, running);
            if (rest is not Cons && !rest.IsNil)
                Add(rest, running);
        }
        else
        {
            foreach (Datum part in Current.Parts)
                Add(part, running);
        }

        CollectionsMarshal.AsSpan(_pending)[first..].Reverse();
    }
}
