using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>The comments such as <c>; lispkit: allow LK1002</c> that bear on one top-level form.</summary>
/// <param name="root">The form.</param>
/// <param name="before">The codes that the comments before it allow.</param>
internal sealed partial class AllowComments(SyntaxNode root, string before)
{
    // Each comment inside it, with the form that it is about.
    private readonly (string Codes, SyntaxNode Comment, SyntaxNode? Next)[] _inside =
    [
        .. from parent in CodesIn(root.TextSpan).Length > 0 ? root.DescendantsAndSelf() : []
        from child in parent.Children.Index()
        where child.Item.Kind == SyntaxKind.Comment && CodesIn(child.Item.TextSpan).Length > 0
        select (CodesIn(child.Item.TextSpan), child.Item, FormOf(parent, child.Index)),
    ];

    public static string CodesIn(ReadOnlySpan<char> comment) =>
        comment.Contains("lispkit:", StringComparison.Ordinal)
            ? string.Concat(Allowance().Matches(comment.ToString()).Select(match => match.Value))
            : "";

    /// <summary>Whether a comment for a code stands inside a definition, or before it or a form around it.</summary>
    public bool Allow(string code, SyntaxNode definition) =>
        before.Contains(code, StringComparison.Ordinal)
        || Array.Exists(_inside, allow =>
            allow.Codes.Contains(code, StringComparison.Ordinal)
            && (Encloses(definition, allow.Comment) || (allow.Next is not null && Encloses(allow.Next, definition)))
        );

    /// <summary>The list that ends on a comment's line, or else the form after it.</summary>
    private static SyntaxNode? FormOf(SyntaxNode parent, int comment) =>
        parent.Children.Take(comment).LastOrDefault(part => part.Datum is not null) is { Datum: Cons } last
        && last.Span.End.Line == parent.Children[comment].Span.Start.Line
            ? last
            : parent.Children.Skip(comment).FirstOrDefault(part => part.Datum is not null);

    private static bool Encloses(SyntaxNode outer, SyntaxNode inner) =>
        outer.StartOffset <= inner.StartOffset && inner.EndOffset <= outer.EndOffset;

    [GeneratedRegex(@"lispkit:[ \t]*allow([ \t,]+LK\d{4})+")]
    private static partial Regex Allowance();
}
