namespace Lisp.Backquote;

/// <summary>
/// In the Scheme family a quasiquote may be data, and any name that its expansion uses may be rebound.
/// </summary>
internal sealed class SchemeTemplates : ProgramTemplates
{
    private readonly SchemeWalker _program;
    private readonly OperandOrder? _order;

    public SchemeTemplates(Expander expander, ExpansionStyle style, WholeProgram program)
        : base(expander, style)
    {
        _program = new SchemeWalker(expander, program);
        if (program.Source is { } source)
            _order = new(_program, expander.Dialect.Quasiquote.ReordersOperands || source.Options.IsDialectGuessed);
    }

    public override IReadOnlyList<Diagnostic> Strays => _program.Strays;

    // Racket refuses a label in code.
    public override bool AllowsLabels => false;

    public override bool IsTemplate(Datum datum) => _program.Sites.ContainsKey(datum);

    public override IReadOnlyList<Datum> OperandsOf(Datum template) => _program.Operands[template];

    public override Hazard? HazardOf(Datum template)
    {
        Site site = _program.Sites[template];
        if ((site.Obstacle ?? site.Doubt) is { } around)
            return around;
        if (_program.Imports.OtherLists is { } module)
            return new(HazardKind.OtherLists, module);
        MarkNames names = Expander.Dialect.Quasiquote.Names;
        string[] marks = [names.Backquote.Name, names.Comma.Name, names.CommaAt.Name, "#%app", "#%datum"];
        if (Array.Find(marks, name => _program.IsRebound(name, site)) is { } mark)
            return new(HazardKind.ReboundMark, mark);
        if (_order?.MayChange(template, ExpanderFor(template), Style) == true)
            return new(HazardKind.OperandOrder);
        if (FindConstructor(template, used => _program.IsRebound(used, site)) is not { } name)
            return null;
        return new(site.Language.Lacks(name) ? HazardKind.MissingConstructor : HazardKind.ReboundConstructor, name);
    }

    /// <summary>
    /// An expansion can do without <c>list*</c>, and without folding <c>,'x</c>, where those names mean something else.
    /// </summary>
    public override Expander ExpanderFor(Datum template)
    {
        Site site = _program.Sites[template];
        Dialect dialect = Expander.Dialect;
        // Without (gauche base), a keyword is a variable like any other.
        if (_program.Imports.HasOnlyTheBase && dialect.Readtable.Tokens.Colons == ColonSyntax.KeywordPrefix)
            dialect = dialect with { Quasiquote = dialect.Quasiquote with { KeywordsSelfEvaluate = false } };
        return Expander with
        {
            Dialect = dialect,
            Constructors = AvoidsListStar(template, site)
                ? Expander.Constructors with
                {
                    ListStar = null,
                }
                : Expander.Constructors,
            IsRebound = name => _program.IsRebound(name.Name, site) || Expander.IsRebound?.Invoke(name) == true,
        };
    }

    private bool AvoidsListStar(Datum template, Site site)
    {
        if (Expander.Constructors.ListStar is not LispSymbol listStar)
            return false;

        bool mayBeMissing = _program.IsRebound(listStar.Name, site) || _program.Imports.HasOnlyTheBase;
        return mayBeMissing || _order?.IsAtStake(template) == true;
    }
}
