namespace Lisp.Backquote;

/// <summary>
/// Syntax in one top-level form that changes what the text inside it means: <c>package::(form)</c> and Racket's
/// <c>@</c> forms.
/// </summary>
internal sealed class Surroundings(SyntaxNode form, ProgramText source)
{
    private readonly SyntaxNode[] _prefixed = form.TextSpan.Contains("::", StringComparison.Ordinal)
        ? [.. form.Read().Where(IsPrefixed)]
        : [];
    private readonly SyntaxNode[] _texts =
        source.Language is not null || form.TextSpan is ['#', 'r', ..]
            ? [.. form.Read().Where(node => IsAtForm(node) && node.TextSpan.ContainsAny('\n', '\r'))]
            : [];

    public static bool IsAtForm(SyntaxNode node) =>
        node.TextSpan is ['@', ..] && (node.Children.Count > 0 || node.Datum is not LispSymbol);

    /// <summary>Why a template must stay, or null.</summary>
    public string? WhyLeft(SyntaxNode template, TemplateText text)
    {
        // Each symbol of plain data is written with its prefix. Text that is copied would lose it.
        if (
            _prefixed.Any(node =>
                Encloses(node, template)
                || (
                    text.Written.Contains(node) && node.Read().Any(part => !IsPlain(part) || text.Copied.Contains(part))
                )
            )
        )
            return "a package prefix before a form changes what its names mean";
        if (
            IsAtForm(template)
            && (
                text.Written.Exists(node => node.Kind == SyntaxKind.Comment)
                || Following(template) is ['[' or '{' or '|', ..]
            )
        )
            return "its expansion could not stand after this @";
        return _texts.Any(node =>
            node.StartOffset >= template.EndOffset
                ? node.Span.Start.Line == template.Span.End.Line
                : text.Copied.Exists(copied => Encloses(copied, node))
        )
            ? "it would move @ text whose indentation counts"
            : null;
    }

    private static bool IsPrefixed(SyntaxNode node) =>
        node.Children is [{ Kind: SyntaxKind.Punctuation, TextSpan: [.., ':', ':'] }, ..];

    private static bool IsPlain(SyntaxNode node) =>
        node.Datum is not (Comma or Backquoted or LispSymbol { IsNil: true })
        && !(node.Datum is LispSymbol && TemplateText.KeepsSpelling(node));

    private static bool Encloses(SyntaxNode outer, SyntaxNode inner) =>
        outer.StartOffset <= inner.StartOffset && inner.EndOffset <= outer.EndOffset;

    private ReadOnlySpan<char> Following(SyntaxNode node) =>
        source.Text.AsSpan((int)(node.EndOffset - source.Options.Start.Offset));
}
