namespace Lisp.Backquote;

/// <summary>
/// The tests by which a macro learns that an argument is a literal, which may be written any number of times. In
/// <c>(if (integerp n) A B)</c> that holds of <c>n</c> in A, and not in B.
/// </summary>
internal static class LiteralTests
{
    private const int FirstArm = 0;

    private static readonly HashSet<string> Predicates =
    [
        .. "numberp integerp floatp realp rationalp natnump fixnump stringp characterp keywordp".Split(' '),
        .. "number? integer? real? string? char? boolean?".Split(' '),
    ];

    public static bool IsPredicate(string name) => Predicates.Contains(name);

    /// <summary>The variables that hold literals whenever a branch of a form runs.</summary>
    public static IEnumerable<Datum> KnownIn(FormPart branch, Datum form, OperatorTable table)
    {
        if (branch.Role != Role.Branch || form is not Cons(LispSymbol head, Cons(var first, _)))
            return [];
        Datum test = table.Spell(head) switch
        {
            "when" => first,
            "if" when branch.Arm == FirstArm => first,
            "cond" when branch.Piece.Holder is Cons clause => clause.Car,
            _ => LispSymbol.Nil,
        };
        return ShownBy(test, table);
    }

    private static IEnumerable<Datum> ShownBy(Datum test, OperatorTable table)
    {
        if (test.AsList() is not [LispSymbol head, var first, .. var rest])
            return [];
        return table.Spell(head) switch
        {
            "and" => rest.Prepend(first).SelectMany(part => ShownBy(part, table)),
            "or" => ShownBy(first, table).Where(name => rest.All(part => ShownBy(part, table).Contains(name))),
            var name when IsPredicate(name) => [first],
            _ => [],
        };
    }
}
