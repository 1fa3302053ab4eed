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
        bool hasForeign = foreign.Length > 0 && template.Read().Any(node => IsOneOf(foreign, node));
        bool hasOpen = conditionals.AnyIsOpen(template);
        if (!hasOpen && !hasForeign)
            return template;

        ReaderOptions options = hasOpen ? conditionals.ForTemplates() : given;
        if (hasForeign)
            options = WithOwnSymbolsFor(foreign, options, spellings);

        SyntaxTree tree = SyntaxTree.Parse(template.Text, options with { Start = template.Span.Start });
        bool hasErrors = tree.Diagnostics.Any(found => found.Severity != DiagnosticSeverity.Warning);
        return !hasErrors && tree.Nodes is [{ Datum: Backquoted } only] ? only : null;
    }

    private static bool IsOneOf(string[] names, SyntaxNode node) =>
        node is { Datum: LispSymbol { Package: null } symbol, Children.Count: 0 } && names.Contains(symbol.Name);

    /// <summary>
    /// A name that may be the package's own gets a symbol of its own, which is written as the name was.
    /// </summary>
    private static ReaderOptions WithOwnSymbolsFor(
        string[] foreign,
        ReaderOptions options,
        Dictionary<Datum, string> spellings
    )
    {
        SymbolTable symbols = options.Symbols;
        foreach (string name in foreign)
            spellings[symbols.Intern(name, "")] = name.ToLowerInvariant();
        if (options.ResolveSymbol is not null)
            return options;

        return options with
        {
            ResolveSymbol = name =>
                name.Package is not null || foreign.Contains(name.Name)
                    ? symbols.Intern(name.Name, name.Package, name.IsInternal)
                    : symbols.Intern(name.Name),
        };
    }
}
