namespace Lisp.Reader;

/// <summary>How bad a <see cref="Diagnostic"/> is.</summary>
public enum DiagnosticSeverity
{
    /// <summary>The input is wrong.</summary>
    Error,

    /// <summary>The input has a meaning, which may not be the intended one.</summary>
    Warning,
}

/// <summary>What sort of problem a <see cref="Diagnostic"/> is, much as a Lisp's condition types tell.</summary>
public enum DiagnosticKind
{
    /// <summary>None of the others, such as a problem that a handler reports under a code of its own.</summary>
    Other,

    /// <summary>The text or template is malformed: a <c>reader-error</c>.</summary>
    Syntax,

    /// <summary>The input ended before or inside a form: an <c>end-of-file</c>.</summary>
    EndOfInput,

    /// <summary>The bytes are not valid in their encoding.</summary>
    Encoding,

    /// <summary>The input is past a limit on depth or size.</summary>
    Limit,
}

/// <summary>A problem with the input.</summary>
/// <param name="Code">A stable identifier. LispKit's own are <c>LK</c> and four digits.</param>
/// <param name="Message">What happened, on one line.</param>
/// <param name="Help">What to do about it.</param>
public sealed record Diagnostic(string Code, string Message, string? Help = null)
{
    /// <summary>Error, unless set.</summary>
    public DiagnosticSeverity Severity { get; init; }

    /// <summary>What shows that it is a problem, such as a call that goes wrong.</summary>
    public string? Note { get; init; }

    /// <summary>Whether the input only ended too early, so that more text could mend it.</summary>
    public bool IsIncomplete { get; init; }

    /// <summary>
    /// What sort of problem it is. An unknown name is one of syntax, even where more text could complete it.
    /// </summary>
    public DiagnosticKind Kind =>
        Code switch
        {
            DiagnosticCodes.UnknownCharacter or DiagnosticCodes.UnknownDispatch => DiagnosticKind.Syntax,
            _ when IsIncomplete => DiagnosticKind.EndOfInput,
            ['L', 'K', '0', '0', '0', _] => DiagnosticKind.Encoding,
            DiagnosticCodes.Unprintable => DiagnosticKind.Other,
            ['L', 'K', '0', '0', '1', _] or DiagnosticCodes.TemplateTooLarge or DiagnosticCodes.EvaluationLimit =>
                DiagnosticKind.Limit,
            ['L', 'K', '0', >= '1' and <= '4', _, _] or DiagnosticCodes.GrammarFailed => DiagnosticKind.Syntax,
            _ => DiagnosticKind.Other,
        };

    /// <summary>The name of the file or other source, if it has one.</summary>
    public string? SourceName { get; init; }

    /// <summary>Where the problem is. Null if it was found in data that came without its text.</summary>
    public SourceSpan? Span { get; init; }

    /// <summary>
    /// The datum at fault, if the problem was found after reading. <see cref="SyntaxNode.Find"/> gives its place.
    /// </summary>
    public Datum? Subject { get; init; }

    internal Excerpt? Excerpt { get; init; }

    /// <summary>One line: <c>name:line:column: error CODE: message</c>.</summary>
    public override string ToString() => DiagnosticText.Heading(this, color: false);

    /// <summary>
    /// The heading, the source line, a caret, the note and the help. Control characters are shown as escapes.
    /// </summary>
    /// <param name="color">Whether to use ANSI colours.</param>
    public string Render(bool color = false) => DiagnosticText.Render(this, color);
}

/// <summary>The line of a diagnostic, or enough of a long one, in three parts.</summary>
internal sealed record Excerpt(string Before, string Marked, string After)
{
    public const int Reach = 100;

    public static Excerpt Of(ReadOnlySpan<char> text, int start, int end)
    {
        ReadOnlySpan<char> before = text[Math.Max(start - Reach, 0)..start];
        ReadOnlySpan<char> rest = text[start..Math.Min(start + Reach, text.Length)];
        int lineStart = before.LastIndexOfAny('\n', '\r') + 1;
        int lineEnd = rest.IndexOfAny('\n', '\r');
        string cutBefore = lineStart == 0 && before.Length == Reach ? "..." : "";
        string cutAfter = lineEnd < 0 && rest.Length == Reach ? "..." : "";
        rest = lineEnd < 0 ? rest : rest[..lineEnd];
        int marked = Math.Clamp(end - start, 0, rest.Length);
        return new Excerpt(
            $"{cutBefore}{before[lineStart..].TrimStart('\uFEFF')}",
            rest[..marked].ToString(),
            $"{rest[marked..]}{cutAfter}"
        );
    }
}

/// <summary>Thrown for bad input: by the reader, the expander, templates and the evaluator alike.</summary>
/// <param name="diagnostic">What is wrong, and where.</param>
/// <param name="innerException">What a host's handler threw, if that is the cause.</param>
public sealed class LispException(Diagnostic diagnostic, Exception? innerException = null)
    : Exception(null, innerException)
{
    /// <summary>What is wrong, and where.</summary>
    public Diagnostic Diagnostic { get; } = diagnostic ?? throw new ArgumentNullException(nameof(diagnostic));

    /// <summary>The diagnostic on one line.</summary>
    public override string Message => Diagnostic.ToString();
}
