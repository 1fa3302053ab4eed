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
    private const int MaxChain = 200;

    private readonly Datum _form;
    private readonly int _maxGrowth;
    private readonly bool _mayRunDeep,
        _hidesOperands;

    /// <summary>Checks a template before anything is allocated for it.</summary>
    public Limits(Expander expander, Datum form, Datum template, bool mayHideOperands)
    {
        (_form, _maxGrowth, Template) = (form, expander.MaxGrowth, template);
        var size = TreeSize.Of(template, expander.MaxSize, expander.MaxDepth);
        if (!size.Fits && IsCircular(template))
        {
            (Template, _hidesOperands) = (
                mayHideOperands ? WithOperandsHidden(template, expander.Dialect.Quasiquote) : template,
                true
            );
            size = TreeSize.Of(Template, expander.MaxSize, expander.MaxDepth);
        }

        if (!size.Fits)
            throw (
                _hidesOperands && IsCircular(Template) ? Problems.Circular
                : size.IsTooDeep ? Problems.TooDeep(expander.MaxDepth)
                : Problems.TooLarge(expander.MaxSize)
            ).At(form);
        (ElementsLeft, IsNested) = ((long)size.Count + _maxGrowth, size.HasBackquote);
        _mayRunDeep = IsNested || size.Count > 48;
    }

    /// <summary>The template as a finite tree. What is made of it goes through <see cref="Reveal"/>.</summary>
    public Datum Template { get; }

    public bool IsNested { get; }

    /// <summary>How often <see cref="CountElement"/> may still be called.</summary>
    public long ElementsLeft { get; set; }

    /// <summary>A small template that is not nested cannot recurse far, which spares it the question.</summary>
    public bool IsStackLow => _mayRunDeep && StackGuard.IsLow;

    /// <summary>Whether a list that has nested so many calls so far may take this one. If so, it is counted.</summary>
    public static bool AllowsCall(Code code, Code? replaced, ref int chain) =>
        code is not (ConsOf or ListStar or Nconc)
        || ((Call)code).Continues
        || ReferenceEquals(code, (replaced as Call)?.Rest)
        || chain++ < MaxChain;

    /// <summary>
    /// Each backquote takes apart again what those inside it have made, which can grow without bound.
    /// </summary>
    public void CountElement()
    {
        if (--ElementsLeft < 0)
            throw Problems.TooMuchGrowth(_maxGrowth).At(_form);
    }

    public Datum Reveal(Datum code) =>
        _hidesOperands ? code.Rewrite(part => part is HostObject(Hidden(var operand)) ? operand : null) : code;

    /// <summary>
    /// A cycle does no harm in an operand, which is only passed on. So such code is put out of sight, as far as it
    /// holds no template.
    /// </summary>
    private static Datum WithOperandsHidden(Datum template, QuasiquoteRules rules)
    {
        Datum[] operands =
        [
            .. template
                .DescendantsAndSelf()
                .SelectMany(part =>
                    part switch
                    {
                        Comma comma => [comma.Operand],
                        Cons(var head, var rest) when rules.MarkOf(head) >= BackquoteMark.Comma => rest.AsList() ?? [],
                        _ => [],
                    }
                ),
        ];
        HashSet<Datum> code = new(operands, ReferenceEqualityComparer.Instance),
            plain = new(ReferenceEqualityComparer.Instance);
        code.UnionWith(
            Datum.List(operands).DescendantsAndSelf().Where(part => part is Cons && Operands.IsLiteral(part))
        );
        return template.Rewrite(part =>
            part.Parts.Count > 0 && code.Contains(part) && IsPlain(part) ? Hide(part) : null
        );

        // A quote stays in sight, so that ,. still knows a literal.
        static Datum Hide(Datum part) =>
            part is Cons(var head, var rest) && Operands.IsLiteral(part) && rest is Cons(var quoted, { IsNil: true })
                ? Datum.List(head, new HostObject(new Hidden(quoted)))
                : new HostObject(new Hidden(part));

        bool IsPlain(Datum datum)
        {
            Datum[] unseen =
            [
                .. datum.DescendantsAndSelf(part => !plain.Contains(part)).TakeWhile(part => !IsMark(part)),
            ];
            bool isPlain = !unseen.SelectMany(part => part.Parts).Append(datum).Any(IsMark);
            plain.UnionWith(isPlain ? unseen : []);
            return isPlain;
        }

        bool IsMark(Datum part) => part is Comma or Backquoted || rules.MarkOf(part) is not null;
    }

    /// <summary>Whether a cycle is found among the first hundred thousand objects.</summary>
    private static bool IsCircular(Datum root)
    {
        HashSet<Datum> seen = new(ReferenceEqualityComparer.Instance),
            open = new(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Datum Datum, bool IsDone)>([(root, false)]);
        while (seen.Count < 100_000 && pending.TryPop(out (Datum Datum, bool IsDone) next))
        {
            if (next.IsDone)
            {
                open.Remove(next.Datum);
            }
            else if (open.Contains(next.Datum))
            {
                return true;
            }
            else if (seen.Add(next.Datum))
            {
                open.Add(next.Datum);
                pending.Push((next.Datum, true));
                foreach (Datum part in next.Datum.Parts)
                    pending.Push((part, false));
            }
        }

        return false;
    }

    private sealed record Hidden(Datum Operand);
}
