namespace Lisp.Backquote;

/// <summary>
/// Which standard names a file's imports and exports may hide, or give another meaning: too many rather than too few.
/// <c>(import (except (rnrs) list))</c> gives <c>list</c>, and <c>(require (prefix-in l m))</c> all that start with l.
/// </summary>
internal sealed class Imports
{
    private readonly HashSet<string> _names = [];
    private readonly HashSet<string> _prefixes = [];

    // For each import of only a part of the base library, the names that it does bring.
    private readonly List<HashSet<string>> _selections = [];

    /// <summary>Whether there is an <c>import</c> that is not sure to bring <c>cons*</c> or <c>list*</c>.</summary>
    public bool HasOnlyTheBase { get; private set; }

    /// <summary>A module that is required and has lists of another kind.</summary>
    public string? OtherLists { get; private set; }

    public bool MayChange(string name)
    {
        if (_names.Contains(name) || _prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
            return true;

        // The abbreviations' own names have to be there already for the template to work.
        bool isSurelyThere = name is "quasiquote" or "unquote" or "unquote-splicing" || name.StartsWith('#');
        return !isSurelyThere && _selections.Exists(selected => !selected.Contains(name));
    }

    public void Add(string form, Datum[] specifications)
    {
        if (form == "import")
            AddImport(specifications);
        if (form == "define-module" && specifications.Any(option => option is LispSymbol("pure" or ":pure")))
            _selections.Add([]);
        if (form == "require")
            OtherLists ??= specifications.OfType<LispSymbol>().FirstOrDefault(HasOtherLists)?.Name;

        foreach (Cons part in Datum.List(specifications).DescendantsAndSelf().OfType<Cons>())
        {
            if (NamesListedBy(part) is { } names)
                _names.UnionWith(SchemeForms.NamesIn(names, hasOperators: false));
            else if (PrefixAddedBy(part) is { } prefix)
                _prefixes.Add(prefix.Name);
        }
    }

    private static bool HasOtherLists(LispSymbol module) =>
        module.Name.Split('/') is ["r5rs" or "rnrs" or "lazy" or "lang", ..] or ["data", "collection"];

    /// <summary>What holds the names that a clause selects, hides or renames.</summary>
    private static Datum? NamesListedBy(Cons clause)
    {
        if (clause.Car is not LispSymbol head)
            return null;

        return (head.Name, clause.Cdr) switch
        {
            ("only", Cons(var library, var names)) when !IsBase(library) => names,
            ("except" or "only-in" or "except-in" or "rename-in", Cons(_, var names)) => names,
            ("rename" or "rename-out", var renamed) => renamed,

            // An option of Guile or Gauche, as in #:select (a b).
            ("only" or "select" or "hide", Cons(var names, _)) when head.IsKeyword => names,
            _ => null,
        };
    }

    private static LispSymbol? PrefixAddedBy(Cons clause)
    {
        if (clause.Car is not LispSymbol head)
            return null;

        bool prefixIsFirst = head.Name is "prefix-in" or "prefix-out" || head is { Name: "prefix", IsKeyword: true };
        if (prefixIsFirst && clause.Cdr is Cons(LispSymbol first, _))
            return first;
        return head.Name == "prefix" && clause.AsList() is [_, _, LispSymbol last] ? last : null;
    }

    /// <summary>
    /// Whether this names a library such as <c>(rnrs)</c>, <c>(rnrs (6))</c> or <c>(scheme base)</c>.
    /// </summary>
    private static bool IsBase(Datum library)
    {
        if (library is not Cons(LispSymbol("rnrs" or "chezscheme" or "scheme" or "gauche" or "guile"), var rest))
            return false;
        return rest.IsNil || rest is Cons { Car: LispSymbol("base" or "r5rs") or Cons };
    }

    private static bool BringsListStar(Datum library) =>
        library.AsList() switch
        {
            [LispSymbol("rnrs" or "chezscheme" or "scheme")] => true,
            [LispSymbol("rnrs"), Cons] => true,
            [LispSymbol("rnrs"), LispSymbol("lists"), ..] => true,
            [LispSymbol("gauche"), LispSymbol("base")] => true,
            _ => false,
        };

    private static bool IsPartial(Datum library) =>
        library.DescendantsAndSelf().Any(part => part is Cons(LispSymbol("only" or "prefix"), Cons(Cons, _)));

    private static IEnumerable<string> SelectedFromBase(Datum library) =>
        library is Cons(LispSymbol("only"), Cons(var inner, var names)) && IsBase(inner)
            ? SchemeForms.NamesIn(names, hasOperators: false)
            : [];

    private void AddImport(Datum[] libraries)
    {
        HasOnlyTheBase |= !libraries.Any(BringsListStar);

        // If the base library comes only in part or under a prefix, what is not asked for by name is not there.
        Datum[] bases = [.. libraries.Where(library => library.DescendantsAndSelf().Any(IsBase))];
        if (bases.Length > 0 && bases.All(IsPartial))
            _selections.Add([.. bases.SelectMany(SelectedFromBase)]);
    }
}
