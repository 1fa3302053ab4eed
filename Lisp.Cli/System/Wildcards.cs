using System.IO.Enumeration;
using Microsoft.Extensions.FileSystemGlobbing;
using Microsoft.Extensions.FileSystemGlobbing.Abstractions;

namespace Lisp.Cli;

/// <summary>
/// Expands <c>*</c>, <c>?</c> and <c>**</c> in a file's name, which the shells of Windows leave to a program.
/// </summary>
internal static class Wildcards
{
    /// <summary>
    /// The files that an argument stands for, in a fixed order. A file of that very name comes first.
    /// </summary>
    public static IEnumerable<Source> SourcesFor(string argument)
    {
        // The \\?\ before a long path on Windows is no wildcard.
        int root = Path.GetPathRoot(argument)?.Length ?? 0,
            wildcard = argument.IndexOfAny(['*', '?'], root);
        if (wildcard < 0 || Path.Exists(argument))
            return [Source.OfFile(argument)];

        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        int start = Math.Max(argument.LastIndexOfAny(separators, wildcard) + 1, root);
        try
        {
            return Find(argument[..start], argument[start..].Split(separators))
                .Order(StringComparer.Ordinal)
                .Select(Source.OfFile)
                .DefaultIfEmpty(Source.Failing(argument, new IOException("no file matches this pattern")))
                .ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [Source.Failing(argument, new IOException(failure.Message))];
        }
    }

    // The matcher has no ?, so it is given * instead, and what it finds is matched again.
    private static IEnumerable<string> Find(string folder, string[] pattern)
    {
        var matcher = new Matcher(
            OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
        );
        matcher.AddInclude(string.Join('/', pattern.Select(part => part is "**" ? part : Widened(part))));
        return matcher
            .Execute(new FolderWithoutLoops(new DirectoryInfo(folder is "" ? "." : FileStatus.Resolve(folder))))
            .Files.Where(file => Matches(pattern, file.Path.Split('/')))
            .Select(file => folder + file.Path.Replace('/', Path.DirectorySeparatorChar));

        static string Widened(string part) => part.AsSpan().ContainsAny('*', '?') ? "*" : part;
    }

    /// <summary>As in a shell, a wildcard does not match the dot that starts a hidden name.</summary>
    private static bool Matches(ReadOnlySpan<string> pattern, ReadOnlySpan<string> path) =>
        (pattern.IsEmpty ? null : pattern[0], path.IsEmpty ? null : path[0]) switch
        {
            (null, _) => path.IsEmpty,
            ("" or ".", _) => Matches(pattern[1..], path),
            (_, null) => false,
            ("**", var name) => (pattern.Length == 1 && path.Length == 1 && name[0] != '.')
                || Matches(pattern[1..], path)
                || (name[0] != '.' && Matches(pattern, path[1..])),
            var (part, name) => (name[0] != '.' || part[0] == '.')
                && FileSystemName.MatchesSimpleExpression(part, name, ignoreCase: OperatingSystem.IsWindows())
                && Matches(pattern[1..], path[1..]),
        };

    /// <summary>
    /// A folder as the matcher sees it, without the links that lead back to a folder on the way there.
    /// </summary>
    private sealed class FolderWithoutLoops(DirectoryInfo folder, FolderWithoutLoops? parent = null)
        : DirectoryInfoWrapper(folder)
    {
        private readonly DirectoryInfo _folder = folder;
        private readonly string _target = FileStatus.Resolve(folder.FullName);

        public override IEnumerable<FileSystemInfoBase> EnumerateFileSystemInfos() =>
            _folder
                .EnumerateFileSystemInfos()
                .Select<FileSystemInfo, FileSystemInfoBase>(entry =>
                    entry is DirectoryInfo inner
                        ? new FolderWithoutLoops(inner, this)
                        : new FileInfoWrapper((FileInfo)entry)
                )
                .Where(entry => entry is not FolderWithoutLoops inner || !IsOnTheWay(inner._target));

        private bool IsOnTheWay(string target) => target == _target || parent?.IsOnTheWay(target) == true;
    }
}
