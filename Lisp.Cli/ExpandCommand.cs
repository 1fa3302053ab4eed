using Lisp.Backquote;

namespace Lisp.Cli;

internal sealed class ExpandCommand(ExpansionStyle style, bool useNconc, bool qualify)
{
    private readonly LispProject _project = new();

    public void Run(Job job, bool inPlace)
    {
        if (inPlace && job.Sources.Any(source => source.Path is null))
            throw new UsageException("--in-place needs files to replace.");

        StudyFiles(job);
        // Files are expanded on all cores, and reported and written in order. One that is named twice is read again in
        // its turn.
        bool areApart =
            job.Sources.Length > 1
            && job.Sources.All(source => source.Path is { } path && FileStatus.Of(path) is { IsRegular: true })
            && job.Sources.DistinctBy(source => FileStatus.Resolve(source.Path!)).Count() == job.Sources.Length;
        Func<Source, Action> prepare = source => Prepare(job, source, inPlace);
        IEnumerable<Action> results = areApart
            ? ParallelWork.InOrder(job.Sources, prepare)
            : job.Sources.Select(prepare);
        foreach (Action finish in results)
            finish();
    }

    /// <summary>
    /// Expands a source, on any thread. Gives the work of reporting and writing, to be done in its turn.
    /// </summary>
    private Action Prepare(Job job, Source source, bool inPlace)
    {
        ReplaceableFile? file = null;
        Action? finish = null;
        Source input = inPlace ? source with { Open = OpenToReplace } : source;
        Diagnostic? failure = input.Use(job, opened =>
        {
            finish = Expand(job, source, opened, file);
        });
        return () =>
        {
            if ((failure ?? source.Guard(finish!)) is { } error)
                job.Terminal.Report(error);
        };

        Stream OpenToReplace()
        {
            file = new ReplaceableFile(source.Path!);
            return file.Open();
        }
    }

    private Action Expand(Job job, Source source, Opened input, ReplaceableFile? file)
    {
        // A file is copied exactly. Text that was typed gets the newline that a prompt expects.
        bool endsLine = file is null && (source.IsArgument || job.Terminal.OutputIsTerminal || job.Sources.Length > 1);
        var output = new Spool();
        List<Diagnostic> found = [];
        bool hasErrors = false;
        bool hasEdits = false;
        Expander expander = ExpanderFor(input.Options);
        foreach (
            (SourceText part, SourceExpansion result) in _project.ExpandStream(
                input.Stream,
                input.Options,
                style,
                expander
            )
        )
        {
            found.AddRange(result.Diagnostics);
            hasErrors |= result.HasErrors;
            hasEdits |= result.Edits.Count > 0;
            if (hasErrors)
                continue;

            List<TextEdit> edits = [.. result.Edits];
            if (endsLine && result.Text is [.., not ('\n' or '\r')])
                edits.Add(new TextEdit(part.Text.Length, 0, "\n"));
            output.Write(part.EncodeEdits(edits));
        }

        if (hasEdits && !hasErrors && input.Advice.FindAmbiguity() is { } ambiguity)
            throw new LispException(ambiguity);

        IReadOnlyList<Diagnostic> amended = input.Advice.Amend(found);
        return () =>
        {
            using Spool bytes = output;
            job.Terminal.Report(amended);
            if (hasErrors)
                return;
            if (file is null)
                bytes.CopyTo(job.Terminal.Bytes);
            else if (hasEdits)
                file.Replace(bytes);
        };
    }

    /// <summary>
    /// A macro or a package may be defined in any of the files, and a package also in one beside them that is named for
    /// that.
    /// </summary>
    private void StudyFiles(Job job)
    {
        string[] paths =
        [
            .. job.Sources.Select(source => source.Path).OfType<string>().Where(IsRegular).Select(FileStatus.Resolve),
        ];
        IEnumerable<string> neighbours = paths
            .Select(Path.GetDirectoryName)
            .Distinct()
            .SelectMany(folder => Directory.EnumerateFiles(folder!, "*package*.lisp", new EnumerationOptions()));
        bool mayHavePackages = job.Dialect is null || HasPackages(job.Dialect);
        IEnumerable<string> packageFiles = mayHavePackages ? neighbours.Where(IsRegular) : [];

        // A single source is studied as it is expanded.
        string[] files = [.. packageFiles.Union(job.Sources.Length > 1 ? paths : [])];
        IEnumerable<Source> texts = job.Sources.Length > 1 ? job.Sources.Where(source => source.IsArgument) : [];
        Source[] sources = [.. files.Select(Source.OfFile), .. texts];
        if (sources.Length > 0)
            Parallel.ForEach(sources, source =>
                source.Use(job, input => _project.AddStream(input.Stream, input.Options))
            );
    }

    private static bool IsRegular(string path) => FileStatus.Of(path) is { IsRegular: true };

    private static bool HasPackages(Dialect dialect) => dialect.Readtable.Tokens.Colons == ColonSyntax.PackageMarker;

    private Expander ExpanderFor(ReaderOptions options)
    {
        var expander = new Expander(options.Dialect) { UseNconc = useNconc };
        if (!qualify || !HasPackages(options.Dialect))
            return expander;

        Constructors qualified = expander.Constructors.Map(name =>
            SymbolTable.Shared.Intern(((LispSymbol)name).Name, "CL")
        );
        return expander with { Constructors = qualified };
    }
}
