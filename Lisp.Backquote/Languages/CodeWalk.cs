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

/// <summary>
/// Visits all in a form that may be code, from the left: in <c>(f '(g) (h))</c> it passes over <c>(g)</c>. It is safe
/// on cycles and at any depth.
/// </summary>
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
        _seen = null;
        _enters = false;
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
            (Datum form, Running running) = _pending[^1];
            _pending.RemoveAt(_pending.Count - 1);
            bool wasVisited = form is not LispSymbol && _seen?.Add(form) == false;
            if (wasVisited)
                continue;

            Current = form;
            Running = running;
            Operator = OperatorOf(form);
            bool isData = Operator is "QUOTE" or "PARAMETERIZE" || form is Backquoted;
            _enters = form is not LispSymbol && (!isData || running == Running.InDefinition);
            return true;
        }

        _enters = false;
        return false;
    }

    private static string? OperatorOf(Datum form)
    {
        if (form is not Cons(LispSymbol { IsKeyword: false } head, _))
            return null;

        form.CountConses(out Datum? tail);
        return tail is { IsNil: true } ? head.Name.ToUpperInvariant() : null;
    }

    private void AddParts()
    {
        int first = _pending.Count;
        bool keepsTopLevel = Operator is "PROGN" or "EVAL-WHEN" or "BEGIN";
        Running running = Running == Running.Surely && !keepsTopLevel ? Running.Perhaps : Running;
        if (Current is Cons)
        {
            // The count of a circular list takes in each of its conses.
            int length = Current.CountConses(out _);
            Datum rest = Current;
            for (int i = 0; i < length && rest is Cons cell; i++)
            {
                Add(cell.Car, running);
                rest = cell.Cdr;
            }

            if (rest is not Cons && !rest.IsNil)
                Add(rest, running);
        }
        else
        {
            foreach (Datum part in Current.Parts)
                Add(part, running);
        }

        // The last that was added comes first.
        CollectionsMarshal.AsSpan(_pending)[first..].Reverse();
    }
}
