namespace Lisp.Backquote;

/// <summary>A file that a <see cref="LispProject"/> has studied, and whose macros it can now judge.</summary>
public sealed class StudiedFile
{
    private readonly FileStudy _study;
    private readonly ProjectIndex _project;

    internal StudiedFile(FileStudy study, ProjectIndex project)
    {
        _study = study;
        _project = project;
    }

    /// <summary>
    /// The mistakes in its macros and templates, as warnings, in the order of the text. It runs no code, and passes
    /// over what cannot be read, which <see cref="LispSource.Check"/> reports.
    /// </summary>
    /// <remarks>Study all the files of the project first. Then any number of threads may lint.</remarks>
    public IReadOnlyList<Diagnostic> Lint() => new FileLinter(_study, _project).FindMistakes();
}
