namespace Lisp.Backquote;

/// <summary>
/// Finds the nodes that the holes of a pattern stand for, in a node whose datum is known to match. It goes by position,
/// since the three <c>1</c>s of <c>(xyz 1 1 1)</c> are one object.
/// </summary>
internal sealed class HoleFinder(StringComparer? names)
{
    private readonly Dictionary<string, List<SyntaxNode>> _found = new(names);
    private readonly Stack<(Shape Shape, SyntaxNode Node)> _pending = [];

    /// <summary>Null if a hole stands for something that is not written, such as the <c>quote</c> of <c>'x</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<SyntaxNode>>? Find(Shape pattern, SyntaxNode root)
    {
        _pending.Push((pattern, root));
        while (_pending.TryPop(out (Shape Shape, SyntaxNode Node) next))
        {
            if (!TryTakeApart(next.Shape, next.Node))
                return null;
        }

        return _found.ToDictionary(
            entry => entry.Key,
            IReadOnlyList<SyntaxNode> (entry) => [.. entry.Value.OrderBy(node => node.StartOffset)],
            names
        );
    }

    /// <summary>The node of each of some parts of a node's datum, or null for one that is not written there.</summary>
    private static SyntaxNode?[] NodesOf(Datum[] parts, SyntaxNode holder)
    {
        var written = new Dictionary<Datum, Stack<SyntaxNode>>(ReferenceEqualityComparer.Instance);
        foreach (Datum part in parts)
            written.TryAdd(part, []);

        // A part may be further down: in the list after a dot, or in a pair of a hash table. A label or a conditional
        // has the datum of the form inside it, which is the one that is wanted.
        bool IsPart(SyntaxNode node) =>
            node != holder && node.Datum is { } datum && written.ContainsKey(datum) && !IsWrapper(node);
        foreach (
            SyntaxNode node in holder.DescendantsAndSelf(node => node.Datum is not null && !IsPart(node)).Where(IsPart)
        )
            written[node.Datum!].Push(node);

        // From the right, since what a prefix adds comes first, and so does a conditional's feature.
        var nodes = new SyntaxNode?[parts.Length];
        for (int i = parts.Length - 1; i >= 0; i--)
            written[parts[i]].TryPop(out nodes[i]);
        return nodes;
    }

    private static bool IsWrapper(SyntaxNode node) => node.Children.Any(child => child.Datum == node.Datum);

    private static Datum[] ElementsAndTail(Datum list)
    {
        var parts = new List<Datum>();
        for (int count = list.CountConses(out _); count > 0; count--)
        {
            (Datum element, list) = (Cons)list;
            parts.Add(element);
        }

        return list.IsNil ? [.. parts] : [.. parts, list];
    }

    private bool TryTakeApart(Shape shape, SyntaxNode node)
    {
        if (shape is { Container: null, Elements: [], Tail.Kind: not PartKind.Splice })
            return TryNote(shape.Tail, [node]);

        Datum datum = node.Datum!;
        SyntaxNode?[] nodes = shape.Container is { } model
            ? [.. Pattern.InOrderOf(model, datum, NodesOf([.. datum.Parts], node))]
            : NodesOf(ElementsAndTail(datum), node);
        int next = 0;
        for (int i = 0; i < shape.Elements.Length; i++)
        {
            int count = 1;
            if (shape.Elements[i].Kind == PartKind.Splice)
            {
                // A pattern with a splice has no hole in its tail.
                int inTail = shape.Tail.Constant is { } constant ? ElementsAndTail(constant).Length : 1;
                count = nodes.Length - next - (shape.Elements.Length - i - 1) - inTail;
            }

            if (!TryNote(shape.Elements[i], nodes[next..(next + count)]))
                return false;
            next += count;
        }

        return TryNote(shape.Tail, nodes[next..]);
    }

    private bool TryNote(Part part, SyntaxNode?[] nodes)
    {
        if (part.Nested is null && part.Hole?.Name is null or "_")
            return true;
        if (Array.Exists(nodes, node => node is null))
            return false;

        if (part.Nested is { } nested)
        {
            _pending.Push((nested, nodes[0]!));
            return true;
        }

        _found.TryAdd(part.Hole!.Name!, []);
        _found[part.Hole.Name!].AddRange(nodes!);
        return true;
    }
}
