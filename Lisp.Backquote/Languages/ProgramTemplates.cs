namespace Lisp.Backquote;

/// <summary>Knows which backquote forms a program evaluates, and how each is expanded where it stands.</summary>
internal abstract class ProgramTemplates(Expander expander, ExpansionStyle style)
{
    public Expander Expander => expander;

    /// <summary>
    /// Unquotes outside any quasiquote: errors where that is certain, and warnings where a macro might give them a
    /// meaning.
    /// </summary>
    public virtual IReadOnlyList<Diagnostic> Strays => [];

    /// <summary>Whether <c>#n=</c> may stand in code. If not, a labelled form is probably data as well.</summary>
    public virtual bool AllowsLabels => true;

    /// <summary>Whether a <see cref="Comma"/> node outside any template is an error.</summary>
    public virtual bool RefusesFreeCommas => true;

    /// <summary>The templates that <see cref="ExpandAll"/> has left, in order, each with its reason.</summary>
    public OrderedDictionary<Datum, Hazard> Left { get; } = new(ReferenceEqualityComparer.Instance);

    protected ExpansionStyle Style => style;

    public abstract bool IsTemplate(Datum datum);

    /// <summary>Whether a template of a top-level form is known to be a pattern after all.</summary>
    public virtual bool IsPattern(SyntaxNode template, SyntaxNode form) => false;

    /// <exception cref="LispException">The template is malformed.</exception>
    public virtual Hazard? HazardOf(Datum template) => null;

    /// <summary>The expressions that a template evaluates, where no <see cref="Comma"/> marks them.</summary>
    public virtual IReadOnlyList<Datum> OperandsOf(Datum template) => [];

    /// <summary>The expander that is right for the place where a template stands.</summary>
    public virtual Expander ExpanderFor(Datum template) => expander;

    public Datum ExpandAll(Datum form) => form.Rewrite(Replace);

    /// <summary>A template's expansion, with the templates inside its operands expanded too.</summary>
    public Datum Expand(Datum template)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Expand, template);

        // The expander itself finds the inner ones that are nodes, and refuses a template that is too large.
        bool isDone = template is Backquoted || !TreeSize.Of(template, expander.MaxSize, expander.MaxDepth).Fits;
        Datum copy = isDone ? template : template.Rewrite(part => part == template ? null : Replace(part));
        return RefuseStrayComma(ExpanderFor(template).Expand(copy, style), template);
    }

    /// <summary>Labels can carry a comma to where the reader would not have allowed one.</summary>
    public Datum RefuseStrayComma(Datum expansion, Datum template) =>
        RefusesFreeCommas && template is Backquoted && Operands.HasComma(expansion)
            ? throw Problems.StrayUnquote(BackquoteMark.Comma, expander.Dialect).At(template)
            : expansion;

    /// <summary>
    /// The first of the constructors that a template's expansion calls whose name is suspect, or null. A dry run with
    /// stand-ins shows which it calls.
    /// </summary>
    protected string? FindConstructor(Datum template, Func<string, bool> isSuspect)
    {
        Expander own = ExpanderFor(template);
        HashSet<Datum> suspects = new(ReferenceEqualityComparer.Instance);
        Constructors standIns = own.Constructors.Map(StandIn) with { Quote = StandIn(own.Constructors.Quote) };
        if (suspects.Count == 0)
            return null;
        Datum expansion = (own with { Constructors = standIns }).Expand(template, style);
        return (expansion.DescendantsAndSelf().FirstOrDefault(suspects.Contains) as LispSymbol)?.Name;

        Datum StandIn(Datum constructor)
        {
            if (constructor is not LispSymbol symbol || !isSuspect(symbol.Name))
                return constructor;
            LispSymbol standIn = LispSymbol.Uninterned(symbol.Name);
            suspects.Add(standIn);
            return standIn;
        }
    }

    private Datum? Replace(Datum datum)
    {
        if (datum is Comma comma && RefusesFreeCommas)
            throw Problems.StrayUnquote(comma.Mark, expander.Dialect).At(comma);
        if (!IsTemplate(datum))
            return null;
        if (HazardOf(datum) is not { } hazard)
            return Expand(datum);
        Left[datum] = hazard;
        return null;
    }
}
