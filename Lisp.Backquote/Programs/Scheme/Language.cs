namespace Lisp.Backquote;

/// <summary>What a module's language provides of the constructors that Racket's expansions use.</summary>
/// <param name="Missing">The ones that it lacks, or whose types would not fit. Null if nothing is known of it.</param>
internal sealed record Language(string[]? Missing)
{
    public static readonly Language Complete = new([]);

    private static readonly string[] Tables = ["hash", "hasheq", "hasheqv", "hashalw"];

    public static Language Named(string name) =>
        new(
            name.Split('/') switch
            {
                ["racket", .. var variant] when IsVariant(variant) => [],
                ["scheme", .. var variant] when IsVariant(variant) => Tables,
                ["typed", "racket" or "scheme", ..] => [.. Tables, "vector", "apply", "box", "make-prefab-struct"],
                _ => null,
            }
        );

    public bool Lacks(string constructor) => Missing?.Contains(constructor) == true;

    private static bool IsVariant(string[] path) =>
        path is [] or ["base" or "gui" or "load" or "unit"] or ["gui", "base"];
}
