namespace Lisp.Reader;

/// <summary>
/// Measures data as a tree, in which a shared part counts each time it is met. It keeps no record and stops at
/// its limits, so it is a quick proof that data has no cycle and does not explode.
/// </summary>
internal struct TreeSize
{
    private int _left;

    /// <summary>Conses, and slots of other containers.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the walk ended within both limits. If not, the other properties say only what it saw.</summary>
    public bool Fits { get; private set; }

    public bool IsTooDeep { get; private set; }

    public bool HasBackquote { get; private set; }

    public bool HasComma { get; private set; }

    public static TreeSize Of(Datum datum, int maxSize, int maxDepth)
    {
        var size = new TreeSize { _left = maxSize };
        size.Fits = size.Walk(datum, maxDepth);
        size.Count = maxSize - size._left;
        return size;
    }

    private static (bool Fits, TreeSize Size) WalkCopy(TreeSize size, Datum datum, int depthLeft) => (size.Walk(datum, depthLeft), size);

    private bool Walk(Datum datum, int depthLeft)
    {
        if (depthLeft < 0)
        {
            IsTooDeep = true;
            return false;
        }

        if ((depthLeft & 15) == 0 && StackGuard.IsLow)
        {
            (bool fits, this) = StackGuard.Continue(WalkCopy, this, datum, depthLeft);
            return fits;
        }

        for (; datum is Cons cell; datum = cell.Cdr)
        {
            if (cell.Car is Comma { Operand: LispSymbol })
                HasComma = true;
            if (--_left < 0 || (cell.Car is not (LispSymbol or Comma { Operand: LispSymbol }) && !Walk(cell.Car, depthLeft - 1)))
                return false;
        }

        if (datum is LispSymbol)
            return true;
        if (datum is Comma comma)
        {
            HasComma = true;
            return --_left >= 0 && (comma.Operand is LispSymbol || Walk(comma.Operand, depthLeft - 1));
        }

        HasBackquote |= datum is Backquoted;
        foreach (Datum part in datum.Parts ?? [])
        {
            if (--_left < 0 || !Walk(part, depthLeft - 1))
                return false;
        }

        return true;
    }
}
