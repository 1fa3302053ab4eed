namespace Lisp.Reader;

/// <summary>
/// One top-level item as the reader saw it: a flat array of what it read, each after all that it holds. Nodes are made
/// from that when they are asked for. For <c>(a (b))</c> the items are <c>a</c>, <c>b</c>, <c>(b)</c> and
/// <c>(a (b))</c>.
/// </summary>
/// <param name="map">The text.</param>
/// <param name="origin">The offset that the items count from.</param>
/// <param name="items">The items, and perhaps unused room after them.</param>
/// <param name="texts">
/// The stretches that a handler took as characters, in order. A space in one is no whitespace.
/// </param>
/// <param name="blanks">What the readtable called whitespace, from each of some items on.</param>
internal sealed class SyntaxRecord(
    TextMap map,
    long origin,
    SyntaxRecord.Item[] items,
    (long Start, long End)[] texts,
    List<(int First, Func<char, bool> IsBlank)> blanks
)
{
    [ThreadStatic]
    private static List<SyntaxNode>? t_children;

    /// <summary>A record without items, for nodes that need only the text.</summary>
    public SyntaxRecord(TextMap map)
        : this(map, 0, [], [], []) { }

    public TextMap Map => map;

    public Datum? DatumOf(int index) => items[index].Datum;

    public bool IsLeaf(int index) => items[index].First == index;

    public SyntaxNode NodeOf(int index) =>
        new(this, index, items[index].Kind, origin + items[index].Start, origin + items[index].End);

    /// <summary>The items that an item holds directly, and the text between them.</summary>
    public SyntaxNode[] ChildrenOf(int index)
    {
        Item parent = items[index];

        // An item's last child comes just before it, so they are found from the right.
        Func<char, bool> isBlank = BlanksAt(index);
        List<SyntaxNode> children = t_children ?? [];
        t_children = null;
        long covered = origin + parent.End;
        for (int child = index - 1; child >= parent.First; child = items[child].First - 1)
        {
            AddGap(children, origin + items[child].End, covered, isBlank);
            children.Add(NodeOf(child));
            covered = origin + items[child].Start;
        }

        AddGap(children, origin + parent.Start, covered, isBlank);
        SyntaxNode[] result = [.. children];
        result.AsSpan().Reverse();
        children.Clear();
        t_children = result.Length < 1000 ? children : null;
        return result;
    }

    private Func<char, bool> BlanksAt(int index)
    {
        int change = blanks.Count - 1;
        while (blanks[change].First > index)
            change--;
        return blanks[change].IsBlank;
    }

    /// <summary>Adds the runs of whitespace and of punctuation in a stretch, from the right.</summary>
    private void AddGap(List<SyntaxNode> children, long start, long end, Func<char, bool> isBlank)
    {
        ReadOnlySpan<char> gap = map.Slice(start, Math.Max(start, end));
        for (int to = gap.Length, from = to; to > 0; to = from)
        {
            from--;
            bool isWhitespace = isBlank(gap[from]) && !IsText(start + from);
            while (from > 0 && (isBlank(gap[from - 1]) && !IsText(start + from - 1)) == isWhitespace)
                from--;
            SyntaxKind kind = isWhitespace ? SyntaxKind.Whitespace : SyntaxKind.Punctuation;
            children.Add(new SyntaxNode(this, index: null, kind, start + from, start + to));
        }
    }

    /// <summary>Whether a handler took the character at an offset as text.</summary>
    private bool IsText(long offset)
    {
        if (texts.Length == 0)
            return false;
        int firstAfter = ~Array.BinarySearch(texts, (offset, long.MaxValue));
        return firstAfter > 0 && texts[firstAfter - 1].End > offset;
    }

    /// <summary>Something that was read. What it holds is the items from <paramref name="First"/> up to it.</summary>
    internal readonly record struct Item(Datum? Datum, int Start, int End, int First, SyntaxKind Kind);
}
