namespace Lisp.Backquote;

/// <summary>
/// Follows the package forms of Common Lisp, to know which standard names may be other symbols in the current package.
/// A package of which nothing is seen is taken to use COMMON-LISP and to shadow none of them.
/// </summary>
/// <param name="others">What other files define.</param>
internal sealed class Packages(Packages? others = null)
{
    private const string Every = "";

    private readonly Dictionary<string, HashSet<string>> _foreign = new(StringComparer.OrdinalIgnoreCase)
    {
        ["KEYWORD"] = [Every],
    };

    // Several, after an in-package that may not have run.
    private readonly HashSet<string> _current = ["COMMON-LISP-USER"];

    /// <summary>Whether a name, written without a prefix, may fail to be the standard symbol.</summary>
    public bool IsForeign(string name)
    {
        foreach (string package in _current)
        {
            if (IsForeign(name, package))
                return true;
        }

        return false;
    }

    /// <summary>Whether <see cref="Note"/> has a use for calls of this name, which is no definition's.</summary>
    public static bool Watches(string name) =>
        name is "IN-PACKAGE" or "MAKE-PACKAGE" or "UNUSE-PACKAGE" or "SHADOW" or "SHADOWING-IMPORT" or "UNINTERN";

    /// <summary>
    /// Whether a call has a clause such as <c>(:shadow list)</c>, as any library's form for packages has.
    /// </summary>
    public static bool HasShadowingClause(Datum arguments)
    {
        for (; arguments is Cons(var clause, var rest); arguments = rest)
        {
            if (clause is Cons(LispSymbol("SHADOW" or "SHADOWING-IMPORT-FROM") { IsKeyword: true }, _))
                return true;
        }

        return false;
    }

    /// <summary>Takes in what another file defines.</summary>
    public void Merge(Packages file)
    {
        foreach ((string package, HashSet<string> names) in file._foreign)
            Add(package, names);
    }

    public void Note(Effect effect)
    {
        switch (effect)
        {
            case ("IN-PACKAGE", [var package, ..], var isCertain):
                if (isCertain)
                    _current.Clear();
                _current.Add(Effects.NameOf(package) ?? "KEYWORD");
                break;
            case ("DEFPACKAGE" or "DEFINE-PACKAGE" or "DEFPACKAGE+", [var package, .. var clauses], _):
                Define(package, clauses);
                break;
            case ("MAKE-PACKAGE", [var package, .. var options], _):
                Define(
                    package,
                    [
                        .. options
                            .Chunk(2)
                            .Select(option => new Cons(
                                option[0],
                                option[^1] is Cons(LispSymbol("QUOTE"), Cons(var list, _)) ? list : option[^1]
                            )),
                    ]
                );
                break;
            case ("SHADOW" or "SHADOWING-IMPORT" or "UNINTERN", [var names, .. var package], _):
                Change(
                    package,
                    names is Cons(LispSymbol("QUOTE"), Cons(var quoted, _)) ? NamesIn(quoted)
                        : names is LispString or LispSymbol { IsKeyword: true } ? NamesIn(names)
                        : [Every]
                );
                break;
            case ("UNUSE-PACKAGE", [_, .. var package], _):
                Change(package, [Every]);
                break;

            case (_, [var package, .. var clauses], _) when HasShadowingClause(Datum.List(clauses)):
                Define(package, clauses);
                break;

            // No program may define a standard name, so the name must be shadowed.
            case ("DEFUN" or "DEFMACRO" or "DEFGENERIC" or "DEFMETHOD", [LispSymbol { Package: null } name, ..], _):
                Change([], [name.Name]);
                break;
        }
    }

    /// <summary>Notes an assignment to <c>*package*</c>.</summary>
    public void Enter(Datum value, bool isCertain) =>
        Note(
            new Effect(
                "IN-PACKAGE",
                [value is Cons(LispSymbol("FIND-PACKAGE"), Cons(var name, _)) ? Literal(name) : Datum.List(value)],
                isCertain
            )
        );

    // A variable names no package that is known here.
    private static Datum Literal(Datum argument) =>
        argument is LispSymbol { IsKeyword: false, IsInterned: true } ? Datum.List(argument) : argument;

    private static IEnumerable<string> NamesIn(Datum names) =>
        names
            .DescendantsAndSelf()
            .Select(name =>
                name is ReadTimeEval ? Every
                : name == names || !name.IsNil ? Effects.NameOf(name)
                : null
            )
            .Concat((names.AsList() ?? []).Select(Effects.NameOf))
            .OfType<string>();

    private bool IsForeign(string name, string package) =>
        (_foreign.TryGetValue(package, out HashSet<string>? names) && (names.Contains(name) || names.Contains(Every)))
        || others?.IsForeign(name, package) == true;

    private void Define(Datum package, Datum[] clauses)
    {
        IEnumerable<string> Listed(params string[] keys) =>
            clauses.SelectMany(clause =>
                clause is Cons(LispSymbol key, var names) && keys.Contains(key.Name) ? NamesIn(names) : []
            );

        bool usesStandard =
            Listed("USE").Any(used => used is "CL" or "COMMON-LISP")
            && !Listed("MIX", "MIX-REEXPORT").Any()
            && !clauses.Any(clause => clause is ReadTimeEval);
        foreach (string name in Listed("NICKNAMES").Append(Effects.NameOf(package) ?? Every))
            Add(name, usesStandard ? Listed("SHADOW", "SHADOWING-IMPORT-FROM") : [Every]);
    }

    private void Change(Datum[] package, IEnumerable<string> names)
    {
        foreach (
            string changed in package is [var named, ..] && Effects.NameOf(Literal(named)) is { } known
                ? [known]
                : _current
        )
            Add(changed, names);
    }

    private void Add(string package, IEnumerable<string> names)
    {
        foreach (
            string name in package is "CL-USER" or "COMMON-LISP-USER"
                ? ["CL-USER", "COMMON-LISP-USER"]
                : (string[])[package]
        )
            (_foreign[name] = _foreign.GetValueOrDefault(name, [])).UnionWith(names);
    }
}
