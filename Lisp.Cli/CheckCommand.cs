using System.Diagnostics;
using Lisp.Backquote;
using Lisp.Teaching;

namespace Lisp.Cli;

/// <summary><c>check</c>, and <c>lint</c>, which does the same and more.</summary>
internal static class CheckCommand
{
    private const string EraseLine = "\r\e[K";

    public static void Check(Job job, bool asJson) => Run(job, asJson, Check);

    public static void Lint(Job job, bool asJson, string[] ignored)
    {
        bool hasMistakes = false;
        Run(job, asJson, input =>
        {
            // The input is read twice, which a pipe cannot be.
            using MemoryStream? copy = input.Stream.CanSeek ? null : new MemoryStream();
            if (copy is not null)
                input.Stream.CopyTo(copy);
            Stream stream = copy ?? input.Stream;
            stream.Position = 0;
            IReadOnlyList<Diagnostic> problems = Check(input with { Stream = stream });
            stream.Position = 0;
            Diagnostic[] mistakes = [.. Linter.FindInStream(stream, input.Options).Where(IsWanted)];
            if (mistakes.Length > 0)
                hasMistakes = true;
            return [.. problems.Where(IsWanted).Concat(mistakes).OrderBy(found => found.Span?.Start.Offset)];
        });
        job.Terminal.HasFailed |= hasMistakes;

        bool IsWanted(Diagnostic found) =>
            found.Severity == DiagnosticSeverity.Error
            || !ignored.Contains(found.Code, StringComparer.OrdinalIgnoreCase);
    }

    private static IReadOnlyList<Diagnostic> Check(Opened input) =>
        input.Advice.Amend(LispSource.CheckStream(input.Stream, input.Options));

    private static void Run(Job job, bool asJson, Func<Opened, IReadOnlyList<Diagnostic>> examine)
    {
        Terminal terminal = job.Terminal;
        Source[] sources =
        [
            .. job.Sources.SelectMany(source =>
                source.Path is { } path && FolderWalk.IsFolder(path) ? FolderWalk.FilesIn(path) : [source]
            ),
        ];
        IEnumerable<IReadOnlyList<Diagnostic>> results =
            sources.Length == 1 ? [Examine(sources[0])] : ParallelWork.InOrder(sources, Examine);
        if (terminal.ErrorsIsTerminal)
            results = WithProgress(results, sources.Length, terminal.Errors);

        if (asJson)
            Json.WriteReport(terminal, sources.Length, [.. results.SelectMany(found => found)]);
        else
            terminal.Report(results.SelectMany(found => found));

        IReadOnlyList<Diagnostic> Examine(Source source)
        {
            IReadOnlyList<Diagnostic> found = [];
            return source.Use(job, input => found = examine(input)) is { } failure ? [failure] : found;
        }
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
