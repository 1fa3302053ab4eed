namespace Lisp.Backquote;

/// <summary>
/// Finds what the forms of a body define, which holds for all of the body. Any library can add a defining form, so it
/// is the forms that define nothing which have to be known: any other is searched. <c>(define (f x) ...)</c> makes
/// <c>f</c> a variable, and <c>(defthing f 1)</c> makes it a suspected one.
/// </summary>
/// <param name="patternsHaveOperators">See <see cref="QuasiquoteRules.PatternsHaveOperators"/>.</param>
/// <param name="suspectsUnknownForms">
/// Whether an unknown form counts when it only has the shape of a definition.
/// </param>
internal sealed class Definitions(bool patternsHaveOperators, bool suspectsUnknownForms)
{
    // What a form defines is in the scope of all that is inside it, so none is searched twice.
    private readonly HashSet<Datum> _searched = new(ReferenceEqualityComparer.Instance);

    /// <summary>What other files may use: all that a file's top-level forms define, or may define.</summary>
    public static IEnumerable<Definition> AtTopLevel(IEnumerable<Datum> forms, Dialect dialect)
    {
        var definitions = new Definitions(dialect.Quasiquote.PatternsHaveOperators, suspectsUnknownForms: true);
        foreach ((string name, Binding binding) in definitions.AddTo(Scope.Beside(Neighbours.None), forms).OwnBindings)
        {
            if (binding == Binding.Macro)
                yield return new Definition(DefinitionKind.Macro, name);
            else if (binding == Binding.VariableOrMacro)
                yield return new Definition(DefinitionKind.PossibleMacro, name);
            else if (binding == Binding.Variable)
                yield return new Definition(DefinitionKind.Variable, name);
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
            if (head is not LispSymbol(var name))
            {
                Array.ForEach(parts, forms.Enqueue);
                continue;
            }

            Datum[] operands = parts[1..];
            if (operands.Length == 0)
                continue;

            FormKind kind = SchemeForms.KindOf(name, operands[0]);
            scope = AddDefinition(scope, name, kind, operands);
            if (suspectsUnknownForms && !SchemeForms.IsKnown(name, kind))
                unknown.Add((name, operands));
            foreach (Datum inner in Spliced(name, kind, operands, scope))
                forms.Enqueue(inner);
        }

        // Only now is it known which of them are calls of the program's own procedures.
        foreach ((string name, Datum[] operands) in unknown)
        {
            if (scope[name] != Binding.Variable)
                scope = AddSuspicions(scope, operands);
        }

        return scope;
    }

    private static Scope AddSuspicions(Scope scope, Datum[] operands)
    {
        scope = scope.With(NamesThatCouldBeDefined(operands, scope), Binding.SuspectedVariable);
        if (operands.Length > 1)
            scope = scope.With(NamesInHeader(operands[0]), Binding.SuspectedVariable);
        return scope.With(MacroThatCouldBeDefined(operands), Binding.SuspectedMacro);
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
        if (SchemeForms.IsQuotation(header) || Array.Exists(parts, IsConstant))
            return [];
        return [.. NameOf(header), .. parts.OfType<LispSymbol>().SelectMany(NameOf)];

        static bool IsConstant(Datum part) => part is not (LispSymbol or Cons) || SchemeForms.IsQuotation(part);
    }

    // name, (name parameters), or ((name parameters) parameters).
    private static string[] NameOf(Datum header)
    {
        for (int depth = 0; depth < 100 && header is Cons cell; depth++)
            header = cell.Car;
        return header is LispSymbol { IsKeyword: false } name ? [name.Name] : [];
    }

    private static IEnumerable<string> AllNamesIn(Datum names) => SchemeForms.NamesIn(names, hasOperators: false);

    private Scope AddDefinition(Scope scope, string name, FormKind kind, Datum[] operands) =>
        scope.With(NamesDefinedBy(name, kind, operands, scope), BindingMadeBy(name, kind));

    private Binding BindingMadeBy(string name, FormKind kind)
    {
        if (SchemeForms.DefinesMacros(name))
            return Binding.Macro;

        bool isUnknownDefinition = kind == FormKind.Definition && !SchemeForms.IsKnown(name, kind);
        return isUnknownDefinition && suspectsUnknownForms ? Binding.VariableOrMacro : Binding.Variable;
    }

    private IEnumerable<string> NamesDefinedBy(string name, FormKind kind, Datum[] operands, Scope scope)
    {
        Datum first = operands[0];
        bool isOwnMacro = scope[name] == Binding.Macro;
        bool isDefiningMacro =
            (isOwnMacro || SchemeForms.Quotes(name)) && name.StartsWith("def", StringComparison.Ordinal);
        return kind switch
        {
            FormKind.Fields => operands.SelectMany(field => AllNamesIn((field as Cons)?.Car ?? field)),
            FormKind.Record => AllNamesIn(patternsHaveOperators ? first : Datum.List(operands)),
            FormKind.PatternDefinition => SchemeForms.NamesIn(first, patternsHaveOperators),
            _ when name is "define-values" or "define-syntaxes" => AllNamesIn(first),
            FormKind.Definition => NameOf(first),
            _ when isDefiningMacro => NameOf(first),
            _ when isOwnMacro && first is LispSymbol symbol && !scope.Binds(symbol.Name) => [symbol.Name],
            _ => [],
        };
    }
}
