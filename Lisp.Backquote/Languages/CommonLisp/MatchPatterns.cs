namespace Lisp.Backquote;

/// <summary>Common Lisp's pattern matchers can take a template for a pattern, and are known by their names.</summary>
internal static class MatchPatterns
{
    /// <summary>The offsets of the templates that stand in the patterns of a top-level form.</summary>
    public static HashSet<long> In(SyntaxNode form) =>
        !MayHoldOne(form)
            ? []
            :
            [
                .. form.Read(MayHoldOne)
                    .SelectMany(PatternsOf)
                    .SelectMany(pattern => pattern.Read())
                    .Where(node => node.Datum is Backquoted)
                    .Select(node => node.StartOffset),
            ];

    private static bool MayHoldOne(SyntaxNode node) =>
        node.TextSpan.Contains("match", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SyntaxNode> PatternsOf(SyntaxNode node) =>
        node.Datum is Cons(LispSymbol head, _) && head.Name.Contains("MATCH", StringComparison.Ordinal)
            ? head.Name.TrimEnd('*').Split('-') switch
            {
                ["IF" or "WHEN" or "UNLESS" or "WITH", "MATCH"] => Elements(node).Skip(1).Take(1),
                ["LAMBDA", "MATCH" or "EMATCH" or "CMATCH"] => Heads(Elements(node).Skip(1)),
                ["MATCH" or "EMATCH" or "CMATCH"] or ["MULTIPLE" or "DEFUN", .., "MATCH" or "EMATCH" or "CMATCH"] =>
                    Heads(Elements(node).Skip(2)),
                _ => [],
            }
            : [];

    private static IEnumerable<SyntaxNode> Heads(IEnumerable<SyntaxNode> clauses) =>
        clauses.Where(clause => clause.Datum is Cons).SelectMany(clause => Elements(clause).Take(1));

    private static IEnumerable<SyntaxNode> Elements(SyntaxNode list) =>
        list.Children.Where(child => child.Datum is not null);
}
