using System.Globalization;
using System.Text.RegularExpressions;

namespace Lisp.Cli;

/// <summary>What <c>lint</c> prints for people: each undeclared reader macro once, and a last line of totals.</summary>
internal static partial class LintReport
{
    /// <summary>How many errors a file may have. All uses of a reader macro count, though only one is shown.</summary>
    public const int MostErrors = 10_000;

    private const int MostErrorsShown = 100;

    public static void Write(Diagnostic[] found, int files, Terminal terminal)
    {
        ILookup<string?, Diagnostic> usesOfMacro = found.ToLookup(UndeclaredMacro);
        var told = new HashSet<string>();
        foreach (IGrouping<string?, Diagnostic> file in found.GroupBy(diagnostic => diagnostic.SourceName))
        {
            int errors = 0;
            foreach (Diagnostic diagnostic in file)
            {
                if (UndeclaredMacro(diagnostic) is { } macro)
                {
                    if (told.Add(macro))
                        terminal.Report(WithCount(diagnostic, [.. usesOfMacro[macro]]));
                }
                else if (diagnostic.Severity != DiagnosticSeverity.Error)
                {
                    terminal.Report(diagnostic);
                }
                else
                {
                    errors++;
                    if (errors <= MostErrorsShown)
                        terminal.Report(diagnostic);
                }
            }

            if (errors > MostErrorsShown)
                terminal.Errors.WriteLine($"{file.Key}: and {Count(errors - MostErrorsShown, "more error")}");
        }

        if (files > 1)
            terminal.Errors.WriteLine(Totals(found, files));
    }

    /// <summary>The characters of the reader macro that an error asks to have declared, or null.</summary>
    private static string? UndeclaredMacro(Diagnostic found) =>
        found.Code == DiagnosticCodes.UnknownDispatch
        && Declaration().Match(found.Help ?? "") is { Success: true } advice
            ? advice.Groups["macro"].Value.ToUpperInvariant()
            : null;

    private static Diagnostic WithCount(Diagnostic first, Diagnostic[] all)
    {
        if (all.Length == 1)
            return first;
        int files = all.DistinctBy(found => found.SourceName).Count();
        return first with
        {
            Message = $"{first.Message}; it is used {Count(all.Length, "time")} in {Count(files, "file")}",
        };
    }

    private static string Totals(Diagnostic[] found, int files)
    {
        int errors = found.Count(one => one.Severity == DiagnosticSeverity.Error);
        return $"{Count(found.Length - errors, "warning")} and {Count(errors, "error")} in {Count(files, "file")}";
    }

    private static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    [GeneratedRegex("--macro '(?<macro>..)=")]
    private static partial Regex Declaration();
}
