using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Lisp.Tests;

/// <summary>
/// Mutates the recorded cases. Each input must give data that round-trips or a diagnostic, whatever the chunks of the
/// stream. It is seeded and short, unless LISPKIT_FUZZ_SECONDS gives each dialect a time to run with a new seed.
/// </summary>
internal sealed class FuzzTests
{
    private static readonly string[] Fragments =
    [
        .. (
            "( ) [ ] { } ` , ,@ ,. ' \" | \\ ; . # #( #\\ #| |# #; #+yes #-yes #+(or #1= #1# #2=( #2# #0= #0# #3( "
            + "#2a #0a #c( #s( #p #. #: #* #x #e #i #& #hash(( #u8( #vu8( #rx #<< #ci #! #lang #/ #[ #\" #% "
            + "unquote unquote-splicing quasiquote quote (lambda (let (( (define (match list nil : :: 1e 1/ +i @ "
            + "+inf.0 0 99999 \\x41; é 😀 \uFEFF \u00A0 #!fold-case"
        ).Split(' '),
        " ",
        " . ",
        "\n",
        "\n(",
        "\r",
        "\r\n",
        "\t",
        "\0",
        new string('k', 31),
        new string(' ', 63),
    ];

    private static readonly string[] Seeds =
    [
        .. (
            (string[])
                [
                    "reader-cl",
                    "reader-r6rs",
                    "reader-racket",
                    "examples",
                    "pitfalls",
                    "templates-cl",
                    "templates-r6rs",
                    "templates-racket",
                ]
        )
            .SelectMany(Cases.Load)
            .Select(recorded => recorded.Input),
    ];

    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void Any_input_gives_data_that_round_trips_or_a_diagnostic(string dialect)
    {
        int seconds = int.Parse(
            Environment.GetEnvironmentVariable("LISPKIT_FUZZ_SECONDS") ?? "0",
            CultureInfo.InvariantCulture
        );
        var random = seconds > 0 ? new Random() : new Random(2026);
        var clock = Stopwatch.StartNew();
        var failures = new Dictionary<string, string>();
        int count = 0;
        int readable = 0;
        for (; seconds > 0 ? clock.Elapsed.TotalSeconds < seconds : count < 1500; count++)
        {
            byte[] input = Mutate(random);
            try
            {
                readable += Examine(input, In(dialect) with { Symbols = new SymbolTable() }, random) ? 1 : 0;
            }
            catch (Exception failure)
            {
                // One report for each kind of failure: the shortest.
                string kind = new StackTrace(failure, true)
                    .GetFrames()
                    .Where(frame =>
                        frame.GetMethod()?.DeclaringType?.Namespace?.StartsWith("Lisp", StringComparison.Ordinal)
                        == true
                    )
                    .Select(frame => $"{Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()}")
                    .FirstOrDefault()
                    ?? "";
                string report =
                    $"{System.Text.Json.JsonSerializer.Serialize(Encoding.UTF8.GetString(input))} {kind} "
                    + $"{failure.GetType().Name} {failure.Message}";
                failures[kind] = failures.GetValueOrDefault(kind)?.Length < report.Length ? failures[kind] : report;
            }
        }

        TestContext.Out.WriteLine($"{dialect}: {count} inputs, {readable} readable");
        string.Join("\n\n", failures.Values).ShouldBeEmpty();
        readable.ShouldBeGreaterThan(count / 20);
    }

    private static byte[] Mutate(Random random)
    {
        var bytes = new List<byte>(Encoding.UTF8.GetBytes(Seeds[random.Next(Seeds.Length)]));
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1);
            int length = random.Next(Math.Min(bytes.Count - at, 6) + 1);
            byte[] inserted = random.Next(20) switch
            {
                0 => [(byte)random.Next(256)],
                < 4 => [],
                < 6 => [.. bytes.Slice(at, length), .. bytes.Slice(at, length)],
                < 9 => Encoding.UTF8.GetBytes(Seeds[random.Next(Seeds.Length)]),
                _ => Encoding.UTF8.GetBytes(Fragments[random.Next(Fragments.Length)]),
            };
            bytes.RemoveRange(at, inserted.Length == 0 ? length : 0);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }

    /// <summary>Whether the input could be read.</summary>
    private static bool Examine(byte[] input, ReaderOptions options, Random random)
    {
        (List<Datum> forms, string outcome) = ReadOn(new LispReader(new MemoryStream(input), options));
        ReadOn(new LispReader(new TrickleStream(input, random.Next(1, 4)), options))
            .Outcome.ShouldBe(outcome, "chunks");
        bool isReadable = !outcome.Contains('\u0001', StringComparison.Ordinal);
        foreach (Datum form in forms)
        {
            var printing = new PrinterOptions { Dialect = options.Dialect, Width = random.Next(2) == 0 ? null : 20 };
            LispReader.Parse(LispPrinter.Print(form, printing), options).ShouldEqual(form, "round trip");
        }

        string text = SourceText.Load(new MemoryStream(input)).Text;
        SyntaxTree tree = SyntaxTree.Parse(text, options with { Recover = true });
        string.Concat(tree.Nodes.SelectMany(node => node.DescendantsAndSelf()).Where(node => node.Children.Count == 0))
            .ShouldBe(text, "lossless");
        tree.Diagnostics.Any(found => found.Severity == DiagnosticSeverity.Error).ShouldBe(!isReadable, "recovery");
        LispSource
            .Check(text, options)
            .Where(found => found.Span is null || found.Render().Contains("LK0501", StringComparison.Ordinal))
            .ShouldBeEmpty();
        if (!isReadable)
            return false;

        ExpansionStyle style = random.Next(2) == 0 ? ExpansionStyle.Simplified : ExpansionStyle.Canonical;

        // A conditional that survives makes the two differ on purpose.
        if (
            LispSource.Expand(text, options, style) is { HasErrors: false } rewritten
            && LispReader.ParseAll(rewritten.Text, options) is var reread
            && rewritten.Diagnostics.Count == 0
            && options.Dialect == Dialect.CommonLisp
            && !text.Contains("#+", StringComparison.Ordinal)
            && !text.Contains("#-", StringComparison.Ordinal)
        )
        {
            Datum
                .List(reread)
                .ShouldEqual(Datum.List(forms.Select(form => Expander.CommonLisp.ExpandAll(form, style))), "rewriting");
        }

        Allow(() => Template.Parse(text, options).Fill(_ => Datum.List(1)));
        Allow(() => Pattern.Parse(text, options).Match(forms[0]));
        Allow(() =>
            new Evaluator(options.Dialect) { MaxSteps = 10_000 }
                .EvaluateAll(new LispReader(text, options.Dialect))
                .ToList()
        );
        if (random.Next(20) == 0)
            Allow(() =>
                new Handout(new Explainer(options.Dialect).ExplainAll(text)) is var handout
                    ? handout.ToText(40) + handout.ToHtml() + handout.ToMarkdown()
                    : null
            );
        return true;
    }

    /// <summary>Reads to the end, past any errors, each of which is noted after a U+0001.</summary>
    private static (List<Datum> Forms, string Outcome) ReadOn(LispReader reader)
    {
        List<Datum> forms = [];
        StringBuilder outcome = new();
        for (int errors = 0; ; errors.ShouldBeLessThan(1000))
        {
            try
            {
                if (!reader.TryRead(out Datum? form))
                    return (forms, outcome.ToString());
                forms.Add(form);
                outcome.Append(form.ToString(reader.Options.Dialect).Replace('\u0001', '?')).Append(reader.Offset);
            }
            catch (LispException failure) when (failure.Diagnostic is { Span: not null, Code: not "LK0501" })
            {
                outcome.Append('\u0001').Append(failure.Message);
                errors++;
            }
        }
    }

    private static void Allow(Func<object?> work)
    {
        try
        {
            work();
        }
        catch (LispException failure) when (failure.Diagnostic is { Span: not null, Code: not "LK0501" }) { }
    }
}
