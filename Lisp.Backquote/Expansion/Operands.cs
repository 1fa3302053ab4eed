namespace Lisp.Backquote;

/// <summary>What can be told about a comma's operand without evaluating it.</summary>
internal static class Operands
{
    /// <summary>Whether an operand is a literal, which nothing may modify.</summary>
    public static bool IsLiteral(Datum operand) =>
        operand is Cons(LispSymbol head, _)
            ? head.Name.Equals("quote", StringComparison.OrdinalIgnoreCase)
            : operand is not (Cons or LispSymbol or Comma or HostObject);

    /// <summary>Whether a comma or an unquote in a datum belongs to a backquote outside it.</summary>
    public static bool HasFreeComma(Datum datum, QuasiquoteRules rules)
    {
        var seen = new HashSet<Datum>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Datum Part, int Depth)>([(datum, 0)]);
        while (pending.TryPop(out (Datum Part, int Depth) next))
        {
            BackquoteMark? mark = next.Part switch
            {
                Backquoted => BackquoteMark.Backquote,
                Comma comma => comma.Mark,
                Cons list => rules.MarkOf(list.Car),
                _ => null,
            };
            int depth = next.Depth + (mark == BackquoteMark.Backquote ? 1 : 0) - (mark >= BackquoteMark.Comma ? 1 : 0);
            if (depth < 0)
                return true;
            foreach (Datum part in seen.Add(next.Part) ? next.Part.Parts : [])
                pending.Push((part, depth));
        }

        return false;
    }

    public static bool HasComma(Datum datum) =>
        TreeSize.Of(datum, 10_000_000, int.MaxValue) is var size
        && (size.HasComma || (!size.Fits && datum.DescendantsAndSelf().Any(part => part is Comma)));
}
