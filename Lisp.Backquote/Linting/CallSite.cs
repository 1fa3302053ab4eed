namespace Lisp.Backquote;

/// <summary>How a call uses a name that the macro binds around its code.</summary>
internal enum NameUse
{
    /// <summary>It does not.</summary>
    None,

    /// <summary>It uses a name that it has given no meaning, so it means the macro's variable.</summary>
    OfMacro,

    /// <summary>It has a variable of that name itself, which the macro's hides.</summary>
    OfCaller,
}

/// <summary>A call of a macro that stands in the project.</summary>
/// <param name="node">The call.</param>
/// <param name="caller">The top-level form that it is in.</param>
/// <param name="macro">The macro.</param>
internal sealed class CallSite(SyntaxNode node, WalkedForm caller, MacroFacts macro)
{
    public MacroCall Call { get; } = new((Cons)node.Datum!, macro.Sketch.Parameters);

    public string Place => caller.File is null ? $"{node.Span.Start}" : $"{caller.File}:{node.Span.Start}";

    /// <summary>The calls of a macro in one top-level form.</summary>
    public static IEnumerable<CallSite> In(WalkedForm caller, MacroFacts macro)
    {
        if (macro.Sketch.Macro.Name is not LispSymbol(var name) symbol)
            return [];
        IEnumerable<SyntaxNode> calls = caller.Root.DescendantsAndSelf(MayHoldCall).Where(IsCall);
        return calls.Select(node => new CallSite(node, caller, macro));

        // A macro that calls itself passes on what it was given.
        bool MayHoldCall(SyntaxNode node) =>
            node.Datum is not null
            && node.TextSpan.Contains(name, StringComparison.OrdinalIgnoreCase)
            && !DatumComparer.Equal.Equals(node.Datum, macro.Sketch.Macro.Form);

        bool IsCall(SyntaxNode node) =>
            node.Datum is Cons(LispSymbol head, _)
            && head.Name == name
            && head.IsKeyword == symbol.IsKeyword
            && caller.MayBeCall(node.Datum)
            && node.IsOwnText();
    }

    /// <summary>Whether the caller has a variable of a name around the call.</summary>
    public bool Binds(Datum name) => caller.Around(node.Datum!)?.Find(name) is not null;

    /// <summary>
    /// Whether evaluating the code that this call gives for an argument twice can make no difference.
    /// </summary>
    /// <param name="argument">The argument.</param>
    /// <param name="isPlace">
    /// Whether the macro sets it. A place may be read any number of times, but not its parts.
    /// </param>
    public bool IsHarmless(Argument argument, bool isPlace)
    {
        IEnumerable<Datum> forms = FormsFor(argument);
        if (isPlace)
            forms = forms.SelectMany(place => (place.AsList() ?? []).Skip(1));
        return !forms.Any(form => Has(form, MayHaveEffect, intoFunctions: false));
    }

    /// <summary>How the code that this call gives for an argument uses a name.</summary>
    public NameUse UseOf(Datum name, Argument argument)
    {
        if (!FormsFor(argument).Any(form => Has(form, use => IsFreeUse(use, name), intoFunctions: true)))
            return NameUse.None;
        bool isGlobal = name is LispSymbol symbol && macro.Operators.Index.HasOwnGlobal(symbol.Name);
        return Binds(name) || isGlobal || HasAssigned(name) ? NameUse.OfCaller : NameUse.OfMacro;
    }

    /// <summary>Whether the caller sets a free variable before it first calls the macro.</summary>
    private bool HasAssigned(Datum name) =>
        caller
            .Uses.TakeWhile(use => (use.Form as Cons)?.Car != macro.Sketch.Macro.Name)
            .Any(use => use.Role.IsSet() && IsFreeUse(use, name));

    private static bool IsFreeUse(Use use, Datum name) =>
        use.Form == name
        && (use.Role.IsEvaluated() || use.Role.IsSet() || use.Role == Role.Unknown)
        && use.Around.Find(name) is null;

    private IEnumerable<Datum> FormsFor(Argument argument)
    {
        Datum[] code = Call.CodeFor(argument);
        return argument.IsOperandList ? code.SelectMany(list => list.AsList() ?? []) : code;
    }

    private bool MayHaveEffect(Use use) => use.Form is Cons && !macro.Operators.IsPure(use.Form);

    /// <summary>Whether something holds of any part of some code, other than its quoted data.</summary>
    private bool Has(Datum code, Func<Use, bool> holds, bool intoFunctions)
    {
        bool isFound = false;
        new CodeWalker(macro.Operators, Look).Walk(code, Surroundings.TopLevel);
        return isFound;

        bool Look(Use use)
        {
            if (isFound || use.Role == Role.Data)
                return false;
            if (!intoFunctions && use.Role is Role.Deferred or Role.Parameters)
                return false;
            isFound = holds(use);
            return true;
        }
    }
}
