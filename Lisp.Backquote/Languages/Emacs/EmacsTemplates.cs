namespace Lisp.Backquote;

/// <summary>
/// Finds the templates of an Emacs Lisp program. A macro gets a template as the list <c>(\` x)</c>, and may do anything
/// with that. So a template is safe to expand only if every form around it is known to evaluate it.
/// </summary>
internal sealed class EmacsTemplates : ProgramTemplates
{
    private readonly Dictionary<Datum, Hazard?> _templates = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Datum> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly Marks _marks;

    // Where a file names no encoding, Emacs takes these for ISO 2022, in which any ASCII may be a part of a character.
    private readonly bool _mayShiftCharacters;

    public EmacsTemplates(Expander expander, ExpansionStyle style, WholeProgram program)
        : base(expander, style)
    {
        _marks = new Marks(expander);
        string text = program.Source?.Text ?? "";
        _mayShiftCharacters = Array.Exists(["\e$", "\e(", "\e,"], escape =>
            text.Contains(escape, StringComparison.Ordinal)
        );
        var index = new ProjectIndex(OperatorTable.Emacs, program.OtherFiles);
        Language.Emacs.AddDefinitions(program, expander.Dialect, index);
        var walker = new CodeWalker(new KnownOperators(index, _marks, MacroRoles.Read, mustBeSure: true), Note);
        foreach (Datum form in program.FormsThatMayHaveTemplates())
            walker.Walk(form, Surroundings.TopLevel);
    }

    // What a label refers to may be quoted elsewhere.
    public override bool AllowsLabels => false;

    public override bool IsTemplate(Datum datum) => _templates.ContainsKey(datum);

    public override IReadOnlyList<Datum> OperandsOf(Datum template) => _marks.OperandsIn(template);

    public override Hazard? HazardOf(Datum template)
    {
        if (_templates[template] is { } around)
            return around;

        var marks = new IrregularMarks(Expander, OperandsOf(template));
        return marks.AreIn(template) ? new Hazard(HazardKind.IrregularMark) : null;
    }

    /// <summary>Says whether to look inside a form. Quoted data and patterns hold no template.</summary>
    private bool Note(Use use)
    {
        if (use.Role is Role.Data or Role.Pattern or Role.Patterns || use.Form is LispSymbol || !_seen.Add(use.Form))
            return false;
        if (Expander.IsBackquote(use.Form))
            _templates[use.Form] = HazardAt(use);
        return true;
    }

    private Hazard? HazardAt(Use template)
    {
        if (_mayShiftCharacters)
            return new Hazard(HazardKind.CharacterSetEscape);
        if (template.Around.Doubt is { } doubt)
        {
            string name = LispPrinter.Abridge(doubt.Operator, Expander.Dialect);
            return new Hazard(doubt.IsOwnMacro ? HazardKind.Macro : HazardKind.UnknownOperator, name);
        }

        if (!template.Role.IsEvaluated())
            return new Hazard(HazardKind.UnknownOperator, "the form that sets it");
        string? rebound = template.Around.Operators.FindConstructor(Expander.Dialect);
        return rebound is null ? null : new Hazard(HazardKind.ReboundConstructor, rebound);
    }
}
