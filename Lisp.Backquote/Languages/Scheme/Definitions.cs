namespace Lisp.Backquote;

/// <summary>
/// Finds what the forms of a body define, which holds for all of the body. Any library can add a defining form, so it
/// is the forms that define nothing which have to be known: any other is searched.
/// </summary>
/// <param name="patternsHaveOperators">See <see cref="QuasiquoteRules.PatternsHaveOperators"/>.</param>
/// <param name="suspectsUnknownForms">
/// Whether an unknown form counts when it only has the shape of a definition.
/// </param>
internal sealed class Definitions(bool patternsHaveOperators, bool suspectsUnknownForms)
{
    // What a form defines is in the scope of all that is inside it, so none is searched twice.
    private readonly HashSet<Datum> _searched = new(ReferenceEqualityComparer.Instance);

    /// <summary>The macros that other files may use: those that a file's top-level forms define, or may define.</summary>
    public static IEnumerable<Definition> MacrosIn(IEnumerable<Datum> forms, Dialect dialect)
    {
        var definitions = new Definitions(dialect.Quasiquote.PatternsHaveOperators, suspectsUnknownForms: true);
        foreach ((string name, Binding binding) in definitions.AddTo(Scope.Beside(null), forms).OwnBindings)
        {
            if (binding == Binding.Macro)
                yield return new Definition(DefinitionKind.Macro, name);
            else if (binding == Binding.VariableOrMacro)
                yield return new Definition(DefinitionKind.PossibleMacro, name);
        }
    }

    public Scope AddTo(Scope scope, IEnumerable<Datum> body)
    {
        var forms = new Queue<Datum>(body);
        var unknown = new List<(string Name, Datum[] Operands)>();
        while (forms.TryDequeue(out Datum? form))
        {
            if (form is not Cons || !_searched.Add(form) || form.AsList() is not [var head, ..] parts)
                continue;
            (Datum[] operands, string? name) = (parts[1..], (head as LispSymbol)?.Name);
            FormKind kind = name is null
                ? FormKind.Unknown
                : SchemeForms.KindOf(name, operands.FirstOrDefault(LispSymbol.Nil));
            if (name is not null && operands.Length > 0)
                scope = AddDefinition(scope, name, kind, operands);
            if (name is not null && operands.Length > 0 && !SchemeForms.IsKnown(name, kind))
                unknown.Add((name, operands));
            foreach (Datum inner in name is null ? parts : Spliced(name, kind, operands, scope))
                forms.Enqueue(inner);
        }

        // Only now is it known which of them are calls of the program's own procedures.
        foreach ((string name, Datum[] operands) in suspectsUnknownForms ? unknown : [])
        {
            if (scope[name] == Binding.Variable)
                continue;
            scope = scope
                .With(NamesThatCouldBeDefined(operands, scope), Binding.SuspectedVariable)
                .With(operands.Length > 1 ? NamesInHeader(operands[0]) : [], Binding.SuspectedVariable)
                .With(MacroThatCouldBeDefined(operands), Binding.SuspectedMacro);
        }

        return scope;
    }

    /// <summary>The operands whose definitions may count outside the form.</summary>
    private static IEnumerable<Datum> Spliced(string name, FormKind kind, Datum[] operands, Scope scope) =>
        kind switch
        {
            FormKind.Sequence or FormKind.Module => operands,
            FormKind.Standard when SchemeForms.BindsMacros(name) => operands.Skip(1),
            FormKind.Standard when name == "cond-expand" => operands.SelectMany(clause => clause.AsList() ?? []),
            FormKind.Unknown when name != "quasiquote" && scope[name] != Binding.Variable => operands.Select(Unquoted),
            _ => [],
        };

    // As in (eval '(define ...)).
    private static Datum Unquoted(Datum form) => form is Cons(LispSymbol("quote"), Cons(var quoted, _)) ? quoted : form;

    /// <summary>
    /// The names that stand where definitions have theirs: as an operand, or in a list such as <c>(name x y)</c> that
    /// follows a new name.
    /// </summary>
    private static IEnumerable<string> NamesThatCouldBeDefined(Datum[] operands, Scope scope) =>
        operands[0] is LispSymbol { IsKeyword: false } first && scope[first.Name] != Binding.Variable
            ? operands.SelectMany(NamesInHeader)
            : operands.OfType<LispSymbol>().SelectMany(NameOf);

    /// <summary>A macro that takes its operands apart is defined by more than a variable after its name.</summary>
    private static IEnumerable<string> MacroThatCouldBeDefined(Datum[] operands) =>
        operands is [var header, not LispSymbol { IsKeyword: false }, ..] ? NamesInHeader(header).Take(1) : [];

    /// <summary>A name by itself, or the names in a list that has no constant where a parameter would be.</summary>
    private static IEnumerable<string> NamesInHeader(Datum header)
    {
        Datum[] parts = header.AsList() ?? [];
        return
            SchemeForms.IsQuotation(header)
            || parts.Any(part => part is not (LispSymbol or Cons) || SchemeForms.IsQuotation(part))
            ? []
            : [.. NameOf(header), .. parts.OfType<LispSymbol>().SelectMany(NameOf)];
    }

    // name, (name parameters), or ((name parameters) parameters).
    private static string[] NameOf(Datum header)
    {
        for (int depth = 0; depth < 100 && header is Cons cell; depth++)
            header = cell.Car;
        return header is LispSymbol { IsKeyword: false } name ? [name.Name] : [];
    }

    private Scope AddDefinition(Scope scope, string name, FormKind kind, Datum[] operands)
    {
        Binding binding =
            SchemeForms.DefinesMacros(name) ? Binding.Macro
            : kind == FormKind.Definition && !SchemeForms.IsKnown(name, kind) && suspectsUnknownForms
                ? Binding.VariableOrMacro
            : Binding.Variable;
        bool isOwnMacro = scope[name] == Binding.Macro;
        return scope.With(
            (kind, operands[0]) switch
            {
                (FormKind.Fields, _) => operands.SelectMany(field => Names((field as Cons)?.Car ?? field)),
                (FormKind.Record, _) when !patternsHaveOperators => Names(Datum.List(operands)),
                (FormKind.PatternDefinition, var pattern) => SchemeForms.NamesIn(pattern, patternsHaveOperators),
                (_, var names) when kind == FormKind.Record || name is "define-values" or "define-syntaxes" => Names(
                    names
                ),
                (FormKind.Definition, var header) => NameOf(header),
                (_, var header)
                    when (isOwnMacro || SchemeForms.Quotes(name)) && name.StartsWith("def", StringComparison.Ordinal) =>
                    NameOf(header),
                (_, LispSymbol first) when isOwnMacro && !scope.Binds(first.Name) => [first.Name],
                _ => [],
            },
            binding
        );

        static IEnumerable<string> Names(Datum names) => SchemeForms.NamesIn(names, hasOperators: false);
    }
}
