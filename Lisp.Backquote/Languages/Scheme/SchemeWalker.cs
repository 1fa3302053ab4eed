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
    private readonly bool _patternsHaveOperators;

    public SchemeWalker(Expander expander, IReadOnlyList<Datum> forms, string? language, bool suspectsUnknownForms)
    {
        (_expander, _patternsHaveOperators) = (expander, expander.Dialect.Quasiquote.PatternsHaveOperators);
        _definitions = new Definitions(_patternsHaveOperators, suspectsUnknownForms);
        Scope file = _definitions.AddTo(Scope.Empty, forms);
        foreach (Datum form in forms)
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
            case FormKind.PatternAndValue:
                Body([.. rest.Take(1)], site);
                Body([.. rest.Skip(1)], Bind(site, first));
                break;
            case FormKind.ValueAndPattern:
                Body([first], site);
                break;
            case FormKind.Data or FormKind.Record:
                break;
            case FormKind.Import:
                Imports.Add(name, operands);
                break;
            case FormKind.Assignment when first is LispSymbol variable:
                (site.Scope.Binds(variable.Name) ? _assigned : _changedGlobally).Add(variable.Name);
                Body(rest, site);
                break;
            case FormKind.Redefinition:
                _changedGlobally.UnionWith(
                    operands.SkipLast(1).SelectMany(operand => SchemeForms.NamesIn(operand, hasOperators: false))
                );
                Body(rest, site);
                break;
            case FormKind.Traced when rest.Length > 0:
                Special(name["trace-".Length..], rest, site);
                break;
            case FormKind.RecordCase:
                Body([first], site);
                foreach (Datum[] clause in rest.Select(clause => clause.AsList() ?? []))
                    Body(
                        clause is [LispSymbol("else"), ..] ? clause[1..] : [.. clause.Skip(2)],
                        clause is [not LispSymbol("else"), var fields, ..] ? Bind(site, fields) : site
                    );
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
            case FormKind.Lambda or FormKind.Definition:
                Site inner = Bind(site, first);
                Body(
                    [
                        .. (first.AsList() ?? []).SelectMany(parameter =>
                            parameter is Cons(LispSymbol, var initial) && !_expander.IsBackquote(parameter)
                                ? initial.AsList() ?? []
                                : []
                        ),
                        .. rest,
                    ],
                    inner
                );
                break;
            case FormKind.PatternDefinition:
                Body(rest, site);
                break;
            case FormKind.Let:
                Let(name, operands, site);
                break;
            case FormKind.Cond:
                Clauses(operands, site, null);
                break;
            case FormKind.Guard when first.AsList() is [var condition, .. var clauses]:
                Clauses(clauses, Bind(site, condition), null);
                Body(rest, site);
                break;
            case FormKind.Case:
                Body([first], site);
                Clauses(rest, site, _ => site);
                break;
            case FormKind.CaseLambda:
                Clauses(operands, site, parameters => Bind(site, parameters));
                break;
            case FormKind.Match:
                Body(name == "define/match" ? [] : [first], site);
                Clauses(rest, site, pattern =>
                    Bind(
                        name == "define/match" ? Bind(site, first) : site,
                        pattern,
                        _patternsHaveOperators && name is "match" or "match/values"
                    )
                );
                break;
            case FormKind.MatchLambda:
                Clauses(operands, site, pattern =>
                    Bind(site, pattern, _patternsHaveOperators && !name.EndsWith("**", StringComparison.Ordinal))
                );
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

    private void Let(string name, Datum[] operands, Site site)
    {
        // A named let has its name first, and for/fold has two lists of bindings.
        int start = operands[0] is LispSymbol { IsNil: false } ? 1 : 0,
            end = Math.Min(start + (name.Split('/')[^1] is "fold" or "foldr" or "lists" ? 2 : 1), operands.Length);
        Datum[] bindings = [.. operands[start..end].SelectMany(list => list.AsList() ?? [])];
        bool hasOperators =
            _patternsHaveOperators
            && name.StartsWith("match", StringComparison.Ordinal)
            && !name.EndsWith("values", StringComparison.Ordinal);
        IEnumerable<string> names = bindings
            .Concat(operands[..start])
            .SelectMany(binding => SchemeForms.NamesIn(binding is Cons pair ? pair.Car : binding, hasOperators));
        Site inner = site with
        {
            Scope = site.Scope.With(
                names,
                name.StartsWith("let", StringComparison.Ordinal) && SchemeForms.DefinesMacros(name)
                    ? Binding.Macro
                    : Binding.Variable
            ),
        };

        Clauses([.. bindings.Where(binding => !_expander.IsBackquote(binding))], site, _ =>
            name is "let" or "let-values" ? site : inner
        );
        Clauses(name == "do" ? [.. operands[end..].Take(1)] : [], inner, null);
        Body([.. operands[end..].Skip(name == "do" ? 1 : 0)], inner);
    }

    /// <summary>
    /// Walks clauses. If <paramref name="enter"/> is given, each starts with something that is no expression, and that
    /// may bind names.
    /// </summary>
    private void Clauses(Datum[] clauses, Site site, Func<Datum, Site>? enter)
    {
        foreach (Datum clause in clauses)
        {
            if (clause.AsList() is [var first, .. var body] all)
                Body(enter is null ? all : body, enter?.Invoke(first) ?? site);
        }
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
