using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Enumeration;
using Lisp.Backquote;

namespace Lisp.Cli;

internal static class CheckCommand
{
    private const string EraseLine = "\r\e[K";

    public static void Run(Job job, bool asJson)
    {
        Terminal terminal = job.Terminal;
        Source[] sources = [.. job.Sources.SelectMany(source => Directory.Exists(source.Path) ? FilesIn(source) : [source])];
        IEnumerable<IReadOnlyList<Diagnostic>> results = sources.Length == 1
            ? [Check(job, sources[0])]
            : Partitioner.Create(sources, loadBalance: true).AsParallel().AsOrdered().WithMergeOptions(ParallelMergeOptions.NotBuffered).Select(source => Check(job, source));
        if (terminal.ErrorsIsTerminal)
            results = WithProgress(results, sources.Length, terminal.Errors);

        if (asJson)
            Json.WriteReport(terminal, sources.Length, [.. results.SelectMany(found => found)]);
        else
            terminal.Report(results.SelectMany(found => found));
    }

    private static IReadOnlyList<Diagnostic> Check(Job job, Source source)
    {
        IReadOnlyList<Diagnostic> found = [];
        Diagnostic? failure = source.Use(job.Options, job.Dialect, (stream, options) => found = LispSource.Check(SourceText.Load(stream, options.Encoding).Text, options));
        return failure is null ? found : [failure];
    }

    /// <summary>The files with a Lisp's extension, in a fixed order. Hidden entries and links to folders are passed over.</summary>
    private static Source[] FilesIn(Source folder)
    {
        var files = new FileSystemEnumerable<string>(folder.Path!, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && Dialect.Detect("", entry.FileName.ToString()) is not null,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        try
        {
            return files.Order(StringComparer.Ordinal).Select(Source.OfFile).ToArray() is { Length: > 0 } found ? found : throw new IOException("the folder holds no Lisp or Scheme file");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [folder with { Open = () => throw new IOException(failure.Message, failure) }];
        }
    }

    /// <summary>After the first second, keeps a count on the last line, and takes it away whenever there is something to report.</summary>
    private static IEnumerable<IReadOnlyList<Diagnostic>> WithProgress(IEnumerable<IReadOnlyList<Diagnostic>> results, int total, TextWriter errors)
    {
        var clock = Stopwatch.StartNew();
        (int done, long due, bool isShown) = (0, 1000, false);
        foreach (IReadOnlyList<Diagnostic> found in results)
        {
            if (isShown && (found.Count > 0 || done + 1 == total))
                errors.Write(EraseLine);
            yield return found;
            if (++done < total && clock.ElapsedMilliseconds >= due)
            {
                errors.Write($"{EraseLine}checked {done} of {total} files");
                (due, isShown) = (clock.ElapsedMilliseconds + 100, true);
            }
        }
    }
}
