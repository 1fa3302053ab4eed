namespace Lisp.Backquote;

/// <summary>
/// Uses the rules in the order in which they are taught: the formal ones from the outside in, and then the
/// simplifications from the inside out. Each result is put in the place of the code that it was made from.
/// <c>`(a ,b)</c> becomes <c>(append [a] [,b] 'nil)</c>, then <c>(append (list 'a) (list b) 'nil)</c>, and at last
/// <c>(list 'a b)</c>.
/// </summary>
internal sealed class Derivation(Simplifier simplifier, Seam seam, Limits limits, Trace? trace)
{
    /// <summary>Replaces a form by its canonical expansion.</summary>
    public void Derive(ref Code place)
    {
        if (place is not Form form)
            return;
        DeriveForm(ref place, form);
        if (seam.IsHosts && form is not (Basic or Unquote))
            place = new Placed(place, form.Source);
    }

    /// <summary>Simplifies the parts of some code, and then the code itself.</summary>
    /// <param name="place">Where the code stands.</param>
    /// <param name="isSpread">
    /// Whether it is the list of a container, whose first elements are left for the container's rules.
    /// </param>
    public void Simplify(ref Code place, bool isSpread = false)
    {
        if (place is Placed placed)
        {
            Simplify(ref placed.Code);
            place = placed.Code switch
            {
                // These are only passed on, and nothing is built.
                Operand => placed.Code,
                Quote(var constant) when constant == placed.Part => placed.Code,

                // This is built now, because a symbol or an inner backquote in it was replaced.
                Quote(var constant) => new Quote(seam.Place(constant, placed.Part, isCode: false)),
                _ => placed,
            };
            return;
        }

        if (place is not Join first)
        {
            if (place is Construct container)
                SimplifyArguments(container);
            simplifier.Simplify(ref place);
            return;
        }

        Code? firstSplice = isSpread ? place.KnownElements().Others : place;
        List<Join> joins = SimplifyPieces(first);
        if (firstSplice is not Join)
            return;

        // From the right, so that each piece meets a finished tail.
        int nestedCalls = 0;
        for (int i = joins.Count - 1; i >= 0; i--)
        {
            ref Code join = ref i > 0 ? ref joins[i - 1].Rest : ref place;
            simplifier.SimplifyJoin(ref join, ref nestedCalls);
            if (joins[i] == firstSplice)
                break;
        }
    }

    public void Put(ref Code place, (Rule Rule, Code Code) step)
    {
        trace?.Record(ref place, step.Rule, step.Code);
        place = step.Code;
    }

    private void DeriveForm(ref Code place, Form form)
    {
        Put(ref place, FormalRules.Backquote(form));
        if (form is Basic or Unquote)
            return;
        while (place is Append(Form element, var rest))
            DeriveBracket(ref place, element, rest);
        DeriveParts(place);
    }

    private void DeriveBracket(ref Code place, Form element, Code rest)
    {
        Put(ref place, FormalRules.Bracket(element, rest));
        (place as Append)?.Original = element;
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

            // This list is no part of the template, and so has no place.
            if (container.List is Form elements)
                DeriveForm(ref container.List!, elements);
        }
        else if (code is Join join)
        {
            DerivePieces(join);
        }
    }

    /// <summary>
    /// Goes along a list, of which only the first bracket has been derived, and then derives its tail.
    /// </summary>
    private void DerivePieces(Join join)
    {
        while (true)
        {
            if (join.First is ListOf piece)
                Derive(ref piece.First);
            while (join.Rest is Append(Form element, var rest))
                DeriveBracket(ref join.Rest, element, rest);
            if (join.Rest is not Join next)
                break;
            join = next;
        }

        Derive(ref join.Rest);
    }

    /// <summary>Simplifies each piece of a list and its tail, and gives the calls that join them.</summary>
    private List<Join> SimplifyPieces(Join first)
    {
        if (limits.IsStackLow)
            return StackGuard.Continue(SimplifyPieces, first);
        var joins = new List<Join>();
        for (Join? join = first; join is not null; join = join.Rest as Join)
        {
            if (join.First is ListOf piece)
                Simplify(ref piece.First);
            else
                Simplify(ref join.First);
            joins.Add(join);
        }

        Simplify(ref joins[^1].Rest);
        return joins;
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
}
