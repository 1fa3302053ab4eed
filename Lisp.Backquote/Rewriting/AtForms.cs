namespace Lisp.Backquote;

/// <summary>Racket's <c>@</c> forms, in which what follows a form and how text is indented both count.</summary>
internal static class AtForms
{
    /// <summary>
    /// Such a form comes from a <c>#lang</c> line. A dialect's own table may have any other use for <c>@</c>.
    /// </summary>
    public static bool IsAtForm(SyntaxNode node, SourcePart source) =>
        node.TextSpan is ['@', ..]
        && source.Options.Readtable.GetMacroCharacter('@') is null
        && (node.Children.Count > 0 || node.Datum is not LispSymbol);

    /// <summary>The <c>@</c> forms of more than one line.</summary>
    public static SyntaxNode[] TextsIn(SyntaxNode form, SourcePart source)
    {
        if (!form.Has("@"))
            return [];

        bool namesReader = form.TextSpan is ['#', 'r', ..];
        if (!namesReader && ModuleLanguage.DeclaredIn(source) is null)
            return [];
        return [.. form.Read().Where(node => IsAtForm(node, source) && node.HasLineBreak())];
    }

    /// <summary>Whether a template is an <c>@</c> form with a comment in it, or with text that would join it.</summary>
    public static bool IsCrowded(TemplateParts parts, SourcePart source)
    {
        if (!IsAtForm(parts.Template, source))
            return false;

        bool hasComment = parts.Written.Exists(node => node.Kind == SyntaxKind.Comment);
        bool touchesText = source.From(parts.Template.EndOffset) is ['[' or '{' or '|', ..];
        return hasComment || touchesText;
    }

    /// <summary>Whether one of some texts is in an operand, or starts on the template's last line.</summary>
    public static bool WouldMove(TemplateParts parts, SyntaxNode[] texts) =>
        Array.Exists(texts, text =>
            text.StartOffset >= parts.Template.EndOffset
                ? text.Span.Start.Line == parts.Template.Span.End.Line
                : parts.Copied.Exists(copied => copied.Encloses(text))
        );
}
