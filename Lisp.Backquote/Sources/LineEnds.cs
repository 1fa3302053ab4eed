using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// How a text ends its lines. A backslash and a lone CR read as a CR only until a lone CR has ended a line, so
/// rewriting must not move the first that does past one of them.
/// </summary>
internal sealed partial class LineEnds
{
    private readonly string _usual;

    // The offsets of the first lone CR that ends a line, and of the last that follows a backslash.
    private readonly long? _firstReturn;
    private readonly long? _lastEscapedReturn;

    /// <param name="text">A part of a program.</param>
    /// <param name="origin">The offset at which it starts.</param>
    /// <param name="usual">The line end that the program uses.</param>
    public LineEnds(string text, long origin, string usual)
    {
        _usual = usual;
        if (!text.Contains("\\\r", StringComparison.Ordinal))
            return;
        if (Return().Match(text) is { Success: true } bare)
            _firstReturn = origin + bare.Index;
        if (EscapedReturn().Match(text) is { Success: true } escaped)
            _lastEscapedReturn = origin + escaped.Index;
    }

    public static string FirstOf(string text) => LineEnd().Match(text) is { Success: true } end ? end.Value : "\n";

    public static bool HasLoneReturn(string text) => text.AsSpan().Count('\r') > text.AsSpan().Count("\r\n");

    /// <summary>
    /// The line end for a template's expansion. It is no CR where that would be the first before an escaped one.
    /// </summary>
    public string For(SyntaxNode template)
    {
        bool wouldBeFirst = _firstReturn is null || template.StartOffset < _firstReturn;
        bool precedesEscape = template.StartOffset < _lastEscapedReturn;
        return _usual == "\r" && wouldBeFirst && precedesEscape ? "\n" : _usual;
    }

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
