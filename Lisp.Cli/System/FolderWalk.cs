using System.IO.Enumeration;

namespace Lisp.Cli;

/// <summary>A file that a walk has found, or a place where it could not look.</summary>
/// <param name="Path">The way there, starting as the argument did.</param>
/// <param name="IsLink">Whether it is a symbolic link to a file.</param>
/// <param name="Failure">Why it cannot be used, if so.</param>
internal sealed record Found(string Path, bool IsLink = false, Exception? Failure = null);

/// <summary>
/// Finds the regular files below a folder whose paths match a pattern, given as its parts: <c>**</c> and
/// <c>*.lisp</c>. A wildcard matches no hidden name and no link to a folder, so a walk stays inside its folder.
/// </summary>
internal sealed class FolderWalk
{
    private const string AnyFolders = "**";

    private readonly List<Found> _found = [];
    private readonly HashSet<(string Folder, int Part)> _visited = [];
    private readonly string[] _pattern;
    private readonly Func<string, bool> _wants;

    private FolderWalk(string[] pattern, Func<string, bool> wants)
    {
        _pattern = pattern[^1] == AnyFolders ? [.. pattern, "*"] : pattern;
        _wants = wants;
    }

    /// <param name="folder">Where to start. The empty path is the current folder.</param>
    /// <param name="pattern">The parts of the pattern.</param>
    /// <param name="wants">Whether a file of some name is of interest.</param>
    public static List<Found> Find(string folder, string[] pattern, Func<string, bool> wants)
    {
        var walk = new FolderWalk(pattern, wants);
        walk.Visit(folder, 0);
        return walk._found;
    }

    public static bool IsFolder(string path) =>
        Directory.Exists(OperatingSystem.IsWindows() ? path : Posix.RealPath(path));

    /// <summary>
    /// Whether a path leads to anything. .NET would drop the <c>missing/..</c> of a path without looking.
    /// </summary>
    public static bool Exists(string path) =>
        OperatingSystem.IsWindows() ? Path.Exists(path) && !HasWildcard(path) : Posix.Access(path, 0) == 0;

    private static bool HasWildcard(ReadOnlySpan<char> text) => text.ContainsAny('*', '?');

    private static bool Matches(string part, Entry entry)
    {
        bool asksForHidden = part.StartsWith('.');
        return (asksForHidden || !entry.IsHidden)
            && FileSystemName.MatchesSimpleExpression(part, entry.Name, ignoreCase: OperatingSystem.IsWindows());
    }

    private static Entry[] EntriesOf(string folder)
    {
        const int Searching = 1;
        string real = FileStatus.Resolve(folder is "" ? "." : folder);
        if (!OperatingSystem.IsWindows() && Posix.Access(real, Searching) != 0)
            throw new UnauthorizedAccessException();
        var options = new EnumerationOptions { IgnoreInaccessible = false, AttributesToSkip = 0 };
        return [.. new FileSystemEnumerable<Entry>(real, Entry.Of, options)];
    }

    /// <summary>Matches the parts of the pattern from an index on, inside a folder.</summary>
    private void Visit(string folder, int index)
    {
        if (!_visited.Add((folder, index)))
            return;
        string part = _pattern[index];
        try
        {
            if (part == AnyFolders)
                Visit(folder, index + 1);
            if (!HasWildcard(part))
                VisitNamed(Path.Join(folder, part), index);
            else
                Array.ForEach(EntriesOf(folder), entry => VisitEntry(entry, folder, index));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            _found.Add(new Found(folder is "" ? "." : folder, Failure: failure));
        }
    }

    // What the pattern spells out is followed even if it is a link, since the user has named it.
    private void VisitNamed(string path, int index)
    {
        if (index == _pattern.Length - 1)
            AddFile(path, isLink: false);
        else if (IsFolder(path))
            Visit(path, index + 1);
    }

    private void VisitEntry(Entry entry, string folder, int index)
    {
        bool isLastPart = index == _pattern.Length - 1;
        bool fits = isLastPart ? !entry.IsFolder && _wants(entry.Name) : entry is { IsFolder: true, IsLink: false };
        if (!fits || !Matches(_pattern[index], entry))
            return;

        // .NET puts U+FFFD for bytes that are not UTF-8, and then has no way to open the file.
        string path = Path.Join(folder, entry.Name);
        if (entry.Name.Contains('\uFFFD', StringComparison.Ordinal) && !Exists(path))
            _found.Add(new Found(path, Failure: new IOException("its name is not valid UTF-8; rename it")));
        else if (isLastPart)
            AddFile(path, entry.IsLink);
        else
            Visit(path, _pattern[index] == AnyFolders ? index : index + 1);
    }

    private void AddFile(string path, bool isLink)
    {
        if (FileStatus.Of(path) is { IsRegular: true })
            _found.Add(new Found(path, isLink));
    }

    private sealed record Entry(string Name, bool IsFolder, bool IsLink, bool IsHidden)
    {
        public static Entry Of(ref FileSystemEntry entry) =>
            new(
                entry.FileName.ToString(),
                entry.IsDirectory,
                entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
                entry.FileName.StartsWith('.') || entry.IsHidden
            );
    }
}
