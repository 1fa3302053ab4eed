namespace Lisp.Backquote;

/// <summary>
/// Splits Common Lisp's <c>loop</c>, where the word before a form says what its role is. In
/// <c>(loop for x in xs collect (f x))</c>, <c>x</c> is a counter, <c>xs</c> a value, and <c>(f x)</c> is repeated.
/// </summary>
internal sealed class LoopClauses
{
    private readonly PartList _parts;

    // The word that the next form belongs to. It is null where a word must come.
    private string? _word = "do";

    // The word that began the variable's clause: for, as or with.
    private string? _clause;

    // The branch that the clauses after if, when, unless or else are in.
    private int? _arm;

    private LoopClauses(PartList parts) => _parts = parts;

    private bool TakesManyForms => _word is "do" or "doing" or "initially" or "finally";

    public static void Split(ReadOnlySpan<Piece> operands, PartList parts)
    {
        var clauses = new LoopClauses(parts);
        for (int i = 0; i < operands.Length; i++)
        {
            Datum? next = i + 1 < operands.Length ? operands[i + 1].Form : null;
            clauses.Add(operands[i], WordOf(next));
        }
    }

    private static string? WordOf(Datum? form) => (form as LispSymbol)?.Name.ToLowerInvariant();

    private void Add(Piece operand, string? nextWord)
    {
        bool wordMayCome = _word is null || TakesManyForms;
        if (wordMayCome && !operand.Form.IsNil && WordOf(operand.Form) is { } word)
        {
            Start(word);
            return;
        }

        Role role = operand.Amount == Amount.Spliced && !TakesManyForms ? Role.Unknown : RoleOfForm(nextWord);
        _parts.Add(new FormPart(operand, role) { Word = _word, Arm = _arm });
        if (_word is "if" or "when" or "unless")
            _arm = _parts.NewArm();
        else if (!TakesManyForms && nextWord != "and")
            _arm = null;
        if (!TakesManyForms)
            _word = null;
    }

    private void Start(string word)
    {
        if (TakesManyForms && word != "and")
            _arm = null;
        if (word == "else")
            _arm = _parts.NewArm();
        if (word is "for" or "as" or "with")
            _clause = word;

        // What follows "finally return" runs once, as all else after "finally" does.
        bool continuesEnding = _word == "finally" && word is "return" or "do";
        _word = continuesEnding ? $"finally {word}" : word;
        if (RoleOfForm(null) == Role.Unknown)
            _word = null;
    }

    private Role RoleOfForm(string? nextWord) =>
        _word switch
        {
            "for" or "as" or "with" => Role.Patterns,
            "into" => Role.Counter,
            "named" or "of-type" or "using" => Role.Name,
            "in" or "on" or "across" or "of" or "in-ref" or "across-ref" or "of-ref" or "repeat" or "by" => Role.Value,
            "from" or "upfrom" or "downfrom" or "to" or "upto" or "downto" or "below" or "above" => Role.Value,
            "=" when _clause == "with" || nextWord == "then" => Role.Sequential,
            "=" or "then" => Role.Step,
            "initially" or "finally" or "finally return" or "finally do" => Role.Inner,
            "do" or "doing" or "return" or "if" or "when" or "unless" => Role.Repeated,
            "while" or "until" or "always" or "never" or "thereis" => Role.Repeated,
            "collect" or "collecting" or "append" or "appending" or "nconc" or "nconcing" => Role.Repeated,
            "sum" or "summing" or "count" or "counting" or "concat" or "vconcat" => Role.Repeated,
            "maximize" or "maximizing" or "minimize" or "minimizing" => Role.Repeated,
            _ => Role.Unknown,
        };
}
