namespace Lisp.Backquote;

/// <summary>What can be told about a comma's operand without evaluating it.</summary>
internal static class Operands
{
    /// <summary>Whether an operand is a literal, which nothing may modify.</summary>
    public static bool IsLiteral(Datum operand) => IsLiteral(operand, Seam.OfData);

    /// <inheritdoc cref="IsLiteral(Datum)"/>
    public static bool IsLiteral(Datum operand, Seam seam) =>
        seam.See(operand).Seen switch
        {
            Cons list => seam.See(list.Car).Seen is LispSymbol(var head)
                && head.Equals("quote", StringComparison.OrdinalIgnoreCase),
            var other => other is not (LispSymbol or Comma or HostObject),
        };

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
            int depth = mark switch
            {
                null => next.Depth,
                BackquoteMark.Backquote => next.Depth + 1,
                _ => next.Depth - 1,
            };
            if (depth < 0)
                return true;
            if (!seen.Add(next.Part))
                continue;
            foreach (Datum part in next.Part.Parts)
                pending.Push((part, depth));
        }

        return false;
    }

    public static bool HasComma(Datum datum)
    {
        // Measuring is quick, but gives up on data that is circular or huge. The walk remembers what it has seen.
        var size = TreeSize.Of(datum, maxSize: 10_000_000, maxDepth: int.MaxValue);
        if (size.HasComma)
            return true;
        return !size.Fits && datum.DescendantsAndSelf().Any(part => part is Comma);
    }
}
