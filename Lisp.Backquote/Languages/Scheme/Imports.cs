namespace Lisp.Backquote;

/// <summary>
/// Which standard names a file's imports and exports may hide, or give another meaning: too many rather than too few.
/// </summary>
internal sealed class Imports
{
    private readonly HashSet<string> _names = [],
        _prefixes = [];
    private readonly List<HashSet<string>> _selections = [];

    /// <summary>Whether there is an <c>import</c> that is not sure to bring <c>cons*</c> or <c>list*</c>.</summary>
    public bool HasOnlyTheBase { get; private set; }

    /// <summary>A module that is required and has lists of another kind.</summary>
    public string? OtherLists { get; private set; }

    // The abbreviations' own names have to be there already for the template to work.
    public bool MayChange(string name) =>
        _names.Contains(name)
        || _prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
        || (
            name is not ("quasiquote" or "unquote" or "unquote-splicing" or ['#', ..])
            && _selections.Exists(selected => !selected.Contains(name))
        );

    public void Add(string form, Datum[] specifications)
    {
        if (form == "import")
            AddImport(specifications);
        if (form == "define-module" && specifications.Any(option => option is LispSymbol("pure" or ":pure")))
            _selections.Add([]);
        if (form == "require")
            OtherLists ??= specifications
                .OfType<LispSymbol>()
                .FirstOrDefault(module =>
                    module.Name.Split('/') is ["r5rs" or "rnrs" or "lazy" or "lang", ..] or ["data", "collection"]
                )
                ?.Name;

        foreach (Datum part in Datum.List(specifications).DescendantsAndSelf())
        {
            if (
                part
                    is Cons(
                        LispSymbol
                        ("only" or "except" or "only-in" or "except-in" or "rename-in"),
                        Cons
                        (_, var names)
                    )
                && !(part is Cons(LispSymbol("only"), Cons(var library, _)) && IsBase(library))
            )
                _names.UnionWith(SchemeForms.NamesIn(names, hasOperators: false));
            else if (part is Cons(LispSymbol("rename" or "rename-out"), var renamed))
                _names.UnionWith(SchemeForms.NamesIn(renamed, hasOperators: false));
            else if (
                part is Cons(
                    LispSymbol
                    ("only" or "except" or "rename" or "select" or "hide") { IsKeyword: true },
                    Cons
                    (var listed, _)
                )
            )
                _names.UnionWith(SchemeForms.NamesIn(listed, hasOperators: false));
            else if (
                part is Cons(
                    LispSymbol
                        ("prefix-in" or "prefix-out")
                        or LispSymbol
                        ("prefix") { IsKeyword: true },
                    Cons
                    (LispSymbol prefix, _)
                )
            )
                _prefixes.Add(prefix.Name);
            else if (part.AsList() is [LispSymbol("prefix"), _, LispSymbol last])
                _prefixes.Add(last.Name);
        }
    }

    private static bool IsBase(Datum library) =>
        library
            is Cons(
                LispSymbol
                ("rnrs" or "chezscheme" or "scheme" or "gauche" or "guile"),
                { IsNil: true }
                    or Cons
                    (LispSymbol("base" or "r5rs") or Cons, _)
            );

    private void AddImport(Datum[] libraries)
    {
        HasOnlyTheBase |= !libraries.Any(library =>
            library.AsList()
                is [LispSymbol("rnrs" or "chezscheme" or "scheme")]
                    or [LispSymbol("rnrs"), Cons]
                    or [LispSymbol("rnrs"), LispSymbol("lists"), ..]
                    or [LispSymbol("gauche"), LispSymbol("base")]
        );

        // If the base library comes only in part or under a prefix, what is not asked for by name is not there.
        Datum[] bases = [.. libraries.Where(library => library.DescendantsAndSelf().Any(IsBase))];
        if (
            bases.Length > 0
            && bases.All(library =>
                library.DescendantsAndSelf().Any(part => part is Cons(LispSymbol("only" or "prefix"), Cons(Cons, _)))
            )
        )
        {
            _selections.Add([
                .. bases.SelectMany(library =>
                    library is Cons(LispSymbol("only"), Cons(var inner, var names)) && IsBase(inner)
                        ? SchemeForms.NamesIn(names, hasOperators: false)
                        : []
                ),
            ]);
        }
    }
}
