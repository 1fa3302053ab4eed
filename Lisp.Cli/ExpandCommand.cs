using Lisp.Backquote;

namespace Lisp.Cli;

internal sealed class ExpandCommand(ExpansionStyle style, bool useNconc, bool qualify)
{
    private readonly LispProject _project = new();

    public void Run(Job job, bool inPlace)
    {
        if (inPlace && job.Sources.Any(source => source.Path is null))
            throw new UsageException("--in-place needs files to replace.");

        AddPackages(job);
        // Files are expanded on all cores, and reported and written in order. One that is named twice is read again in
        // its turn.
        bool areApart =
            job.Sources.Length > 1
            && job.Sources.All(source => source.Path is { } path && FileStatus.Of(path) is { IsRegular: true })
            && job.Sources.DistinctBy(source => FileStatus.Resolve(source.Path!)).Count() == job.Sources.Length;
        foreach (Action finish in areApart ? Work.InOrder(job.Sources, Prepare) : job.Sources.Select(Prepare))
            finish();

        Action Prepare(Source source)
        {
            (ReplaceableFile? file, Action finish) = (null, () => { });
            Source input = inPlace
                ? source with
                {
                    Open = () => new MemoryStream((file = new ReplaceableFile(source.Path!)).Bytes),
                }
                : source;
            Diagnostic? failure = input.Use(job, opened => finish = Expand(job, source, opened, file));
            return () =>
            {
                if ((failure ?? source.Guard(finish)) is { } error)
                    job.Terminal.Report(error);
            };
        }
    }

    /// <summary>Expands a source, and gives the work of reporting and writing.</summary>
    private Action Expand(Job job, Source source, Opened input, ReplaceableFile? file)
    {
        SourceText text = input.Load();
        SourceExpansion result = _project.Expand(text.Text, input.Options, style, ExpanderFor(input.Options));
        if (result.Edits.Count > 0 && input.Advice.FindAmbiguity() is { } ambiguity)
            throw new LispException(ambiguity);
        IReadOnlyList<Diagnostic> found = input.Advice.Amend(result.Diagnostics);
        return () =>
        {
            job.Terminal.Report(found);
            Write(job, source, text, result, file);
        };
    }

    private static void Write(Job job, Source source, SourceText text, SourceExpansion result, ReplaceableFile? file)
    {
        if (result.HasErrors || (file is not null && result.Edits.Count == 0))
            return;
        if (file is not null)
        {
            file.Replace(text.EncodeEdits(result.Edits));
            return;
        }

        // A file is copied exactly. Text that was typed gets the newline that a prompt expects.
        bool addsNewline =
            (source.IsArgument || job.Terminal.OutputIsTerminal || job.Sources.Length > 1)
            && result.Text is [.., not ('\n' or '\r')];
        byte[] bytes = text.EncodeEdits(
            addsNewline ? [.. result.Edits, new TextEdit(text.Text.Length, 0, "\n")] : result.Edits
        );
        job.Terminal.Bytes.Write(bytes, 0, bytes.Length);
    }

    /// <summary>A package may be defined in any of the files, or in one beside them that is named for that.</summary>
    private void AddPackages(Job job)
    {
        string[] paths =
        [
            .. job
                .Sources.Select(source => source.Path)
                .OfType<string>()
                .Where(path => FileStatus.Of(path) is { IsRegular: true })
                .Select(FileStatus.Resolve),
        ];
        IEnumerable<string> neighbours = paths
            .Select(Path.GetDirectoryName)
            .Distinct()
            .SelectMany(folder => Directory.EnumerateFiles(folder!, "*package*.lisp", new EnumerationOptions()));
        foreach (
            string path in neighbours
                .Where(path => FileStatus.Of(path) is { IsRegular: true })
                .Union(paths.Length > 1 ? paths : [])
        )
        {
            Source
                .OfFile(path)
                .Use(job, input =>
                {
                    if (!input.Options.Dialect.Quasiquote.CountsLevels)
                        _project.Add(input.Load().Text, input.Options);
                });
        }
    }

    private Expander ExpanderFor(ReaderOptions options)
    {
        var expander = new Expander(options.Dialect) { UseNconc = useNconc };
        return qualify && options.Readtable.Tokens.Colons == ColonSyntax.PackageMarker
            ? expander with
            {
                Constructors = expander.Constructors.Map(name =>
                    SymbolTable.Shared.Intern(((LispSymbol)name).Name, "CL")
                ),
            }
            : expander;
    }
}
