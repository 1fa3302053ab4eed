namespace Lisp.Backquote;

/// <summary>
/// In Common Lisp every backquote can be expanded, since even a quoted one is as good as its expansion.
/// </summary>
internal sealed class CommonLispTemplates(Expander expander, ExpansionStyle style) : ProgramTemplates(expander, style)
{
    // The top-level form that was asked about last, and where its patterns start.
    private SyntaxNode? _form;
    private HashSet<long> _patternOffsets = [];

    public override bool IsTemplate(Datum datum) => datum is Backquoted;

    public override bool IsPattern(SyntaxNode template, SyntaxNode form)
    {
        if (_form != form)
        {
            _form = form;
            _patternOffsets = MatchPatterns.In(form);
        }

        return _patternOffsets.Contains(template.StartOffset);
    }
}
