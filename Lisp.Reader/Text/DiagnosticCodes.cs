namespace Lisp.Reader;

/// <summary>
/// The values of <see cref="Diagnostic.Code"/> that LispKit gives. Each keeps its meaning in every release.
/// </summary>
public static class DiagnosticCodes
{
    /// <summary>Data has a byte that is not valid in its encoding.</summary>
    public const string InvalidText = "LK0001";

    /// <summary>A <c>coding:</c> comment names an unknown encoding, and the file is not all ASCII.</summary>
    public const string UnknownEncoding = "LK0002";

    /// <summary>New text cannot be written in the file's encoding.</summary>
    public const string CannotEncode = "LK0003";

    /// <summary>Forms are nested past the limit.</summary>
    public const string TooDeep = "LK0010";

    /// <summary>A number has too many digits.</summary>
    public const string NumberTooLong = "LK0011";

    /// <summary>A form asks for too many elements.</summary>
    public const string TooManyElements = "LK0012";

    /// <summary>The reader stopped after too many errors.</summary>
    public const string TooManyErrors = "LK0013";

    /// <summary>A printed datum is too long.</summary>
    public const string PrintTooLong = "LK0014";

    /// <summary>A .NET sequence is too large to convert.</summary>
    public const string TooBigToConvert = "LK0015";

    /// <summary>A datum is printed for a readtable that has no notation for it.</summary>
    public const string Unprintable = "LK0016";

    /// <summary>A stream is too long to be taken in whole.</summary>
    public const string StreamTooLong = "LK0017";

    /// <summary>A file cannot be read or replaced.</summary>
    public const string UnusableFile = "LK0020";

    /// <summary>A file is binary.</summary>
    public const string BinaryFile = "LK0021";

    /// <summary>The output cannot be written.</summary>
    public const string OutputFailed = "LK0022";

    /// <summary>A list is never closed.</summary>
    public const string UnclosedList = "LK0101";

    /// <summary>A string, comment or escape is never closed.</summary>
    public const string UnclosedText = "LK0102";

    /// <summary>A closing bracket closes nothing.</summary>
    public const string UnmatchedCloser = "LK0103";

    /// <summary>A list is closed by the wrong bracket.</summary>
    public const string WrongCloser = "LK0104";

    /// <summary>A form is missing.</summary>
    public const string MissingForm = "LK0105";

    /// <summary>A dot is misplaced.</summary>
    public const string MisplacedDot = "LK0106";

    /// <summary>One form was wanted, and there are more.</summary>
    public const string ExtraForm = "LK0107";

    /// <summary>A comma is outside any backquote.</summary>
    public const string StrayComma = "LK0201";

    /// <summary>A splice has nothing to splice into.</summary>
    public const string MisplacedSplice = "LK0202";

    /// <summary>A splice follows a dot.</summary>
    public const string SpliceAfterDot = "LK0203";

    /// <summary>A comma is inside a literal that backquote does not look into.</summary>
    public const string CommaInLiteral = "LK0204";

    /// <summary>An unquote has the wrong number of operands.</summary>
    public const string OperandCount = "LK0205";

    /// <summary>A template is circular.</summary>
    public const string CircularTemplate = "LK0206";

    /// <summary>A template is past a limit.</summary>
    public const string TemplateTooLarge = "LK0207";

    /// <summary>A template cannot be built without a function that the dialect does not have.</summary>
    public const string MissingFunction = "LK0208";

    /// <summary>Warning: <c>,.</c> is given a literal.</summary>
    public const string NconcOnLiteral = "LK0210";

    /// <summary>A character is invalid or reserved.</summary>
    public const string InvalidCharacter = "LK0301";

    /// <summary>A token is all dots.</summary>
    public const string OnlyDots = "LK0302";

    /// <summary>Package markers are misplaced.</summary>
    public const string BadPackageMarker = "LK0303";

    /// <summary>A ratio divides by zero.</summary>
    public const string ZeroDenominator = "LK0304";

    /// <summary>A float is out of range.</summary>
    public const string FloatOutOfRange = "LK0305";

    /// <summary>What follows a number prefix is no such number.</summary>
    public const string BadNumber = "LK0306";

    /// <summary>A character name is unknown.</summary>
    public const string UnknownCharacter = "LK0307";

    /// <summary>An escape is invalid.</summary>
    public const string BadEscape = "LK0308";

    /// <summary>The readtable has no such <c>#</c> syntax.</summary>
    public const string UnknownDispatch = "LK0401";

    /// <summary>The syntax is unreadable by definition.</summary>
    public const string Unreadable = "LK0402";

    /// <summary>The numeric argument is missing or wrong.</summary>
    public const string BadArgument = "LK0403";

    /// <summary>A literal is malformed.</summary>
    public const string MalformedLiteral = "LK0404";

    /// <summary><c>#.</c> is not allowed.</summary>
    public const string ReadEvalRefused = "LK0405";

    /// <summary>A label is undefined, defined twice, or only itself.</summary>
    public const string BadLabel = "LK0406";

    /// <summary>A feature expression is malformed.</summary>
    public const string BadFeature = "LK0407";

    /// <summary>Warning: a feature expression needs <c>#.</c>, or a test that only some implementations know.</summary>
    public const string UndecidedFeature = "LK0408";

    /// <summary>The text asks for a reader that LispKit does not have.</summary>
    public const string ForeignReader = "LK0409";

    /// <summary>A handler or hook threw an exception, or made no progress.</summary>
    public const string HandlerFailed = "LK0501";

    /// <summary>A Pidgin grammar failed.</summary>
    public const string GrammarFailed = "LK0502";

    /// <summary>A conditional inside a template was settled by the features given.</summary>
    public const string ConditionalSettled = "LK0601";

    /// <summary>A template was left as it is.</summary>
    public const string TemplateLeft = "LK0602";

    /// <summary>An unquote is outside any quasiquote, unless a macro gives it a meaning.</summary>
    public const string PossiblyStrayComma = "LK0603";

    /// <summary>A curly quote, no-break space or invisible character was probably pasted.</summary>
    public const string LookAlike = "LK0604";

    /// <summary>A template follows a change to an unknown readtable.</summary>
    public const string UnknownReadtable = "LK0605";

    /// <summary>Dialects that the text could be in read a template differently.</summary>
    public const string AmbiguousDialect = "LK0606";

    /// <summary>A comma would have to reach through a declared macro.</summary>
    public const string CommaInDeclaredMacro = "LK0607";

    /// <summary>A hole has no value.</summary>
    public const string NoValue = "LK0701";

    /// <summary>A splice got no proper list.</summary>
    public const string NotAList = "LK0702";

    /// <summary>An interpolated hole is misplaced, or has an unknown format.</summary>
    public const string MisplacedHole = "LK0703";

    /// <summary>A pattern is ambiguous.</summary>
    public const string AmbiguousPattern = "LK0704";

    /// <summary>A pattern's operand is no name.</summary>
    public const string NotAName = "LK0705";

    /// <summary>A variable or function is undefined.</summary>
    public const string Undefined = "LK0801";

    /// <summary>An argument has the wrong type.</summary>
    public const string WrongType = "LK0802";

    /// <summary>A call has too few or too many arguments.</summary>
    public const string WrongCount = "LK0803";

    /// <summary>A form is malformed.</summary>
    public const string MalformedForm = "LK0804";

    /// <summary>Evaluation is past a limit.</summary>
    public const string EvaluationLimit = "LK0805";

    /// <summary>Arithmetic failed.</summary>
    public const string ArithmeticFailed = "LK0806";

    /// <summary>The program has signalled an error.</summary>
    public const string Signalled = "LK0807";

    /// <summary>There is no template to explain.</summary>
    public const string NothingToExplain = "LK0901";

    /// <summary>A template is too large to explain.</summary>
    public const string TooBigToExplain = "LK0902";

    /// <summary>The interactive loop knows no such dialect.</summary>
    public const string UnknownDialect = "LK0903";

    /// <summary>A template has the name of a macro's variable, where its value was meant.</summary>
    public const string MissingComma = "LK1001";

    /// <summary>A macro's expansion evaluates an argument more than once.</summary>
    public const string RepeatedEvaluation = "LK1002";

    /// <summary>A variable of a macro's template hides one of the caller's.</summary>
    public const string VariableCapture = "LK1003";

    /// <summary>The constant part of a template is modified.</summary>
    public const string ModifiedConstant = "LK1004";

    /// <summary>A template has a comma where a splice was meant.</summary>
    public const string MissingSplice = "LK1005";
}
