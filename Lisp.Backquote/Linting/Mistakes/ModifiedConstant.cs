namespace Lisp.Backquote;

/// <summary>
/// LK1004: a function changes cells of a template that are made once and shared by all its values, as in
/// <c>(nconc `(,x end) more)</c>.
/// </summary>
/// <param name="uses">Every part of a top-level form, in order.</param>
/// <param name="operators">Knows the dialect.</param>
internal sealed class ModifiedConstant(List<Use> uses, KnownOperators operators)
{
    /// <summary>The functions that reuse the cells of a list, and which of their arguments that is.</summary>
    private static readonly Dictionary<string, int> Rebuilders = Table(
        (
            1,
            "sort stable-sort cl-sort sort! nreverse reverse! nreconc nbutlast fill replace"
                + " delete-duplicates delete-dups"
        ),
        (1, "nunion nintersection nset-difference map-into plist-put"),
        (2, "delete delete-if delete-if-not delq cl-delete cl-delete-if delete! filter! nsublis"),
        (3, "nsubst nsubstitute")
    );

    /// <summary>The functions that change the first cell of their first argument.</summary>
    private static readonly string[] Setters = ["rplaca", "rplacd", "setcar", "setcdr", "set-car!", "set-cdr!"];

    /// <summary>The places that are in one cell of their argument, and which cell that is.</summary>
    private static readonly Dictionary<string, int> Places = Table(
        (0, "car cdr first rest"),
        (1, "cadr cddr second"),
        (2, "caddr cdddr third"),
        (3, "cadddr fourth")
    );

    // The variables that no longer hold their first value.
    private readonly HashSet<Variable?> _assigned = [];

    private Marks Marks => operators.Marks;

    public IEnumerable<Mistake> Find()
    {
        var reported = new HashSet<Datum>();
        foreach (Use use in uses)
        {
            if (use.Role.IsSet())
                _assigned.Add(use.Around.Find(use.Form));
            if (use.Around.Destination is not { } call || TemplateOf(use) is not { } template)
                continue;
            Datum[] elements = ElementsOf(Marks.TemplateOf(template)!);
            int firstConstant = Array.FindLastIndex(elements, HasComma) + 1;
            if (firstConstant < elements.Length && ChangesFrom(firstConstant, elements, call) && reported.Add(template))
                yield return Report(template, Datum.List(elements.AsSpan(firstConstant)), use);
        }
    }

    /// <summary>Whether a call may change any cell of its argument, or the last.</summary>
    private static bool Rebuilds(Destination call)
    {
        if (call.IsReturned)
            return call is { Function: "mapcan" or "mapcon" or "cl-mapcan" or "append-map!", Index: 1 };
        if (call.Function is "nconc" or "append!")
            return call.Index < call.Call.Length - 1;
        return Rebuilders.GetValueOrDefault(call.Function) == call.Index;
    }

    /// <summary>The index of the one cell of its argument that a call changes, or null.</summary>
    private static int? CellSetBy(Destination call) =>
        call switch
        {
            { IsReturned: true } => null,
            { IsSet: true, Function: "nth", Index: 2, Call: [_, { Form: LispInteger(var n) }, _] }
                when n >= 0 && n < 1000 => (int)n,
            { IsSet: true, Index: 1 } when Places.TryGetValue(call.Function, out int cell) => cell,
            { IsSet: false, Index: 1 } when Setters.Contains(call.Function) => 0,
            _ => null,
        };

    private static Dictionary<string, int> Table(params (int Number, string Names)[] groups) =>
        groups.SelectMany(group => group.Names.Split(' '), (group, name) => (name, group.Number)).ToDictionary();

    /// <summary>Whether a call changes a cell of a template's value from an index on.</summary>
    private bool ChangesFrom(int index, Datum[] elements, Destination call) =>
        MayChangeAnything(call)
        && (Rebuilds(call) || (CellSetBy(call) >= index && !Array.Exists(elements, Marks.Splices)));

    // Scheme's sort and delete copy. What changes its argument ends in an exclamation mark.
    private bool MayChangeAnything(Destination call) =>
        operators.Table != OperatorTable.Scheme || call.Function.EndsWith('!');

    private Mistake Report(Datum template, Datum shared, Use use)
    {
        Destination call = use.Around.Destination!;
        Datum? defined = (use.Around.Function as Cons)?.Cdr is Cons(var header, _) ? header : null;
        string? function = defined is null ? null : Example.Show((defined as Cons)?.Car ?? defined, Marks.Dialect);
        string constant = TerminalText.Shorten(Example.Show(shared, Marks.Dialect));
        Diagnostic problem = LintMessages.ModifiedConstant(call.IsSet ? "setf" : call.Function, constant, function);
        return new Mistake(problem, template, use.Piece.Holder, use.Around.Function);
    }

    /// <summary>The template of a list that an argument is, or that its variable has held since it was bound.</summary>
    private Datum? TemplateOf(Use use)
    {
        Datum? form = use.Form;
        if (form is LispSymbol)
        {
            Variable? variable = use.Around.Find(form);
            bool holdsFirstValue = variable?.Binder.Role == Role.Variable && !_assigned.Contains(variable);
            form = holdsFirstValue ? variable!.Binder.Source?.Form : null;
        }

        return form is not null && Marks.TemplateOf(form) is Cons list && Marks.OperandOf(list) is null ? form : null;
    }

    /// <summary>A list's elements. A comma after a dot counts as a last splice.</summary>
    private Datum[] ElementsOf(Datum list)
    {
        var elements = new List<Datum>();
        for (; list is Cons cell && Marks.OperandOf(list) is null; list = cell.Cdr)
            elements.Add(cell.Car);
        if (Marks.OperandOf(list) is { } tail)
            elements.Add(new Comma(tail, BackquoteMark.CommaAt));
        return [.. elements];
    }

    private bool HasComma(Datum part) => part.DescendantsAndSelf().Any(inner => Marks.OperandOf(inner) is not null);
}
