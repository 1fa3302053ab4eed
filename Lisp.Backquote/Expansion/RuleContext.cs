using System.Numerics;

namespace Lisp.Backquote;

/// <summary>What a simplification may ask about the Lisp, and about the place of the code in hand.</summary>
/// <param name="Expander">The dialect, the constructors and the host's hooks.</param>
/// <param name="IsArgument">
/// Whether the code is finished and is the whole expansion, or an argument of anything but <c>append</c> and
/// <c>nconc</c>.
/// </param>
internal readonly record struct RuleContext(Expander Expander, bool IsArgument)
{
    private const int MostBitsFolded = 4096;

    public bool HasTails => Expander.HasTails;

    public bool HasListStar => HasTails && Expander.Constructors.ListStar is not null;

    /// <summary>Where lists have no tails, <c>cons</c> copies one, and so is only a last resort.</summary>
    public bool HasCons => !Lacks(ConstructorKinds.Cons) && (HasTails || !HasAppend);

    public bool HasAppend => !Lacks(ConstructorKinds.Append);

    public bool BuildsFromList(Datum container) => Expander.Constructors.FromList?.Invoke(container) is not null;

    public bool SelfEvaluates(Datum datum) => Expander.Dialect.SelfEvaluates(datum);

    /// <summary>The Schemes' own quasiquotes pass several values on, so only Common Lisp's must not.</summary>
    public bool MayReturnSeveralValues(Datum form) =>
        !Expander.Dialect.Quasiquote.CountsLevels && form is Cons or Comma or HostObject && !Operands.IsLiteral(form);

    /// <summary>
    /// An operand's value, if it is constant and the dialect folds such. One that an outer comma will fill is not.
    /// </summary>
    public Datum? ValueOf(Datum operand)
    {
        if (!Expander.Dialect.Quasiquote.FoldsConstants)
            return null;
        if (SelfEvaluates(operand))
            return operand;
        if (QuotedBy(operand) is { } quoted)
            return Operands.HasComma(quoted) ? null : quoted;
        if (Expander.GetConstantValue is not { } askHost || Operands.HasComma(operand))
            return null;
        return askHost(operand) ?? ValueOfArithmetic(operand);
    }

    private bool Lacks(ConstructorKinds function) => (Expander.Constructors.Missing & function) != 0;

    private bool IsRebound(LispSymbol name) => Expander.IsRebound?.Invoke(name) == true;

    /// <summary>The <c>x</c> of <c>(quote x)</c>.</summary>
    private Datum? QuotedBy(Datum operand)
    {
        if (operand is not Cons(LispSymbol head, Cons(var quoted, { IsNil: true })))
            return null;
        return head == Expander.Dialect.Constructors.Quote && !IsRebound(head) ? quoted : null;
    }

    /// <summary>The value of a call of <c>+</c>, <c>-</c> or <c>*</c> on constant integers.</summary>
    private Datum? ValueOfArithmetic(Datum operand)
    {
        if (operand.AsList() is not [LispSymbol("+" or "-" or "*") head, _, ..] call)
            return null;
        if (IsRebound(head) || StackGuard.IsLow)
            return null;

        BigInteger total = head.Name == "*" ? 1 : 0;
        for (int i = 1; i < call.Length; i++)
        {
            if (ValueOf(call[i]) is not LispInteger(var value) || total.GetBitLength() > MostBitsFolded)
                return null;

            // (- a b) starts from a, and (- a) from zero.
            bool isFirstOfSeveral = i == 1 && call.Length > 2;
            total = head.Name switch
            {
                "*" => total * value,
                "-" when !isFirstOfSeveral => total - value,
                _ => total + value,
            };
        }

        return total;
    }
}
