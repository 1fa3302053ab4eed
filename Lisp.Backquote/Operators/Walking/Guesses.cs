namespace Lisp.Backquote;

/// <summary>
/// What <c>lint</c> makes of an operator that nobody defines. It is a function, unless its name or the shape of its
/// operands says that it is a macro: <c>(acquire ,lock)</c> is a call, and <c>(with-lock (,lock) ,@body)</c> is not.
/// </summary>
internal static class Guesses
{
    // As in (with-foo (name options) body).
    private static readonly Slot Header = new(Role.Unknown) { Parts = [new Slot(Role.Name)] };

    private static readonly Operator WithBody = Macro(Header, new Slot(Role.Result) { Repeats = true });
    private static readonly Operator WithLoop = Macro(Header, new Slot(Role.Repeated) { Repeats = true });
    private static readonly Operator Definer = Macro(new Slot(Role.Name));

    // How the words start that have "def" in front and define nothing, unlike defthing and define.
    private static readonly string[] EnglishStems =
    [
        .. "defang defaul defeat defect defend defens defer defici defined definit deflat deflect".Split(' '),
        .. "defocus deforma deforme defrag defrost defunct defuse defuzz".Split(' '),
    ];

    /// <param name="form">The form.</param>
    /// <param name="operators">Knows the standard operators.</param>
    public static Operator About(Piece[] form, KnownOperators operators)
    {
        string name = form[0].Name is { } symbol ? operators.Table.Spell(symbol) : "";
        string[] words = WordsOf(name);
        if (SoundsLikeDefinition(name))
            return Definer;
        if (words[0] is "do" || name.StartsWith("do", StringComparison.Ordinal) && IsBody(form[^1]))
            return WithLoop;
        if (words.SkipLast(1).Any(word => word is "with" or "without") && words[0] is not ("call" or "invoke"))
            return WithBody;

        bool soundsLikeMacro =
            operators.Table.Standard.IsMacro(name) || words.Any(word => IsWordForControl(word, operators.Table));
        if (soundsLikeMacro || form.Skip(1).Any(operand => IsNoExpression(operand, operators.Marks)))
            return Operator.Unknown;
        return IsBody(form[^1]) ? WithBody : Operator.Function;
    }

    /// <summary>Whether a parameter is called what authors call a list of forms that run in turn.</summary>
    public static bool IsBody(Parameter parameter) =>
        parameter is { Kind: ParameterKind.Rest, Written.Form: LispSymbol name }
        && name.Name.ToLowerInvariant() is "body" or "forms";

    /// <summary>Whether a name in lower case is like <c>defthing</c> or <c>my-define-thing</c>.</summary>
    public static bool SoundsLikeDefinition(string name) => WordsOf(name).Any(IsWordForDefining);

    private static string[] WordsOf(string name) => name.TrimEnd('*').Split('-', '/', ':');

    private static Operator Macro(params Slot[] slots) => new(OperatorKind.Guessed, slots);

    private static bool IsBody(Piece operand) =>
        operand.Amount == Amount.Spliced
        && Blank.Of(operand.Form) is ArgumentBlank { Argument.IsOperandList: true } blank
        && IsBody(blank.Argument.Parameter);

    private static bool IsWordForDefining(string word) =>
        word.StartsWith("def", StringComparison.Ordinal)
        && !Array.Exists(EnglishStems, stem => word.StartsWith(stem, StringComparison.Ordinal));

    // A name such as when-found or string-case has the name of a standard form in it that has branches or variables.
    private static bool IsWordForControl(string word, OperatorTable table) =>
        word is "bind" or "match" or "iterate" or "iter" or "while" or "case" or "loop" or "aif" or "awhen"
        || table.SlotsOf(word)?.Any(slot => slot.Binds || slot.IsClause || slot.Role == Role.Branch) == true;

    /// <summary>
    /// Whether an operand is a list that could not be evaluated, such as <c>((a 1))</c> or <c>(:key 1)</c>.
    /// </summary>
    private static bool IsNoExpression(Piece operand, Marks marks)
    {
        if (operand.Form is not Cons(var head, _) || marks.IsMark(operand.Form))
            return false;
        bool isCall = head is LispSymbol { IsKeyword: false, Name: not (['&', ..] or "declare" or "DECLARE") };
        return !isCall && head is not Cons(LispSymbol("lambda" or "LAMBDA"), _);
    }
}
