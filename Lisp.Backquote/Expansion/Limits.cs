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

    private readonly Datum _form;
    private readonly int _maxGrowth;
    private readonly bool _mayRunDeep;
    private readonly bool _hidesOperands;

    /// <summary>Checks a template before anything is allocated for it.</summary>
    public Limits(Expander expander, Datum form, Datum template, bool mayHideOperands)
    {
        _form = form;
        _maxGrowth = expander.MaxGrowth;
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

        ElementsLeft = (long)size.Count + _maxGrowth;
        IsNested = size.HasBackquote;
        _mayRunDeep = IsNested || size.Count > SmallTemplate;
    }

    /// <summary>The template as a finite tree. What is made of it goes through <see cref="Reveal"/>.</summary>
    public Datum Template { get; }

    public bool IsNested { get; }

    /// <summary>How often <see cref="CountElement"/> may still be called.</summary>
    public long ElementsLeft { get; set; }

    /// <summary>As <see cref="StackGuard.IsLow"/>, which a small template need not ask.</summary>
    public bool IsStackLow => _mayRunDeep && StackGuard.IsLow;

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
        ElementsLeft--;
        if (ElementsLeft < 0)
            throw Problems.TooMuchGrowth(_maxGrowth).At(_form);
    }

    /// <summary>Puts back the operands that were hidden in <see cref="Template"/> because of a cycle.</summary>
    public Datum Reveal(Datum code) => _hidesOperands ? CircularOperands.Reveal(code) : code;
}
