namespace Lisp.Backquote;

/// <summary>A datum between delimiters that are no Lisp: the standard's <c>[x]</c>, or the marks around what a step rewrote.</summary>
internal sealed record Annotation(Datum Content, (string Open, string Close) Delimiters) : IHostContainer
{
    /// <summary>Unicode noncharacters, which take no room in a layout.</summary>
    public const char FocusStart = '\uFDD0', FocusEnd = '\uFDD1';

    public IReadOnlyList<Datum> Items => [Content];

    public Datum Constructor => Symbol.Nil;

    public static Datum Bracket(Datum element) => new HostObject(new Annotation(element, ("[", "]")));

    public static Datum Focus(Datum form) => new HostObject(new Annotation(form, ($"{FocusStart}", $"{FocusEnd}")));

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Content = items[0] };
}

/// <summary>The whole form at one moment, plain and with the piece in question marked.</summary>
internal sealed record Snapshot(Datum Form, Datum Marked);

/// <summary>One use of a rule, while expanding <paramref name="Backquote"/>, inside <paramref name="Level"/> inner quasiquotes.</summary>
internal sealed record TracedStep(Rule Rule, Snapshot Before, Snapshot After, Datum Backquote, int Level);

/// <summary>Records what the rules do, by looking at the whole form just before and just after each rewrite.</summary>
internal sealed class Trace(Datum form, Action<TracedStep> record)
{
    private readonly Dictionary<Datum, Datum> _shown = new(ReferenceEqualityComparer.Instance);
    private (Expansion Expansion, Datum Backquote, Code Root) _current;

    /// <summary>What a backquote form has been expanded to, if a label leads to it again.</summary>
    public Datum? ResultOf(Datum backquote) => _shown.GetValueOrDefault(backquote);

    public void Begin(Expansion expansion, Datum backquote, Code root) => _current = (expansion, backquote, root);

    public Scope Record(Rule rule, Code focus) => new(this, rule, focus, Look(focus));

    private void Finish(Rule rule, Code focus, Snapshot before) => record(new TracedStep(rule, before, Look(focus), _current.Backquote, focus.Level));

    private Snapshot Look(Code focus)
    {
        Datum marked = Whole(focus);
        return new Snapshot(Whole(null), marked);
    }

    private Datum Whole(Code? focus)
    {
        _shown[_current.Backquote] = new Renderer(_current.Expansion, focus).Render(_current.Root);
        return Substitution.InTree(form, ResultOf);
    }

    internal sealed class Scope(Trace trace, Rule rule, Code focus, Snapshot before) : IDisposable
    {
        public void Dispose() => trace.Finish(rule, focus, before);
    }
}
