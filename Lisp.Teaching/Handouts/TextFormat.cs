using System.Text;

namespace Lisp.Teaching;

/// <summary>Writes a handout for a terminal.</summary>
internal sealed class TextFormat(int width, bool color)
{
    // ANSI styles.
    private const string Bold = "1";
    private const string Faint = "2";
    private const string Accent = "1;36";

    private const string ColumnGap = "  ";

    // Holds the spaces inside Lisp together while prose is wrapped.
    private const char Glue = '\uFDD5';

    private readonly StringBuilder _text = new();

    public string Write(IEnumerable<Section> sections)
    {
        foreach (Section section in sections)
            Write(section);
        return _text.ToString().TrimEnd() + "\n";
    }

    private static string Plain(string prose) => Prose.Render(prose, words => words, code => code.Replace(' ', Glue));

    /// <summary>Breaks prose at spaces, and inside a piece of Lisp only if that is longer than a line.</summary>
    private static List<string> Wrap(string prose, int room)
    {
        var lines = new List<string> { "" };
        foreach (string word in Plain(prose).Split(' ').SelectMany(word => PiecesOf(word.Replace(Glue, ' '), room)))
        {
            if (lines[^1].Length == 0)
                lines[^1] = word;
            else if (TerminalText.Width(lines[^1]) + 1 + TerminalText.Width(word) <= room)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        return lines;
    }

    /// <summary>A word or a piece of Lisp, cut up if it does not fit on a line.</summary>
    private static IEnumerable<string> PiecesOf(string text, int room)
    {
        if (TerminalText.Width(text) <= room)
            return [text];
        return text.Split(' ')
            .SelectMany(part => PlainListing.Lines(new Listing(_ => part), room))
            .Select(line => line.Text);
    }

    private static int WidestIn(Table table, int column) =>
        table.Rows.Prepend(table.Header).Max(row => TerminalText.Width(Plain(row[column]).Replace(Glue, ' ')));

    private static string Pad(string text, int columns) =>
        text + new string(' ', Math.Max(columns - TerminalText.Width(text), 0));

    private void Write(Section section)
    {
        switch (section)
        {
            case Heading(int level, string text):
                Wrapped(text, "", Bold);
                Line(
                    new string(level == 1 ? '=' : '-', Wrap(text, width).Max(line => TerminalText.Width(line))),
                    Faint
                );
                if (level > 1)
                    return;
                break;
            case Paragraph(string text):
                Wrapped(text, "");
                if (text.EndsWith(':'))
                    return;
                break;
            case Picture(_, string description):
                Wrapped(description, "");
                break;
            case Bullets(var items):
                foreach (string item in items)
                    Wrapped(item, "- ");
                break;
            case Listing listing:
                Listed(listing, 4);
                break;
            case { OnPaper: { } parts }:
                foreach (Section part in parts)
                    Write(part);
                return;
            case StepGroup group:
                Steps(group);
                break;
            case Table table:
                Tabulate(table);
                break;
        }

        _text.Append('\n');
    }

    private void Steps(StepGroup group)
    {
        foreach ((ShownStep step, RuleText[] rules) in group.Steps)
        {
            Wrapped($"{Prose.Code(step.Name)}: {step.From} => {step.To}", $"{step.Number, 2}. ", Bold);
            if (rules.Length > 0)
                Wrapped(Prose.Tell(rules), "    ", Faint);
        }

        Listed(group.Steps[^1].Step.After, 6);
    }

    private void Tabulate(Table table)
    {
        int[] widths = [.. Enumerable.Range(0, table.Header.Count).Select(column => WidestIn(table, column))];
        int room = width - (ColumnGap.Length * (widths.Length - 1));
        while (widths.Sum() > room)
            widths[Array.IndexOf(widths, widths.Max())]--;

        foreach (IReadOnlyList<string> row in table.Rows.Prepend(table.Header))
        {
            List<string>[] cells = [.. row.Select((cell, column) => Wrap(cell, widths[column]))];
            for (int line = 0; line < cells.Max(cell => cell.Count); line++)
            {
                IEnumerable<string> texts = cells.Select(
                    (cell, column) => Pad(cell.ElementAtOrDefault(line) ?? "", widths[column])
                );
                Line(string.Join(ColumnGap, texts).TrimEnd(), row == table.Header ? Bold : null);
            }
        }
    }

    private void Listed(Listing listing, int indent)
    {
        foreach ((string line, bool isMarks) in PlainListing.Lines(listing, width - indent))
            Line(new string(' ', indent) + line, isMarks ? Accent : null);
    }

    private void Wrapped(string prose, string lead, string? style = null)
    {
        foreach (string line in Wrap(prose, width - lead.Length))
        {
            Line(lead + line, style);
            lead = new string(' ', lead.Length);
        }
    }

    private void Line(string line, string? style) =>
        _text.Append(color && style is not null ? $"\e[{style}m{line}\e[0m" : line).Append('\n');
}
