namespace Lisp.Backquote;

/// <summary>The templates of a part of a program, as nodes of its text.</summary>
internal sealed class SourceTemplates(SourcePart source, ProgramTemplates program)
{
    public SourcePart Source => source;

    public ProgramTemplates Program => program;

    /// <summary>Studies a part, and reports the unquotes that stand outside any template.</summary>
    public static SourceTemplates Find(
        SourcePart source,
        Expander? expander = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        ProjectIndex? otherFiles = null
    )
    {
        expander ??= new Expander(source.Options.DialectInForce);

        // Labels can make a short text unfold to a huge template, whose expansion would have to be written out.
        if (source.Limits.Length is { } length)
        {
            long largest = Math.Min(expander.MaxSize, (2 * length) + expander.MaxGrowth);
            expander = expander with { MaxSize = (int)largest };
        }

        WholeProgram whole = WholeProgram.Of(source) with { OtherFiles = otherFiles };
        ProgramTemplates program = Language.Of(expander.Dialect).FindTemplates(expander, style, whole);
        if (program.Strays.Count > 0)
            ReportStrays(source, program.Strays);
        return new SourceTemplates(source, program);
    }

    public bool IsTemplate(SyntaxNode node) => node.Datum is { } datum && program.IsTemplate(datum) && node.IsOwnText();

    /// <summary>
    /// Visits a form's templates in order. It looks for more inside one only if <paramref name="visit"/> says that it
    /// stays.
    /// </summary>
    public void Visit(SyntaxNode form, Func<SyntaxNode, bool> visit)
    {
        // The work is done as the walk asks whether to enter each node.
        foreach (SyntaxNode _ in form.DescendantsAndSelf(Enters)) { }

        bool Enters(SyntaxNode node) =>
            node.Datum is not null && source.MayUse(node, "`") && (!IsTemplate(node) || Stays(node, visit));
    }

    /// <summary>Visits one template, and reports the error that this may end in.</summary>
    public bool Stays(SyntaxNode template, Func<SyntaxNode, bool> visit)
    {
        try
        {
            return !source.Findings.IsFull && visit(template);
        }
        catch (LispException failure)
        {
            source.Findings.Add(template.PlaceAtSubject(failure.Diagnostic));
            return false;
        }
    }

    // The commas of a form whose backquote was forgotten are one mistake.
    private static void ReportStrays(SourcePart source, IEnumerable<Diagnostic> found)
    {
        var strays = found.ToDictionary<Diagnostic, Datum>(stray => stray.Subject!, ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode form in source.Forms)
        {
            SyntaxNode? worst = form.DescendantsAndSelf()
                .Where(node => node.Datum is not null && strays.ContainsKey(node.Datum))
                .MinBy(node => strays[node.Datum!].Severity);
            if (worst is not null)
                source.Findings.Add(worst.Place(strays[worst.Datum!]));
        }
    }
}
