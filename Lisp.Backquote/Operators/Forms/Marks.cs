namespace Lisp.Backquote;

/// <summary>
/// Recognises a dialect's backquotes and commas, whether they are nodes, as in Common Lisp, or lists such as
/// <c>(unquote x)</c>.
/// </summary>
internal sealed class Marks(Expander expander)
{
    public Dialect Dialect => expander.Dialect;

    /// <summary>What follows a backquote, or null for anything else.</summary>
    public Datum? TemplateOf(Datum form) => expander.TemplateOf(form);

    /// <summary>What follows a comma, or null for anything else.</summary>
    public Datum? OperandOf(Datum form) =>
        form switch
        {
            Comma comma => comma.Operand,
            Cons(var head, Cons(var operand, { IsNil: true })) when MarkOf(head) >= BackquoteMark.Comma => SplicedIn(
                operand
            ) ?? operand,
            _ => null,
        };

    public bool Splices(Datum comma) =>
        comma switch
        {
            Cons(var head, Cons(var operand, _)) when MarkOf(head) == BackquoteMark.Comma => SplicedIn(operand)
                is not null,
            Cons(var head, _) => MarkOf(head) == BackquoteMark.CommaAt,
            _ => comma is Comma { Splices: true },
        };

    public bool IsMark(Datum form) => TemplateOf(form) is not null || OperandOf(form) is not null;

    /// <summary>Whether the rest of a list is a mark after a dot, as in <c>(a . ,b)</c>.</summary>
    public bool IsTail(Datum rest) => expander.HasTails && IsMark(rest);

    /// <summary>The expressions that a backquote form evaluates.</summary>
    public List<Datum> OperandsIn(Datum backquote)
    {
        if (Dialect.Quasiquote.CountsLevels)
            return FormParser.OperandsOf(TemplateOf(backquote)!, expander);
        IEnumerable<Datum> outsideCommas = backquote.DescendantsAndSelf(part => part is not Comma);
        return [.. outsideCommas.OfType<Comma>().Select(comma => comma.Operand)];
    }

    private Datum? SplicedIn(Datum operand) =>
        LevelNotation.SplicedInsideComma(operand, Dialect.Quasiquote.Names, Seam.OfData);

    private BackquoteMark? MarkOf(Datum head) => Dialect.Quasiquote.MarkOf(head);
}
