namespace Lisp.Backquote;

/// <summary>
/// Finds the templates that an Emacs Lisp program evaluates. Others are quoted, or are patterns of pcase.
/// </summary>
internal sealed class EmacsTemplates : ProgramTemplates
{
    private readonly Dictionary<Datum, (Hazard? Hazard, List<Datum> Operands)> _templates = new(
        ReferenceEqualityComparer.Instance
    );

    public EmacsTemplates(Expander expander, ExpansionStyle style, Datum[] forms)
        : base(expander, style)
    {
        var known = new EmacsForms(expander, forms);
        var seen = new HashSet<Datum>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Datum Form, Hazard? Hazard)>(forms.Select(form => (form, (Hazard?)null)));
        while (pending.TryPop(out (Datum Form, Hazard? Hazard) next))
        {
            if (next.Form.AsList() is not [_, ..] parts || !seen.Add(next.Form))
                continue;
            IEnumerable<(Datum Form, Hazard? Hazard)> inside;
            if (expander.TemplateOf(next.Form) is { } template)
            {
                _templates[next.Form] = (next.Hazard, FormParser.OperandsOf(template, expander));
                inside = _templates[next.Form].Operands.Select(operand => (operand, (Hazard?)null));
            }
            else
            {
                inside = known.CodeIn(parts);
            }

            foreach ((Datum form, Hazard? hazard) in inside)
                pending.Push((form, next.Hazard ?? hazard));
        }
    }

    public override bool IsTemplate(Datum datum) => _templates.ContainsKey(datum);

    public override IReadOnlyList<Datum> OperandsOf(Datum template) => _templates[template].Operands;

    public override Hazard? HazardOf(Datum template) =>
        _templates[template].Hazard ?? (HasIrregularMark(template) ? new(HazardKind.IrregularMark) : null);

    private bool HasIrregularMark(Datum template)
    {
        QuasiquoteRules rules = Expander.Dialect.Quasiquote;
        HashSet<Datum> operands = new(OperandsOf(template), ReferenceEqualityComparer.Instance);
        return IsSplice(Expander.TemplateOf(template)!)
            || template.DescendantsAndSelf(part => !operands.Contains(part)).Except(operands).Any(IsIrregular);

        bool IsSplice(Datum part) => part is Cons list && rules.MarkOf(list.Car) == BackquoteMark.CommaAt;

        bool IsIrregular(Datum part) =>
            part is Cons(var first, var rest)
                ? IsSplice(rest) || (rules.MarkOf(first) is not null && rest is not Cons { Cdr.IsNil: true })
                : part is LispVector vector
                    && (vector.Items.Any(item => rules.MarkOf(item) is not null) || HasOnlyQuotedOperands(vector));

        // Emacs takes `[a ,'b] for a constant, and leaves the comma in it.
        bool HasOnlyQuotedOperands(LispVector vector) =>
            vector.DescendantsAndSelf(part => !operands.Contains(part)).Where(IsEscape).ToArray() is [_, ..] escapes
            && Array.TrueForAll(escapes, escape => escape is Cons(_, Cons(Cons(LispSymbol("quote"), _), _)));

        bool IsEscape(Datum part) =>
            part is Cons(var head, Cons(var operand, _))
            && rules.MarkOf(head) >= BackquoteMark.Comma
            && operands.Contains(operand);
    }
}
