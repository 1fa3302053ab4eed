using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Every message of the reader. docs/diagnostics.md has an example of each code.</summary>
internal static class Problems
{
    // LK00xx: the text as a whole, and limits.
    public static Diagnostic InvalidText(int unit) =>
        new(
            DiagnosticCodes.InvalidText,
            unit is >= 0xDC80 and <= 0xDCFF
                ? $"the byte 0x{unit & 0xFF:X2} is not valid here in the file's encoding"
                : "the text is not valid in its encoding here",
            "name the file's encoding with --encoding, or in a first line such as ;; -*- coding: latin-1 -*-"
        );

    public static Diagnostic UnknownEncoding(string name) =>
        new(
            DiagnosticCodes.UnknownEncoding,
            $"the file names the encoding {TerminalText.Shorten(name)}, which is unknown here",
            "convert the file to UTF-8, correct its coding: comment, or override that with --encoding"
        );

    public static Diagnostic EncodingNamedTooLate(string name) =>
        new(
            DiagnosticCodes.UnknownEncoding,
            $"the input names the encoding {TerminalText.Shorten(name)} at its end, after it was read as UTF-8",
            "give it as a file, or name the encoding with --encoding"
        );

    public static Diagnostic CannotEncode(string encoding) =>
        new(
            DiagnosticCodes.CannotEncode,
            $"this character cannot be written in {encoding}",
            "convert the file to UTF-8"
        );

    public static Diagnostic TooDeep(int limit) =>
        new(
            DiagnosticCodes.TooDeep,
            $"forms are nested more than {Count(limit)} deep",
            "ReaderOptions.MaxDepth sets the limit"
        );

    public static Diagnostic StackExhausted =>
        new(DiagnosticCodes.TooDeep, "this is nested too deeply for the stack of this thread");

    public static Diagnostic GrammarTooDeep =>
        new(DiagnosticCodes.TooDeep, "this is nested too deeply for the stack that its grammar runs on");

    public static Diagnostic NumberTooLong(int limit) =>
        new(
            DiagnosticCodes.NumberTooLong,
            $"this number has more than {Count(limit)} digits",
            "ReaderOptions.MaxNumberDigits sets the limit"
        );

    public static Diagnostic TooManyElements(int limit) =>
        new(
            DiagnosticCodes.TooManyElements,
            $"this form asks for more than {Count(limit)} elements that it does not write out",
            "ReaderOptions.MaxImpliedElements sets the limit"
        );

    public static Diagnostic FormTooLong =>
        new(DiagnosticCodes.TooManyElements, "this top-level form is longer than a billion characters");

    public static Diagnostic TooManyErrors(int limit) =>
        new(
            DiagnosticCodes.TooManyErrors,
            $"stopped after {Count(limit)} errors",
            "ReaderOptions.MaxErrors sets the limit"
        );

    public static Diagnostic PrintTooLong(int limit) =>
        new(
            DiagnosticCodes.PrintTooLong,
            $"the printed form is longer than {Count(limit)} characters",
            "PrinterOptions.MaxLength sets the limit"
        );

    public static Diagnostic TooBigToConvert =>
        new(
            DiagnosticCodes.TooBigToConvert,
            "this sequence is endless, contains itself, or is too large to become a list"
        );

    public static Diagnostic Unprintable(string datum) =>
        new(
            DiagnosticCodes.Unprintable,
            $"{datum} cannot be printed, because this readtable would not read it back",
            "give the dialect a notation for it, or print it in another dialect"
        );

    public static Diagnostic StreamTooLong(int limit) =>
        new(
            DiagnosticCodes.StreamTooLong,
            $"the stream is longer than {Count(limit)} bytes",
            "ReaderOptions.MaxStreamLength sets the limit; a LispReader takes a stream of any length, a form at a time"
        );

    public static Diagnostic InputFailed =>
        new(
            DiagnosticCodes.UnusableFile,
            "the input failed here, in the middle of a form",
            "pass over the rest of that form with ReadLine or ReadChar, or make a new reader"
        );

    // LK01xx: structure.
    public static Diagnostic Unclosed(ReadOnlySpan<char> opener, Rune closer) =>
        new(
            DiagnosticCodes.UnclosedList,
            $"this {TerminalText.Shorten(opener)} is never closed",
            $"add the missing {closer}"
        )
        {
            IsIncomplete = true,
        };

    public static string CloserBelongsAt(SourcePosition place, Rune closer) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"by the indentation, a {closer} is missing at line {place.Line}, column {place.Column}"
        );

    public static Diagnostic UnclosedText(string what, string closer) =>
        new(
            DiagnosticCodes.UnclosedText,
            $"this {what} is never closed",
            $"add the missing {TerminalText.Shorten(closer)}"
        )
        {
            IsIncomplete = true,
        };

    public static Diagnostic Unmatched(Rune closer) =>
        new(
            DiagnosticCodes.UnmatchedCloser,
            $"this {closer} closes nothing",
            "remove it, or look for an earlier one that came too soon"
        );

    public static Diagnostic Mismatched(Rune found, Rune wanted) =>
        new(DiagnosticCodes.WrongCloser, $"expected {wanted} but found {found}", $"close the list with {wanted}");

    public static Diagnostic NothingFollows(ReadOnlySpan<char> prefix, bool atEnd) =>
        new(
            DiagnosticCodes.MissingForm,
            $"nothing follows {TerminalText.Shorten(prefix)}",
            "write a form after it, or remove it"
        )
        {
            IsIncomplete = atEnd,
        };

    public static Diagnostic NoDatum =>
        new(DiagnosticCodes.MissingForm, "the input ends where a form was expected") { IsIncomplete = true };

    public static Diagnostic MisplacedDot(string why) =>
        new(DiagnosticCodes.MisplacedDot, why, "a dot goes before the last element of a list, as in (a b . c)");

    public static Diagnostic TrailingText => new(DiagnosticCodes.ExtraForm, "one form is wanted here, but more follow");

    // LK02xx: backquote.
    public static Diagnostic CommaOutsideBackquote(ReadOnlySpan<char> mark, SourcePosition? quote) =>
        new(
            DiagnosticCodes.StrayComma,
            $"this {TerminalText.Shorten(mark)} is not inside a backquote",
            quote is null
                ? "put a backquote before the enclosing form, or remove it"
                : $"replace the quote at {quote} with a backquote, or remove the comma"
        );

    public static Diagnostic CommaAfterComma(ReadOnlySpan<char> mark) =>
        new(
            DiagnosticCodes.StrayComma,
            $"this {TerminalText.Shorten(mark)} has no backquote left: an earlier comma took the last one",
            "remove it; what follows a comma is already evaluated"
        );

    public static Diagnostic SpliceAfterBackquote(string mark, Func<string, string> respell) =>
        new(
            DiagnosticCodes.MisplacedSplice,
            $"{mark} cannot directly follow a backquote",
            $"write {respell("`(")}{mark}{respell("x)")} to splice into a list, or {respell("`,x")} for the value itself"
        );

    public static Diagnostic SpliceAfterDot(string mark, Func<string, string> respell) =>
        new(
            DiagnosticCodes.SpliceAfterDot,
            $"{mark} cannot follow a dot",
            $"write {respell("`(a ")}{mark}{respell("rest)")} to splice, or {respell("`(a . ,rest)")} to make it the tail"
        );

    public static Diagnostic CommaInLiteral(string literal) =>
        new(
            DiagnosticCodes.CommaInLiteral,
            $"a comma cannot stand inside {literal}",
            "backquote looks only into lists and vectors; build the object with a function call after a comma"
        );

    public static Diagnostic CommaInOpaqueObject =>
        new(
            DiagnosticCodes.CommaInLiteral,
            "a reader macro put this comma inside an object that backquote cannot look into",
            "have the macro return a list or a vector, or a form that builds the object"
        );

    // LK03xx: tokens.
    public static Diagnostic InvalidCharacter(int code) =>
        new(
            DiagnosticCodes.InvalidCharacter,
            $"the character U+{code:X4} cannot stand in a token",
            "remove it, or escape it"
        );

    public static Diagnostic Reserved(Rune character) =>
        new(
            DiagnosticCodes.InvalidCharacter,
            $"{character} is reserved in this dialect",
            "use parentheses, or choose a dialect that has it, as with --dialect racket"
        );

    public static Diagnostic OnlyDots =>
        new(DiagnosticCodes.OnlyDots, "a token cannot be all dots", "write |...| for a symbol of that name");

    public static Diagnostic BadPackageMarker(ReadOnlySpan<char> token) =>
        new(
            DiagnosticCodes.BadPackageMarker,
            $"the colons of {TerminalText.Shorten(token)} are misplaced",
            "write :name, package:name or package::name, or escape a colon as \\:"
        );

    public static Diagnostic ZeroDenominator => new(DiagnosticCodes.ZeroDenominator, "this ratio divides by zero");

    public static Diagnostic FloatOutOfRange(bool tooLarge, FloatFormat format) =>
        new(
            DiagnosticCodes.FloatOutOfRange,
            $"this number is too {(tooLarge ? "large" : "small")} for a "
                + $"{(format <= FloatFormat.SingleFloat ? "single" : "double")} float",
            format <= FloatFormat.SingleFloat
                ? "write d as its exponent marker, or make double the default with --float-format"
                : null
        );

    public static Diagnostic BadNumber(ReadOnlySpan<char> token, string wanted) =>
        new(DiagnosticCodes.BadNumber, $"{TerminalText.Shorten(token)} is not {wanted}");

    public static Diagnostic UnknownCharacter(ReadOnlySpan<char> name) =>
        new(
            DiagnosticCodes.UnknownCharacter,
            $"no character is named {TerminalText.Shorten(name)}",
            "put a space after a single character, or give the character's code"
        );

    public static Diagnostic BadEscape(ReadOnlySpan<char> escape) =>
        new(
            DiagnosticCodes.BadEscape,
            $"{TerminalText.Shorten(escape)} is not a valid escape here",
            "write \\\\ for a backslash"
        );

    // LK04xx: # syntax.
    public static Diagnostic UnknownDispatch(ReadOnlySpan<char> syntax) =>
        new(
            DiagnosticCodes.UnknownDispatch,
            $"{TerminalText.Shorten(syntax)} has no meaning in this readtable",
            syntax.ToString().Where(c => !char.IsAsciiDigit(c)).ToArray()
                is [var dispatch, > ' ' and <= '~' and not '\'' and var sub, ..]
                ? $"check the dialect, or declare a library's macro with --macro '{dispatch}{sub}=form' "
                    + $"or '{dispatch}{sub}=token'"
                : "check the dialect"
        );

    public static Diagnostic Unreadable(ReadOnlySpan<char> syntax) =>
        new(
            DiagnosticCodes.Unreadable,
            syntax.EndsWith('<')
                ? "#< starts the printed form of an object that cannot be read back"
                : "a # must be followed at once by the rest of its syntax"
        );

    public static Diagnostic BadArgument(string why) => new(DiagnosticCodes.BadArgument, why);

    public static Diagnostic ArgumentTooLarge => BadArgument($"the number here may be {Count(int.MaxValue)} at most");

    public static Diagnostic WrongLength(int count, int length, bool hasFeatureTest) =>
        new(
            DiagnosticCodes.BadArgument,
            (hasFeatureTest ? "once its feature tests are decided for the features given, " : "")
                + (
                    count == 0
                        ? "there is no element to repeat up to this length"
                        : $"there are {Count(count)} elements, more than the length of {Count(length)}"
                ),
            hasFeatureTest ? "name the features of the Lisp that will read this with --features" : null
        );

    public static Diagnostic Malformed(string what, string example) =>
        new(DiagnosticCodes.MalformedLiteral, what, $"write it like {example}");

    public static Diagnostic ReadEvalRefused =>
        new(
            DiagnosticCodes.ReadEvalRefused,
            "#. would run code while reading",
            "set ReaderOptions.ReadEval to keep or evaluate it"
        );

    public static Diagnostic BadLabel(string why) =>
        new(
            DiagnosticCodes.BadLabel,
            why,
            "define a label once with #1=, then refer to it with #1# in the same top-level form"
        );

    public static Diagnostic BadFeature =>
        new(
            DiagnosticCodes.BadFeature,
            "this is not a feature expression",
            "write a name, or (and ...), (or ...) or (not ...) of feature expressions"
        );

    public static Diagnostic UnevaluatedFeature =>
        new(
            DiagnosticCodes.UndecidedFeature,
            "this feature expression needs #. to be evaluated, so the form after it is skipped"
        )
        {
            Severity = DiagnosticSeverity.Warning,
        };

    public static Diagnostic UnknownFeatureTest(string name) =>
        new(
            DiagnosticCodes.UndecidedFeature,
            $"only some implementations know the test {TerminalText.Shorten(name)}, so the form after it is skipped"
        )
        {
            Severity = DiagnosticSeverity.Warning,
        };

    public static Diagnostic ForeignReader(ReadOnlySpan<char> name) =>
        new(
            DiagnosticCodes.ForeignReader,
            $"{TerminalText.Shorten(name)} has a reader of its own, which LispKit does not have"
        );

    public static Diagnostic OtherLisp(string language, string reason) =>
        new(
            DiagnosticCodes.ForeignReader,
            $"this is {language}, because {reason}, and LispKit has no such dialect",
            "to read it as another dialect all the same, name that with --dialect"
        )
        {
            Span = new SourceSpan(SourcePosition.Start, SourcePosition.Start),
        };

    // LK05xx: a host's handlers.
    public static Diagnostic HandlerFailed(Exception exception) =>
        new(DiagnosticCodes.HandlerFailed, $"a handler threw {exception.GetType().Name}: {exception.Message}");

    public static Diagnostic HandlerStalled =>
        new(DiagnosticCodes.HandlerFailed, "a macro handler gave back its own character, so reading cannot go on");

    public static Diagnostic CannotGoBack =>
        new(
            DiagnosticCodes.HandlerFailed,
            "a macro handler looked further ahead than this stream can go back",
            "have the stream lend its text"
        );

    public static Diagnostic GrammarFailed(string message, bool atEnd) =>
        new(DiagnosticCodes.GrammarFailed, message) { IsIncomplete = atEnd };

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
