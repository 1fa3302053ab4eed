namespace Lisp.Teaching;

/// <summary>LK1004: a function changes cells of a template that are made once, and shared by all its values.</summary>
internal static class ModifiedConstant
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

    /// <summary>The functions and places that change one cell of their first argument, and which.</summary>
    private static readonly Dictionary<string, int> Setters = Table(
            (0, "rplaca rplacd setcar setcdr set-car! set-cdr!")
        ),
        Places = Table(
            (0, "car cdr first rest"),
            (1, "cadr cddr second"),
            (2, "caddr cdddr third"),
            (3, "cadddr fourth")
        );

    public static IEnumerable<Mistake> In(IEnumerable<Use> arguments, FileFacts file)
    {
        foreach (Use use in arguments)
        {
            if (ChangedCell(use.Context.Destination!) is not { } cell || TemplateOf(use, file) is not { } template)
                continue;
            Datum[] elements = file.ElementsOf(file.Expander.TemplateOf(template)!);
            int firstConstant = Array.FindLastIndex(elements, element => HasComma(element, file)) + 1;
            bool hasSplice = Array.Exists(elements, file.Splices);
            if (firstConstant == elements.Length || (cell != int.MaxValue && (hasSplice || cell < firstConstant)))
                continue;
            string shared = TerminalText.Shorten(Proof.Show(Datum.List(elements.AsSpan(firstConstant)), file.Dialect));
            string? function = use.Context.Definition is { } definition
                ? Proof.Show(definition.Name, file.Dialect)
                : null;
            string changer = use.Context.Destination!.IsSet ? "setf" : use.Context.Destination.Operator;
            yield return new(
                Problems.ModifiedConstant(changer, shared, function),
                template,
                use.Holder,
                use.Context.Definition
            );
        }
    }

    /// <summary>
    /// The index of the cell of its argument that a call changes, the largest int for the last or all, or null.
    /// </summary>
    private static int? ChangedCell(Destination call) =>
        (call.Operator, call.Index) switch
        {
            ("mapcan" or "mapcon" or "cl-mapcan" or "append-map!", 1) when call.IsReturned => int.MaxValue,
            _ when call.IsReturned => null,
            ("nconc" or "append!", var index) => index < call.Call.Length - 1 ? int.MaxValue : null,
            ("nth", 2) when call is { IsSet: true, Call: [_, LispInteger(var n), _] } && n < 1000 => (int)n,
            (var name, 1) when (call.IsSet ? Places : Setters).TryGetValue(name, out int cell) => cell,
            var (name, index) => Rebuilders.GetValueOrDefault(name) == index ? int.MaxValue : null,
        };

    /// <summary>The template that an argument is, or that its variable has held since it was bound.</summary>
    private static Datum? TemplateOf(Use use, FileFacts file) =>
        use.Form is not LispSymbol ? ListTemplate(use.Form, file)
        : use.Context.Scope?.Find(use.Form) is { Initial: { } initial } variable && variable.AssignedAt > use.Time
            ? ListTemplate(initial, file)
        : null;

    private static Datum? ListTemplate(Datum form, FileFacts file) =>
        file.Expander.TemplateOf(form) is Cons list && file.OperandOf(list) is null ? form : null;

    private static bool HasComma(Datum part, FileFacts file) =>
        part.DescendantsAndSelf().Any(inner => file.OperandOf(inner) is not null);

    private static Dictionary<string, int> Table(params (int Number, string Names)[] groups) =>
        groups.SelectMany(group => group.Names.Split(' '), (group, name) => (name, group.Number)).ToDictionary();
}
