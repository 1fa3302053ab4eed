namespace Lisp.Backquote;

/// <summary>Fills a template of a macro with the sketches of its operands' values.</summary>
internal sealed class TemplateSketcher(Sketcher sketcher)
{
    private Marks Marks => sketcher.Operators.Marks;

    public Datum Fill(Datum template, MacroVariable? scope)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Fill, template, scope);
        if (Marks.OperandOf(template) is { } operand)
            return sketcher.ValueOf(operand, template, scope);
        if (template is Cons && Marks.TemplateOf(template) is null)
            return FillList(template, scope);

        if (template.Parts.Count == 0)
            return template;

        // What a vector or an inner template holds is no code of this expansion, apart from that template's operands.
        Datum computed = sketcher.Compute(ValuesIn(template, scope));
        return IsInnermostTemplate(template) && sketcher.IsInOwnCode ? FillInner(template, scope) : computed;
    }

    /// <summary>The values of all the macro's variables that a datum mentions.</summary>
    public Datum[] ValuesIn(Datum datum, MacroVariable? scope)
    {
        IEnumerable<Datum> names = datum.DescendantsAndSelf().Where(part => part is LispSymbol);
        IEnumerable<Datum> variables = names.Where(name => MacroVariable.Find(scope, name) is not null);
        return [.. variables.Select(name => sketcher.ValueOf(name, datum, scope))];
    }

    private bool IsInnermostTemplate(Datum form) =>
        Marks.TemplateOf(form)?.DescendantsAndSelf().All(part => Marks.TemplateOf(part) is null) == true;

    /// <summary>A template that the expansion will hold, with a sketch in the place of each of its operands.</summary>
    private Datum FillInner(Datum template, MacroVariable? scope)
    {
        Datum filled = template.Rewrite(FillOperand);
        sketcher.Sketch.Origins[filled] = new Origin(template, scope, sketcher.When);
        return filled;

        Datum? FillOperand(Datum comma) =>
            comma switch
            {
                Comma node => new Comma(Fill(node.Operand, scope), node.Mark),
                Cons list when Marks.OperandOf(list) is not null => Datum.List(
                    list.Car,
                    Fill(list.AsList()![1], scope)
                ),
                _ => null,
            };
    }

    private Datum FillList(Datum list, MacroVariable? scope)
    {
        var items = new List<Datum>();
        Datum rest = list;
        while (rest is Cons cell && (rest == list || !Marks.IsTail(rest)))
        {
            Datum item = Fill(cell.Car, scope);
            bool splices = Marks.OperandOf(cell.Car) is not null && Marks.Splices(cell.Car);
            items.Add(splices ? new SplicedBlank(item).AsDatum() : item);
            rest = cell.Cdr;
        }

        // A comma after a dot gives the remaining elements.
        if (Marks.IsTail(rest))
        {
            items.Add(new SplicedBlank(Fill(rest, scope)).AsDatum());
            rest = LispSymbol.Nil;
        }

        Datum filled = Datum.ListStar([.. items, rest]);
        if (sketcher.IsInOwnCode)
            sketcher.Sketch.Origins[filled] = new Origin(list, scope, sketcher.When);
        return filled;
    }
}
