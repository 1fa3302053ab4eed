namespace Lisp.Cli;

/// <summary>
/// Turns the file arguments of one command into its sources. An argument is a file, a pattern such as
/// <c>src/**/*.lisp</c>, or a folder. Patterns and folders choose by the same rules, and give no file twice.
/// </summary>
internal sealed class FileArguments
{
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    // The files so far, each by its path without links.
    private readonly HashSet<string> _chosen = [];

    private FileArguments() { }

    /// <param name="arguments">The arguments, in which <c>-</c> is standard input.</param>
    /// <param name="takesFolders">Whether a folder stands for the Lisp files below it.</param>
    /// <param name="terminal">Has standard input.</param>
    public static List<Source> SourcesFor(string[] arguments, bool takesFolders, Terminal terminal)
    {
        var files = new FileArguments();
        foreach (string named in arguments.Where(argument => FileStatus.Of(argument) is { IsRegular: true }))
            files._chosen.Add(FileStatus.Resolve(named));

        var sources = new List<Source>();
        foreach (string argument in arguments)
        {
            if (argument == "-")
                sources.Add(Source.OfStandardInput(terminal));
            else if (takesFolders && FolderWalk.IsFolder(argument))
                sources.AddRange(files.InFolder(argument));
            else if (StartOfPattern(argument) is { } start)
                sources.AddRange(files.Matching(argument, start));
            else
                sources.Add(Source.OfFile(argument));
        }

        return sources;
    }

    /// <summary>
    /// Where the first name with a wildcard starts. Null if there is none, or a file has that very name.
    /// </summary>
    private static int? StartOfPattern(string argument)
    {
        // The \\?\ before a long path on Windows is no wildcard.
        int root = Path.GetPathRoot(argument)?.Length ?? 0;
        int wildcard = argument.IndexOfAny(['*', '?'], root);
        if (wildcard < 0 || FolderWalk.Exists(argument))
            return null;
        return Math.Max(argument.LastIndexOfAny(Separators, wildcard) + 1, root);
    }

    private List<Source> InFolder(string folder)
    {
        List<Found> found = FolderWalk.Find(folder, ["**"], name => Dialect.Detect("", name) is not null);
        return Choose(found, folder, "the folder holds no Lisp or Scheme file");
    }

    private List<Source> Matching(string argument, int start)
    {
        List<Found> found = FolderWalk.Find(argument[..start], argument[start..].Split(Separators), _ => true);
        return Choose(found, argument, "no file matches this pattern");
    }

    /// <summary>
    /// The new files in a fixed order. What cannot be used is among them, as a source that fails to open.
    /// </summary>
    private List<Source> Choose(List<Found> found, string argument, string ifNone)
    {
        if (found.Count == 0)
            return [Source.Failing(argument, new IOException(ifNone))];

        // Links come last, so that a file with several names is reported under its own.
        var sources = new List<Source>();
        foreach (Found one in found.OrderBy(one => one.IsLink).ThenBy(one => one.Path, StringComparer.Ordinal))
        {
            if (_chosen.Add(one.Failure is null ? FileStatus.Resolve(one.Path) : one.Path))
                sources.Add(one.Failure is null ? Source.OfFile(one.Path) : Source.Failing(one.Path, one.Failure));
        }

        return [.. sources.OrderBy(source => source.Name, StringComparer.Ordinal)];
    }
}
