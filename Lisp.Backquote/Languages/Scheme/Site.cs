namespace Lisp.Backquote;

/// <summary>What is known about a place in a program.</summary>
/// <param name="Scope">The names bound there.</param>
/// <param name="IsCertain">Whether every enclosing form is known, so that this is surely an expression.</param>
/// <param name="Obstacle">Why no template can be expanded there, if so.</param>
internal sealed record Site(Scope Scope, bool IsCertain = true, Hazard? Obstacle = null)
{
    /// <summary>
    /// The free names that this top-level form uses as variables. If <c>list</c> is among them, some form that is
    /// not known by name has probably bound it.
    /// </summary>
    public HashSet<string> Variables { get; init; } = [];

    public ModuleLanguage Language { get; init; } = ModuleLanguage.Complete;

    /// <summary>Why no template can be expanded there, although it is surely code.</summary>
    public Hazard? Doubt { get; init; }

    /// <summary>The same place, inside a form that is not known.</summary>
    public Site Uncertain() => this with { IsCertain = false };

    public Site InLanguage(string name)
    {
        var language = ModuleLanguage.Named(name);
        if (language.Missing is null)
            return this with { Doubt = new(HazardKind.UnknownLanguage, name) };
        return this with { Language = language };
    }

    public Site InMacro(string name) => this with { Obstacle = Obstacle ?? new(HazardKind.Macro, name) };

    /// <summary>The place of the operands of a form that starts with a name.</summary>
    public Site InUseOf(string name) =>
        Scope[name] switch
        {
            Binding.Macro => InMacro(name),
            Binding.SuspectedMacro or Binding.VariableOrMacro => this with
            {
                Doubt = Doubt ?? new(HazardKind.PossibleMacro, name),
            },
            _ => this,
        };

    /// <summary>The same for a name that the program does not bind.</summary>
    public Site InUseOfFree(string name) =>
        Doubt is null && Scope.MayBeImported(name) ? this with { Doubt = new(HazardKind.UnknownOperator, name) } : this;

    /// <summary>The place inside a form that binds the names of some parameters or a pattern.</summary>
    public Site Bind(Datum pattern, bool hasOperators = false) =>
        this with
        {
            Scope = Scope.With(SchemeForms.NamesIn(pattern, hasOperators)),
        };
}
