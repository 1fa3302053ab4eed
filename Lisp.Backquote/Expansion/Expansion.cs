namespace Lisp.Backquote;

/// <summary>
/// The expansion of one outermost backquote. It parses the template, applies the formal rules from the outside in and the
/// simplifications from the inside out, and writes the result as Lisp. It alone decides in what order rules are used.
/// </summary>
internal sealed class Expansion(Expander expander, ExpansionStyle style, Limits limits, Action<ExpansionStep>? onStep = null)
{
    private readonly Simplification[] _simplifications = style == ExpansionStyle.Simplified ? Simplifications.All : [];
    private readonly FormParser _parser = new(expander, Notation.Of(expander), limits);
    private readonly CodeWriter _writer = new(expander, limits);
    private readonly List<Join> _joins = new(16);
    private Trace? _trace;
    private Code _root = Code.End;

    public HashSet<Datum>? InnerExpansions => _parser.InnerExpansions;

    public Datum Expand(Datum form)
    {
        _trace = onStep is null ? null : new Trace(form, expander, limits, () => _root, onStep);
        return limits.Reveal(ExpandOne(form, limits.Template));
    }

    /// <summary>The template with its inner backquotes expanded, since in Common Lisp the innermost comes first (CLHS 2.4.6).</summary>
    public Datum ExpandInner(Datum template) => !limits.IsNested || expander.Dialect.Quasiquote.CountsLevels ? template : template.Rewrite(ExpandIfBackquote);

    /// <summary>The finished code for a parsed template.</summary>
    public Code Run(Form template)
    {
        _root = template;
        Derive(ref _root);
        if (_root.MayBeMany)
            Put(ref _root, (Rule.OneForm, FormalRules.OneForm(_root)));
        Simplify(ref _root);
        SimplifyArgument(ref _root);
        return _root;
    }

    private Datum? ExpandIfBackquote(Datum part)
    {
        if (part is not Backquoted inner)
            return null;
        Datum result = _trace?.ResultOf(inner) ?? (limits.IsStackLow ? StackGuard.Continue(ExpandOne, inner, inner.Template) : ExpandOne(inner, inner.Template));
        (_parser.InnerExpansions ??= new(ReferenceEqualityComparer.Instance)).Add(result);
        return result;
    }

    private Datum ExpandOne(Datum backquote, Datum template)
    {
        Form form = _parser.Parse(ExpandInner(template));
        _trace?.Start(backquote);
        Datum result = _writer.Write(Run(form));
        _trace?.Finish(result);
        return result;
    }

    /// <summary>Puts a rule's result in the place of the code that it was used on.</summary>
    private void Put(ref Code place, (Rule Rule, Code Code) step)
    {
        _trace?.Record(ref place, step.Rule, step.Code);
        place = step.Code;
    }

    private void Derive(ref Code place)
    {
        if (place is not Form form)
            return;
        Put(ref place, FormalRules.Backquote(form));
        while (place is Append(Form, _))
            DeriveBracket(ref place);
        DeriveParts(place);
    }

    private void DeriveBracket(ref Code place)
    {
        var element = (Form)((Call)place).First;
        Put(ref place, FormalRules.Bracket(element, ((Call)place).Rest));
        (place as Append)?.Original = element.Cell;
    }

    private void DeriveParts(Code code)
    {
        if (limits.IsStackLow)
        {
            StackGuard.Continue(DeriveParts, code);
        }
        else if (code is Construct container)
        {
            foreach (ref Code argument in container.Arguments.AsSpan())
                Derive(ref argument);
            Derive(ref container.List!);
        }
        else
        {
            for (var join = code as Join; join is not null; join = join.Rest as Join)
            {
                if (join.First is ListOf piece)
                    Derive(ref piece.First);
                while (join.Rest is Append(Form, _))
                    DeriveBracket(ref join.Rest);
                Derive(ref join.Rest);
            }
        }
    }

    /// <summary>Simplifies the parts of some code, and then the code itself.</summary>
    /// <param name="place">Where the code stands.</param>
    /// <param name="isSpread">Whether it is the list of a container, whose first elements are left for the container's rules.</param>
    private void Simplify(ref Code place, bool isSpread = false)
    {
        if (place is Join)
        {
            SimplifyList(ref place, isSpread);
            return;
        }

        if (place is Construct container)
            SimplifyParts(container);
        int chain = 0;
        Rewrite(ref place, ref chain, isArgument: false);
    }

    private void SimplifyParts(Code code)
    {
        if (limits.IsStackLow)
        {
            StackGuard.Continue(SimplifyParts, code);
        }
        else if (code is Construct container)
        {
            foreach (ref Code argument in container.Arguments.AsSpan())
                Simplify(ref argument);
            if (container.List is not null)
                Simplify(ref container.List!, isSpread: true);
        }
        else
        {
            for (var join = code as Join; join is not null; join = join.Rest as Join)
            {
                Simplify(ref join.First is ListOf piece ? ref piece.First : ref join.First);
                _joins.Add(join);
            }

            Simplify(ref _joins[^1].Rest);
        }
    }

    /// <summary>Works from the right, so that each piece meets a finished tail.</summary>
    private void SimplifyList(ref Code place, bool isSpread)
    {
        int start = _joins.Count, first = start, chain = 0;
        SimplifyParts(place);
        while (isSpread && first < _joins.Count && _joins[first].First is ListOf)
            first++;
        for (int i = _joins.Count - 1; i >= first; i--)
        {
            ref Code join = ref i == start ? ref place : ref _joins[i - 1].Rest;
            if (!Rewrite(ref join, ref chain, isArgument: false) && join is Nconc(var piece, var rest) && !Limits.AllowsCall(join, ref chain))
                join = new Append(piece, rest);
        }

        _joins.RemoveRange(start, _joins.Count - start);
    }

    /// <summary>Uses simplifications on one piece of code until none applies, and then on its arguments. Says whether any did.</summary>
    private bool Rewrite(ref Code place, ref int chain, bool isArgument)
    {
        bool hasChanged = false;
        var setting = new Setting(expander, isArgument);
        for (int i = 0; i < _simplifications.Length; i++)
        {
            Simplification rule = _simplifications[i];
            if (rule.Rewrite(place, setting) is { } result && (ReferenceEquals(result, (place as Call)?.Rest) || Limits.AllowsCall(result, ref chain)))
            {
                Put(ref place, (rule, result));
                (hasChanged, i) = (true, -1);
            }
        }

        if (place is Call call and not Join)
        {
            SimplifyArgument(ref call.First);
            SimplifyArgument(ref call.Rest);
        }

        foreach (ref Code argument in ((place as Construct)?.Arguments).AsSpan())
            SimplifyArgument(ref argument);
        return hasChanged;
    }

    private void SimplifyArgument(ref Code place)
    {
        int chain = 0;
        if (place is Quote)
            Rewrite(ref place, ref chain, isArgument: true);
    }
}
