namespace Lisp.Teaching;

/// <summary>
/// An error that a real Lisp would signal too, with its Common Lisp type: <c>(car 1)</c> gives a <c>type-error</c>.
/// A program's handlers see only the exceptions that carry one. So a refusal, which carries none, always stops the
/// program.
/// </summary>
internal sealed class Condition(string type, string message)
{
    /// <summary>The type of an error for which the standard names no narrower one.</summary>
    public const string AnyError = "error";

    private static readonly Dictionary<string, string[]> Supertypes = new()
    {
        ["condition"] = [],
        ["simple-condition"] = ["condition"],
        ["serious-condition"] = ["condition"],
        ["warning"] = ["condition"],
        ["simple-warning"] = ["warning", "simple-condition"],
        ["error"] = ["serious-condition"],
        ["simple-error"] = ["error", "simple-condition"],
        ["type-error"] = ["error"],
        ["program-error"] = ["error"],
        ["control-error"] = ["error"],
        ["cell-error"] = ["error"],
        ["unbound-variable"] = ["cell-error"],
        ["undefined-function"] = ["cell-error"],
        ["arithmetic-error"] = ["error"],
        ["division-by-zero"] = ["arithmetic-error"],
        ["floating-point-overflow"] = ["arithmetic-error"],
        ["stream-error"] = ["error"],
        ["end-of-file"] = ["stream-error"],
        ["parse-error"] = ["error"],
        ["reader-error"] = ["parse-error", "stream-error"],
    };

    public string Message => message;

    /// <summary>Whether the program wrote the message. Each Lisp words its own errors differently.</summary>
    public bool HasProgramsWords { get; private init; }

    public bool IsAboutArguments => type is "type-error" or "program-error" or "undefined-function";

    public static bool IsType(string name) => Supertypes.ContainsKey(name);

    public static LispException Signal(string type, Diagnostic diagnostic) =>
        new(diagnostic, new CarrierException(new Condition(type, diagnostic.Message)));

    public static LispException SignalInProgramsWords(string type, string message) =>
        new Condition(type, message) { HasProgramsWords = true }.SignalAgain();

    /// <summary>The condition that an exception stands for, or null if the program may not handle it.</summary>
    public static Condition? Of(Exception thrown) =>
        thrown switch
        {
            LispException { InnerException: CarrierException carrier } => carrier.Condition,
            LispException { Diagnostic.Kind: DiagnosticKind.EndOfInput } end => new("end-of-file", end.Message),
            LispException { Diagnostic.Kind: DiagnosticKind.Syntax } error => new("reader-error", error.Message),
            _ => null,
        };

    public LispException SignalAgain() => new(Problems.Signalled(message), new CarrierException(this));

    public bool IsOfType(string wanted)
    {
        if (IsSubtype(type, wanted))
            return true;

        // Each implementation chooses which errors are simple, and which type an unclassified one has.
        bool isOpen = wanted == "simple-condition" || (type == AnyError && IsSubtype(wanted, AnyError));
        return isOpen ? throw Machine.Refuse($"a way to tell whether this is a {wanted}: {message}") : false;
    }

    public override string ToString() => $"{type} {message}";

    private static bool IsSubtype(string narrow, string wide) =>
        narrow == wide || Supertypes[narrow].Any(supertype => IsSubtype(supertype, wide));

    private sealed class CarrierException(Condition condition) : Exception(condition.Message)
    {
        public Condition Condition => condition;
    }
}
