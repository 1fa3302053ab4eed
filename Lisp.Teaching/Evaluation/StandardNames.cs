namespace Lisp.Teaching;

/// <summary>What a name can be in a real Lisp. Each is a section of standard-names.txt.</summary>
internal enum NameKind
{
    Function,
    Macro,
    SpecialOperator,
    Variable,
    Constant,
    Type,

    /// <summary>Any other symbol of the package COMMON-LISP.</summary>
    Other,

    /// <summary>A keyword argument of some standard function.</summary>
    Keyword,
    EmacsMacro,

    /// <summary>How the name of one of Emacs's functions or variables starts, through its first hyphen.</summary>
    EmacsPrefix,
}

/// <summary>
/// The names that the real Lisps define. They tell what the evaluator lacks, such as <c>defclass</c>, from what the
/// program has failed to define. The script standard-names.sh asks SBCL and Emacs for them.
/// </summary>
internal static class StandardNames
{
    private static readonly Lazy<Dictionary<NameKind, HashSet<string>>> Sections = new(() =>
        WordLists.Read("standard-names.txt").ToDictionary(list => Enum.Parse<NameKind>(list.Key), Enumerable.ToHashSet)
    );

    public static bool Has(NameKind kind, Datum name) =>
        name is LispSymbol { IsInterned: true } symbol
        && (kind == NameKind.Keyword ? symbol.IsKeyword : symbol.Package is null or Library.Package)
        && Sections.Value[kind].Contains(kind == NameKind.Keyword ? symbol.Name.ToUpperInvariant() : symbol.Name);

    public static bool IsOperator(Datum name) =>
        Has(NameKind.Function, name) || Has(NameKind.Macro, name) || Has(NameKind.SpecialOperator, name);

    public static bool IsVariable(Datum name) => Has(NameKind.Variable, name) || Has(NameKind.Constant, name);

    public static bool IsInCommonLisp(Datum name) =>
        name.IsNil || IsOperator(name) || IsVariable(name) || Has(NameKind.Type, name) || Has(NameKind.Other, name);

    /// <summary>Whether the real Lisp may have a definition of a name, so that it cannot be called undefined.</summary>
    public static bool MayBeDefined(Machine machine, LispSymbol name)
    {
        // The name of a setf function starts with a parenthesis.
        if (machine.IsScheme || name.Package is not null || name.Name.StartsWith('('))
            return true;
        if (machine.IsCommonLisp)
            return IsInCommonLisp(name);
        int hyphen = name.Name.IndexOf('-', StringComparison.Ordinal);
        string prefix = hyphen < 0 ? name.Name : name.Name[..(hyphen + 1)];
        return name.IsInterned && Sections.Value[NameKind.EmacsPrefix].Contains(prefix);
    }
}
