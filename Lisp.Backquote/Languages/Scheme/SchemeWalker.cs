using static Lisp.Backquote.Site;

namespace Lisp.Backquote;

/// <summary>
/// Finds the quasiquotes that a Scheme program evaluates, and what it binds around each. It expands no macros,
/// so where it is unsure it assumes that a name is rebound.
/// </summary>
internal sealed class SchemeWalker
{
    private readonly Queue<(Datum Form, Site Site)> _pending = new();
    private readonly HashSet<Datum> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _changedGlobally = [];
    private readonly HashSet<string> _assigned = [];
    private readonly Definitions _definitions;
    private readonly Expander _expander;
    private readonly Marks _marks;
    private readonly bool _patternsHaveOperators;

    public SchemeWalker(Expander expander, WholeProgram program)
    {
        _expander = expander;
        _marks = new Marks(expander);
        _patternsHaveOperators = expander.Dialect.Quasiquote.PatternsHaveOperators;
        _definitions = new Definitions(_patternsHaveOperators, suspectsUnknownForms: program.Source is not null);
        string? language = program.Source is null ? null : ModuleLanguage.DeclaredIn(program.Source);
        Scope file = _definitions.AddTo(Scope.Beside(program.OtherFiles), program.Forms);
        foreach (Datum form in program.Forms)
            Body([form], language is null ? new Site(file) : InLanguage(new Site(file), language));
        while (_pending.TryDequeue(out (Datum Form, Site Site) next))
            Walk(next.Form, next.Site);
    }

    public Dictionary<Datum, Site> Sites { get; } = new(ReferenceEqualityComparer.Instance);

    public List<Diagnostic> Strays { get; } = [];

    /// <summary>The expressions that each template evaluates.</summary>
    public Dictionary<Datum, List<Datum>> Operands { get; } = new(ReferenceEqualityComparer.Instance);

    public Imports Imports { get; } = new();

    public bool IsRebound(string name, Site site) =>
        site.Scope[name] != Binding.None
        || site.Variables.Contains(name)
        || _changedGlobally.Contains(name)
        || Imports.MayChange(name)
        || site.Language.Lacks(name);

    /// <summary>Whether any variable of this name is assigned, anywhere.</summary>
    public bool IsAssigned(string name) => _assigned.Contains(name) || _changedGlobally.Contains(name);

    private void Walk(Datum form, Site site)
    {
        if (form.AsList() is not [var first, .. var operands])
            return;
        if (first is not LispSymbol head)
        {
            // A template is never a procedure, so in this place it is the pattern of some macro's clause.
            bool isPattern = _expander.IsBackquote(first);
            Body(
                isPattern ? operands : [first, .. operands],
                (isPattern ? Bind(site, first) : site) with
                {
                    IsCertain = site.IsCertain && first is Cons(LispSymbol("lambda"), _),
                }
            );
        }
        else if (_expander.IsBackquote(form))
        {
            Sites[form] = site;
            Operands[form] = FormParser.OperandsOf(operands[0], _expander);
            foreach (Datum operand in Operands[form])
                Body([operand], site);
        }
        else if (site.Scope.Binds(head.Name))
        {
            Body(operands, site.InUseOf(head.Name));
        }
        else if (_expander.Dialect.Quasiquote.MarkOf(head) is { } kind and not BackquoteMark.Backquote)
        {
            string mark = kind.Text();
            if (site.Obstacle is null)
                Strays.Add(
                    (site.IsCertain ? Problems.StrayUnquote(mark) : Problems.PossiblyStray(mark)) with
                    {
                        Subject = form,
                    }
                );
        }
        else if (_expander.Dialect.Quasiquote.MarkOf(head) is not null && site is { IsCertain: true, Obstacle: null })
        {
            Strays.Add(Problems.OperandCount(head.Name, couldSplice: false) with { Subject = form });
        }
        else if (operands.Length > 0)
        {
            bool isKnown = SchemeForms.KindOf(head.Name, operands[0]) != FormKind.Unknown;
            Special(head.Name.TrimEnd(':'), operands, isKnown ? site : site.InUseOf(head.Name));
        }
    }

    private void Special(string name, Datum[] operands, Site site)
    {
        operands = SchemeForms.WithoutLeadingOptions(name, operands);
        (Datum first, Datum[] rest) = (operands[0], operands[1..]);
        switch (SchemeForms.KindOf(name, first))
        {
            case FormKind.HigherOrder:
                Body(
                    [
                        .. operands.Where(
                            (operand, i) => operand is not LispSymbol || i != (name == "call-with-values" ? 1 : 0)
                        ),
                    ],
                    site
                );
                break;
            case FormKind.Local:
                Body([.. first.AsList() ?? [], .. rest], site);
                break;
            case FormKind.Module
                when !_patternsHaveOperators && SchemeForms.ChezModuleBody(operands) is { } definitions:
                Body(definitions, site);
                break;
            case FormKind.Module when rest is [var language and not LispBoolean, .. var body]:
                Body(
                    body,
                    InLanguage(
                        site with
                        {
                            Doubt = null,
                        },
                        language is LispSymbol known ? known.Name : LispPrinter.Abridge(language, _expander.Dialect)
                    )
                );
                break;
            case FormKind.Standard:
                WalkStandard(SchemeForms.SlotsOf(name)!, operands, site);
                break;
            case FormKind.Record:
                break;
            case FormKind.Import:
                Imports.Add(name, operands);
                break;
            case FormKind.Redefinition:
                _changedGlobally.UnionWith(
                    operands.SkipLast(1).SelectMany(operand => SchemeForms.NamesIn(operand, hasOperators: false))
                );
                Body(rest, site);
                break;
            case FormKind.Definition when name == "defmacro" && first is LispSymbol && rest.Length > 0:
                Body(rest[1..], Bind(site, rest[0]));
                break;
            case FormKind.Definition when first is LispSymbol:
                Body(
                    rest,
                    name is "define" or "define-syntax"
                        ? site
                        : Bind(site, rest is [Cons parameters, _, ..] ? parameters : first) with
                        {
                            IsCertain = false,
                        }
                );
                break;
            case FormKind.Definition:
                Body([.. DefaultsIn(first), .. rest], Bind(site, first));
                break;
            case FormKind.PatternDefinition:
                Body(rest, site);
                break;
            case FormKind.Unknown when SchemeForms.MayMatch(name):
                Body(
                    operands,
                    Bind(site, first) with
                    {
                        IsCertain = false,
                        Doubt = site.Doubt ?? new(HazardKind.PossibleMatcher, name),
                    }
                );
                break;
            case FormKind.Unknown:
                Body(
                    operands,
                    (
                        SchemeForms.MayBind(name) && rest.Length > 0 && first is Cons or LispSymbol
                            ? Bind(site, first)
                            : site
                    ) with
                    {
                        IsCertain = false,
                    }
                );
                break;
            default:
                Body(operands, site);
                break;
        }
    }

    /// <summary>Walks a form by the table of operators.</summary>
    private void WalkStandard(Slot[] slots, Datum[] operands, Site site)
    {
        List<FormPart> parts = FormSplitter.Split(Piece.Of(Datum.List(operands)).Elements(), slots, _marks);
        foreach (FormPart macro in parts.Where(part => part.Role == Role.Macro))
            site = site with { Scope = site.Scope.With(SchemeForms.NamesIn(macro.Form, false), Binding.Macro) };

        // The binding (quasiquote 1) looks like a template.
        foreach (FormPart binding in parts.Where(part => part.Role == Role.Unknown && _expander.IsBackquote(part.Form)))
            site = Bind(site, ((Cons)binding.Form).Car);

        var siteAfter = new Dictionary<FormPart, Site>();
        foreach (FormPart binder in parts.Where(part => part.Role.BindsVariables()))
            siteAfter[binder] = Bind(
                SiteAt(binder),
                binder.Form,
                _patternsHaveOperators && binder.Role == Role.Pattern
            );
        foreach (FormPart list in parts.Where(part => part.Role == Role.Parameters))
            Body([.. DefaultsIn(list.Form)], siteAfter[list]);
        foreach (FormPart variable in parts.Where(part => part.Role == Role.Assigned))
            NoteAssignment(variable.Form, site);

        // A definition counts for all the expressions beside it.
        IEnumerable<FormPart> expressions = parts.Where(part => part.Role.IsEvaluated());
        foreach (var body in expressions.GroupBy(part => (part.Binder, part.Piece.Holder)))
            Body([.. body.Select(part => part.Form)], SiteAt(body.First()));

        Site SiteAt(FormPart part) => part.Binder is { } binder ? siteAfter[binder] : site;
    }

    private void NoteAssignment(Datum target, Site site)
    {
        if (target is not LispSymbol variable)
            Body([target], site);
        else if (site.Scope.Binds(variable.Name))
            _assigned.Add(variable.Name);
        else
            _changedGlobally.Add(variable.Name);
    }

    /// <summary>The expressions in a list of parameters such as <c>(x [y 1])</c>.</summary>
    private IEnumerable<Datum> DefaultsIn(Datum parameters)
    {
        IEnumerable<Cons> lists = (parameters.AsList() ?? []).OfType<Cons>();
        IEnumerable<Cons> optional = lists.Where(list => list.Car is LispSymbol && !_expander.IsBackquote(list));
        return optional.SelectMany(list => list.Cdr.AsList() ?? []);
    }

    private void Body(Datum[] forms, Site site)
    {
        site = site with { Scope = _definitions.AddTo(site.Scope, forms) };
        foreach (Datum form in forms)
        {
            if (form is Cons && _seen.Add(form))
                _pending.Enqueue((form, site));
            else if (form is LispSymbol { IsKeyword: false } variable && !site.Scope.Binds(variable.Name))
                site.Variables.Add(variable.Name);
        }
    }
}
