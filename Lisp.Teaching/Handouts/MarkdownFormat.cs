using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Writes a handout as Markdown. Lisp is full of backquotes, so every code span and fence is longer than any run inside
/// it.
/// </summary>
internal sealed class MarkdownFormat
{
    private const int Width = 80;
    private const string Special = "\\`*_[]<>|&#~$";

    private readonly StringBuilder _text = new();

    public string Write(IEnumerable<Section> sections)
    {
        foreach (Section section in sections)
            Write(section);
        return _text.ToString().TrimEnd() + "\n";
    }

    private static string Fence(string code, int least)
    {
        string fence = new('`', least);
        while (code.Contains(fence, StringComparison.Ordinal))
            fence += '`';
        return fence;
    }

    private static string Inline(string prose, bool isInTable = false) =>
        Prose.Render(prose, Escape, code =>
            Span(isInTable ? code.Replace("|", "\\|", StringComparison.Ordinal) : code)
        );

    private static string Escape(string words) =>
        string.Concat(words.Select(c => Special.Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}"));

    private static string Span(string code)
    {
        string fence = Fence(code, 1);
        return fence.Length > 1 ? $"{fence} {code} {fence}" : $"`{code}`";
    }

    private static string Block(Listing listing)
    {
        string code = string.Join('\n', PlainListing.Lines(listing, Width).Select(line => line.Text));
        string fence = Fence(code, 3);
        return $"{fence}text\n{code}\n{fence}";
    }

    private static string Row(IEnumerable<string> cells) =>
        $"| {string.Join(" | ", cells.Select(cell => Inline(cell, isInTable: true)))} |";

    private static string Step(ShownStep step, RuleText[] rules)
    {
        string prose = $"{step.From} ⇒ {step.To}";
        if (rules.Length > 0)
            prose += $". {Prose.Tell(rules)}";
        return $"{step.Number}. **{Span(step.Name)}**: {Inline(prose)}";
    }

    private void Write(Section section)
    {
        if (section.OnPaper is { } parts)
        {
            foreach (Section part in parts)
                Write(part);
            return;
        }

        string markdown = section switch
        {
            Heading(int level, string text) => $"{new string('#', level)} {Inline(text)}",
            Paragraph(string text) => Inline(text),
            Picture(_, string description) => Inline(description),
            Bullets(var items) => string.Join('\n', items.Select(item => $"- {Inline(item)}")),
            Listing listing => Block(listing),
            StepGroup(var steps) => string.Join('\n', steps.Select(shown => Step(shown.Step, shown.New)))
                + $"\n\n{Block(steps[^1].Step.After)}",
            Table(var header, var rows) => string.Join(
                '\n',
                [Row(header), Row(header.Select(_ => "---")), .. rows.Select(Row)]
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(section)),
        };
        _text.Append(markdown).Append("\n\n");
    }
}
