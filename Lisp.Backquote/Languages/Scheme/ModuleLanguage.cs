namespace Lisp.Backquote;

/// <summary>What a module's language provides of the constructors that Racket's expansions use.</summary>
/// <param name="Missing">The ones that it lacks, or whose types would not fit. Null if nothing is known of it.</param>
internal sealed record ModuleLanguage(string[]? Missing)
{
    public static readonly ModuleLanguage Complete = new([]);

    private static readonly string[] Tables = ["hash", "hasheq", "hasheqv", "hashalw"];

    public static ModuleLanguage Named(string name) =>
        new(
            name.Split('/') switch
            {
                ["racket", .. var variant] when IsVariant(variant) => [],
                ["scheme", .. var variant] when IsVariant(variant) => Tables,
                ["typed", "racket" or "scheme", ..] => [.. Tables, "vector", "apply", "box", "make-prefab-struct"],
                _ => null,
            }
        );

    /// <summary>What a file's <c>#lang</c> line names, unless that is one of the Scheme reports.</summary>
    public static string? DeclaredIn(SourcePart source) =>
        source
            .Tree.Nodes.TakeWhile(node => node.Kind != SyntaxKind.Datum)
            .Select(NameIn)
            .FirstOrDefault(name => name is not null);

    public bool Lacks(string constructor) => Missing?.Contains(constructor) == true;

    private static string? NameIn(SyntaxNode node) =>
        node.TextSpan switch
        {
            ['#', 'l', 'a', 'n', 'g', ' ', .. var name] when Dialect.Detect(node.TextSpan) == Dialect.Racket => (
                name.StartsWith("at-exp ") ? name[7..].TrimStart() : name
            ).ToString(),
            ['#', 'r', 'e', 'a', 'd', 'e', 'r', ..] => "#reader",
            ['#', '!', .. var name] when name.StartsWith("racket") => name.ToString(),
            _ => null,
        };

    private static bool IsVariant(string[] path) =>
        path is [] or ["base" or "gui" or "load" or "unit"] or ["gui", "base"];
}
