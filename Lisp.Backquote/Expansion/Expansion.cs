namespace Lisp.Backquote;

/// <summary>
/// The expansion of one outermost backquote. It parses the template, applies the formal rules from the outside in and
/// the simplifications from the inside out, and writes the result as Lisp. It alone decides in what order rules are
/// used.
/// </summary>
internal sealed class Expansion(
    Expander expander,
    ExpansionStyle style,
    Limits limits,
    Action<ExpansionStep>? onStep = null
)
{
    private readonly FormParser _parser = new(expander, Notation.Of(expander), limits);
    private readonly CodeWriter _writer = new(expander, limits);
    private Trace? _trace;
    private Code _root = Code.End;

    public HashSet<Datum>? InnerExpansions => _parser.InnerExpansions;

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
        Datum result = _trace?.ResultOf(inner)
            ?? (
                limits.IsStackLow
                    ? StackGuard.Continue(ExpandOne, inner, inner.Template)
                    : ExpandOne(inner, inner.Template)
            );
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
        if (form is Basic or Unquote)
            return;
        while (place is Append(Form element, _) first)
            DeriveBracket(ref place, element, first.Rest);
        DeriveParts(place);
    }

    private void DeriveBracket(ref Code place, Form element, Code rest)
    {
        Put(ref place, FormalRules.Bracket(element, rest));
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
        else if (code is Append or Nconc)
        {
            for (var join = (Join)code; ; join = (Join)join.Rest)
            {
                if (join.First is ListOf piece)
                    Derive(ref piece.First);
                while (join.Rest is Append(Form element, var rest))
                    DeriveBracket(ref join.Rest, element, rest);
                if (join.Rest is not (Append or Nconc))
                {
                    Derive(ref join.Rest);
                    return;
                }
            }
        }
    }

    /// <summary>Simplifies the parts of some code, and then the code itself.</summary>
    /// <param name="place">Where the code stands.</param>
    /// <param name="isSpread">
    /// Whether it is the list of a container, whose first elements are left for the container's rules.
    /// </param>
    private void Simplify(ref Code place, bool isSpread = false)
    {
        int chain = 0;
        if (place is not (Append or Nconc))
        {
            if (place is Construct container)
                SimplifyArguments(container);
            Rewrite(ref place, ref chain, isArgument: false);
            return;
        }

        // From the right, so that each piece meets a finished tail.
        Code? firstSplice = isSpread ? place.KnownElements().Others : place;
        for (
            Join? join = SimplifyPieces((Join)place);
            join is not null && firstSplice is Join;
            join = ReferenceEquals(join, firstSplice) ? null : join.Previous
        )
        {
            ref Code here = ref join.Previous is { } previous ? ref previous.Rest : ref place;
            if (
                !Rewrite(ref here, ref chain, isArgument: false)
                && here is Nconc(var piece, var rest)
                && !Limits.AllowsCall(here, null, ref chain)
            )
                here = new Append(piece, rest);
        }
    }

    /// <summary>Simplifies each piece of a list and its tail, and gives the last call that joins them.</summary>
    private Join SimplifyPieces(Join join)
    {
        if (limits.IsStackLow)
            return StackGuard.Continue(SimplifyPieces, join);
        for (; ; join = (Join)join.Rest)
        {
            Simplify(ref join.First is ListOf piece ? ref piece.First : ref join.First);
            if (join.Rest is not (Append or Nconc))
                break;
            ((Join)join.Rest).Previous = join;
        }

        Simplify(ref join.Rest);
        return join;
    }

    private void SimplifyArguments(Construct container)
    {
        if (limits.IsStackLow)
        {
            StackGuard.Continue(SimplifyArguments, container);
            return;
        }

        foreach (ref Code argument in container.Arguments.AsSpan())
            Simplify(ref argument);
        if (container.List is not null)
            Simplify(ref container.List!, isSpread: true);
    }

    /// <summary>
    /// Uses simplifications on one piece of code until none applies, and then on its arguments. Says whether any did.
    /// </summary>
    private bool Rewrite(ref Code place, ref int chain, bool isArgument)
    {
        Code code = place;
        var setting = new Setting(expander, isArgument);
        Simplification[] rules = style == ExpansionStyle.Simplified ? SimplificationIndex.For(code) : [];
        bool hasChanged = false;
        for (int i = 0; i < rules.Length; i++)
        {
            if (rules[i].Rewrite(code, setting) is { } result && Limits.AllowsCall(result, code, ref chain))
            {
                Put(ref place, (rules[i], result));
                (code, hasChanged, rules, i) = (result, true, SimplificationIndex.For(result), -1);
            }
        }

        if (code is ListOf or ConsOf or ListStar)
        {
            SimplifyArgument(ref ((Call)code).First);
            SimplifyArgument(ref ((Call)code).Rest);
        }
        else if (code is Construct container)
        {
            foreach (ref Code argument in container.Arguments.AsSpan())
                SimplifyArgument(ref argument);
        }

        return hasChanged;
    }

    private void SimplifyArgument(ref Code place)
    {
        int chain = 0;
        if (place is Quote)
            Rewrite(ref place, ref chain, isArgument: true);
    }
}
