namespace Lisp.Teaching;

/// <summary>A rule as it is taught. In <paramref name="Sentence"/>, braces enclose Lisp.</summary>
internal sealed record RuleText(string Name, string Clause, string Sentence, bool IsSimplification);

/// <summary>
/// One use of one rule, as the expander itself recorded it. What is not derived yet stands as <c>`x</c> or <c>[x]</c>.
/// </summary>
public sealed class ExplanationStep
{
    internal ExplanationStep(ExpansionStep traced, Dialect dialect)
    {
        Traced = traced;
        Text = new RuleText(
            traced.Rule,
            $"{Specifications.Of(dialect).Section}, {traced.Topic}",
            traced.Sentence,
            traced.IsSimplification
        );
    }

    /// <summary>
    /// The rule's name: its left-hand side, such as <c>[,@form]</c>, or a few words for a simplification.
    /// </summary>
    public string Rule => Text.Name;

    /// <summary>Where the dialect's specification gives or allows the rule.</summary>
    public string Clause => Text.Clause;

    /// <summary>The rule in one plain sentence.</summary>
    public string Sentence =>
        Text.Sentence.Replace("{", "", StringComparison.Ordinal).Replace("}", "", StringComparison.Ordinal);

    /// <summary>False for the formal rules, which lead to the canonical expansion.</summary>
    public bool IsSimplification => Text.IsSimplification;

    /// <summary>The whole form before the step.</summary>
    public Datum Before => Traced.Before;

    /// <summary>The whole form after the step.</summary>
    public Datum After => Traced.After;

    /// <summary>Whether it takes one of the standard's brackets away, as the rule <c>[,form]</c> does.</summary>
    internal bool IsBracket => Rule[0] is '[' or '⟦';

    internal ExpansionStep Traced { get; }

    internal RuleText Text { get; }
}

/// <summary>Everything there is to say about one template. A <see cref="Handout"/> lays it out.</summary>
public sealed class Explanation
{
    internal Explanation(
        SymbolRecord symbols,
        Datum form,
        IReadOnlyList<ExplanationStep> steps,
        Datum canonical,
        Datum simplified,
        TemplateEvaluation evaluation
    )
    {
        Symbols = symbols;
        Form = form;
        Steps = steps;
        Canonical = canonical;
        Simplified = simplified;
        Evaluation = evaluation;
    }

    /// <summary>Whose rules were followed.</summary>
    public Dialect Dialect => Symbols.Dialect;

    /// <summary>The backquote form.</summary>
    public Datum Form { get; }

    /// <summary>
    /// Every step from <see cref="Form"/> to <see cref="Simplified"/>. An inner backquote is derived and simplified
    /// before the one around it.
    /// </summary>
    public IReadOnlyList<ExplanationStep> Steps { get; }

    /// <summary>The expansion by the formal rules alone.</summary>
    public Datum Canonical { get; }

    /// <summary>The final form.</summary>
    public Datum Simplified { get; }

    /// <summary>
    /// The template's value, then that value's value, and so on for each level of nesting, as far as they can be
    /// evaluated.
    /// </summary>
    public IReadOnlyList<Datum> Results => [.. Evaluation.Results.Select(result => result.Value)];

    /// <summary>Why the template has no value, although values were given.</summary>
    public Diagnostic? Error => Evaluation is { Results.Count: 0, WasAsked: true } ? Evaluation.Failure : null;

    internal TemplateEvaluation Evaluation { get; }

    internal SymbolRecord Symbols { get; }
}
