namespace Lisp.Backquote;

/// <summary>
/// The expansion of one outermost backquote. For each backquote in it, from the innermost, it parses the template, has
/// the rules used on it, and writes the result as Lisp.
/// </summary>
internal sealed class Expansion(
    Expander expander,
    ExpansionStyle style,
    Seam seam,
    Limits limits,
    Notation? notation = null
)
{
    private Trace? _trace;
    private Code _root = Code.End;

    /// <summary>The expansions of inner backquotes. They may share a literal, so <c>,.</c> must not change them.</summary>
    private HashSet<Datum>? _innerExpansions;

    /// <summary>How many backquotes stand around the one in hand.</summary>
    private int _outerBackquotes;

    public Expander Expander => expander;

    public Seam Seam => seam;

    public Limits Limits => limits;

    public Notation Notation { get; } = notation ?? Notation.Of(expander, seam);

    public Simplifier Simplifier => new(expander, style, _trace);

    private Derivation Derivation => new(Simplifier, seam, limits, _trace);

    public Datum Expand(Datum form, Action<ExpansionStep>? onStep = null)
    {
        _trace = onStep is null ? null : new Trace(form, expander, limits, () => _root, onStep);
        return limits.Reveal(ExpandOne(form, limits.Template));
    }

    /// <summary>
    /// The template with its inner backquotes expanded, since in Common Lisp the innermost comes first (CLHS 2.4.6).
    /// A host's are not known yet, and wait for <see cref="SeeExpanded"/>.
    /// </summary>
    public Datum ExpandInner(Datum template) =>
        !limits.IsNested || expander.Dialect.Quasiquote.CountsLevels ? template : template.Rewrite(ExpandIfBackquote);

    /// <summary>Sees a part. If that is an inner backquote of a host's, its expansion stands in its place.</summary>
    public Sight SeeExpanded(Datum part)
    {
        Sight sight = seam.See(part);
        while (seam.IsHosts && sight.Seen is Backquoted inner && !expander.Dialect.Quasiquote.CountsLevels)
        {
            limits.CountElement();
            _outerBackquotes++;
            sight = seam.See(ExpandOne(sight.Part, inner.Template));
            _outerBackquotes--;
        }

        return sight;
    }

    /// <summary>The form after a comma. Of a host's, it looks only at the commas that belong to outer backquotes.</summary>
    public Operand OperandOf(Datum comma, Datum form)
    {
        bool isSpliced = false;
        Datum inner = form;
        int outerBackquotes = seam.IsHosts ? _outerBackquotes : int.MaxValue;
        while (outerBackquotes > 0 && !isSpliced && seam.See(inner).Seen is Comma outer)
        {
            isSpliced = outer.Splices;
            inner = outer.Operand;
            outerBackquotes--;
        }

        return new Operand(form) { Comma = comma, IsSpliced = isSpliced };
    }

    /// <summary>Whether <c>,.</c> may change the value of its operand.</summary>
    public bool MayModify(Datum operand)
    {
        if (expander is not { UseNconc: true, HasTails: true, Constructors.Nconc: not null })
            return false;
        return !Operands.IsLiteral(operand, seam) && _innerExpansions?.Contains(operand) != true;
    }

    /// <summary>The finished code for a template, by the fast path if nobody watches and that path knows it.</summary>
    public Code CodeFor(Datum template)
    {
        if (_trace is null && new OnePass(this).Run(template) is { } code)
            return code;
        return Run(new FormParser(this).Parse(template));
    }

    /// <summary>The finished code for a parsed template.</summary>
    public Code Run(Form template)
    {
        Derivation derivation = Derivation;
        _root = template;
        derivation.Derive(ref _root);
        if (_root.MayBeMany)
            derivation.Put(ref _root, (Rule.OneForm, FormalRules.OneForm(_root)));
        derivation.Simplify(ref _root);
        Simplifier.SimplifyArgument(ref _root);
        return _root;
    }

    /// <summary>The code for an element that is no comma, where nobody watches.</summary>
    public Code CodeForElement(Sight element, MarkReading reading)
    {
        Code code = new FormParser(this).Parse(element, reading, level: 0);
        Derivation derivation = Derivation;
        derivation.Derive(ref code);
        derivation.Simplify(ref code);
        return code;
    }

    private Datum? ExpandIfBackquote(Datum part)
    {
        if (part is not Backquoted inner)
            return null;
        Datum result = _trace?.ResultOf(inner) ?? ExpandOne(inner, inner.Template);
        _innerExpansions ??= new(ReferenceEqualityComparer.Instance);
        _innerExpansions.Add(result);
        return result;
    }

    private Datum ExpandOne(Datum backquote, Datum template)
    {
        if (limits.IsStackLow)
            return StackGuard.Continue(ExpandOne, backquote, template);

        template = ExpandInner(template);
        _trace?.Start(backquote);
        _root = CodeFor(template);
        if (_root is Operand && seam.See(template).Seen is Cons)
            Simplifier.KeepOneValue(ref _root);
        Datum result = new CodeWriter(expander, seam, limits, finished: backquote).Write(_root);
        _trace?.Finish(result);
        return result;
    }
}
