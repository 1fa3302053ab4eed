namespace Lisp.Backquote;

/// <summary>
/// Follows the package forms of Common Lisp, to know which standard names may be other symbols in the current package.
/// After <c>(defpackage p (:use cl) (:shadow list)) (in-package p)</c>, <c>LIST</c> is foreign and <c>CONS</c> is not.
/// A package of which nothing is seen is taken to use COMMON-LISP and to shadow none of them.
/// </summary>
/// <param name="others">What other files define.</param>
internal sealed class Packages(Packages? others = null)
{
    // For each package, the names that may not be the standard symbols there.
    private readonly Dictionary<string, NameSet> _foreign = new(StringComparer.OrdinalIgnoreCase)
    {
        ["KEYWORD"] = NameSet.Any,
    };

    // The current package. There are several to reckon with after an in-package that may not have run.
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
        foreach ((string package, NameSet names) in file._foreign)
            Add(package, names);
    }

    public void Note(Effect effect)
    {
        switch (effect)
        {
            case ("IN-PACKAGE", [var package, ..], var isCertain):
                Enter(Effects.NameOf(package), isCertain);
                break;
            case ("DEFPACKAGE" or "DEFINE-PACKAGE" or "DEFPACKAGE+", [var package, .. var clauses], _):
                Define(package, clauses);
                break;
            case ("MAKE-PACKAGE", [var package, .. var options], _):
                Define(package, [.. options.Chunk(2).Select(AsClause)]);
                break;
            case ("SHADOW" or "SHADOWING-IMPORT" or "UNINTERN", [var names, .. var package], _):
                Change(package, NamesGivenBy(names));
                break;
            case ("UNUSE-PACKAGE", [_, .. var package], _):
                Change(package, NameSet.Any);
                break;

            case (_, [var package, .. var clauses], _) when HasShadowingClause(Datum.List(clauses)):
                Define(package, clauses);
                break;

            // No program may define a standard name, so the name must be shadowed.
            case ("DEFUN" or "DEFMACRO" or "DEFGENERIC" or "DEFMETHOD", [LispSymbol { Package: null } name, ..], _):
                Change([], NameSet.In(name));
                break;
        }
    }

    /// <summary>Notes an assignment to <c>*package*</c>.</summary>
    public void Assign(Datum value, bool isCertain)
    {
        string? package = value is Cons(LispSymbol("FIND-PACKAGE"), Cons(var name, _)) ? PackageGivenBy(name) : null;
        Enter(package, isCertain);
    }

    /// <summary>
    /// The package that a function's argument names, or null if that cannot be told, as for a variable.
    /// </summary>
    private static string? PackageGivenBy(Datum argument) =>
        argument is LispSymbol { IsKeyword: false, IsInterned: true } ? null : Effects.NameOf(argument);

    private static NameSet NamesGivenBy(Datum argument) =>
        argument switch
        {
            Cons(LispSymbol("QUOTE"), Cons(var quoted, _)) => NameSet.In(quoted),
            LispString or LispSymbol { IsKeyword: true } => NameSet.In(argument),
            _ => NameSet.Any,
        };

    /// <summary>The <c>:use '(cl)</c> of <c>make-package</c>, as the <c>(:use cl)</c> of <c>defpackage</c>.</summary>
    private static Cons AsClause(Datum[] option)
    {
        Datum value = option[^1] is Cons(LispSymbol("QUOTE"), Cons(var list, _)) ? list : option[^1];
        return new Cons(option[0], value);
    }

    private static NameSet ListedIn(Datum[] clauses, params string[] keys)
    {
        NameSet listed = NameSet.Empty;
        foreach (Datum clause in clauses)
        {
            if (clause is Cons(LispSymbol key, var names) && keys.Contains(key.Name))
                listed = listed.Union(NameSet.In(names));
        }

        return listed;
    }

    private void Enter(string? package, bool isCertain)
    {
        if (isCertain)
            _current.Clear();

        // A package that cannot be told is like KEYWORD, in which no name is the standard one.
        _current.Add(package ?? "KEYWORD");
    }

    private bool IsForeign(string name, string package) =>
        _foreign.GetValueOrDefault(package)?.MayHold(name) == true || others?.IsForeign(name, package) == true;

    private void Define(Datum package, Datum[] clauses)
    {
        bool usesStandard = ListedIn(clauses, "USE").Known.Overlaps(["CL", "COMMON-LISP"]);
        bool mixesOthersIn = !ListedIn(clauses, "MIX", "MIX-REEXPORT").IsEmpty;
        bool hasComputedClause = Array.Exists(clauses, clause => clause is ReadTimeEval);
        NameSet foreign =
            usesStandard && !mixesOthersIn && !hasComputedClause
                ? ListedIn(clauses, "SHADOW", "SHADOWING-IMPORT-FROM")
                : NameSet.Any;

        if (Effects.NameOf(package) is { } name)
            Add(name, foreign);
        foreach (string nickname in ListedIn(clauses, "NICKNAMES").Known)
            Add(nickname, foreign);
    }

    /// <summary>
    /// Makes names foreign in the package that an optional argument gives, or else in the current one.
    /// </summary>
    private void Change(Datum[] optionalPackage, NameSet names)
    {
        if (optionalPackage is [var argument, ..] && PackageGivenBy(argument) is { } named)
        {
            Add(named, names);
            return;
        }

        foreach (string package in _current)
            Add(package, names);
    }

    private void Add(string package, NameSet names)
    {
        string[] allNames = package is "CL-USER" or "COMMON-LISP-USER" ? ["CL-USER", "COMMON-LISP-USER"] : [package];
        foreach (string name in allNames)
            _foreign[name] = _foreign.GetValueOrDefault(name, NameSet.Empty).Union(names);
    }
}
