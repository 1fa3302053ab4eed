namespace Lisp.Backquote;

/// <summary>
/// LK1005: the list of a macro's remaining arguments is put where one form belongs, as in
/// <c>(defmacro quietly (&amp;body body) `(progn ,body))</c>.
/// </summary>
internal static class MissingSplice
{
    public static IEnumerable<Mistake> In(MacroFacts macro)
    {
        foreach (IGrouping<Argument, ArgumentUse> uses in macro.Arguments)
        {
            bool isWholeList = uses.Key is { IsOperandList: true, Selector: Selector.Whole };
            if (!isWholeList || uses.FirstOrDefault(use => IsOneForm(use, macro)) is not { } use)
                continue;
            Datum forms = Datum.List(Datum.List(macro.Dialect.Intern("one")), Datum.List(macro.Dialect.Intern("two")));
            string example = Example.Of(macro, MacroCall.Invent(macro, uses.Key, forms), use.Use.Form);
            yield return macro.At(
                use,
                LintMessages.MissingSplice(macro.Show(uses.Key.Parameter.Written.Form), example, macro.Dialect)
            );
        }
    }

    // A list that is the whole expansion, or that the macro chooses, is a call that the caller has written out.
    private static bool IsOneForm(ArgumentUse use, MacroFacts macro) =>
        !use.IsSpliced
        && (use.Role.IsEvaluated() || use.Role == Role.Clause)
        && macro.OriginOf(use.Use.Piece) is not null
        && use.Use.Piece.Holder.AsList()?.Contains(use.Use.Form) == true;
}
