namespace Lisp.Backquote;

/// <summary>
/// Reads a template again where the first reading took too much for granted: a feature, or that <c>nil</c> is
/// <c>NIL</c>.
/// </summary>
internal static class Rereading
{
    /// <summary>The names that the reader, the expander or the printer treats as the standard's own.</summary>
    private static readonly string[] Special = ["NIL", "T", "QUOTE", "FUNCTION"];

    /// <summary>The template, which is the same one if there is no need; or null if it cannot be read so.</summary>
    public static SyntaxNode? Of(
        SyntaxNode template,
        ReaderOptions given,
        Packages packages,
        Conditionals conditionals,
        Dictionary<Datum, string> spellings
    )
    {
        string[] foreign = Array.FindAll(Special, packages.IsForeign);
        bool hasForeign =
            foreign.Length > 0
            && template
                .Read()
                .Any(node =>
                    node is { Datum: LispSymbol { Package: null } name, Children.Count: 0 }
                    && foreign.Contains(name.Name)
                );
        bool hasOpen = conditionals.AnyIsOpen(template);
        if (!hasOpen && !hasForeign)
            return template;

        // A name that may be the package's own gets a symbol of its own, which is written as the name was.
        SymbolTable symbols = given.Symbols;
        ReaderOptions options = (hasOpen ? conditionals.ForTemplates() : given) with { Start = template.Span.Start };
        foreach (string name in hasForeign ? foreign : [])
            spellings[symbols.Intern(name, "")] = name.ToLowerInvariant();
        if (hasForeign && options.ResolveSymbol is null)
        {
            options = options with
            {
                ResolveSymbol = name =>
                    name.Package is not null || foreign.Contains(name.Name)
                        ? symbols.Intern(name.Name, name.Package, name.IsInternal)
                        : symbols.Intern(name.Name),
            };
        }

        SyntaxTree tree = SyntaxTree.Parse(template.Text, options);
        return
            tree.Nodes is [{ Datum: Backquoted } only]
            && tree.Diagnostics.All(found => found.Severity == DiagnosticSeverity.Warning)
            ? only
            : null;
    }
}
