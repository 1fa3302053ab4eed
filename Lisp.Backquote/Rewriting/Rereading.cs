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
        ProgramText source,
        FileState state,
        Dictionary<Datum, string> spellings
    )
    {
        if (template.Datum is not Backquoted)
            return template;
        string[] foreign = Array.FindAll(Special, state.Packages.IsForeign);
        bool hasForeign =
            foreign.Length > 0
            && template
                .Read()
                .Any(node =>
                    node is { Datum: LispSymbol { Package: null } name, Children.Count: 0 }
                    && foreign.Contains(name.Name)
                );
        bool hasOpen = state.Conditionals.AnyIsOpen(template);
        if (!hasOpen && !hasForeign)
            return template;

        // A name that may be the package's own gets a symbol of its own, which is written as the name was.
        SymbolTable symbols = source.Options.Symbols;
        ReaderOptions options = (hasOpen ? state.Conditionals.ForTemplates() : source.Options) with
        {
            Start = template.Span.Start,
        };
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
