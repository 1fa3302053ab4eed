using System.Globalization;

namespace Lisp.Backquote;

/// <summary>
/// Every message of this package but those of <c>lint</c>. docs/diagnostics.md has an example of each code.
/// </summary>
internal static class Problems
{
    public static Diagnostic NoTemplate =>
        new(DiagnosticCodes.MissingForm, "the input ends where a form was expected") { IsIncomplete = true };

    public static Diagnostic SecondTemplate =>
        new(DiagnosticCodes.ExtraForm, "one form is wanted here, but more follow");

    // LK02xx: backquote. The reader finds the first three itself where the dialect lets it.
    public static Diagnostic StrayUnquote(BackquoteMark mark, Dialect dialect) =>
        new(
            DiagnosticCodes.StrayComma,
            $"this {dialect.Respell(mark.Text())} is not inside a backquote",
            "put a backquote before the enclosing form, or remove it"
        );

    public static Diagnostic MisplacedSplice(BackquoteMark mark, Position position, Dialect dialect)
    {
        string splice = mark.Text();
        Func<string, string> own = dialect.Respell;
        return position == Position.Tail
            ? new(
                DiagnosticCodes.SpliceAfterDot,
                $"{own(splice)} cannot follow a dot",
                $"write {own($"`(a {splice}rest)")} to splice, or {own("`(a . ,rest)")} to make it the tail"
            )
            : new(
                DiagnosticCodes.MisplacedSplice,
                $"{own(splice)} has no list or vector to splice into here",
                $"write {own($"({splice}x)")} to splice into a list, or {own(",x")} for the value itself"
            );
    }

    public static Diagnostic OperandCount(string keyword, bool couldSplice) =>
        new(
            DiagnosticCodes.OperandCount,
            couldSplice
                ? $"{keyword} takes exactly one operand unless it is an element of a list or vector"
                : $"{keyword} takes exactly one operand"
        );

    public static Diagnostic Circular =>
        new(
            DiagnosticCodes.CircularTemplate,
            "this template is circular",
            "build the circular part outside the template and insert it from a variable"
        );

    public static Diagnostic TooLarge(int limit) =>
        new(
            DiagnosticCodes.TemplateTooLarge,
            $"this template has more than {Count(limit)} parts",
            "a shared part counts each time it is used; Expander.MaxSize and MaxGrowth set the limit"
        );

    public static Diagnostic TooDeep(int limit) =>
        new(
            DiagnosticCodes.TemplateTooLarge,
            $"this template is nested more than {Count(limit)} deep",
            "Expander.MaxDepth sets the limit"
        );

    public static Diagnostic StackExhausted =>
        new(DiagnosticCodes.TooDeep, "this template is nested too deeply for the stack of this thread");

    public static Diagnostic TooMuchGrowth(int limit) =>
        new(
            DiagnosticCodes.TemplateTooLarge,
            $"the nested backquotes of this template expand to more than {Count(limit)} extra parts",
            "the simplified style grows far more slowly; Expander.MaxGrowth sets the limit"
        );

    public static Diagnostic MissingFunction(string function, Dialect dialect) =>
        new(
            DiagnosticCodes.MissingFunction,
            $"this template cannot be built without {function}, which {dialect} does not have",
            "change the template, or give the dialect such a function in its Constructors"
        );

    public static Diagnostic NconcOnLiteral =>
        Warning(DiagnosticCodes.NconcOnLiteral, ",. would modify a literal, so it is treated as ,@", "write ,@ here");

    // LK06xx: rewriting source.
    public static Diagnostic ConditionalSettled =>
        Warning(
            DiagnosticCodes.ConditionalSettled,
            "this conditional is inside a template, so the expansion keeps only what holds for the given features",
            "without --features, the test stays in the expansion"
        );

    public static Diagnostic Left(string why) =>
        Warning(DiagnosticCodes.TemplateLeft, $"this template is left as it is, because {why}", null);

    public static Diagnostic PossiblyStray(BackquoteMark mark, Dialect dialect) =>
        Warning(
            DiagnosticCodes.PossiblyStrayComma,
            $"this {dialect.Respell(mark.Text())} is not inside a backquote",
            "that is an error unless an enclosing form is a macro that gives it a meaning"
        );

    public static Diagnostic LookAlike(char character, string name, string plain) =>
        Warning(DiagnosticCodes.LookAlike, $"this is {name} (U+{(int)character:X4}), which was probably pasted", plain);

    public static Diagnostic UnknownReadtable(long line) =>
        new(
            DiagnosticCodes.UnknownReadtable,
            $"this template cannot be expanded, because line {Count(line, "D")} changes the readtable in a way that "
                + $"only running it would show",
            "if it only adds reader macros, declare them with --macro; until then the file stays as it is"
        );

    public static Diagnostic CommaInDeclaredMacro(string macro) =>
        new(
            DiagnosticCodes.CommaInDeclaredMacro,
            $"a comma inside this {TerminalText.Shorten(macro)} cannot be expanded, because only running the macro "
                + "would show what it reads as"
        );

    public static Diagnostic ClosesTooEarly(char closer, long unmatchedLine) =>
        new(
            DiagnosticCodes.UnmatchedCloser,
            $"by the indentation, this {closer} closes its list too early",
            $"remove it; as it is, a {closer} on line {Count(unmatchedLine, "D")} closes nothing"
        );

    public static Diagnostic QuoteMissing =>
        new(
            DiagnosticCodes.UnclosedText,
            "a \" seems to be missing about here",
            "without it, the strings that follow read as code and the code as strings"
        );

    public static Diagnostic AmbiguousDialect(Dialect taken, Dialect rival) =>
        new(
            DiagnosticCodes.AmbiguousDialect,
            $"{taken} and {rival} read this template differently, and nothing in the file says which it is in",
            "name the dialect with --dialect"
        );

    public static string OtherDialectsRead(DialectChoice choice, IEnumerable<Dialect> others) =>
        $"this was read as {choice.Dialect} because {choice.Reason}, "
        + $"and --dialect {string.Join(" or ", others)} reads it";

    public static string StoppedAfter(int errors) => $"stopped after {Count(errors)} errors";

    public static string MayHaveOwnReader(string language) =>
        $"the language {TerminalText.Shorten(language)} may have a reader of its own, which LispKit does not have";

    // LK07xx: templates and patterns in C#.
    public static Diagnostic NoValue(string hole) => new(DiagnosticCodes.NoValue, $"no value was given for {hole}");

    public static Diagnostic NotAList(string hole, string value) =>
        new(DiagnosticCodes.NotAList, $"{hole} splices {value}, which is no proper list");

    public static Diagnostic CannotSplice(Expander expander) =>
        new(
            DiagnosticCodes.NotAList,
            $"the value of this {expander.Dialect.Respell(",@")} is no {(expander.HasTails ? "proper list" : "sequence")}"
        );

    public static Diagnostic UnpairedKey(string hole) =>
        new(DiagnosticCodes.MalformedLiteral, $"what {hole} splices leaves a key without a value");

    public static Diagnostic MisplacedHole(string hole, string where) =>
        new(
            DiagnosticCodes.MisplacedHole,
            $"the hole {hole} is inside {where}",
            "a hole stands for a whole datum; build the string or symbol in C# and insert that"
        );

    public static Diagnostic SymbolIsCode(string symbol) =>
        new(
            DiagnosticCodes.NoValue,
            $"this dialect turns {symbol} into code, which cannot be run here",
            "put a hole in its place, and give the value from C#"
        );

    public static Diagnostic BadFormat(string hole) =>
        new(
            DiagnosticCodes.MisplacedHole,
            $"the hole {hole} has an unknown format",
            "write {value} to insert, or {values:@} to splice"
        );

    public static Diagnostic Ambiguous(string hole) =>
        new(
            DiagnosticCodes.AmbiguousPattern,
            $"{hole} makes the pattern ambiguous: its list already has a splice",
            "keep one splice or unquoted tail in each list"
        );

    public static Diagnostic NotAName(string hole) =>
        new(DiagnosticCodes.NotAName, $"{hole} is not a name, so a pattern cannot bind it");

    public static LispException At(this Diagnostic diagnostic, Datum subject) =>
        new(diagnostic with { Subject = subject });

    public static string Count(long count, string format = "N0") =>
        count.ToString(format, CultureInfo.InvariantCulture);

    private static string Text(this BackquoteMark mark) =>
        mark switch
        {
            BackquoteMark.Comma => ",",
            BackquoteMark.CommaAt => ",@",
            BackquoteMark.CommaDot => ",.",
            _ => "`",
        };

    private static Diagnostic Warning(string code, string message, string? help) =>
        new(code, message, help) { Severity = DiagnosticSeverity.Warning };
}
