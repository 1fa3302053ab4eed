namespace Lisp.Teaching;

/// <summary>
/// Finds the mistakes that people make in macros and templates, in one file. For files that belong together, see
/// <see cref="LispProject.Study(string, ReaderOptions)"/>.
/// </summary>
public static class Linter
{
    /// <inheritdoc cref="StudiedFile.Lint"/>
    public static IReadOnlyList<Diagnostic> Find(string text, ReaderOptions? options = null) =>
        new LispProject().Study(text, options).Lint();

    /// <summary>As <see cref="Find(string, ReaderOptions)"/>, for a file of any size.</summary>
    public static IReadOnlyList<Diagnostic> FindInStream(Stream stream, ReaderOptions? options = null) =>
        new LispProject().StudyStream(stream, options).Lint();
}
