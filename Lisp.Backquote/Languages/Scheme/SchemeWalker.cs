namespace Lisp.Backquote;

/// <summary>
/// Finds the quasiquotes that a Scheme program evaluates, and what it binds around each. It expands no macros,
/// so where it is unsure it assumes that a name is rebound. In <c>(lambda (list) `(a ,list) '`b)</c> it finds one
/// template, at a <see cref="Site"/> where <c>list</c> is a variable.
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
        Linkage? linkage = program.Source is null ? null : Links.Of(program.Forms, program.Source);
        Scope file = _definitions.AddTo(Scope.Beside(new Neighbours(linkage, program.OtherFiles)), program.Forms);
        foreach (Datum form in program.Forms)
        {
            var site = new Site(file);
            Body([form], language is null ? site : site.InLanguage(language));
        }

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
            WalkWithoutOperator(first, operands, site);
        else if (_expander.IsBackquote(form))
            WalkTemplate(form, site);
        else if (site.Scope.Binds(head.Name))
            Body(operands, site.InUseOf(head.Name));
        else if (!ReportIfMisplacedMark(form, head, site) && operands.Length > 0)
            WalkOperands(head.Name, operands, site);
    }

    private void WalkWithoutOperator(Datum first, Datum[] operands, Site site)
    {
        // A template is never a procedure, so in this place it is the pattern of some macro's clause.
        if (_expander.IsBackquote(first))
            Body(operands, site.Bind(first).Uncertain());
        else if (first is Cons(LispSymbol("lambda"), _))
            Body([first, .. operands], site);
        else
            Body([first, .. operands], site.Uncertain());
    }

    private void WalkTemplate(Datum template, Site site)
    {
        Sites[template] = site;
        Operands[template] = FormParser.OperandsOf(_expander.TemplateOf(template)!, _expander);
        foreach (Datum operand in Operands[template])
            Body([operand], site);
    }

    /// <summary>
    /// Says whether a form is an unquote outside any template, or a quasiquote without its one operand.
    /// </summary>
    private bool ReportIfMisplacedMark(Datum form, LispSymbol head, Site site)
    {
        if (_expander.Dialect.Quasiquote.MarkOf(head) is not { } mark)
            return false;

        if (mark == BackquoteMark.Backquote)
        {
            if (!site.IsCertain || site.Obstacle is not null)
                return false;
            Strays.Add(Problems.OperandCount(head.Name, couldSplice: false) with { Subject = form });
        }
        else if (site.Obstacle is null)
        {
            Diagnostic stray = site.IsCertain
                ? Problems.StrayUnquote(mark, _expander.Dialect)
                : Problems.PossiblyStray(mark, _expander.Dialect);
            Strays.Add(stray with { Subject = form });
        }

        return true;
    }

    /// <summary>Walks a form whose operator the program does not bind.</summary>
    private void WalkOperands(string written, Datum[] operands, Site site)
    {
        if (SchemeForms.KindOf(written, operands[0]) == FormKind.Unknown)
            site = site.InUseOf(written);

        // Typed Racket has let: beside let, and so on.
        string name = written.TrimEnd(':');
        site = site.InUseOfFree(name);
        operands = SchemeForms.WithoutLeadingOptions(name, operands);
        Datum first = operands[0];
        Datum[] rest = operands[1..];
        switch (SchemeForms.KindOf(name, first))
        {
            case FormKind.HigherOrder:
                int procedure = name == "call-with-values" ? 1 : 0;
                Body([.. operands.Where((operand, i) => operand is not LispSymbol || i != procedure)], site);
                break;
            case FormKind.Local:
                Body([.. first.AsList() ?? [], .. rest], site);
                break;
            case FormKind.Module:
                WalkModule(operands, site);
                break;
            case FormKind.Standard:
                WalkStandard(SchemeForms.SlotsOf(name)!, operands, site);
                break;
            case FormKind.Record:
                break;
            case FormKind.OwnTemplates:
                Body(operands, site.InMacro(name));
                break;
            case FormKind.Import:
                Imports.Add(name, operands);
                break;
            case FormKind.Redefinition:
                foreach (Datum operand in operands.SkipLast(1))
                    _changedGlobally.UnionWith(SchemeForms.NamesIn(operand, hasOperators: false));
                Body(rest, site);
                break;
            case FormKind.Definition:
                WalkDefinition(name, first, rest, site);
                break;
            case FormKind.PatternDefinition:
                Body(rest, site);
                break;
            case FormKind.Unknown:
                WalkUnknown(name, operands, site.Uncertain());
                break;
            default:
                Body(operands, site);
                break;
        }
    }

    private void WalkModule(Datum[] operands, Site site)
    {
        if (!_patternsHaveOperators && SchemeForms.ChezModuleBody(operands) is { } definitions)
        {
            Body(definitions, site);
        }
        else if (operands is [_, var language and not LispBoolean, .. var body])
        {
            string name = language is LispSymbol known ? known.Name : LispPrinter.Abridge(language, _expander.Dialect);
            Site inside = site with { Doubt = null };
            Body(body, inside.InLanguage(name));
        }
        else
        {
            Body(operands, site);
        }
    }

    private void WalkDefinition(string name, Datum header, Datum[] rest, Site site)
    {
        if (header is not LispSymbol)
        {
            // (define (f x [y 1]) body ...)
            Body([.. DefaultsIn(header), .. rest], site.Bind(header));
        }
        else if (name == "defmacro" && rest is [var parameters, .. var body])
        {
            Body(body, site.Bind(parameters));
        }
        else if (name is "define" or "define-syntax")
        {
            Body(rest, site);
        }
        else
        {
            // Another kind of definition may have its parameters after its name.
            Datum bound = rest is [Cons list, _, ..] ? list : header;
            Body(rest, site.Bind(bound).Uncertain());
        }
    }

    private void WalkUnknown(string name, Datum[] operands, Site site)
    {
        Datum first = operands[0];
        if (SchemeForms.MayMatch(name))
            site = site.Bind(first) with { Doubt = site.Doubt ?? new(HazardKind.PossibleMatcher, name) };
        else if (SchemeForms.MayBind(name) && operands is [Cons or LispSymbol, _, ..])
            site = site.Bind(first);
        Body(operands, site);
    }

    /// <summary>Walks a form by the table of operators.</summary>
    private void WalkStandard(Slot[] slots, Datum[] operands, Site site)
    {
        List<FormPart> parts = FormSplitter.Split(Piece.Of(Datum.List(operands)).Elements(), slots, _marks);
        foreach (FormPart macro in parts.Where(part => part.Role == Role.Macro))
            site = site with
            {
                Scope = site.Scope.With(SchemeForms.NamesIn(macro.Form, hasOperators: false), Binding.Macro),
            };

        // The binding (quasiquote 1) looks like a template.
        foreach (FormPart binding in parts.Where(part => part.Role == Role.Unknown && _expander.IsBackquote(part.Form)))
            site = site.Bind(((Cons)binding.Form).Car);

        var siteAfter = new Dictionary<FormPart, Site>();
        foreach (FormPart binder in parts.Where(part => part.Role.BindsVariables()))
        {
            bool hasOperators = _patternsHaveOperators && binder.Role == Role.Pattern;
            siteAfter[binder] = SiteAt(binder).Bind(binder.Form, hasOperators);
        }

        foreach (FormPart list in parts.Where(part => part.Role == Role.Parameters))
            Body([.. DefaultsIn(list.Form)], siteAfter[list]);
        foreach (FormPart variable in parts.Where(part => part.Role == Role.Assigned))
            NoteAssignment(variable.Form, site);

        // A definition counts for all the expressions beside it.
        IEnumerable<FormPart> expressions = parts.Where(part => part.Role.IsEvaluated());
        foreach (var body in expressions.GroupBy(part => (part.Binder, part.Piece.Holder)))
        {
            Datum[] forms = [.. body.Select(part => part.Form)];
            if (body.Key.Binder?.Role == Role.Patterns)
                WalkClause(forms, SiteAt(body.First()));
            else
                Body(forms, SiteAt(body.First()));
        }

        Site SiteAt(FormPart part) => part.Binder is { } binder ? siteAfter[binder] : site;
    }

    /// <summary>Walks the rest of a clause, where a directive such as <c>#:with</c> may bring another pattern.</summary>
    private void WalkClause(Datum[] forms, Site site)
    {
        List<Datum> expressions = [];
        for (int i = 0; i < forms.Length; i++)
        {
            if (i > 0 && forms[i - 1] is LispSymbol { IsKeyword: true, Name: "with" or "attr" or "do" })
                site = site.Bind(forms[i]);
            else
                expressions.Add(forms[i]);
        }

        Body([.. expressions], site);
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

    /// <summary>Walks some forms later, with what any of them defines in scope.</summary>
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
