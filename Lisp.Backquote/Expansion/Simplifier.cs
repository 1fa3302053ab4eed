namespace Lisp.Backquote;

/// <summary>Uses the table of <see cref="Simplifications"/> on one piece of code, whose parts are finished.</summary>
internal readonly struct Simplifier(Expander expander, ExpansionStyle style, Trace? trace)
{
    public bool IsOn => style == ExpansionStyle.Simplified;

    public void Simplify(ref Code place)
    {
        int nestedCalls = 0;
        Rewrite(ref place, ref nestedCalls, isArgument: false);
    }

    /// <summary>The same for code that has no place yet.</summary>
    public Code Simplified(Code code)
    {
        Simplify(ref code);
        return code;
    }

    /// <summary>The same for a call that joins a piece of a list to its rest.</summary>
    /// <param name="place">Where the call stands.</param>
    /// <param name="nestedCalls">How deep the calls for the rest of the list are nested.</param>
    public void SimplifyJoin(ref Code place, ref int nestedCalls)
    {
        if (Rewrite(ref place, ref nestedCalls, isArgument: false))
            return;
        if (place is Nconc(var piece, var rest) && !Limits.AllowsCall(place, replaced: null, ref nestedCalls))
            place = new Append(piece, rest);
    }

    /// <summary>The same for code that can no longer become part of a longer constant.</summary>
    public void SimplifyArgument(ref Code place)
    {
        int nestedCalls = 0;
        if (place is Quote)
            Rewrite(ref place, ref nestedCalls, isArgument: true);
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
    private static bool MayNest(Code result, Code replaced, RuleContext lisp, ref int nestedCalls) =>
        Limits.AllowsCall(result, replaced, ref nestedCalls) || !lisp.HasAppend;

    /// <summary>Uses simplifications until none applies, and then on the arguments. Says whether any did.</summary>
    private bool Rewrite(ref Code place, ref int nestedCalls, bool isArgument)
    {
        var context = new RuleContext(expander, isArgument);
        bool hasChanged = false;
        while (IsOn && TryOneRule(ref place, context, ref nestedCalls))
            hasChanged = true;

        Code code = place;
        if (code is ListOf or ConsOf or ListStar)
        {
            var call = (Call)code;
            SimplifyArgument(ref call.First);
            SimplifyArgument(ref call.Rest);
        }
        else if (code is Append(ListOf piece, _))
        {
            SimplifyArgument(ref piece.First);
        }
        else if (code is Construct container)
        {
            foreach (ref Code argument in container.Arguments.AsSpan())
                SimplifyArgument(ref argument);
        }

        return hasChanged;
    }

    /// <summary>Uses the first simplification that applies, if any does.</summary>
    private bool TryOneRule(ref Code place, RuleContext context, ref int nestedCalls)
    {
        Code code = place;
        foreach (Simplification rule in SimplificationIndex.For(code))
        {
            if (rule.Rewrite(code, context) is { } result && MayNest(result, code, context, ref nestedCalls))
            {
                trace?.Record(ref place, rule, result);
                place = result;
                return true;
            }
        }

        return false;
    }
}
