namespace Lisp.Backquote;

/// <summary>A mistake, before it has its place in the text.</summary>
/// <param name="Problem">What is said about it.</param>
/// <param name="Form">What it points at.</param>
/// <param name="Holder">
/// The list that the form stands in, since a symbol has no place of its own. It must have its own parentheses in the
/// text: for the tail of a list, the finding points at the whole definition.
/// </param>
/// <param name="Definition">The definition that it is in.</param>
internal sealed record Mistake(Diagnostic Problem, Datum Form, Datum Holder, Datum? Definition);

/// <summary>
/// The second pass of <c>lint</c> over a file: it finds the mistakes in each suspect, and places them.
/// </summary>
internal sealed class FileLinter(FileStudy study, ProjectIndex project)
{
    // Each finding shows a part of its expansion, so their number in one form is bounded.
    private const int MostInOneForm = 100;

    /// <summary>The checks of a macro. To add one, give it a file in the folder Mistakes and a line here.</summary>
    private static readonly Func<MacroFacts, IEnumerable<Mistake>>[] MacroChecks =
    [
        MissingComma.In,
        RepeatedEvaluation.In,
        VariableCapture.In,
        MissingSplice.In,
    ];

    private readonly KnownOperators _operators = new(
        project,
        new Marks(new Expander(study.Dialect)),
        MacroRoles.Read,
        mustBeSure: false
    );

    // One form may call many of this file's macros.
    private readonly Dictionary<FormText, WalkedForm> _callers = new(ReferenceEqualityComparer.Instance);

    public List<Diagnostic> FindMistakes() =>
        [.. study.Suspects.SelectMany(FindIn).Concat(study.PassedOver).OrderBy(found => found.Span?.Start.Offset)];

    // A variable may have the name of the operator that it is given to.
    private static SyntaxNode? FindName(Datum name, SyntaxNode holder)
    {
        SyntaxNode[] parts = [.. holder.Children.Where(child => child.Datum is not null)];
        IEnumerable<SyntaxNode> candidates = parts.Skip(1).Concat(parts.Take(1)).Concat(holder.DescendantsAndSelf());
        return candidates.FirstOrDefault(part => part.Datum == name);
    }

    private static List<Diagnostic> Place(Mistake[] mistakes, SyntaxNode root, AllowComments comments)
    {
        var nodes = new Dictionary<Datum, SyntaxNode>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in root.DescendantsAndSelf().Where(node => node.Datum is not (null or LispSymbol)))
            nodes[node.Datum!] = node;

        var placed = new List<Diagnostic>();
        foreach (Mistake mistake in mistakes)
        {
            SyntaxNode definition = nodes.GetValueOrDefault(mistake.Definition ?? LispSymbol.Nil, root);
            SyntaxNode holder = nodes.GetValueOrDefault(mistake.Holder, definition);
            SyntaxNode node = nodes.GetValueOrDefault(mistake.Form) ?? FindName(mistake.Form, holder) ?? holder;
            if (!comments.Allow(mistake.Problem.Code, definition))
                placed.Add(node.Place(mistake.Problem));
        }

        return
        [
            .. placed.DistinctBy(found => (found.Span, found.Message)).OrderBy(found => found.Span!.Value.Start.Offset),
        ];
    }

    private List<Diagnostic> FindIn(Suspect suspect)
    {
        var form = new WalkedForm(suspect.Form, _operators);
        Mistake[] mistakes = [.. MistakesIn(form).Take(MostInOneForm)];
        return mistakes.Length == 0 ? [] : Place(mistakes, form.Root, new AllowComments(form.Root, suspect.Allowed));
    }

    private IEnumerable<Mistake> MistakesIn(WalkedForm form)
    {
        IEnumerable<MacroFacts> macros = GlobalMacrosIn(form).Concat(LocalMacrosIn(form));
        IEnumerable<Mistake> inMacros = macros.SelectMany(macro => MacroChecks.SelectMany(check => check(macro)));
        return inMacros.Concat(new ModifiedConstant(form.Uses, _operators).Find());
    }

    private IEnumerable<MacroFacts> GlobalMacrosIn(WalkedForm form) =>
        new DefinitionFinder(_operators.Table, _operators.Marks, null)
            .MacrosIn(form.Datum)
            .Select(macro => new MacroFacts(macro, _operators, LocalOperators.None, CallsInProject));

    private IEnumerable<MacroFacts> LocalMacrosIn(WalkedForm form)
    {
        foreach (Use name in form.Uses.Where(use => use.Role == Role.Macro))
        {
            if (Routine.Of(name.Piece.Holder, name.Piece.Holder, _operators.Marks) is not { } macro)
                continue;
            yield return new MacroFacts(macro, _operators, name.Around.Operators, own => CallSite.In(form, own))
            {
                IsLocal = true,
            };
        }
    }

    private IEnumerable<CallSite> CallsInProject(MacroFacts macro)
    {
        string name = (macro.Sketch.Macro.Name as LispSymbol)?.Name ?? "";
        return project.Calls.CallersOf(name).SelectMany(caller => CallSite.In(Walk(caller), macro));
    }

    private WalkedForm Walk(FormText caller)
    {
        if (!_callers.TryGetValue(caller, out WalkedForm? form))
        {
            form = new WalkedForm(caller, _operators);
            _callers[caller] = form;
        }

        return form;
    }
}
