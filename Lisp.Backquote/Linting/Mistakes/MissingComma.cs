namespace Lisp.Backquote;

/// <summary>
/// LK1001: the expansion has the name of one of the macro's own variables, where its value was meant, as in
/// <c>(defmacro twice (form) `(progn form form))</c>.
/// </summary>
internal static class MissingComma
{
    public static IEnumerable<Mistake> In(MacroFacts macro)
    {
        IEnumerable<Use> names = macro.Uses.Where(use => use.Form is LispSymbol && LacksComma(use, macro));
        foreach (Piece name in names.Select(use => use.Piece).DistinctBy(piece => piece.Form))
        {
            Argument? meant = (Blank.Of(macro.VariableNamedLike(name)!.Value) as ArgumentBlank)?.Argument;
            Datum next = Example.Next(macro.Dialect);
            MacroCall call = MacroCall.Invent(macro, meant, meant?.IsOperandList == true ? Datum.List(next) : next);
            yield return macro.At(
                name,
                LintMessages.MissingComma(macro.Show(name.Form), Example.Of(macro, call, name.Holder), macro.Dialect)
            );
        }
    }

    /// <summary>
    /// Whether a template binds the plain name of a variable that holds a gensym, and never the gensym.
    /// </summary>
    public static bool IsMeantAsGensym(Piece name, MacroFacts macro)
    {
        if (macro.VariableNamedLike(name) is not { Value: LispSymbol { IsInterned: false } gensym } variable)
            return false;

        // once-only binds the gensym itself, and then a template may well bind the name.
        bool isOnceOnly = Blank.Of(MacroVariable.Find(variable.Outer, name.Form)?.Value ?? gensym) is ArgumentBlank;
        return !isOnceOnly
            && !macro.Uses.Exists(use => use.Form == gensym && !use.Role.IsEvaluated() && !use.Role.IsSet());
    }

    private static bool LacksComma(Use use, MacroFacts macro)
    {
        if (macro.VariableNamedLike(use.Piece) is not { } variable || IsGlobal(variable.Name, macro.Operators))
            return false;
        if (use.Role.BindsVariables())
            return IsMeantAsGensym(use.Piece, macro);
        if (variable.Value is LispSymbol { IsInterned: false } gensym && StandsForGensym(use, gensym, macro))
            return true;
        bool isVariable = use.Role.IsEvaluated() || use.Role.IsSet();
        return isVariable && use.Around.Doubt is null && !MayBeBound(use, macro) && !IsBoundByAllCalls(use, macro);
    }

    /// <summary>
    /// Whether the expansion gives a meaning to a gensym and none to its plain name, which it then uses in that
    /// meaning: as a local function, as a block or a tag, or as a variable in a declaration.
    /// </summary>
    private static bool StandsForGensym(Use name, LispSymbol gensym, MacroFacts macro)
    {
        var holder = name.Piece.Holder as Cons;
        string context = holder?.Car is LispSymbol head ? macro.Operators.Table.Spell(head) : "";
        if (context == "function")
            return IsOnlyGensym(role => role.NamesOperator());
        if (context is "return-from" or "cl-return-from" or "go" && name.Role == Role.Name)
            return IsOnlyGensym(role => role == Role.Name);
        bool isDeclared = name.Role == Role.Declaration && context is "ignore" or "ignorable" or "dynamic-extent";
        return isDeclared && IsOnlyGensym(role => role.BindsVariables());

        bool IsOnlyGensym(Func<Role, bool> defines)
        {
            Use[] definitions = [.. macro.Uses.Where(use => defines(use.Role) && !IsLike(use))];
            return Array.Exists(definitions, use => use.Form == gensym)
                && !Array.Exists(definitions, use => use.Form == name.Form);
        }

        bool IsLike(Use other) => (other.Piece.Holder as Cons)?.Car == holder!.Car && other.Form != holder.Car;
    }

    /// <summary>
    /// Whether each call of a local macro has a variable of that name, which the template may well mean.
    /// </summary>
    private static bool IsBoundByAllCalls(Use name, MacroFacts macro) =>
        macro.IsLocal && macro.Calls.Length > 0 && Array.TrueForAll(macro.Calls, site => site.Binds(name.Form));

    /// <summary>
    /// Whether the expansion binds a name, or may. A splice among the variables may bind any, as in
    /// <c>(let ,bindings x)</c>, and so may an operand that is not understood.
    /// </summary>
    private static bool MayBeBound(Use name, MacroFacts macro) =>
        Variable
            .InScope(name.Around.Scope)
            .Any(variable => variable.Name.Form == name.Form || variable.Name.Amount == Amount.Spliced)
        || macro.Uses.Exists(use => use.Form == name.Form && use.Role == Role.Unknown);

    private static bool IsGlobal(LispSymbol name, KnownOperators operators)
    {
        if (operators.IsSpecial(name))
            return true;

        // In Scheme, a procedure is the value of a variable.
        bool isScheme = operators.Table == OperatorTable.Scheme;
        return isScheme && operators.Find(name.Name, LocalOperators.None) == Operator.Function;
    }
}
