namespace Lisp.Backquote;

/// <summary>
/// What keeps the expansion of one template within bounds: its size, its depth, its cycles and its growth.
/// </summary>
internal sealed class Limits
{
    /// <summary>
    /// How deep a flat list may nest the calls that it expands to. Beyond it a few conses are wasted,
    /// since no compiler could take a call nested a million deep.
    /// </summary>
    private const int MaxNestedCalls = 200;

    /// <summary>A template with no more parts than this cannot recurse far, unless it is nested.</summary>
    private const int SmallTemplate = 48;

    /// <summary>A host's template with no more elements than this is never measured. It cannot be circular.</summary>
    private const int LargestUnmeasured = 1000;

    private readonly Expander _expander;
    private readonly Datum _form;
    private readonly bool _mayRunDeep;
    private readonly bool _hidesOperands;

    /// <summary>A host's code may depend on its thread, so a low stack is an error.</summary>
    private readonly bool _staysOnThread;
    private long _mostElements;

    /// <summary>How to see a host's template, as long as that has not been measured.</summary>
    private Seam? _unmeasured;

    /// <summary>Checks a template before anything is allocated for it.</summary>
    public Limits(Expander expander, Datum form, Datum template, bool mayHideOperands)
    {
        _expander = expander;
        _form = form;
        Template = template;
        var size = TreeSize.Of(template, expander.MaxSize, expander.MaxDepth);
        if (!size.Fits && CircularOperands.HasCycle(template))
        {
            if (mayHideOperands)
                Template = new CircularOperands(expander.Dialect.Quasiquote).HideIn(template);
            _hidesOperands = true;
            size = TreeSize.Of(Template, expander.MaxSize, expander.MaxDepth);
            if (!size.Fits && CircularOperands.HasCycle(Template))
                throw Problems.Circular.At(form);
        }

        if (size.IsTooDeep)
            throw Problems.TooDeep(expander.MaxDepth).At(form);
        if (!size.Fits)
            throw Problems.TooLarge(expander.MaxSize).At(form);

        _mostElements = (long)size.Count + expander.MaxGrowth;
        IsNested = size.HasBackquote;
        _mayRunDeep = IsNested || size.Count > SmallTemplate;
    }

    /// <summary>For a host's template, which is checked only once it has turned out to be large.</summary>
    public Limits(Expander expander, Datum form, Datum template, Seam host)
    {
        _expander = expander;
        _form = form;
        _unmeasured = host;
        _mostElements = Math.Min(LargestUnmeasured, Math.Min(expander.MaxSize, expander.MaxDepth));
        _mayRunDeep = true;
        Template = template;
        _staysOnThread = true;
    }

    /// <summary>The template as a finite tree. What is made of it goes through <see cref="Reveal"/>.</summary>
    public Datum Template { get; }

    public bool IsNested { get; }

    /// <summary>How often <see cref="CountElement"/> has been called.</summary>
    public long Elements { get; set; }

    /// <summary>As <see cref="StackGuard.IsLow"/>, which a small template need not ask.</summary>
    public bool IsStackLow => _mayRunDeep && StackGuard.IsLow && MayLeaveThread();

    /// <summary>
    /// Whether the expansion of a list may take this call in the place of another. One that nests it deeper is counted,
    /// and refused past <see cref="MaxNestedCalls"/>.
    /// </summary>
    public static bool AllowsCall(Code code, Code? replaced, ref int nestedCalls)
    {
        if (code is not (ConsOf or ListStar or Nconc) || ((Call)code).Continues)
            return true;

        bool isCountedAlready = ReferenceEquals(code, (replaced as Call)?.Rest);
        if (isCountedAlready)
            return true;

        nestedCalls++;
        return nestedCalls <= MaxNestedCalls;
    }

    /// <summary>
    /// Each backquote takes apart again what those inside it have made, which can grow without bound.
    /// </summary>
    public void CountElement()
    {
        Elements++;
        if (Elements > _mostElements)
            MeasureOrRefuse();
    }

    /// <summary>Refuses to go on where the stack is low.</summary>
    public void RequireStack()
    {
        if (StackGuard.IsLow)
            throw StackExhausted();
    }

    /// <summary>Puts back the operands that were hidden in <see cref="Template"/> because of a cycle.</summary>
    public Datum Reveal(Datum code) => _hidesOperands ? CircularOperands.Reveal(code) : code;

    private void MeasureOrRefuse()
    {
        Measure();
        if (Elements > _mostElements)
            throw Problems.TooMuchGrowth(_expander.MaxGrowth).At(_form);
    }

    private void Measure()
    {
        if (_unmeasured is not { } host)
            return;
        _unmeasured = null;
        _mostElements = (long)HostTemplateSize.Of(Template, _form, _expander, host) + _expander.MaxGrowth;
    }

    private bool MayLeaveThread() => _staysOnThread ? throw StackExhausted() : true;

    private LispException StackExhausted()
    {
        // A cycle or a limit is the better reason.
        Measure();
        return Problems.StackExhausted.At(_form);
    }
}
