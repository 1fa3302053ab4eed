namespace Lisp.Backquote;

/// <summary>
/// Whether a template's expansion is sure to evaluate the operands in the order in which the template does.
/// </summary>
/// <param name="program">What the program binds and assigns.</param>
/// <param name="callsReorder">Whether the order of a call's arguments may depend on the function.</param>
internal sealed class OperandOrder(SchemeWalker program, bool callsReorder)
{
    private const int DeepestCall = 8;

    private static readonly HashSet<string> Harmless =
    [
        .. (
            "+ - * / = < > <= >= abs sqrt expt min max quotient remainder modulo not eq? eqv? equal? null? pair? "
            + "symbol? number? string? car cdr caar cadr cdar cddr caddr cdddr cadddr list-ref list-tail length "
            + "reverse list cons append vector vector-ref vector->list list->vector string-append symbol->string "
            + "string->symbol number->string if and or"
        ).Split(' '),
    ];

    /// <summary>What evaluating an operand may do, from the least to the most.</summary>
    private enum Effect
    {
        None,
        Reads,
        Changes,
    }

    /// <summary>
    /// Whether the order matters and depends on the calls. It is then kept by making the calls that Chez Scheme's own
    /// quasiquote makes, which has no <c>cons*</c>.
    /// </summary>
    public bool IsAtStake(Datum template) => callsReorder && Matters(program.Operands[template], template);

    public bool MayChange(Datum template, Expander expander, ExpansionStyle style)
    {
        HashSet<Datum> operands = new(program.Operands[template], ReferenceEqualityComparer.Instance);
        if (operands.Count < 2)
            return false;
        if (IsAtStake(template))
            return style == ExpansionStyle.Canonical || MakesOtherCalls(template, expander, operands);

        // Racket evaluates the values of a hash table in the table's own order.
        return PartsOutside(template, operands)
            .OfType<LispHashTable>()
            .Any(table => Matters(PartsOutside(table, operands).Where(operands.Contains), template));
    }

    private static IEnumerable<Datum> PartsOutside(Datum datum, HashSet<Datum> operands) =>
        datum.DescendantsAndSelf(part => !operands.Contains(part));

    /// <summary>Chez Scheme's own quasiquote appends two lists at a time, and does without <c>apply</c>.</summary>
    private static bool MakesOtherCalls(Datum template, Expander expander, HashSet<Datum> operands)
    {
        Constructors own = expander.Constructors.Map(name => LispSymbol.Uninterned($"{name}"));
        Datum expansion = (expander with { Constructors = own }).Expand(template);
        return PartsOutside(expansion, operands).OfType<Cons>().Any(call => call.Car == own.Apply || AppendsMany(call));

        bool AppendsMany(Cons call) => call.Car == own.Append && call.Cdr.CountConses(out _) > 2;
    }

    private bool Matters(IEnumerable<Datum> operands, Datum template)
    {
        Effect[] effects = [.. operands.Select(operand => EffectOf(operand, program.Sites[template], 0))];
        return effects.Contains(Effect.Changes) && effects.Count(effect => effect != Effect.None) > 1;
    }

    private Effect EffectOf(Datum form, Site site, int depth)
    {
        if (form is not Cons)
            return form is LispSymbol variable && program.IsAssigned(variable.Name) ? Effect.Reads : Effect.None;
        if (depth == DeepestCall || form.AsList() is not [LispSymbol head, .. var arguments] || !IsStandard(head))
            return Effect.Changes;
        if (head.Name is "quote" or "lambda")
            return Effect.None;
        Datum? called = head.Name is "map" or "apply" ? arguments.FirstOrDefault() : head;
        if (program.Operands.TryGetValue(form, out List<Datum>? inner))
            arguments = [.. inner];
        else if (!IsHarmless(called))
            return Effect.Changes;
        return arguments.Select(argument => EffectOf(argument, site, depth + 1)).Append(Effect.Reads).Max();

        bool IsStandard(LispSymbol name) => !site.Scope.Binds(name.Name) && !program.IsAssigned(name.Name);
        bool IsHarmless(Datum? function) =>
            function is LispSymbol name && Harmless.Contains(name.Name) && IsStandard(name);
    }
}
