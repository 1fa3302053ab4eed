namespace Lisp.Backquote;

/// <summary>Common Lisp's pattern matchers can take a template for a pattern, and are known by their names.</summary>
internal static class MatchPatterns
{
    /// <summary>The offsets of the templates that stand in the patterns of a top-level form.</summary>
    public static HashSet<long> In(SyntaxNode form)
    {
        if (!MayHoldOne(form))
            return [];

        IEnumerable<SyntaxNode> inPatterns = form.Read(MayHoldOne)
            .SelectMany(PatternsOf)
            .SelectMany(pattern => pattern.Read());
        return [.. inPatterns.Where(node => node.Datum is Backquoted).Select(node => node.StartOffset)];
    }

    private static bool MayHoldOne(SyntaxNode node) =>
        node.TextSpan.Contains("match", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SyntaxNode> PatternsOf(SyntaxNode node)
    {
        if (node.Datum is not Cons(LispSymbol head, _) || !head.Name.Contains("MATCH", StringComparison.Ordinal))
            return [];

        return head.Name.TrimEnd('*').Split('-') switch
        {
            // (if-match pattern value ...)
            ["IF" or "WHEN" or "UNLESS" or "WITH", "MATCH"] => Elements(node).Skip(1).Take(1),

            // (lambda-match (pattern ...) ...)
            ["LAMBDA", "MATCH" or "EMATCH" or "CMATCH"] => Heads(Elements(node).Skip(1)),

            // (match value (pattern ...) ...)
            ["MATCH" or "EMATCH" or "CMATCH"] => Heads(Elements(node).Skip(2)),
            ["MULTIPLE" or "DEFUN", .., "MATCH" or "EMATCH" or "CMATCH"] => Heads(Elements(node).Skip(2)),
            _ => [],
        };
    }

    private static IEnumerable<SyntaxNode> Heads(IEnumerable<SyntaxNode> clauses) =>
        clauses.Where(clause => clause.Datum is Cons).SelectMany(clause => Elements(clause).Take(1));

    private static IEnumerable<SyntaxNode> Elements(SyntaxNode list) =>
        list.Children.Where(child => child.Datum is not null);
}
