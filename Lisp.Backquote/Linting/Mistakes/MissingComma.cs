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
                LintMessages.MissingComma(macro.Show(name.Form), Example.Of(macro, call, name.Holder))
            );
        }
    }

    /// <summary>Whether a template binds the plain name of a variable that holds a gensym, and never the gensym.</summary>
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
        bool isVariable = use.Role.IsEvaluated() || use.Role.IsSet();
        return isVariable && use.Around.Doubt is null && !MayBeBound(use);
    }

    // A splice among the variables may bind any name, as in (let ,bindings x).
    private static bool MayBeBound(Use name) =>
        Variable
            .InScope(name.Around.Scope)
            .Any(variable => variable.Name.Form == name.Form || variable.Name.Amount == Amount.Spliced);

    // In Scheme, a procedure is the value of a variable.
    private static bool IsGlobal(LispSymbol name, KnownOperators operators) =>
        operators.IsSpecial(name)
        || (
            operators.Table == OperatorTable.Scheme
            && operators.Find(name.Name, LocalOperators.None) == Operator.Function
        );
}
