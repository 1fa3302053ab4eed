namespace Lisp.Teaching;

/// <summary>Prose in which Lisp stands between two noncharacters, so that each format can set it as code.</summary>
internal static class Prose
{
    private const char Start = '\uFDD3';
    private const char End = '\uFDD4';

    public static string Code(string lisp) => $"{Start}{Clean(lisp)}{End}";

    /// <summary>As code, and cut short if it is long.</summary>
    public static string Brief(string lisp) => Code(TerminalText.Shorten(lisp));

    /// <summary>Text that came from the input, made safe for one line of a terminal.</summary>
    public static string Clean(string text) =>
        TerminalText.Escape(string.Concat(text.Where(c => c is < '\uFDD0' or > '\uFDEF')));

    public static string FromBraces(string sentence) => sentence.Replace('{', Start).Replace('}', End);

    /// <summary>The sentences of some rules, and where the first is given.</summary>
    public static string Tell(IReadOnlyList<RuleText> rules) =>
        $"{string.Join(' ', rules.Select(rule => FromBraces(rule.Sentence)))} ({rules[0].Clause})";

    public static string With(IEnumerable<(string Name, string Text)> variables) =>
        string.Join(" and ", variables.Select(variable => Code($"{variable.Name} = {variable.Text}")));

    public static string Render(string prose, Func<string, string> words, Func<string, string> code) =>
        string.Concat(prose.Split(Start, End).Select((part, i) => i % 2 == 0 ? words(part) : code(part)));

    public static string Count(int count, string one, string many) =>
        count == 1 ? $"1 {one}" : $"{Problems.Count(count)} {many}";

    /// <summary>The label of a backquote: a digit, and after nine a letter.</summary>
    public static char Label(int index) => "123456789abcdefghijklmnopqrstuvwxyz"[index % 35];
}
