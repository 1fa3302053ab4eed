using System.Diagnostics;
using Lisp.Backquote;

namespace Lisp.Cli;

/// <summary><c>check</c>, and <c>lint</c>, which does the same and more.</summary>
internal static class CheckCommand
{
    // All that lint reports and --ignore can turn off. An error is always reported.
    private static readonly string[] Warnings =
    [
        DiagnosticCodes.TooDeep,
        DiagnosticCodes.NconcOnLiteral,
        DiagnosticCodes.UndecidedFeature,
        DiagnosticCodes.PossiblyStrayComma,
        DiagnosticCodes.LookAlike,
        DiagnosticCodes.MissingComma,
        DiagnosticCodes.RepeatedEvaluation,
        DiagnosticCodes.VariableCapture,
        DiagnosticCodes.ModifiedConstant,
        DiagnosticCodes.MissingSplice,
    ];

    private const string EraseLine = "\r\e[K";

    public static void Check(Job job, bool asJson)
    {
        IEnumerable<IReadOnlyList<Diagnostic>> results = ForEachSource(job, source => CheckOne(job, source));
        IEnumerable<Diagnostic> all = WithProgress(results, job, found => found.Count > 0).SelectMany(found => found);
        if (asJson)
            Json.WriteReport(job.Terminal, job.Sources.Length, [.. all]);
        else
            job.Terminal.Report(all);
    }

    /// <summary>Studies all the files, and only then lints each, since any of them may bear on any other.</summary>
    public static void Lint(Job job, bool asJson, string[] ignored)
    {
        foreach (string code in ignored.Except(Warnings, StringComparer.OrdinalIgnoreCase))
            job.Terminal.Errors.WriteLine(
                $"lispkit: --ignore {code} has no effect, since that is none of lint's warnings."
            );

        var project = new LispProject();
        IEnumerable<Studied> studying = ForEachSource(job, source => CheckAndStudy(job, source, project));
        Studied[] files = [.. WithProgress(studying, job, _ => false)];
        bool hasMistakes = false;
        Diagnostic[] all = [.. ParallelWork.InOrder(files, LintOne).SelectMany(found => found)];
        if (asJson)
            Json.WriteReport(job.Terminal, files.Length, all);
        else
            LintReport.Write(all, files.Length, job.Terminal);
        job.Terminal.HasFailed |= hasMistakes;

        IReadOnlyList<Diagnostic> LintOne(Studied file)
        {
            Diagnostic[] mistakes = [.. (file.Study?.Lint() ?? []).Where(IsWanted)];
            if (mistakes.Length > 0)
                hasMistakes = true;
            return [.. file.Problems.Where(IsWanted).Concat(mistakes).OrderBy(found => found.Span?.Start.Offset)];
        }

        bool IsWanted(Diagnostic found) =>
            found.Severity == DiagnosticSeverity.Error
            || !ignored.Contains(found.Code, StringComparer.OrdinalIgnoreCase);
    }

    private static IEnumerable<T> ForEachSource<T>(Job job, Func<Source, T> work) =>
        job.Sources is [var only] ? [work(only)] : ParallelWork.InOrder(job.Sources, work);

    private static IReadOnlyList<Diagnostic> Check(Opened input) =>
        input.Advice.Amend(LispSource.CheckStream(input.Stream, input.Options));

    private static IReadOnlyList<Diagnostic> CheckOne(Job job, Source source)
    {
        IReadOnlyList<Diagnostic> found = [];
        return source.Use(job, input => found = Check(input)) is { } failure ? [failure] : found;
    }

    private static Studied CheckAndStudy(Job job, Source source, LispProject project)
    {
        Studied? studied = null;
        Diagnostic? failure = source.Use(job, input => studied = CheckAndStudy(input, project));
        return failure is null ? studied! : new Studied([failure], null);
    }

    private static Studied CheckAndStudy(Opened input, LispProject project)
    {
        // The input is read twice, which a pipe cannot be.
        using MemoryStream? copy = input.Stream.CanSeek ? null : new MemoryStream();
        if (copy is not null)
            input.Stream.CopyTo(copy);
        Stream stream = copy ?? input.Stream;
        ReaderOptions options = input.Options with { MaxErrors = LintReport.MostErrors };
        stream.Position = 0;
        IReadOnlyList<Diagnostic> problems = Check(input with { Stream = stream, Options = options });
        stream.Position = 0;
        return new Studied(problems, project.StudyStream(stream, options));
    }

    /// <summary>
    /// On a terminal, keeps a count of the files on the last line after the first second. It takes the count away
    /// before a result that will be printed.
    /// </summary>
    private static IEnumerable<T> WithProgress<T>(IEnumerable<T> results, Job job, Func<T, bool> isPrinted)
    {
        var clock = Stopwatch.StartNew();
        int total = job.Sources.Length;
        int done = 0;
        long due = 1000;
        bool isShown = false;
        foreach (T result in results)
        {
            done++;
            if (isShown && (isPrinted(result) || done == total))
                job.Terminal.Errors.Write(EraseLine);
            yield return result;
            if (job.Terminal.ErrorsIsTerminal && done < total && clock.ElapsedMilliseconds >= due)
            {
                job.Terminal.Errors.Write($"{EraseLine}checked {done} of {total} files");
                due = clock.ElapsedMilliseconds + 100;
                isShown = true;
            }
        }
    }

    /// <summary>What <c>check</c> has found in a file, and the file itself unless it could not be read.</summary>
    private sealed record Studied(IReadOnlyList<Diagnostic> Problems, StudiedFile? Study);
}
