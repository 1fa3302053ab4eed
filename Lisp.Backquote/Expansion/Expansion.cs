using System.Numerics;

namespace Lisp.Backquote;

/// <summary>The expansion of one outermost backquote: the formal rules, then the simplifications, innermost template first.</summary>
internal sealed class Expansion(Expander expander, ExpansionStyle style, Trace? trace = null)
{
    private HashSet<Datum>? _innerResults;
    private Datum _form = Symbol.Nil;
    private long _partsLeft;
    private bool _isNested, _mayRunDeep, _folds = true;

    public Dialect Dialect => expander.Dialect;

    public QuasiquoteRules Rules { get; } = expander.Dialect.Quasiquote;

    public Constructors Constructors { get; } = expander.Constructors;

    /// <summary>Scratch space for the simplifier.</summary>
    public Stack<Code> Pieces { get; } = new(8);

    /// <summary>Whether an operand is a literal, which nothing may modify.</summary>
    public static bool IsLiteral(Datum operand) =>
        operand is Cons(Symbol head, _) ? head.Name.Equals("quote", StringComparison.OrdinalIgnoreCase) : operand is not (Cons or Symbol or Comma or HostObject);

    public Datum Expand(Datum form)
    {
        ArgumentNullException.ThrowIfNull(form);
        Datum template = expander.TemplateOf(form) ?? throw new ArgumentException("This is not a backquote form. ExpandAll finds the ones inside a form.", nameof(form));
        Measure(form, template);
        return new Renderer(this).Render(Derive(form, ExpandInner(template), DefaultNotation()));
    }

    /// <summary>The code of a template that will be filled, not evaluated. Every operand stays a hole, even a constant.</summary>
    public Code Compile(Datum template, Notation? notation)
    {
        Measure(template, template);
        template = notation is null ? ExpandInner(template) : template;
        _folds = false;
        return Derive(template, template, notation ?? DefaultNotation());
    }

    public void Count(int parts)
    {
        if ((_partsLeft -= parts) < 0)
            throw Mistakes.TooMuchGrowth(expander.MaxGrowth).At(_form);
    }

    /// <summary>A small template that is not nested cannot recurse far, which spares it the question.</summary>
    public bool IsStackLow() => _mayRunDeep && StackGuard.IsLow;

    public bool MayModify(Datum operand) => expander.UseNconc && Constructors.Nconc is not null && !IsLiteral(operand) && _innerResults?.Contains(operand) != true;

    public static bool HasComma(Datum datum) => TreeSize.Of(datum, int.MaxValue, int.MaxValue).HasComma;

    /// <summary>The value of an operand, if the dialect folds constants and this is one.</summary>
    public Datum? ConstantValue(Datum operand)
    {
        if (!Rules.FoldsConstants || !_folds)
            return null;
        if (Dialect.SelfEvaluates(operand))
            return operand;
        if (operand is Cons(Symbol head, Cons(var quoted, { IsNil: true })) && head == Dialect.Constructors.Quote && expander.IsRebound?.Invoke(head) != true)
            return _isNested && HasComma(quoted) ? null : quoted;
        return expander.GetConstantValue is { } host && !(_isNested && HasComma(operand)) ? host(operand) ?? Arithmetic(operand) : null;
    }

    private Datum? Arithmetic(Datum operand)
    {
        if (operand.AsList() is not [Symbol("+" or "-" or "*") head, _, ..] call || expander.IsRebound?.Invoke(head) == true || StackGuard.IsLow)
            return null;
        BigInteger total = head.Name == "*" ? 1 : 0;
        for (int i = 1; i < call.Length; i++)
        {
            if (ConstantValue(call[i]) is not LispInteger(var value) || total.GetBitLength() > 4096)
                return null;
            total = head.Name == "*" ? total * value : head.Name == "+" || (i == 1 && call.Length > 2) ? total + value : total - value;
        }

        return total;
    }

    private Notation DefaultNotation() => Rules.CountsLevels ? new LevelNotation(Rules, expander.IsRebound) : CommaNotation.Instance;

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
    private Datum ExpandInner(Datum template) => _isNested && !Rules.CountsLevels ? Substitution.InTree(template, ExpandIfBackquote) : template;

    private Datum? ExpandIfBackquote(Datum part)
    {
        if (part is not Backquoted inner)
            return null;
        if (StackGuard.IsLow)
            return StackGuard.Continue(ExpandIfBackquote, part);
        Datum result = trace?.ResultOf(inner) ?? new Renderer(this).Render(Derive(inner, ExpandInner(inner.Template), CommaNotation.Instance));
        (_innerResults ??= Graph.NewSet()).Add(result);
        return result;
    }

    private Code Derive(Datum backquote, Datum template, Notation notation)
    {
        var code = new Code(Op.Pending, template);
        trace?.Begin(this, backquote, code);
        var rules = new FormalRules(this, notation, trace);
        rules.Derive(code, Position.Whole);
        if (code.IsManyForms)
            rules.KeepAsOneForm(code);
        if (style == ExpansionStyle.Simplified)
            new Simplifier(this, trace).Run(code);
        return code;
    }
}
