namespace Lisp.Cli;

/// <summary>Finds the regular files with a Lisp's extension below a folder. Hidden entries are passed over.</summary>
internal sealed class FolderWalk
{
    /// <summary>Why a folder is refused by a command that takes only files.</summary>
    public const string NotAFile = "it is a folder; name its files with a pattern, such as 'src/**/*.lisp'";

    private readonly List<Source> _found = [];
    private readonly HashSet<string> _seen = [];

    // Links wait for all else, so that what has several names is reported once, and under its own.
    private readonly PriorityQueue<string, (bool IsLink, string Path)> _pending = new(
        Comparer<(bool IsLink, string Path)>.Create(
            (x, y) => x.IsLink == y.IsLink ? string.CompareOrdinal(x.Path, y.Path) : x.IsLink.CompareTo(y.IsLink)
        )
    );

    /// <summary>
    /// The files in a fixed order. A folder that cannot be listed is among them, as a source that cannot be opened.
    /// </summary>
    public static IEnumerable<Source> FilesIn(string folder)
    {
        var walk = new FolderWalk();
        for (string? path = folder; path is not null; walk._pending.TryDequeue(out path, out _))
            walk.Visit(path);
        return walk
            ._found.OrderBy(source => source.Name, StringComparer.Ordinal)
            .DefaultIfEmpty(Source.Failing(folder, new IOException("the folder holds no Lisp or Scheme file")));
    }

    public static bool IsFolder(string path) =>
        Directory.Exists(OperatingSystem.IsWindows() ? path : Posix.RealPath(path));

    private void Visit(string path)
    {
        try
        {
            if (IsFolder(path))
                List(path);
            else if (
                Dialect.Detect("", path) is not null
                && FileStatus.Of(path) is { IsRegular: true }
                && _seen.Add(FileStatus.Resolve(path))
            )
                _found.Add(Source.OfFile(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            _found.Add(Source.Failing(path, failure));
        }
    }

    private void List(string path)
    {
        const int Searching = 1;
        var folder = new DirectoryInfo(FileStatus.Resolve(path));
        if (!_seen.Add(folder.FullName))
            return;
        if (!OperatingSystem.IsWindows() && Posix.Access(path, Searching) != 0)
            throw new UnauthorizedAccessException();
        foreach (
            FileSystemInfo entry in folder.EnumerateFileSystemInfos(
                "*",
                new EnumerationOptions { IgnoreInaccessible = false }
            )
        )
            _pending.Enqueue(Path.Join(path, entry.Name), (entry.LinkTarget is not null, Path.Join(path, entry.Name)));
    }
}
