namespace Lisp.Backquote;

/// <summary>The top-level forms in which templates are looked for, and all else that is known about them.</summary>
/// <param name="Forms">The forms.</param>
internal sealed record WholeProgram(Datum[] Forms)
{
    /// <summary>
    /// Their text, if they came with one. Only then is a mere suspicion enough to leave a template, since only then
    /// can it be reported.
    /// </summary>
    public SourcePart? Source { get; private init; }

    /// <summary>What the other files of their project define.</summary>
    public ProjectIndex? OtherFiles { get; init; }

    public static WholeProgram Of(SourcePart source) =>
        new(Array.ConvertAll(source.Forms, form => form.Datum!)) { Source = source };

    public IEnumerable<Datum> FormsThatMayHaveTemplates() =>
        Forms.Where((_, i) => Source is null || Source.MayUse(Source.Forms[i], "`"));

    /// <summary>Whether a form may hold a list twice, or be circular.</summary>
    public bool MayShareParts(int form) => Source is null || Source.MayShareParts(Source.Forms[form]);
}
