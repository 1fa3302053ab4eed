using System.Reflection;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Microsoft.CodeAnalysis;

namespace Lisp.Tests;

/// <summary>
/// Runs what the pages show. A csharp block is a whole program, and the text block after it is its output. A console
/// block is a shell session. The README's sh blocks build the project, so .ci/run runs those.
/// </summary>
[Parallelizable(ParallelScope.All)]
internal sealed partial class DocumentationTests
{
    private static readonly Lock ConsoleInUse = new();
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Root, "docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md");

    [TestCaseSource(nameof(Pages))]
    public void Every_code_block_gives_the_output_shown_and_every_link_leads_somewhere(string page)
    {
        MarkdownDocument document = Load(page);
        var blocks = new Queue<(string? Kind, string Text)>(
            document.Descendants<CodeBlock>().Select(block => ((block as FencedCodeBlock)?.Info, $"{block.Lines}\n"))
        );
        using var folder = new TemporaryFolder();
        while (blocks.TryDequeue(out (string? Kind, string Text) block))
        {
            if (block.Kind == "csharp")
            {
                RunProgram(block.Text).ShouldBe(blocks.Dequeue().Text);
            }
            else if (block.Kind == "console")
            {
                foreach (Match turn in Turn().Matches(block.Text))
                {
                    string command = string.Concat(turn.Groups["typed"].Captures);
                    Programs.Shell(command, folder.Path).Output.ShouldBe(turn.Groups["output"].Value, command);
                }
            }
            else if (block.Kind != "mermaid")
            {
                (page, block.Kind).ShouldBe(("README.md", "sh"));
            }
        }

        document
            .Descendants<LinkInline>()
            .Where(link => !link.Url!.StartsWith("https:", StringComparison.Ordinal))
            .Select(link => Path.Combine(Root, Path.GetDirectoryName(page)!, link.Url!.Split('#')[0]))
            .ShouldAllBe(path => Path.Exists(path));
    }

    [Test]
    public void Every_cell_of_the_table_of_dialects_is_what_the_tool_prints()
    {
        string[][] rows = [.. Rows("docs/dialects.md").Where(row => row.Length == 2 + Dialect.All.Count)];
        rows.Length.ShouldBeGreaterThan(20);
        foreach (string[] row in rows[1..])
        {
            rows[0]
                [2..]
                .Select(dialect => Programs.Lispkit([.. row[0].Split(' '), "--dialect", dialect, "-e", row[1]]))
                .Select(outcome =>
                    outcome.Status == 0 ? outcome.Output.Replace('\n', ' ').Trim() : Code().Match(outcome.Errors).Value
                )
                .ShouldBe(row[2..], row[1]);
        }
    }

    [Test]
    public void Every_code_is_documented_with_an_example_that_gives_it()
    {
        string[][] rows = [.. Rows("docs/diagnostics.md").Where(row => Code().IsMatch(row[0]))];
        IEnumerable<string> sources = (
            (string[])["Lisp.Reader", "Lisp.Backquote", "Lisp.Teaching", "Lisp.Cli"]
        ).SelectMany(project => Directory.GetFiles(Path.Combine(Root, project), "*.cs", SearchOption.AllDirectories));
        rows.Select(row => row[0])
            .ShouldBe(
                sources
                    .SelectMany(path => Code().Matches(File.ReadAllText(path)))
                    .Select(match => match.Value)
                    .Distinct(),
                ignoreOrder: true
            );

        using var folder = new TemporaryFolder();
        foreach (string[] row in rows)
        {
            string output = row[2].Contains("lispkit ", StringComparison.Ordinal)
                ? Programs.Shell(row[2], folder.Path).Output
                : RunProgram(
                    $$"""
                    using System.Text; using Lisp.Reader; using Lisp.Backquote;
                    try { {{row[2]}}; } catch (LispException error) { Console.Write(error.Message); }
                    """
                );
            output.ShouldContain($" {row[0]}: ", customMessage: row[2]);
        }
    }

    [Test]
    public void Every_reason_to_leave_a_template_is_documented_with_an_example_that_gives_it()
    {
        string[][] rows = [.. Rows("docs/rewriting.md").Where(row => row.Length == 4).Skip(1)];
        rows.Select(row => row[0]).ShouldBe(ReasonsToLeave.All.Select(reason => reason.Name));
        foreach ((string[] row, Reason reason) in rows.Zip(ReasonsToLeave.All))
        {
            string text = row[3].Replace('⏎', '\n').Replace('␍', '\r').Replace('␛', '\e');
            string errors = Programs
                .Lispkit(["expand", .. row[2] == "" ? [] : (string[])["--dialect", row[2]], "-e", text])
                .Errors;
            errors.ShouldMatch(
                Regex.Escape(string.Format(null, reason.Sentence, "CAUSE")).Replace("CAUSE", ".+"),
                text
            );
        }
    }

    private static MarkdownDocument Load(string page) =>
        Markdown.Parse(
            File.ReadAllText(Path.Combine(Root, page)),
            new MarkdownPipelineBuilder().UsePipeTables().Build()
        );

    private static IEnumerable<string[]> Rows(string page) =>
        Load(page)
            .Descendants<TableRow>()
            .Select(row =>
                row.Cast<TableCell>()
                    .Select(cell =>
                        string.Concat(
                            cell.Descendants<LeafInline>()
                                .Select(inline =>
                                    inline is CodeInline code
                                        ? code.Content.Replace("\\|", "|", StringComparison.Ordinal)
                                        : inline.ToString()
                                )
                        )
                    )
                    .ToArray()
            );

    private static string RunProgram(string source)
    {
        byte[] image = Compiler.Compile(OutputKind.ConsoleApplication, source);
        using Lock.Scope alone = ConsoleInUse.EnterScope();
        TextWriter console = Console.Out;
        using var output = new StringWriter { NewLine = "\n" };
        Console.SetOut(output);
        try
        {
            Assembly.Load(image).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }

    [GeneratedRegex(@"^\$ (?<typed>.*\n)(> (?<typed>.*\n))*(?<output>((?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Turn();

    [GeneratedRegex(@"LK\d{4}")]
    private static partial Regex Code();
}
