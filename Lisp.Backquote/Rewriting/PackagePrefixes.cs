namespace Lisp.Backquote;

/// <summary>SBCL's <c>package::(form)</c>, which changes what the names inside it mean.</summary>
internal static class PackagePrefixes
{
    public static SyntaxNode[] In(SyntaxNode form) => form.Has("::") ? [.. form.Read().Where(IsPrefixed)] : [];

    /// <summary>Each symbol of plain data is written with its prefix. Text that is copied would lose it.</summary>
    public static bool Affect(TemplateParts parts, SyntaxNode[] prefixed)
    {
        return Array.Exists(prefixed, node => node.Encloses(parts.Template) || WouldLosePrefix(node));

        bool WouldLosePrefix(SyntaxNode node) =>
            parts.Written.Contains(node) && node.Read().Any(part => !IsPlain(part) || parts.Copied.Contains(part));
    }

    private static bool IsPrefixed(SyntaxNode node) =>
        node.Children is [{ Kind: SyntaxKind.Punctuation, TextSpan: [.., ':', ':'] }, ..];

    private static bool IsPlain(SyntaxNode node) =>
        node.Datum is not (Comma or Backquoted or LispSymbol { IsNil: true })
        && !(node.Datum is LispSymbol && TemplateParts.KeepsSpelling(node));
}
