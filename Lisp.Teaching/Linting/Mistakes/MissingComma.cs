namespace Lisp.Teaching;

/// <summary>
/// LK1001: the expansion has the name of one of the macro's own variables, where its value was meant.
/// </summary>
internal static class MissingComma
{
    public static IEnumerable<Mistake> In(Definition macro, FileFacts file)
    {
        IEnumerable<(Datum Name, Datum Holder, Context Context)> uses = macro
            .FreeNames.Where(use => !MayBeBoundUnseen(use.Context))
            .Select(use => (use.Form, use.Holder, use.Context));
        IEnumerable<(Datum Name, Datum Holder, Context Context)> bindings = macro
            .Written.Where(written => IsMeantAsGensym(written.Variable, written.Context))
            .Select(written => ((Datum)written.Variable.Name!, written.Variable.Holder, written.Context));
        foreach ((Datum name, Datum holder, Context context) in bindings.Concat(uses).DistinctBy(found => found.Name))
        {
            if (context.Scope?.Find(name) is not { Name: { } symbol } meant || IsGlobal(symbol, file))
                continue;
            var proof = new Proof(file, macro);
            string note = proof.Of(meant, [proof.Next], context.Template!, holder);
            yield return new(Problems.MissingComma(Proof.Show(name, file.Dialect), note), name, holder, macro);
        }
    }

    /// <summary>
    /// Whether a template binds the plain name of a variable that holds a gensym, and not the gensym.
    /// </summary>
    public static bool IsMeantAsGensym(Variable written, Context context) =>
        context.Scope?.Find(written.Name!) is { Kind: VariableKind.Fresh } fresh
        && !fresh.Uses.Exists(use => use.Role == Role.Name)
        && !IsOnceOnly(fresh);

    // once-only binds the gensym itself, and then a template may well bind the name.
    private static bool IsOnceOnly(Variable fresh) => fresh.Outer?.Find(fresh.Name!) is { Kind: VariableKind.Argument };

    // As in (let ,bindings x).
    private static bool MayBeBoundUnseen(Context context) =>
        context.Bound?.InScope().Any(variable => variable.Name is null) == true;

    // In Scheme, a procedure is the value of a variable.
    private static bool IsGlobal(LispSymbol name, FileFacts file) =>
        file.IsSpecial(name) || (file.Operators.Language == "scheme" && file.IsFunction(name));
}
