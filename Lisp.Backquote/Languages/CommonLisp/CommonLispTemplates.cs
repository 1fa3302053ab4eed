namespace Lisp.Backquote;

/// <summary>
/// In Common Lisp every backquote can be expanded, since even a quoted one is as good as its expansion.
/// </summary>
internal sealed class CommonLispTemplates(Expander expander, ExpansionStyle style) : ProgramTemplates(expander, style)
{
    private (SyntaxNode? Form, HashSet<long> Offsets) _patterns = (null, []);

    public override bool IsTemplate(Datum datum) => datum is Backquoted;

    public override bool IsPattern(SyntaxNode template, SyntaxNode form)
    {
        if (_patterns.Form != form)
            _patterns = (form, MatchPatterns.In(form));
        return _patterns.Offsets.Contains(template.StartOffset);
    }
}
