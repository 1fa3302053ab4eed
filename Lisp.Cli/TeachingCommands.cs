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
                (Stream stream, ReaderOptions options, var _) = input;
                // A later file may depend on the definitions of one that failed.
                if (job.Terminal.HasFailed)
                    return;
                evaluators.TryAdd(options.Dialect, new Evaluator(options.Dialect));
                var printing = new PrinterOptions { Dialect = options.Dialect, Sharing = Sharing.WhenNeeded };
                using var reader = new LispReader(stream, options);
                foreach (Datum value in evaluators[options.Dialect].EvaluateAll(reader))
                    job.Terminal.Out.WriteLine(LispPrinter.Print(value, printing));
                job.Terminal.Report(reader.Diagnostics);
            }
        );
    }

    public static void Explain(Job job, string format, string[] assignments, bool compare, int? width)
    {
        var values = new Dictionary<string, string>();
        foreach (string assignment in assignments)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] value])
                throw new UsageException("--let takes NAME=VALUE, such as --let 'x=(1 2)'.");
            values[name] = value;
        }

        if (width < 24)
            throw new UsageException("--width must be at least 24.");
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

        Handout handout = comparison ?? new Handout(explanations);
        job.Terminal.Out.Write(
            format switch
            {
                "html" => handout.ToHtml(),
                "markdown" => handout.ToMarkdown(),
                _ => handout.ToText(width ?? job.Terminal.Width, job.Terminal.Color),
            }
        );
        job.Terminal.Report(explanations.Select(explanation => explanation.Error).OfType<Diagnostic>());
    }
}
