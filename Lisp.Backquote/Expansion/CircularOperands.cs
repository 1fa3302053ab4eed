namespace Lisp.Backquote;

/// <summary>
/// Lets a template with a cycle in an operand be expanded, as <c>`(a ,'#1=(b . #1#))</c>. An operand is only passed on,
/// so it is wrapped where no walk looks into it, and unwrapped in the finished code.
/// </summary>
internal sealed class CircularOperands(QuasiquoteRules rules)
{
    private const int MostObjectsSearched = 100_000;

    // Data that is known to hold no backquote or comma, and need not be searched again.
    private readonly HashSet<Datum> _withoutMarks = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether a cycle is found among the first hundred thousand objects.</summary>
    public static bool HasCycle(Datum root)
    {
        HashSet<Datum> seen = new(ReferenceEqualityComparer.Instance);
        HashSet<Datum> enclosing = new(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Datum Datum, bool IsDone)>([(root, false)]);
        while (seen.Count < MostObjectsSearched && pending.TryPop(out (Datum Datum, bool IsDone) next))
        {
            if (next.IsDone)
            {
                enclosing.Remove(next.Datum);
            }
            else if (enclosing.Contains(next.Datum))
            {
                return true;
            }
            else if (seen.Add(next.Datum))
            {
                enclosing.Add(next.Datum);
                pending.Push((next.Datum, true));
                foreach (Datum part in next.Datum.Parts)
                    pending.Push((part, false));
            }
        }

        return false;
    }

    public static Datum Reveal(Datum code) =>
        code.Rewrite(part => part is HostObject(Hidden(var operand)) ? operand : null);

    /// <summary>Wraps each operand that holds no template. In one that does, it wraps the quoted data.</summary>
    public Datum HideIn(Datum template)
    {
        Datum[] operands = [.. template.DescendantsAndSelf().SelectMany(OperandsOf)];
        IEnumerable<Datum> quoted = Datum
            .List(operands)
            .DescendantsAndSelf()
            .Where(part => part is Cons && Operands.IsLiteral(part));
        HashSet<Datum> code = new(operands.Concat(quoted), ReferenceEqualityComparer.Instance);
        return template.Rewrite(part => MayHide(part) ? Hide(part) : null);

        bool MayHide(Datum part) => part.Parts.Count > 0 && code.Contains(part) && HasNoMark(part);
    }

    private static Datum Hide(Datum part)
    {
        // A quote stays in sight, so that ,. still knows a literal.
        if (Operands.IsLiteral(part) && part is Cons(var quote, Cons(var quoted, { IsNil: true })))
            return Datum.List(quote, new HostObject(new Hidden(quoted)));
        return new HostObject(new Hidden(part));
    }

    private Datum[] OperandsOf(Datum part) =>
        part switch
        {
            Comma comma => [comma.Operand],
            Cons(var head, var operands) when rules.MarkOf(head) >= BackquoteMark.Comma => operands.AsList() ?? [],
            _ => [],
        };

    private bool HasNoMark(Datum datum)
    {
        IEnumerable<Datum> unsearched = datum.DescendantsAndSelf(part => !_withoutMarks.Contains(part));
        Datum[] beforeFirstMark = [.. unsearched.TakeWhile(part => !IsMark(part))];
        if (IsMark(datum) || beforeFirstMark.SelectMany(part => part.Parts).Any(IsMark))
            return false;

        _withoutMarks.UnionWith(beforeFirstMark);
        return true;
    }

    private bool IsMark(Datum part) => part is Comma or Backquoted || rules.MarkOf(part) is not null;

    private sealed record Hidden(Datum Operand);
}
