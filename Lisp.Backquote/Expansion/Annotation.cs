namespace Lisp.Backquote;

/// <summary>Data between delimiters that are no Lisp, such as the standard's <c>[x]</c>.</summary>
internal sealed record Annotation(IReadOnlyList<Datum> Items, (string Open, string Close) Delimiters) : IHostContainer
{
    public static readonly (string Open, string Close) StandardBrackets = ("[", "]");

    public Datum Constructor => LispSymbol.Nil;

    public static Datum Around(string open, IReadOnlyList<Datum> items, string close) =>
        new HostObject(new Annotation(items, (open, close)));

    /// <summary>The standard's brackets, or others for a dialect that writes something of its own with those.</summary>
    public static (string Open, string Close) BracketsFor(Dialect dialect) =>
        dialect.Readtable.GetMacroCharacter('[') is null || WritesNoBrackets(dialect) ? StandardBrackets : ("⟦", "⟧");

    // Most Schemes read them as parentheses.
    private static bool WritesNoBrackets(Dialect dialect)
    {
        try
        {
            return !LispReader.Parse("[x]", dialect).ToString(dialect).Contains('[', StringComparison.Ordinal);
        }
        catch (LispException)
        {
            return dialect.Family == LispFamily.Scheme;
        }
    }

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };
}
