namespace Lisp.Backquote;

/// <summary>What the user is told about a part of a program: its findings, each with its likely cause.</summary>
internal static class Report
{
    public static IReadOnlyList<Diagnostic> Of(SourcePart source) =>
        [.. new SlipFinder(source).Explain(source.Findings.InOrder()).Select(found => InWholeProgram(found, source))];

    private static Diagnostic InWholeProgram(Diagnostic found, SourcePart source) =>
        found.Code switch
        {
            // The reader of a later part knows only what was left of the limit.
            DiagnosticCodes.TooManyErrors => found with { Message = Problems.StoppedAfter(source.Limits.MaxErrors) },
            DiagnosticCodes.UnknownDispatch when UnknownLanguageOf(source) is { } name => found with
            {
                Help = Problems.MayHaveOwnReader(name),
            },
            _ => found,
        };

    private static string? UnknownLanguageOf(SourcePart source)
    {
        if (ModuleLanguage.DeclaredIn(source) is not { } name)
            return null;
        bool isKnown = ModuleLanguage.Named(name).Missing is not null;
        return isKnown ? null : name;
    }
}
