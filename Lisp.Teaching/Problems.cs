using System.Globalization;

namespace Lisp.Teaching;

/// <summary>Every message of this package. docs/diagnostics.md has an example of each code.</summary>
internal static class Problems
{
    public static Diagnostic StrayUnquote(string mark) =>
        new(
            DiagnosticCodes.StrayComma,
            $"this {mark} is not inside a backquote",
            "put a backquote before the enclosing form, or remove it"
        );

    // LK08xx: the evaluator.
    public static Diagnostic Unbound(string name, bool isFunction) =>
        new(
            DiagnosticCodes.Undefined,
            isFunction ? $"there is no function or form named {name}" : $"{name} has no value",
            isFunction
                ? "the evaluator has only a small part of Lisp; define it yourself"
                : "define it first, or quote it to get the symbol"
        );

    public static Diagnostic NotImplemented(string what) =>
        new(
            DiagnosticCodes.Undefined,
            $"the evaluator does not have {what}",
            "it has only a small part of Lisp, and stops where a real Lisp might give another answer"
        );

    public static Diagnostic LateMacro(string name) =>
        new(
            DiagnosticCodes.Undefined,
            $"the macro {name} was defined after the code that calls it",
            "define the macro first: a call is expanded when the code around it is compiled"
        );

    public static Diagnostic WrongType(string function, string wanted, string got) =>
        new(DiagnosticCodes.WrongType, $"{function} needs {wanted}, but got {got}");

    public static Diagnostic WrongCount(string function, string how) =>
        new(DiagnosticCodes.WrongCount, $"{function} was given too {how} arguments");

    public static Diagnostic Malformed(string what) => new(DiagnosticCodes.MalformedForm, what);

    public static Diagnostic TooLong(long limit) =>
        new(
            DiagnosticCodes.EvaluationLimit,
            $"stopped after {Count(limit)} steps; this may be an endless loop",
            "Evaluator.MaxSteps sets the limit"
        );

    public static Diagnostic TooDeep(int limit) =>
        new(
            DiagnosticCodes.EvaluationLimit,
            $"calls are nested more than {Count(limit)} deep; this may be an endless recursion",
            "Evaluator.MaxDepth sets the limit"
        );

    public static Diagnostic TooMuchOutput(int limit) =>
        new(DiagnosticCodes.EvaluationLimit, $"stopped after printing {Count(limit)} characters");

    public static Diagnostic EndOfInput(string function) =>
        new(DiagnosticCodes.MissingForm, $"the input ends while {function} wants more") { IsIncomplete = true };

    public static Diagnostic Signalled(string message) => new(DiagnosticCodes.Signalled, message);

    public static Diagnostic Arithmetic(string what) => new(DiagnosticCodes.ArithmeticFailed, what);

    // LK09xx: explanations and the interactive loop.
    public static Diagnostic NothingToExplain =>
        new(
            DiagnosticCodes.NothingToExplain,
            "there is no template here that would be evaluated",
            "give the template by itself, such as `(a ,b ,@c)"
        );

    public static Diagnostic TooBigToExplain(int steps) =>
        new(
            DiagnosticCodes.TooBigToExplain,
            $"this template takes more than {Count(steps)} steps to explain",
            "explain a part of it"
        );

    public static Diagnostic UnknownDialect(string name) =>
        new(
            DiagnosticCodes.UnknownDialect,
            $"there is no dialect named {TerminalText.Shorten(name)}",
            $"choose one of {string.Join(", ", Dialect.All)}"
        );

    public static Diagnostic TooManyForms(int limit) =>
        new(
            DiagnosticCodes.TooBigToExplain,
            $"this text has more than {Count(limit)} forms and comments",
            "explain a part of it"
        );

    public static Diagnostic TooMuchText(int limit) =>
        new(
            DiagnosticCodes.TooBigToExplain,
            $"this is more than {Count(limit)} characters",
            "paste a part of it, or use the lispkit tool"
        );

    public static Diagnostic BadSetting(string message, string? help) =>
        new(DiagnosticCodes.MalformedForm, message, help);

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
