using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using Lisp.Reader;
using Lisp.Teaching;

[assembly: SupportedOSPlatform("browser")]

namespace Lisp.Playground;

/// <summary>What worker.js calls. Each answer is a list of strings.</summary>
internal static partial class Program
{
    private static void Main() { }

    /// <summary>
    /// The HTML, and then a line for each mark or problem: its kind, start, end and words, between tabs.
    /// </summary>
    [JSExport]
    private static string[] Show(
        string text,
        string dialect,
        string[] variables,
        string[] macros,
        string backquote,
        string comma,
        bool allSteps,
        bool reading
    )
    {
        WorkspaceView view = new Workspace(text, Dialect.Find(dialect) ?? Dialect.CommonLisp)
        {
            Variables = variables,
            Macros = macros,
            Backquote = backquote,
            Comma = comma,
            ShowsAllSteps = allSteps,
            ShowsReading = reading,
        }.Show();
        return
        [
            view.Html,
            .. view.Marks.Zip(view.Colors, (mark, color) => $"o{color}\t{mark.Start}\t{mark.End}"),
            .. view.Diagnostics.Select(problem =>
                $"{(problem.Severity == DiagnosticSeverity.Error ? "error" : "warning")}"
                + $"\t{problem.Span?.Start.Offset}\t{problem.Span?.End.Offset}"
                + $"\t{(problem.Span is { } span ? $"Line {span.Start.Line}: " : "")}{problem.Message}"
                + $"\t{problem.Help}\t{problem.Note}"
            ),
        ];
    }

    /// <summary>
    /// The question's HTML and a right answer, and for an answer that is given, whether it is right and why.
    /// </summary>
    [JSExport]
    private static string[] Practise(string dialect, int level, int seed, string? answer)
    {
        Exercise exercise = new ExerciseSheet(Dialect.Find(dialect) ?? Dialect.CommonLisp, level, 1, seed).Exercises[0];
        Verdict? verdict = answer is null ? null : exercise.Check(answer);
        return
        [
            exercise.ToHtml(),
            exercise.Answer,
            verdict?.IsRight == true ? "right" : "wrong",
            verdict?.Message ?? "",
        ];
    }
}
