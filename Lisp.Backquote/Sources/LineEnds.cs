using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// How a text ends its lines. A backslash and a lone CR read as a CR only until a lone CR has ended a line, so
/// rewriting must not move the first that does past one of them.
/// </summary>
internal sealed partial class LineEnds
{
    private readonly string _first;
    private readonly long _firstReturn,
        _lastEscapedReturn;

    public LineEnds(string text, long origin, string first)
    {
        _first = first;
        bool hasEscape = text.Contains("\\\r", StringComparison.Ordinal);
        _firstReturn =
            hasEscape && Return().Match(text) is { Success: true } bare ? origin + bare.Index : long.MaxValue;
        _lastEscapedReturn =
            hasEscape && EscapedReturn().Match(text) is { Success: true } escaped ? origin + escaped.Index : -1;
    }

    public static string FirstOf(string text) => LineEnd().Match(text) is { Success: true } end ? end.Value : "\n";

    public static bool HasLoneReturn(string text) => text.AsSpan().Count('\r') > text.AsSpan().Count("\r\n");

    public string For(SyntaxNode template) =>
        _first == "\r" && template.StartOffset < Math.Min(_firstReturn, _lastEscapedReturn) ? "\n" : _first;

    /// <summary>Whether a template has the first lone CR, and an escaped one stands in it or after it.</summary>
    public bool DecidesEscapes(SyntaxNode template) =>
        _firstReturn >= template.StartOffset
        && _firstReturn < template.EndOffset
        && _lastEscapedReturn >= template.StartOffset;

    [GeneratedRegex(@"\r\n|\n|(?<!\\)\r")]
    private static partial Regex LineEnd();

    [GeneratedRegex(@"(?<!\\)\r(?!\n)")]
    private static partial Regex Return();

    [GeneratedRegex(@"\\\r(?!\n)", RegexOptions.RightToLeft)]
    private static partial Regex EscapedReturn();
}
