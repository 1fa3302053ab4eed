namespace Lisp.Backquote;

/// <summary>
/// The places where Emacs gives a comma a meaning that the rules of backquote do not, as in <c>`,@x</c>,
/// <c>`(a . ,@x)</c> and <c>`[a ,'b]</c>.
/// </summary>
/// <param name="expander">Has the dialect.</param>
/// <param name="operands">The expressions that the template evaluates. They are not looked into.</param>
internal sealed class IrregularMarks(Expander expander, IEnumerable<Datum> operands)
{
    private readonly QuasiquoteRules _rules = expander.Dialect.Quasiquote;
    private readonly HashSet<Datum> _operands = new(operands, ReferenceEqualityComparer.Instance);

    public bool AreIn(Datum template) =>
        IsSplice(expander.TemplateOf(template)!) || PartsOf(template).Except(_operands).Any(IsIrregular);

    private IEnumerable<Datum> PartsOf(Datum datum) => datum.DescendantsAndSelf(part => !_operands.Contains(part));

    private bool IsIrregular(Datum part)
    {
        if (part is LispVector vector)
            return vector.Items.Any(IsMark) || HasOnlyQuotedOperands(vector);
        if (part is not Cons(var first, var rest))
            return false;

        bool lacksOneOperand = IsMark(first) && rest is not Cons { Cdr.IsNil: true };
        return lacksOneOperand || IsSplice(rest);
    }

    // Emacs takes `[a ,'b] for a constant, and leaves the comma in it.
    private bool HasOnlyQuotedOperands(LispVector vector)
    {
        Datum[] inside = [.. PartsOf(vector).Select(OperandOf).OfType<Datum>()];
        return inside.Length > 0 && Array.TrueForAll(inside, operand => operand is Cons(LispSymbol("quote"), _));
    }

    private Datum? OperandOf(Datum part)
    {
        if (part is not Cons(var head, Cons(var operand, _)))
            return null;
        return _rules.MarkOf(head) >= BackquoteMark.Comma && _operands.Contains(operand) ? operand : null;
    }

    private bool IsMark(Datum part) => _rules.MarkOf(part) is not null;

    private bool IsSplice(Datum part) => part is Cons list && _rules.MarkOf(list.Car) == BackquoteMark.CommaAt;
}
