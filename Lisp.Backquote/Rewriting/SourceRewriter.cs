namespace Lisp.Backquote;

/// <summary>Goes through a part of a program, and replaces each template that no reason leaves.</summary>
internal sealed class SourceRewriter(SourceTemplates templates, FileState file, ExpansionStyle style)
{
    private readonly SourcePart _source = templates.Source;
    private readonly SourceWriter _output = new(templates.Source);

    /// <summary>The changes to the text, in order.</summary>
    public List<TextEdit> Rewrite()
    {
        var lineEnds = new LineEnds(_source.Text, _source.Options.Start.Offset, file.LineEnd);
        var edits = new List<TextEdit>();
        foreach (SyntaxNode node in _source.Forms.Where(node => _source.MayUse(node, "`")))
        {
            var form = new EnclosingForm(node, templates, file, lineEnds);
            templates.Visit(node, template =>
            {
                file.CatchUp(_source, node.StartOffset);
                _output.SkipTo(template.StartOffset);
                if (!TryReplace(template, form))
                    return true;
                edits.Add(
                    new TextEdit(_source.IndexOf(template.StartOffset), template.TextSpan.Length, _output.Written)
                );
                return false;
            });
        }

        return edits;
    }

    /// <summary>Writes a template's expansion, or else reports why not.</summary>
    private bool TryReplace(SyntaxNode template, EnclosingForm form)
    {
        if (file.Reader.UnknownReadtable is { } cause)
        {
            if (!file.HasRefused)
                _source.Findings.Add(template.Place(Problems.UnknownReadtable(cause.Span.Start.Line)));
            file.HasRefused = true;
            return false;
        }

        var candidate = new Candidate(template, form, style, _output.Column);
        if (ReasonsToLeave.Find(candidate) is { } why)
        {
            _source.Findings.Add(template.Place(Problems.Left(why)));
            return false;
        }

        if (candidate.WasReread)
            _source.Findings.Withdraw(template);
        IEnumerable<SyntaxNode> tests = candidate.Parts.Written.Where(node => node.IsConditional());
        foreach (SyntaxNode test in tests.Where(test => !file.IsUndecided(test)))
            _source.Findings.Add(test.Place(Problems.ConditionalSettled));
        form.Labels.Reserve(candidate.Replacement!.NewText);
        new ReplacementWriter(_output, form, inner => !TryReplace(inner, form)).Write(candidate.Replacement);
        return true;
    }
}
