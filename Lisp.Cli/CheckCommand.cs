using System.Diagnostics;
using Lisp.Backquote;

namespace Lisp.Cli;

internal static class CheckCommand
{
    private const string EraseLine = "\r\e[K";

    public static void Run(Job job, bool asJson)
    {
        Terminal terminal = job.Terminal;
        Source[] sources =
        [
            .. job.Sources.SelectMany(source =>
                source.Path is { } path && FolderWalk.IsFolder(path) ? FolderWalk.FilesIn(path) : [source]
            ),
        ];
        IEnumerable<IReadOnlyList<Diagnostic>> results =
            sources.Length == 1
                ? [Check(job, sources[0])]
                : ParallelWork.InOrder(sources, source => Check(job, source));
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
        Diagnostic? failure = source.Use(job, input =>
            found = input.Advice.Amend(LispSource.CheckStream(input.Stream, input.Options))
        );
        return failure is null ? found : [failure];
    }

    /// <summary>
    /// After the first second, keeps a count on the last line, and takes it away whenever there is something to report.
    /// </summary>
    private static IEnumerable<IReadOnlyList<Diagnostic>> WithProgress(
        IEnumerable<IReadOnlyList<Diagnostic>> results,
        int total,
        TextWriter errors
    )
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
