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

    // LK10xx: mistakes in macros.
    public static Diagnostic MissingComma(string name, string proof) =>
        Mistake(
            DiagnosticCodes.MissingComma,
            $"a comma is missing: this is the symbol {name}, not the value of the macro's variable",
            proof,
            $"write ,{name}"
        );

    public static Diagnostic RepeatedEvaluation(string name, bool inLoop, bool isPlace, string proof) =>
        Mistake(
            DiagnosticCodes.RepeatedEvaluation,
            $"the argument {name} is evaluated {(inLoop ? "in each round of the loop" : "twice")}",
            proof,
            isPlace
                ? "take the place apart once, with define-modify-macro or get-setf-expansion; in Emacs, gv-letplace"
                : "bind it once, to a variable from gensym, or use once-only"
        );

    public static Diagnostic VariableCapture(string[] names, string argument, string proof) =>
        Mistake(
            DiagnosticCodes.VariableCapture,
            $"the template's {string.Join(" and ", names)} would capture a variable of that name "
                + $"in the argument {argument}",
            $"{proof}, where the caller's {names[0]} is hidden",
            "take the name from gensym, or mention it in the docstring if callers are meant to use it"
        );

    public static Diagnostic ModifiedConstant(string changer, string shared, string? function) =>
        Mistake(
            DiagnosticCodes.ModifiedConstant,
            $"{changer} modifies the constant part of this template",
            $"{shared} is made only once, so a second {(function is null ? "run" : $"call of {function}")} "
                + "starts from what the first has made of it",
            "build the list with list, or copy it first"
        );

    public static Diagnostic MissingSplice(string name, string proof) =>
        Mistake(
            DiagnosticCodes.MissingSplice,
            $"{name} is a list of forms, and this puts the list itself where a form belongs",
            proof,
            $"write ,@{name}"
        );

    private static Diagnostic Mistake(string code, string message, string proof, string cure) =>
        new(code, message, cure) { Severity = DiagnosticSeverity.Warning, Note = proof };

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
