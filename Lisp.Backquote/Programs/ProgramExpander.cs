namespace Lisp.Backquote;

/// <summary>
/// Knows which backquote forms of a program can be replaced by their expansions without changing its meaning.
/// </summary>
internal sealed class ProgramExpander
{
    private readonly Expander _expander;
    private readonly ExpansionStyle _style;
    private readonly SchemeWalker? _scheme;
    private readonly OperandOrder? _order;

    /// <summary>
    /// Studies a program's top-level forms, which are in the <paramref name="language"/> of its <c>#lang</c> line if it
    /// has one. Only for a <paramref name="source"/> text is a mere suspicion enough to leave a template, since only
    /// there can it be reported.
    /// </summary>
    public ProgramExpander(
        Expander expander,
        ExpansionStyle style,
        IEnumerable<Datum> forms,
        string? language,
        ReaderOptions? source = null
    )
    {
        (_expander, _style) = (expander, style);
        if (expander.Dialect.Quasiquote.CountsLevels)
            _scheme = new SchemeWalker(expander, [.. forms], language, suspectsUnknownForms: source is not null);
        if (_scheme is not null && source is not null)
            _order = new OperandOrder(_scheme, expander.Dialect.Quasiquote.ReordersOperands || source.IsDialectGuessed);
    }

    /// <summary>
    /// Unquotes outside any quasiquote: errors where that is certain, and warnings where a macro might give them a
    /// meaning.
    /// </summary>
    public IReadOnlyList<Diagnostic> Strays => _scheme?.Strays ?? [];

    /// <summary>
    /// Whether a datum is a backquote that the program evaluates. In Common Lisp even a quoted one is as good as its
    /// expansion.
    /// </summary>
    public bool IsTemplate(Datum datum) => _scheme?.Sites.ContainsKey(datum) ?? datum is Backquoted;

    /// <summary>Why a template must stay as it is, or null.</summary>
    /// <exception cref="LispException">The template is malformed.</exception>
    public string? WhyLeft(Datum template)
    {
        if (_scheme?.Sites[template] is not { } site)
            return null;
        if ((site.Obstacle ?? site.Doubt) is { } obstacle)
            return obstacle;
        if (_scheme.Imports.OtherLists is { } module)
            return $"the module {module} may bring other constructors";
        if (
            ((string[])["quasiquote", "unquote", "unquote-splicing", "#%app", "#%datum"]).FirstOrDefault(name =>
                _scheme.IsRebound(name, site)
            ) is
            { } keyword
        )
            return $"{keyword} is rebound here";

        if (_order?.MayChange(template, ExpanderFor(template), _style) == true)
            return "its operands may have effects, and its expansion might evaluate them in another order";

        // A dry run with stand-ins shows which constructors the expansion needs.
        Expander expander = ExpanderFor(template);
        HashSet<Datum> rebound = new(ReferenceEqualityComparer.Instance);
        Constructors standIns = expander.Constructors.Map(StandIn) with
        {
            Quote = StandIn(expander.Constructors.Quote),
        };
        if (rebound.Count == 0)
            return null;
        return
            (expander with { Constructors = standIns })
                .Expand(template, _style)
                .DescendantsAndSelf()
                .FirstOrDefault(rebound.Contains)
                is LispSymbol captured
            ? $"its expansion would use {captured.Name}, which {Why(captured.Name)}"
            : null;

        string Why(string name) => site.Language.Lacks(name) ? "may not serve in this language" : "may be rebound here";

        Datum StandIn(Datum constructor)
        {
            if (constructor is not LispSymbol symbol || !_scheme.IsRebound(symbol.Name, site))
                return constructor;
            LispSymbol standIn = LispSymbol.Uninterned(symbol.Name);
            rebound.Add(standIn);
            return standIn;
        }
    }

    public Datum ExpandAll(Datum form) => form.Rewrite(Replace);

    /// <summary>The expressions that a template of the Scheme family evaluates.</summary>
    public IReadOnlyList<Datum> OperandsOf(Datum template) => _scheme?.Operands.GetValueOrDefault(template) ?? [];

    /// <summary>Expands a template, or a copy of it, as is right for the place where the template stands.</summary>
    /// <param name="template">The program's own template.</param>
    /// <param name="copy">What to expand in its place.</param>
    /// <param name="constructors">Common Lisp's constructors, as they must be written there.</param>
    public Datum Expand(Datum template, Datum copy, Constructors? constructors = null)
    {
        if (_scheme is not null)
            return ExpanderFor(template).Expand(copy, _style);
        return (constructors is null ? _expander : _expander with { Constructors = constructors }).Expand(copy, _style);
    }

    /// <summary>A template's expansion, with the templates inside its operands expanded too.</summary>
    public Datum Expand(Datum template)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Expand, template);
        bool hasTemplates = _scheme is not null && TreeSize.Of(template, _expander.MaxSize, _expander.MaxDepth).Fits;
        Datum expansion = Expand(
            template,
            hasTemplates ? template.Rewrite(part => part == template ? null : Replace(part)) : template
        );
        return RefuseStrayComma(expansion, template);
    }

    /// <summary>Labels can carry a comma to where the reader would not have allowed one.</summary>
    public Datum RefuseStrayComma(Datum expansion, Datum template) =>
        _scheme is null && Operands.HasComma(expansion) ? throw Problems.StrayUnquote(",").At(template) : expansion;

    private Datum? Replace(Datum datum) =>
        datum is Comma comma ? throw Problems.StrayUnquote(comma.Mark.Text()).At(comma)
        : IsTemplate(datum) && WhyLeft(datum) is null ? Expand(datum)
        : null;

    /// <summary>
    /// An expansion can do without <c>list*</c>, and without folding <c>,'x</c>, where those names mean something else.
    /// </summary>
    private Expander ExpanderFor(Datum template)
    {
        (SchemeWalker scheme, Site site) = (_scheme!, _scheme!.Sites[template]);
        bool hasListStar =
            _expander.Constructors.ListStar is not LispSymbol listStar
            || !(
                scheme.IsRebound(listStar.Name, site)
                || scheme.Imports.HasOnlyTheBase
                || _order?.IsAtStake(template) == true
            );

        // Without (gauche base), a keyword is a variable like any other.
        Dialect dialect = _expander.Dialect;
        if (scheme.Imports.HasOnlyTheBase && dialect.Readtable.Tokens.Colons == ColonSyntax.KeywordPrefix)
            dialect = dialect with { Quasiquote = dialect.Quasiquote with { KeywordsSelfEvaluate = false } };
        return _expander with
        {
            Dialect = dialect,
            Constructors = hasListStar ? _expander.Constructors : _expander.Constructors with { ListStar = null },
            IsRebound = symbol => scheme.IsRebound(symbol.Name, site) || _expander.IsRebound?.Invoke(symbol) == true,
        };
    }
}
