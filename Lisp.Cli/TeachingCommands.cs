using System.CommandLine;
using Lisp.Teaching;

namespace Lisp.Cli;

internal static class TeachingCommands
{
    public static void Evaluate(Job job)
    {
        var evaluators = new Dictionary<Dialect, Evaluator>();
        job.ForEach(
            (_, input) =>
            {
                ReaderOptions options = input.Options;
                // A later file may depend on the definitions of one that failed.
                if (job.Terminal.HasFailed)
                    return;
                evaluators.TryAdd(options.Dialect, new Evaluator(options.Dialect));
                var printing = new PrinterOptions { Dialect = options.Dialect, Sharing = Sharing.WhenNeeded };
                using var reader = new LispReader(input.Stream, options);
                evaluators[options.Dialect].Print(reader, job.Terminal.Out, printing);
                job.Terminal.Report(reader.Diagnostics);
            }
        );
    }

    public static void Explain(Job job, string format, string[] assignments, bool compare, bool allSteps, int? width)
    {
        var values = new Dictionary<string, string>();
        foreach (string assignment in assignments)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] value])
                throw new UsageException("--let takes NAME=VALUE, such as --let 'x=(1 2)'.");
            values[name] = value;
        }

        if (compare && job.Sources.Length > 1)
            throw new UsageException("--compare takes one input.");

        var explanations = new List<Explanation>();
        Handout? comparison = null;
        job.ForEachText(
            (text, options) =>
            {
                var explainer = new Explainer(options) { Values = values };
                if (compare)
                    comparison = Handout.Compare(text.Text, explainer);
                else
                    explanations.AddRange(explainer.ExplainAll(text.Text));
            }
        );
        if (job.Terminal.HasFailed)
            return;

        Handout handout = allSteps ? Handout.WithAllSteps(explanations) : new Handout(explanations);
        Write(job.Terminal, comparison ?? handout, format, width);
        job.Terminal.Report(explanations.Select(explanation => explanation.Error).OfType<Diagnostic>());
    }

    public static void ExplainReading(Job job, string format, int? width)
    {
        if (job.Sources.Length > 1)
            throw new UsageException("--reading takes one input.");
        job.ForEachText((text, options) => Write(job.Terminal, Handout.OfReading(text.Text, options), format, width));
    }

    /// <summary>The one command that reads nothing.</summary>
    public static Command Exercises(Terminal terminal, Option<string> format)
    {
        var level = new Option<int?>("--level")
        {
            Description = "From 1, one comma, to 4, nested splices. By default it rises.",
            HelpName = "1..4",
        };
        var count = new Option<int>("--count")
        {
            Description = "How many exercises.",
            HelpName = "N",
            DefaultValueFactory = _ => 10,
        };
        var seed = new Option<int?>("--seed")
        {
            Description = "Which sheet. By default a new one, whose title has its seed.",
            HelpName = "N",
        };
        Option<string> dialect = new Option<string>("--dialect")
        {
            Description = "The dialect. By default cl.",
        }.AcceptOnlyFromAmong(Inputs.DialectNames);
        var command = new Command("exercises", "Print a sheet of exercises, and then the answers.")
        {
            level,
            count,
            seed,
            dialect,
            format,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(level) is < 1 or > 4 || parsed.GetValue(count) is < 1 or > 1000)
                throw new UsageException("--level is from 1 to 4, and --count from 1 to 1000.");
            var sheet = new ExerciseSheet(
                Dialect.Find(parsed.GetValue(dialect) ?? "cl")!,
                parsed.GetValue(level),
                parsed.GetValue(count),
                parsed.GetValue(seed) ?? Random.Shared.Next(100_000)
            );
            Write(terminal, sheet.ToHandout(), parsed.GetValue(format)!, null);
        });
        return command;
    }

    private static void Write(Terminal terminal, Handout handout, string format, int? width)
    {
        terminal.Out.Write(
            format switch
            {
                "html" => handout.ToHtml(),
                "markdown" => handout.ToMarkdown(),
                _ => handout.ToText(width ?? terminal.Width, terminal.Color),
            }
        );
    }
}
