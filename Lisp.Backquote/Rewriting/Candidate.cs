namespace Lisp.Backquote;

/// <summary>A top-level form whose templates are being replaced, and what is known around it.</summary>
internal sealed record EnclosingForm(SyntaxNode Node, SourceTemplates Templates, FileState File, LineEnds LineEnds)
{
    public SourceLabels Labels => field ??= new SourceLabels(Node);

    public SyntaxNode[] Prefixed => field ??= PackagePrefixes.In(Node);

    public SyntaxNode[] AtTexts => field ??= AtForms.TextsIn(Node, Templates.Source);
}

/// <summary>
/// A template that may be replaced, with all that <see cref="ReasonsToLeave"/> asks about it. Each answer is worked
/// out when it is first needed, so that no work is done on a template that an earlier reason leaves.
/// </summary>
/// <param name="original">The template as it was read with the file.</param>
/// <param name="form">The form that it stands in.</param>
/// <param name="style">Which expansion is wanted.</param>
/// <param name="column">Where its expansion would start.</param>
internal sealed class Candidate(SyntaxNode original, EnclosingForm form, ExpansionStyle style, int column)
{
    private readonly Dictionary<Datum, string> _spellings = new(ReferenceEqualityComparer.Instance);

    public SyntaxNode Original => original;

    public EnclosingForm Form => form;

    public SourcePart Source => form.Templates.Source;

    public ReaderChanges Reader => form.File.Reader;

    public bool IsPattern => form.Templates.Program.IsPattern(original, form.Node);

    public Hazard? Hazard { get; } = form.Templates.Program.HazardOf(original.Datum!);

    public bool IsReadable => Reread is not null;

    public bool WasReread => Reread != original;

    public TemplateParts Parts => field ??= TemplateParts.Of(Reread!, form);

    /// <summary>The forms with a package prefix that are around the template or in it.</summary>
    public SyntaxNode[] Prefixed => WasReread ? PackagePrefixes.In(Reread!) : form.Prefixed;

    /// <summary>Null if a label would be lost.</summary>
    public Replacement? Replacement => field ??= new ReplacementMaker(Parts, form, _spellings).Make(style, column);

    private SyntaxNode? Reread => field ??= form.File.Reread(original, Source, _spellings);
}
