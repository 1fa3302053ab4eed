using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>What the look of a syntax node says.</summary>
internal static partial class SyntaxNodeExtensions
{
    /// <summary>
    /// Whether a node is where a compound datum is written out. A conditional or a label has the same datum as the form
    /// inside it, and a reference to a label has no text of its own.
    /// </summary>
    public static bool IsOwnText(this SyntaxNode node)
    {
        IReadOnlyList<SyntaxNode> children = node.Children;
        Datum? datum = node.Datum;
        for (int i = 0; i < children.Count; i++)
        {
            if (children[i].Datum == datum)
                return false;
        }

        return children.Count > 0;
    }

    public static bool Has(this SyntaxNode node, string text) => node.TextSpan.Contains(text, StringComparison.Ordinal);

    public static bool HasLineBreak(this SyntaxNode node) => node.TextSpan.ContainsAny('\n', '\r');

    public static bool Encloses(this SyntaxNode outer, SyntaxNode inner) =>
        outer.StartOffset <= inner.StartOffset && inner.EndOffset <= outer.EndOffset;

    public static bool Holds(this SyntaxNode node, Diagnostic found) =>
        found.Span?.Start.Offset >= node.StartOffset && found.Span?.Start.Offset < node.EndOffset;

    public static bool MayHaveConditional(this SyntaxNode node) =>
        node.TextSpan.Contains('#') && (node.Has("#+") || node.Has("#-"));

    /// <summary>Whether its text has a <c>#</c> with a number, as a label has.</summary>
    public static bool MayHaveLabel(this SyntaxNode node) => MayHaveLabel(node.TextSpan);

    /// <inheritdoc cref="MayHaveLabel(SyntaxNode)"/>
    public static bool MayHaveLabel(ReadOnlySpan<char> text) => text.Contains('#') && Counted().IsMatch(text);

    public static bool IsConditional(this SyntaxNode node) =>
        node.TextSpan is ['#', '+' or '-', ..] && node.Children.Count > 0;

    /// <summary>The nodes that were read as data, and those directly among them that were not.</summary>
    public static IEnumerable<SyntaxNode> Read(this SyntaxNode node) =>
        node.DescendantsAndSelf(part => part.Kind == SyntaxKind.Datum);

    /// <summary>The same, but only below the nodes whose text may hold what is looked for.</summary>
    public static IEnumerable<SyntaxNode> Read(this SyntaxNode node, Func<SyntaxNode, bool> mayHold) =>
        node.DescendantsAndSelf(part => part.Kind == SyntaxKind.Datum && mayHold(part));

    [GeneratedRegex("#[0-9]")]
    private static partial Regex Counted();
}
