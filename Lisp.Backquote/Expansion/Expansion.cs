namespace Lisp.Backquote;

/// <summary>
/// The expansion of one outermost backquote. For each backquote in it, from the innermost, it parses the template, has
/// the rules used on it, and writes the result as Lisp.
/// </summary>
internal sealed class Expansion(
    Expander expander,
    ExpansionStyle style,
    Limits limits,
    Action<ExpansionStep>? onStep = null
)
{
    private readonly Notation _notation = Notation.Of(expander);
    private Trace? _trace;
    private Code _root = Code.End;

    /// <inheritdoc cref="FormParser.InnerExpansions"/>
    public HashSet<Datum>? InnerExpansions { get; private set; }

    private Simplifier Simplifier => new(expander, style, _trace);

    public Datum Expand(Datum form)
    {
        _trace = onStep is null ? null : new Trace(form, expander, limits, () => _root, onStep);
        return limits.Reveal(ExpandOne(form, limits.Template));
    }

    /// <summary>
    /// The template with its inner backquotes expanded, since in Common Lisp the innermost comes first (CLHS 2.4.6).
    /// </summary>
    public Datum ExpandInner(Datum template) =>
        !limits.IsNested || expander.Dialect.Quasiquote.CountsLevels ? template : template.Rewrite(ExpandIfBackquote);

    /// <summary>The finished code for a parsed template.</summary>
    public Code Run(Form template)
    {
        var derivation = new Derivation(Simplifier, limits, _trace);
        _root = template;
        derivation.Derive(ref _root);
        if (_root.MayBeMany)
            derivation.Put(ref _root, (Rule.OneForm, FormalRules.OneForm(_root)));
        derivation.Simplify(ref _root);
        Simplifier.SimplifyArgument(ref _root);
        return _root;
    }

    private Datum? ExpandIfBackquote(Datum part)
    {
        if (part is not Backquoted inner)
            return null;
        Datum result = _trace?.ResultOf(inner) ?? ExpandOne(inner, inner.Template);
        InnerExpansions ??= new(ReferenceEqualityComparer.Instance);
        InnerExpansions.Add(result);
        return result;
    }

    /// <summary>The finished code for a template, by the fast path if nobody watches and that path knows it.</summary>
    private Code CodeFor(Datum template)
    {
        if (_trace is null && new OnePass(expander, _notation, Simplifier, limits).Run(template) is { } code)
            return code;

        var parser = new FormParser(expander, _notation, limits) { InnerExpansions = InnerExpansions };
        return Run(parser.Parse(template));
    }

    private Datum ExpandOne(Datum backquote, Datum template)
    {
        if (limits.IsStackLow)
            return StackGuard.Continue(ExpandOne, backquote, template);

        template = ExpandInner(template);
        _trace?.Start(backquote);
        _root = CodeFor(template);
        if (template is Cons)
            Simplifier.KeepOneValue(ref _root);
        Datum result = new CodeWriter(expander, limits, finished: backquote).Write(_root);
        _trace?.Finish(result);
        return result;
    }
}
