namespace Lisp.Backquote;

/// <summary>What the look of a syntax node says.</summary>
internal static class Nodes
{
    /// <summary>
    /// Whether a node is where a compound datum is written out. A conditional or a label has the same datum as the form
    /// inside it, and a reference to a label has no text of its own.
    /// </summary>
    public static bool IsOwnText(this SyntaxNode node) =>
        node.Children.Count > 0 && node.Children.All(child => child.Datum != node.Datum);

    public static bool IsConditional(this SyntaxNode node) =>
        node.Children.Count > 0 && node.TextSpan is ['#', '+' or '-', ..];

    /// <summary>The nodes that were read as data, and those directly among them that were not.</summary>
    public static IEnumerable<SyntaxNode> Read(this SyntaxNode node) =>
        node.DescendantsAndSelf(part => part.Kind == SyntaxKind.Datum);
}
