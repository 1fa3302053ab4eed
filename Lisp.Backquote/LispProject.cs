using System.Collections.Concurrent;

namespace Lisp.Backquote;

/// <summary>
/// Files that belong together. What one file defines bears on the templates of the others: a macro may take a template
/// apart, and a Common Lisp package may shadow a name that an expansion needs. Any number of threads may add files, and
/// once all are added, expand or lint.
/// </summary>
public sealed class LispProject
{
    private readonly Packages _packages = new();
    private readonly ConcurrentDictionary<Language, ProjectIndex> _indexes = [];

    /// <summary>
    /// Notes what a text defines that bears on expanding others: packages, macros and functions. Its errors are passed
    /// over.
    /// </summary>
    public void Add(string text, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        Add(Splitter(options, expander: null).Of(text));
    }

    /// <summary>As <see cref="Add(string, ReaderOptions)"/>, for a file of any size.</summary>
    public void AddStream(Stream stream, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Add(Splitter(options, expander: null).Of(stream).Select(read => read.Part));
    }

    /// <summary>
    /// Notes what a text defines that bears on linting, and keeps its macros and templates to be linted. Its errors are
    /// passed over.
    /// </summary>
    public StudiedFile Study(string text, ReaderOptions? options = null)
    {
        using var reader = new LispReader(text, FileStudy.Forgiving(options));
        return Study(reader);
    }

    /// <summary>As <see cref="Study(string, ReaderOptions)"/>, for a file of any size.</summary>
    /// <exception cref="LispException">The file names an unknown encoding.</exception>
    public StudiedFile StudyStream(Stream stream, ReaderOptions? options = null)
    {
        using var reader = new LispReader(stream, FileStudy.Forgiving(options));
        return Study(reader);
    }

    /// <inheritdoc cref="LispSource.Expand"/>
    public SourceExpansion Expand(
        string text,
        ReaderOptions? options = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        Expander? expander = null
    )
    {
        ArgumentNullException.ThrowIfNull(text);
        FileState? state = null;
        List<TextEdit> edits = [];
        List<Diagnostic> found = [];
        int start = 0;
        foreach (SourcePart source in Splitter(options, expander).Of(text))
        {
            edits.AddRange(
                Rewrite(source, expander, style, ref state).Select(edit => edit with { Start = start + edit.Start })
            );
            found.AddRange(Report.Of(source));
            start += source.Text.Length;
        }

        return Result(text, edits, found);
    }

    /// <summary>
    /// As <see cref="Expand"/>, for a file of any size. It gives the file a part at a time, each with its expansion,
    /// and <see cref="SourceText.EncodeEdits"/> gives the part's new bytes. If any part has errors, use none.
    /// </summary>
    /// <exception cref="LispException">The file names an unknown encoding.</exception>
    public IEnumerable<(SourceText Part, SourceExpansion Expansion)> ExpandStream(
        Stream stream,
        ReaderOptions? options = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        Expander? expander = null
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        FileState? state = null;
        return Splitter(options, expander)
            .Of(stream)
            .Select(read =>
            {
                List<TextEdit> edits = Rewrite(read.Part, expander, style, ref state);
                return (read.Text, Result(read.Text.Text, edits, Report.Of(read.Part)));
            });
    }

    private static SourceExpansion Result(string text, List<TextEdit> edits, IReadOnlyList<Diagnostic> found)
    {
        var unchanged = new SourceExpansion(text, found);
        if (unchanged.HasErrors || edits.Count == 0)
            return unchanged;
        return unchanged with { Text = TextEdit.Apply(text, edits), Edits = edits };
    }

    private static SourceSplitter Splitter(ReaderOptions? options, Expander? expander)
    {
        options ??= expander?.Dialect ?? Dialect.CommonLisp;
        if (expander is not null && expander.Dialect.Quasiquote != options.Dialect.Quasiquote)
            throw new ArgumentException(
                $"The text is read as {options.Dialect}, but the expander is for {expander.Dialect}.",
                nameof(expander)
            );
        return new SourceSplitter(options, Language.Of(options.Dialect).CanBeSplit);
    }

    private List<TextEdit> Rewrite(SourcePart source, Expander? expander, ExpansionStyle style, ref FileState? state)
    {
        Language language = Language.Of(source.Options.Dialect);
        state ??= language.StartFile(source, new Packages(_packages));
        var templates = SourceTemplates.Find(source, expander, style, _indexes.GetValueOrDefault(language));
        List<TextEdit> edits = new SourceRewriter(templates, state, style).Rewrite();
        if (!source.IsLast)
            state.Pass(source);
        return edits;
    }

    private void Add(IEnumerable<SourcePart> parts)
    {
        FileState? state = null;
        var packages = new Packages();
        foreach (SourcePart source in parts)
        {
            Language language = Language.Of(source.Options.Dialect);

            // Common Lisp's templates are expanded wherever they stand, so only its packages matter.
            if (language == Language.CommonLisp)
            {
                state ??= language.StartFile(source, packages);
                state.Pass(source);
            }
            else
            {
                var file = new ProjectIndex(language.Operators);
                language.AddDefinitions(WholeProgram.Of(source), source.Options.Dialect, file);
                Merge(file, language);
            }
        }

        lock (_packages)
            _packages.Merge(packages);
    }

    private StudiedFile Study(LispReader reader)
    {
        var study = new FileStudy(reader);
        return new StudiedFile(study, Merge(study.Definitions, study.Language));
    }

    private ProjectIndex Merge(ProjectIndex file, Language language)
    {
        ProjectIndex project = _indexes.GetOrAdd(language, _ => new ProjectIndex(language.Operators));
        lock (project)
            project.Merge(file);
        return project;
    }
}
