namespace Lisp.Teaching;

/// <summary>LK1005: the list of a macro's remaining arguments is put where one form belongs.</summary>
internal static class MissingSplice
{
    public static IEnumerable<Mistake> In(Definition macro, FileFacts file)
    {
        foreach (
            Variable rest in macro.Parameters.Where(rest =>
                rest is { Kind: VariableKind.Rest, AssignedAt: int.MaxValue }
            )
        )
        {
            if (rest.Uses.Find(use => IsOneForm(use, file)) is not { } use)
                continue;
            Datum[] forms = [Datum.List(file.Dialect.Intern("one")), Datum.List(file.Dialect.Intern("two"))];
            string note = new Proof(file, macro).Of(rest, forms, use.Context.Template!, use.Holder);
            yield return new(
                Problems.MissingSplice(Proof.Show(rest.Name!, file.Dialect), note),
                use.Form,
                use.Holder,
                macro
            );
        }
    }

    private static bool IsOneForm(Use use, FileFacts file) =>
        use is { Role: Role.Value or Role.Clauses, Context: { IsInExpansion: true, Template: not null } }
        && !file.Splices(use.Form)
        && file.Expander.TemplateOf(use.Holder) != use.Form;
}
