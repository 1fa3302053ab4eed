namespace Lisp.Backquote;

/// <summary>
/// The formal rules of CLHS 2.4.6, which the Scheme family shares. Each takes one step. A <see cref="Form"/> that is
/// left in its result stands for <c>`form</c>, or for <c>[form]</c> where it is a piece of <c>append</c>.
/// </summary>
internal static class FormalRules
{
    /// <summary><c>`form</c></summary>
    public static (Rule Rule, Code Code) Backquote(Form form) =>
        form switch
        {
            // `basic is 'basic.
            Basic(var basic) => (Rule.Basic, new Quote(basic)),

            // `,form is form.
            Unquote(var operand) => (Rule.Comma, operand),

            // `(x1 ... xn) is (append [x1] ... [xn] 'nil).
            ListForm(var xs, Basic({ IsNil: true } nil)) => (Rule.ProperList, Append(xs, new Quote(nil))),

            // `(x1 ... xn . atom) is (append [x1] ... [xn] 'atom).
            ListForm(var xs, Basic(var atom)) => (Rule.DottedList, Append(xs, new Quote(atom))),

            // `(x1 ... xn . ,form) is (append [x1] ... [xn] form).
            ListForm(var xs, Unquote(var operand)) => (Rule.CommaTail, Append(xs, operand)),

            // `#(x1 ... xn) is (apply #'vector `(x1 ... xn)).
            Container({ Seen: LispVector } vector, _, var xs) => (Rule.Vector, new Construct(vector, [], xs)),

            // Beyond the standard's text: a vector after a dot is an atom, but its commas still count.
            ListForm(var xs, Container vector) => (Rule.DottedList, Append(xs, vector)),

            // Racket: `(x1 ... xn ,@form) is (append [x1] ... [xn] form).
            ListForm(var xs, Splice(var operand)) => (Rule.LastSpliceIsTail, Append(xs, operand)),

            // Racket and hosts: `#&x is (box `x), and so on.
            Container(var container, var parts, var xs) => (Rule.Container, new Construct(container, parts, xs)),

            // Scheme: an inner (quasiquote x), and an (unquote x) that belongs to one, are lists like any other.
            InnerQuasiquote(var list) => (Rule.InnerQuasiquote, Backquote(list).Code),
            InnerUnquote(var list) => (Rule.InnerUnquote, Backquote(list).Code),

            _ => throw new ArgumentOutOfRangeException(nameof(form)),
        };

    /// <summary><c>(append [form] rest)</c></summary>
    public static (Rule Rule, Code Code) Bracket(Form form, Code rest) =>
        form switch
        {
            // [,form] is (list form).
            Unquote(var operand) => (Rule.BracketComma, new Append(new ListOf(operand), rest)),

            // [,@form] is form.
            Splice(var operand) => (Rule.BracketSplice, new Append(operand, rest)),

            // [,.form] is form too, joined by nconc instead of append; unless its list must not be changed.
            CommaDot(var operand, MayModify: true) => (Rule.BracketNconc, new Nconc(operand, OneForm(rest))),
            CommaDot(var operand, MayModify: false) => (Rule.BracketLiteralNconc, new Append(operand, rest)),

            // R6RS: [(unquote a b)] is [,a] [,b].
            ManyOperands(var each) => (
                Rule.BracketManyOperands,
                each.Reverse().Aggregate(rest, (after, one) => Bracket(one, after).Code)
            ),

            // [form] is (list `form).
            _ => (Rule.BracketForm, new Append(new ListOf(form), rest)),
        };

    /// <summary>
    /// In <c>,,@x</c> the outer splice may leave any number of forms. Where only one can stand, they are appended.
    /// </summary>
    public static Code OneForm(Code code) => code.MayBeMany ? new Append(code, Code.End) : code;

    private static Code Append(Form[] xs, Code tail)
    {
        for (int i = xs.Length - 1; i >= 0; i--)
            tail = new Append(xs[i], tail);
        return tail;
    }
}
