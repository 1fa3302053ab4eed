namespace Lisp.Backquote;

/// <summary>
/// Files that belong together. A Common Lisp package is often defined in one file and used in others, whose expansions
/// must avoid the names that it shadows. Any number of threads may add files, and once all are added, expand.
/// </summary>
public sealed class LispProject
{
    private readonly Packages _packages = new();

    /// <summary>Notes the packages that a text defines. Its errors are passed over.</summary>
    public void Add(string text, ReaderOptions? options = null) =>
        Add(new Stretches(options, null, default).Of(text ?? throw new ArgumentNullException(nameof(text))));

    /// <summary>As <see cref="Add(string, ReaderOptions)"/>, for a file of any size.</summary>
    public void AddStream(Stream stream, ReaderOptions? options = null) =>
        Add(
            new Stretches(options, null, default)
                .Of(stream ?? throw new ArgumentNullException(nameof(stream)))
                .Select(stretch => stretch.Program)
        );

    /// <inheritdoc cref="LispSource.Expand"/>
    public SourceExpansion Expand(
        string text,
        ReaderOptions? options = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        Expander? expander = null
    )
    {
        ArgumentNullException.ThrowIfNull(text);
        (FileState? state, List<TextEdit> edits, List<Diagnostic> found, int start) = (null, [], [], 0);
        foreach (ProgramText source in new Stretches(options, expander, style).Of(text))
        {
            edits.AddRange(Rewrite(source, ref state).Select(edit => edit with { Start = start + edit.Start }));
            found.AddRange(source.SortedDiagnostics());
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
        return new Stretches(options, expander, style)
            .Of(stream)
            .Select(part =>
                (part.Text, Result(part.Text.Text, Rewrite(part.Program, ref state), part.Program.SortedDiagnostics()))
            );
    }

    private static SourceExpansion Result(string text, List<TextEdit> edits, IReadOnlyList<Diagnostic> found) =>
        new SourceExpansion(text, found) is var unchanged && (unchanged.HasErrors || edits.Count == 0)
            ? unchanged
            : unchanged with
            {
                Text = TextEdit.Apply(text, edits),
                Edits = edits,
            };

    private List<TextEdit> Rewrite(ProgramText source, ref FileState? state)
    {
        state ??= new FileState(source, new Packages(_packages));
        List<TextEdit> edits = new SourceRewriter(source, state).Rewrite();
        if (!source.IsLast)
            state.Pass(source);
        return edits;
    }

    private void Add(IEnumerable<ProgramText> stretches)
    {
        (FileState? state, var packages) = (null, new Packages());
        foreach (ProgramText source in stretches)
            (state ??= new FileState(source, packages)).Pass(source);
        lock (_packages)
            _packages.Merge(packages);
    }
}
