namespace Lisp.Backquote;

/// <summary>Data between delimiters that are no Lisp, such as the standard's <c>[x]</c>.</summary>
internal sealed record Annotation(IReadOnlyList<Datum> Items, (string Open, string Close) Delimiters) : IHostContainer
{
    public Datum Constructor => LispSymbol.Nil;

    public static Datum Around(string open, IReadOnlyList<Datum> items, string close) =>
        new HostObject(new Annotation(items, (open, close)));

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };
}
