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

    private static string? NameIn(SyntaxNode node)
    {
        const string Lang = "#lang ";
        const string AtExp = "at-exp ";
        ReadOnlySpan<char> text = node.TextSpan;
        if (text.StartsWith("#reader"))
            return "#reader";
        if (text.StartsWith("#!racket"))
            return text["#!".Length..].ToString();
        if (!text.StartsWith(Lang) || Dialect.Detect(text) != Dialect.Racket)
            return null;

        ReadOnlySpan<char> name = text[Lang.Length..];
        if (name.StartsWith(AtExp))
            name = name[AtExp.Length..].TrimStart();
        return name.ToString();
    }

    private static bool IsVariant(string[] path) =>
        path is [] or ["base" or "gui" or "load" or "unit"] or ["gui", "base"];
}
