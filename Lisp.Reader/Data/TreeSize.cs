using System.ComponentModel;

namespace Lisp.Reader;

/// <summary>
/// Measures data as a tree, in which a shared part counts each time it is met. It keeps no record and stops at
/// its limits, so it is a quick proof that data has no cycle and does not explode.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct TreeSize
{
    // How many levels are walked by recursion. What lies deeper is put off for later, so the stack stays small.
    private const int Stride = 64;

    private Stack<(Datum Datum, int DepthLeft)>? _putOff;
    private int _left;

    /// <summary>Conses, and parts of other containers.</summary>
    public int Count { readonly get; private set; }

    /// <summary>Whether the walk ended within both limits. If not, the other properties say only what it saw.</summary>
    public bool Fits { readonly get; private set; }

    /// <summary>Whether it was the limit on depth that ended the walk.</summary>
    public bool IsTooDeep { readonly get; private set; }

    /// <summary>Whether there is a <see cref="Backquoted"/> node.</summary>
    public bool HasBackquote { readonly get; private set; }

    /// <summary>Whether there is a <see cref="Comma"/> node.</summary>
    public bool HasComma { readonly get; private set; }

    /// <summary>
    /// Measures a datum, up to a <see cref="Count"/> and a depth of nesting. The rest of a list is no deeper than its
    /// start.
    /// </summary>
    public static TreeSize Of(Datum datum, int maxSize, int maxDepth)
    {
        ArgumentNullException.ThrowIfNull(datum);
        var size = new TreeSize { _left = maxSize };
        size.Fits = size.Walk(datum, maxDepth, Stride);
        while (size.Fits && size._putOff is { } putOff && putOff.TryPop(out (Datum Datum, int DepthLeft) next))
            size.Fits = size.Walk(next.Datum, next.DepthLeft, Stride);
        size.Count = maxSize - size._left;
        size._putOff = null;
        return size;
    }

    /// <summary>Counts a part, and says whether the limit allows it.</summary>
    private bool CountOne()
    {
        _left--;
        return _left >= 0;
    }

    private bool Walk(Datum datum, int depthLeft, int stackLeft)
    {
        if (depthLeft < 0)
        {
            IsTooDeep = true;
            return false;
        }

        if (stackLeft == 0)
        {
            _putOff ??= [];
            _putOff.Push((datum, depthLeft));
            return true;
        }

        for (; datum is Cons cell; datum = cell.Cdr)
        {
            bool isCommaName = cell.Car is Comma { Operand: LispSymbol };
            HasComma |= isCommaName;
            if (!CountOne())
                return false;
            bool isLeaf = cell.Car is LispSymbol || isCommaName;
            if (!isLeaf && !Walk(cell.Car, depthLeft - 1, stackLeft - 1))
                return false;
        }

        if (datum is LispSymbol)
            return true;
        if (datum is Comma comma)
        {
            HasComma = true;
            return CountOne() && (comma.Operand is LispSymbol || Walk(comma.Operand, depthLeft - 1, stackLeft - 1));
        }

        HasBackquote |= datum is Backquoted;
        foreach (Datum part in datum.Slots ?? [])
        {
            if (!CountOne() || !Walk(part, depthLeft - 1, stackLeft - 1))
                return false;
        }

        return true;
    }
}
