using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>
/// The expansion of one outermost backquote, in one pass. The formal rules take each list apart into pieces, and the
/// pieces are joined from the right: by <c>append</c>, unless a simplification applies and the style allows it.
/// </summary>
/// <typeparam name="TMode"><see cref="Traced"/>, or <see cref="Untraced"/>, for which the compiler removes all that serves a trace.</typeparam>
internal sealed partial class Expansion<TMode>(Expander expander, ExpansionStyle style, Trace? trace = null)
    where TMode : struct
{
    private readonly QuasiquoteRules _rules = expander.Dialect.Quasiquote;
    private readonly bool _simplifies = style == ExpansionStyle.Simplified;
    private Constructors _constructors = expander.Constructors;
    private Notation _notation = expander.Dialect.Quasiquote.CountsLevels ? new LevelNotation(expander.Dialect.Quasiquote, expander.IsRebound) : CommaNotation.Instance;
    private HashSet<Datum>? _innerResults;
    private Func<Datum, Reading, Datum>? _makeHole;
    private Gate? _gate;
    private Datum _form = LispSymbol.Nil;
    private long _partsLeft;
    private bool _isNested, _mayRunDeep;

    /// <summary>A small template that is not nested cannot recurse far, which spares it the question.</summary>
    private bool IsStackLow => _mayRunDeep && StackGuard.IsLow;

    public Datum Expand(Datum form)
    {
        ArgumentNullException.ThrowIfNull(form);
        Datum template = expander.TemplateOf(form) ?? throw new ArgumentException("This is not a backquote form. ExpandAll finds the ones inside a form.", nameof(form));
        Measure(form, template);
        return ExpandOne(form, ExpandInner(template));
    }

    /// <summary>
    /// The expansion of a template that will be filled, not evaluated. Each operand is replaced by what
    /// <paramref name="makeHole"/> gives for its comma, and each container's constructor by the container itself.
    /// </summary>
    public Datum Compile(Datum template, Notation? notation, Constructors constructors, Func<Datum, Reading, Datum> makeHole)
    {
        Measure(template, template);
        template = notation is null ? ExpandInner(template) : template;
        (_notation, _constructors, _makeHole) = (notation ?? _notation, constructors, makeHole);
        return Run(template);
    }

    /// <summary>Checks the limits before anything is allocated. From here on the template is known to be a finite tree.</summary>
    private void Measure(Datum form, Datum template)
    {
        var size = TreeSize.Of(template, expander.MaxSize, expander.MaxDepth);
        if (!size.Fits)
            throw (Graph.HasCycle(template, 100_000) ? Mistakes.Circular : size.IsTooDeep ? Mistakes.TooDeep(expander.MaxDepth) : Mistakes.TooLarge(expander.MaxSize)).At(form);
        (_form, _partsLeft, _isNested) = (form, (long)size.Count + expander.MaxGrowth, size.HasBackquote);
        _mayRunDeep = _isNested || size.Count > 48;
    }

    // CLHS 2.4.6: the innermost backquoted form is expanded first.
    private Datum ExpandInner(Datum template) => _isNested && !_rules.CountsLevels ? Substitution.InTree(template, ExpandIfBackquote) : template;

    private Datum? ExpandIfBackquote(Datum part)
    {
        if (part is not Backquoted inner)
            return null;
        if (IsStackLow)
            return StackGuard.Continue(ExpandIfBackquote, part);
        Datum result = trace?.ResultOf(inner) ?? ExpandOne(inner, ExpandInner(inner.Template));
        (_innerResults ??= Graph.NewSet()).Add(result);
        return result;
    }

    private Datum ExpandOne(Datum backquote, Datum template)
    {
        trace?.Record(backquote, template, Replay);
        return Run(template);
    }

    /// <summary>The same run, as far as a gate lets it go.</summary>
    private Datum Replay(Datum template, Gate gate)
    {
        (long partsLeft, _gate) = (_partsLeft, gate);
        Datum form = Run(template);
        (_partsLeft, _gate) = (partsLeft, null);
        return form;
    }

    private Datum Run(Datum template)
    {
        Code code = Derive(template, Position.Whole, 0);

        // `,,@x: the outer splice may leave any number of forms where only one can stand.
        if (code.IsManyForms)
            code = Marked(Step, Derives(Rule.OneForm) ? OneForm(code) : code);
        return Argument(code);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum Write(Code code) => code.Op switch
    {
        Op.Form => code.Datum,
        Op.Quote => new Cons(_constructors.Quote, new Cons(code.Datum, LispSymbol.Nil)),
        _ => new Cons(Constructor(code.Op), code.Datum),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum Constructor(Op op) => op switch
    {
        Op.List => _constructors.List,
        Op.Cons => _constructors.Cons,
        Op.ListStar => _constructors.ListStar!,
        Op.Append => _constructors.Append,
        _ => _constructors.Nconc!,
    };
}
