namespace Lisp.Backquote;

/// <summary>Knows which backquote forms of a program can be replaced by their expansions without changing its meaning.</summary>
internal sealed class ProgramExpander
{
    private readonly Expander _expander;
    private readonly ExpansionStyle _style;
    private readonly SchemeWalker? _scheme;

    private ProgramExpander(Expander expander, ExpansionStyle style, SchemeWalker? scheme) => (_expander, _style, _scheme) = (expander, style, scheme);

    /// <summary>Unquotes outside any quasiquote: errors where that is certain, and warnings where a macro might give them a meaning.</summary>
    public IReadOnlyList<Diagnostic> Strays => _scheme?.Strays ?? [];

    public static ProgramExpander For(Expander expander, ExpansionStyle style, IReadOnlyList<Datum> forms) =>
        new(expander, style, expander.Dialect.Quasiquote.CountsLevels ? new SchemeWalker(expander, forms) : null);

    /// <summary>Whether a datum is a backquote that the program evaluates. In Common Lisp even a quoted one is as good as its expansion.</summary>
    public bool IsTemplate(Datum datum) => _scheme?.Sites.ContainsKey(datum) ?? datum is Backquoted;

    /// <summary>Why a template must stay as it is, or null.</summary>
    /// <exception cref="LispException">The template is malformed.</exception>
    public string? WhyLeft(Datum template)
    {
        if (_scheme?.Sites[template] is not { } site)
            return null;
        if (site.Obstacle is { } obstacle)
            return obstacle;
        if (((string[])["quasiquote", "unquote", "unquote-splicing", "#%app", "#%datum"]).FirstOrDefault(name => _scheme.IsRebound(name, site)) is { } keyword)
            return $"{keyword} is rebound here";

        // A dry run with stand-ins shows which constructors the expansion needs.
        Expander expander = ExpanderFor(template);
        HashSet<Datum> rebound = Graph.NewSet();
        Constructors standIns = expander.Constructors.Map(StandIn) with { Quote = StandIn(expander.Constructors.Quote) };
        if (rebound.Count == 0)
            return null;
        return Graph.Reachable((expander with { Constructors = standIns }).Expand(template, _style)).FirstOrDefault(rebound.Contains) is LispSymbol captured
            ? $"its expansion would use {captured.Name}, which may be rebound here"
            : null;

        Datum StandIn(Datum constructor)
        {
            if (constructor is not LispSymbol symbol || !_scheme.IsRebound(symbol.Name, site))
                return constructor;
            LispSymbol standIn = LispSymbol.Uninterned(symbol.Name);
            rebound.Add(standIn);
            return standIn;
        }
    }

    public Datum ExpandAll(Datum form) => Substitution.In(form, Replace);

    /// <summary>A template's expansion, with the templates inside its operands expanded too.</summary>
    public Datum Expand(Datum template)
    {
        if (_scheme is null)
        {
            // Labels can carry a comma to where the reader would not have allowed one.
            Datum expansion = _expander.Expand(template, _style);
            return Operands.HasComma(expansion) ? throw Mistakes.StrayUnquote(",").At(template) : expansion;
        }

        Expander expander = ExpanderFor(template);
        bool isTree = TreeSize.Of(template, expander.MaxSize, expander.MaxDepth).Fits;
        return expander.Expand(isTree ? Substitution.InChildren(template, Replace) : template, _style);
    }

    private Datum? Replace(Datum datum) =>
        datum is Comma comma ? throw Mistakes.StrayUnquote(comma.Mark.Text()).At(comma) : IsTemplate(datum) && WhyLeft(datum) is null ? Expand(datum) : null;

    /// <summary>An expansion can do without <c>list*</c>, and without folding <c>,'x</c>, where those names mean something else.</summary>
    private Expander ExpanderFor(Datum template)
    {
        (SchemeWalker scheme, Site site) = (_scheme!, _scheme!.Sites[template]);
        bool hasListStar = _expander.Constructors.ListStar is not LispSymbol listStar || !(scheme.IsRebound(listStar.Name, site) || scheme.ImportsOnlyTheBase);
        return _expander with
        {
            Constructors = hasListStar ? _expander.Constructors : _expander.Constructors with { ListStar = null },
            IsRebound = symbol => scheme.IsRebound(symbol.Name, site) || _expander.IsRebound?.Invoke(symbol) == true,
        };
    }
}
