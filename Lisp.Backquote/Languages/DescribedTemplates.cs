namespace Lisp.Backquote;

/// <summary>
/// The templates of a Lisp whose forms are unknown, because a user has described it. Any form may bind any name in it.
/// So in <c>(lambda (list) `(f ,list))</c> the template stays: its expansion needs <c>list</c>, and the program uses
/// that name as something other than an operator.
/// </summary>
internal sealed class DescribedTemplates : ProgramTemplates
{
    private readonly HashSet<Datum> _templates = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _variables = [];
    private readonly List<Diagnostic> _strays = [];
    private readonly Marks _marks;

    public DescribedTemplates(Expander expander, ExpansionStyle style, WholeProgram program)
        : base(expander, style)
    {
        _marks = new Marks(expander);
        if (CountsLevels)
            FindTemplates(program.Forms);

        // A backquote node must not reach the caller of ExpandAll, to whom no warning can be given.
        if (CountsLevels || program.Source is not null)
            FindVariables(program.Forms);
    }

    public override IReadOnlyList<Diagnostic> Strays => _strays;

    // Its reader has judged each comma, and may allow some outside a backquote.
    public override bool RefusesFreeCommas => false;

    private bool CountsLevels => Expander.Dialect.Quasiquote.CountsLevels;

    public override bool IsTemplate(Datum datum) => CountsLevels ? _templates.Contains(datum) : datum is Backquoted;

    public override IReadOnlyList<Datum> OperandsOf(Datum template) => CountsLevels ? _marks.OperandsIn(template) : [];

    public override Hazard? HazardOf(Datum template) =>
        FindConstructor(template, _variables.Contains) is { } name ? new(HazardKind.ReboundConstructor, name) : null;

    /// <summary>Where marks read as lists, a quoted template is a list that the program may look at.</summary>
    private void FindTemplates(Datum[] forms)
    {
        var seen = new HashSet<Datum>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<Datum>(forms);
        while (pending.TryPop(out Datum? form))
        {
            if (!seen.Add(form))
                continue;
            foreach (Datum part in CodeIn(form))
                pending.Push(part);
        }
    }

    private IEnumerable<Datum> CodeIn(Datum form)
    {
        if (Expander.IsBackquote(form))
        {
            _templates.Add(form);
            return _marks.OperandsIn(form);
        }

        if (form is Cons(var head, _) && head == Expander.Dialect.Constructors.Quote)
            return [];
        if (_marks.OperandOf(form) is not null)
        {
            BackquoteMark mark = _marks.Splices(form) ? BackquoteMark.CommaAt : BackquoteMark.Comma;
            _strays.Add(Problems.PossiblyStray(mark, Expander.Dialect) with { Subject = form });
        }

        return form is Cons ? form.AsList() ?? [] : form.Parts;
    }

    /// <summary>
    /// Notes each name that stands anywhere but first in a list, or first in a list that looks like no call.
    /// </summary>
    private void FindVariables(Datum[] forms)
    {
        foreach (Datum part in new LispVector(forms).DescendantsAndSelf())
        {
            if (part is not Cons cell)
            {
                _variables.UnionWith(part.Parts.OfType<LispSymbol>().Select(symbol => symbol.Name));
                continue;
            }

            Datum following = cell.Cdr is Cons next ? next.Car : cell.Cdr;
            if (following is LispSymbol operand)
                _variables.Add(operand.Name);
            if (NameOfBinding(cell) is { } bound)
                _variables.Add(bound.Name);
        }
    }

    /// <summary>
    /// The name in what looks like the <c>(x)</c> of <c>(lambda (x) ...)</c>, or like <c>((x 1))</c>.
    /// </summary>
    private static LispSymbol? NameOfBinding(Cons cell) =>
        cell switch
        {
            Cons(Cons(LispSymbol parameter, { IsNil: true }), Cons) => parameter,
            Cons(Cons(Cons(LispSymbol variable, _), _), Cons) => variable,
            _ => null,
        };
}
