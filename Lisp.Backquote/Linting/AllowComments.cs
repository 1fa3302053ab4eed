using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>The comments such as <c>; lispkit: allow LK1002</c> that bear on one top-level form.</summary>
/// <param name="root">The form.</param>
/// <param name="before">The codes that the comments before it allow.</param>
internal sealed partial class AllowComments(SyntaxNode root, string before)
{
    private readonly List<Allowance> _inside = FindInside(root);

    public static string CodesIn(ReadOnlySpan<char> comment) =>
        comment.Contains("lispkit:", StringComparison.Ordinal)
            ? string.Concat(AllowComment().Matches(comment.ToString()).Select(match => match.Value))
            : "";

    /// <summary>Whether a comment for a code stands inside a definition, or before it or a form around it.</summary>
    public bool Allow(string code, SyntaxNode definition) =>
        before.Contains(code, StringComparison.Ordinal)
        || _inside.Exists(allowance => allowance.Covers(code, definition));

    private static List<Allowance> FindInside(SyntaxNode root)
    {
        var found = new List<Allowance>();
        foreach (SyntaxNode parent in root.DescendantsAndSelf(node => CodesIn(node.TextSpan).Length > 0))
        {
            for (int i = 0; i < parent.Children.Count; i++)
            {
                SyntaxNode child = parent.Children[i];
                if (child.Kind == SyntaxKind.Comment && CodesIn(child.TextSpan) is [_, ..] codes)
                    found.Add(new Allowance(codes, child, FormOf(parent, i)));
            }
        }

        return found;
    }

    /// <summary>The list that ends on a comment's line, or else the form after it.</summary>
    private static SyntaxNode? FormOf(SyntaxNode parent, int comment)
    {
        long line = parent.Children[comment].Span.Start.Line;
        SyntaxNode? before = parent.Children.Take(comment).LastOrDefault(part => part.Datum is not null);
        if (before is { Datum: Cons } && before.Span.End.Line == line)
            return before;
        return parent.Children.Skip(comment).FirstOrDefault(part => part.Datum is not null);
    }

    [GeneratedRegex(@"lispkit:[ \t]*allow([ \t,]+LK\d{4})+")]
    private static partial Regex AllowComment();

    /// <summary>A comment, with the codes that it allows and the form that it is about.</summary>
    private sealed record Allowance(string Codes, SyntaxNode Comment, SyntaxNode? Form)
    {
        public bool Covers(string code, SyntaxNode definition) =>
            Codes.Contains(code, StringComparison.Ordinal)
            && (definition.Encloses(Comment) || Form?.Encloses(definition) == true);
    }
}
