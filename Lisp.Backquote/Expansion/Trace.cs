namespace Lisp.Backquote;

/// <summary>Data between delimiters that are no Lisp: the standard's <c>[x]</c>, or the marks around what a step rewrote.</summary>
internal sealed record Annotation(IReadOnlyList<Datum> Items, (string Open, string Close) Delimiters) : IHostContainer
{
    /// <summary>Unicode noncharacters, which take no room in a layout.</summary>
    public const char FocusStart = '\uFDD0', FocusEnd = '\uFDD1';

    public Datum Constructor => LispSymbol.Nil;

    public static Datum Bracket(Datum element) => new HostObject(new Annotation([element], ("[", "]")));

    public static Datum Focus(params Datum[] forms) => new HostObject(new Annotation(forms, ($"{FocusStart}", $"{FocusEnd}")));

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };
}

/// <summary>Lets a run use only so many formal rules; or all of those, and only so many simplifications.</summary>
/// <param name="IsSimplifying">Which of the two are counted.</param>
/// <param name="Allowed">How many are allowed.</param>
/// <param name="Focus">The number of the use to mark, if any.</param>
internal sealed record Gate(bool IsSimplifying, int Allowed, int Focus = -1)
{
    /// <summary>The rules that the run wanted to use, in order.</summary>
    public List<Rule> Asked { get; } = [];

    public bool IsFormalFocus(int step) => !IsSimplifying && Focus == step;

    public bool Allows(Rule rule)
    {
        Asked.Add(rule);
        return Asked.Count <= Allowed;
    }
}

/// <summary>The whole form at one moment, plain and with the piece in question marked.</summary>
internal sealed record Snapshot(Datum Form, Datum Marked);

/// <summary>One use of a rule, while expanding <paramref name="Backquote"/>.</summary>
internal sealed record TracedStep(Rule Rule, Snapshot Before, Snapshot After, Datum Backquote);

/// <summary>
/// Records the expander's own steps. The form after n steps is what the expander gives when it is allowed n uses of its
/// rules, so there is no second account that could differ from it.
/// </summary>
/// <param name="form">The whole form.</param>
/// <param name="maxSteps">Each step keeps the whole form, so the cost is the square of their number.</param>
/// <param name="tooLong">The error for more steps than that.</param>
internal sealed class Trace(Datum form, int maxSteps, Diagnostic tooLong)
{
    private readonly Dictionary<Datum, Datum> _shown = new(ReferenceEqualityComparer.Instance);

    public List<TracedStep> Steps { get; } = [];

    /// <summary>What a backquote form has been expanded to so far.</summary>
    public Datum? ResultOf(Datum backquote) => _shown.GetValueOrDefault(backquote);

    public void Record(Datum backquote, Datum template, Func<Datum, Gate, Datum> run)
    {
        foreach (bool isSimplifying in (ReadOnlySpan<bool>)[false, true])
        {
            var survey = new Gate(isSimplifying, int.MaxValue);
            run(template, survey);
            if (Steps.Count + survey.Asked.Count > maxSteps)
                throw tooLong.At(form);
            for (int step = 0; step < survey.Asked.Count; step++)
                Steps.Add(new TracedStep(survey.Asked[step], Look(step, step), Look(step + 1, step), backquote));

            Snapshot Look(int allowed, int focus)
            {
                Datum marked = Whole(new Gate(isSimplifying, allowed, focus));
                return new Snapshot(Whole(new Gate(isSimplifying, allowed)), marked);
            }
        }

        Datum Whole(Gate gate)
        {
            _shown[backquote] = run(template, gate);
            return Substitution.InTree(form, ResultOf);
        }
    }
}

internal readonly struct Traced;

internal readonly struct Untraced;
