namespace Lisp.Backquote;

/// <summary>Uses the table of <see cref="Simplifications"/> on one piece of code, whose parts are finished.</summary>
internal readonly struct Simplifier(Expander expander, ExpansionStyle style, Trace? trace)
{
    public bool IsOn => style == ExpansionStyle.Simplified;

    public void Simplify(ref Code place)
    {
        int chain = 0;
        Rewrite(ref place, ref chain, isArgument: false);
    }

    /// <summary>The same for a call that joins a piece of a list to its rest, which has nested so many calls.</summary>
    public void SimplifyJoin(ref Code place, ref int chain)
    {
        if (
            !Rewrite(ref place, ref chain, isArgument: false)
            && place is Nconc(var piece, var rest)
            && !Limits.AllowsCall(place, null, ref chain)
        )
            place = new Append(piece, rest);
    }

    /// <summary>The same for code that can no longer become part of a longer constant.</summary>
    public void SimplifyArgument(ref Code place)
    {
        int chain = 0;
        if (place is Quote)
            Rewrite(ref place, ref chain, isArgument: true);
    }

    /// <summary>The last step for the whole code of a list.</summary>
    public void KeepOneValue(ref Code whole)
    {
        if (Simplifications.OneValue.Rewrite(whole, new RuleContext(expander, IsArgument: true)) is not { } result)
            return;
        trace?.Record(ref whole, Simplifications.OneValue, result);
        whole = result;
    }

    // Without append, there is no other way to build a long list than by nesting.
    private static bool MayNest(Code result, Code replaced, RuleContext lisp, ref int chain) =>
        Limits.AllowsCall(result, replaced, ref chain) || !lisp.HasAppend;

    /// <summary>Uses simplifications until none applies, and then on the arguments. Says whether any did.</summary>
    private bool Rewrite(ref Code place, ref int chain, bool isArgument)
    {
        Code code = place;
        var context = new RuleContext(expander, isArgument);
        Simplification[] rules = IsOn ? SimplificationIndex.For(code) : [];
        bool hasChanged = false;
        for (int i = 0; i < rules.Length; i++)
        {
            if (rules[i].Rewrite(code, context) is { } result && MayNest(result, code, context, ref chain))
            {
                trace?.Record(ref place, rules[i], result);
                (place, code, hasChanged, rules, i) = (result, result, true, SimplificationIndex.For(result), -1);
            }
        }

        if (code is ListOf or ConsOf or ListStar)
        {
            var call = (Call)code;
            SimplifyArgument(ref call.First);
            SimplifyArgument(ref call.Rest);
        }
        else if (code is Construct container)
        {
            foreach (ref Code argument in container.Arguments.AsSpan())
                SimplifyArgument(ref argument);
        }

        return hasChanged;
    }
}
