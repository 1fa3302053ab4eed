using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>
/// LK1003: the expansion binds a plain name around a form of the caller's, which may use that name itself.
/// </summary>
internal static partial class VariableCapture
{
    public static IEnumerable<Mistake> In(Definition macro, FileFacts file)
    {
        HashSet<string> documented = new(
            Word().Matches(macro.Documentation).Select(word => word.Value),
            StringComparer.OrdinalIgnoreCase
        );
        HashSet<Variable> suspects =
        [
            .. macro
                .Written.Where(written => !MissingComma.IsMeantAsGensym(written.Variable, written.Context))
                .Select(written => written.Variable)
                .Where(variable => !documented.Contains(variable.Name!.Name) && !IsDeliberate(variable, macro, file)),
        ];
        IEnumerable<(Variable Parameter, Use Use)> forms = macro
            .Parameters.Where(IsCallersCode)
            .SelectMany(parameter => parameter.Uses, (parameter, use) => (Parameter: parameter, Use: use))
            .Where(found =>
                found.Use is { Role: Role.Value or Role.Place, Context: { IsInExpansion: true, Template: not null } }
            );
        foreach ((Variable parameter, Use use) in suspects.Count > 0 ? forms : [])
        {
            // One is enough to show what the others do.
            Variable[] around = [.. use.Context.Bound?.InScope().Where(suspects.Remove).Reverse() ?? []];
            if (around is not [var captor, ..])
                continue;
            string note = new Proof(file, macro).Of(
                parameter,
                [captor.Name!],
                use.Context.Template!,
                captor.Holder,
                use.Holder
            );
            string[] names = [.. around.Select(variable => Proof.Show(variable.Name!, file.Dialect)).Distinct()];
            Diagnostic problem = Problems.VariableCapture(names, Proof.Show(parameter.Name!, file.Dialect), note);
            yield return new(problem, captor.Name!, captor.Holder, macro);
        }
    }

    private static bool IsCallersCode(Variable parameter) =>
        parameter.Kind != VariableKind.Local
        && !parameter.Uses.Exists(use => use is { Role: Role.Name or Role.Assigned, Context.IsInExpansion: true });

    private static bool IsDeliberate(Variable variable, Definition macro, FileFacts file) =>
        variable.Role == Role.Public
        || variable.Name is not { IsInterned: true, Package: null } name
        || name.Name is "it" or "IT"
        || file.IsSpecial(name)
        || macro.Declared.Contains(name)
        || IsObscured(name.Name)
        || (file.Operators.Language == "elisp" && MayBeSpecialInEmacs(variable, macro));

    // Such as %x or --x--, which its author has chosen to keep out of the caller's way.
    private static bool IsObscured(string name) =>
        name is not [var first, ..] || !char.IsLetter(first) || name.Contains("--", StringComparison.Ordinal);

    /// <summary>
    /// Emacs Lisp's special variables have plain names. One is bound for other code to read, or has a long name or a
    /// prefix.
    /// </summary>
    private static bool MayBeSpecialInEmacs(Variable variable, Definition macro) =>
        (variable.Uses.Count == 0 && variable.Role != Role.Counter)
        || variable.Name!.Name.Split('-') is [var prefix, _, .. var more]
            && (
                more.Length > 0
                || prefix
                    is "standard"
                        or "inhibit"
                        or "buffer"
                        or "default"
                        or "case"
                        or "coding"
                        or "process"
                        or "print"
                || (macro.Name as LispSymbol)?.Name.Split('-').Contains(prefix) == true
            );

    [GeneratedRegex(@"\w+(-\w+)*")]
    private static partial Regex Word();
}
