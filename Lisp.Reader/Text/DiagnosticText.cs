using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Lays out a diagnostic for a terminal.</summary>
internal static class DiagnosticText
{
    public static string Heading(Diagnostic diagnostic, bool color)
    {
        string place = string.Join(
            ':',
            new[] { diagnostic.SourceName, diagnostic.Span?.Start.ToString() }.OfType<string>()
        );
        string kind = $"{(diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning")} {diagnostic.Code}";
        string prefix = place.Length > 0 ? $"{TerminalText.Escape(place)}: " : "";
        return $"{prefix}{Paint(kind, diagnostic, color)}: {TerminalText.Escape(diagnostic.Message)}";
    }

    public static string Render(Diagnostic diagnostic, bool color)
    {
        var text = new StringBuilder(Heading(diagnostic, color));
        if (diagnostic is { Excerpt: { } excerpt, Span: { } span })
        {
            string number = span.Start.Line.ToString(CultureInfo.InvariantCulture).PadLeft(5);
            string before = Show(excerpt.Before);
            string marked = Show(excerpt.Marked);
            text.Append('\n').Append($"{number} | {before}{marked}{Show(excerpt.After)}".TrimEnd());
            text.Append('\n').Append(' ', number.Length).Append(" | ").Append(' ', TerminalText.Width(before));
            text.Append(Paint(new string('^', Math.Max(TerminalText.Width(marked), 1)), diagnostic, color));
        }

        if (diagnostic.Note is { } note)
            text.Append("\n   note: ").Append(TerminalText.Escape(note));
        if (diagnostic.Help is { } help)
            text.Append("\n   help: ").Append(TerminalText.Escape(help));
        return text.ToString();
    }

    private static string Show(string source) =>
        TerminalText.Escape(source.Replace("\t", "    ", StringComparison.Ordinal));

    private static string Paint(string text, Diagnostic diagnostic, bool color) =>
        color ? $"\e[1;{(diagnostic.Severity == DiagnosticSeverity.Error ? "31" : "33")}m{text}\e[0m" : text;
}
