namespace Lisp.Teaching;

/// <summary>Data that is printed between two marks.</summary>
internal sealed record Highlight(IReadOnlyList<Datum> Items, (string Open, string Close) Delimiters) : IHostContainer
{
    public Datum Constructor => LispSymbol.Nil;

    public static HostObject Around(string open, IReadOnlyList<Datum> items, string close) =>
        new(new Highlight(items, (open, close)));

    /// <summary>Two forms, each with a step's marks around the least part that holds all their differences.</summary>
    public static (Datum Before, Datum After) Difference(Datum before, Datum after)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Difference, before, after);
        if ((before, after) is (Backquoted, Backquoted) or (Comma { Splices: false }, Comma { Splices: false }))
        {
            (Datum first, Datum second) = Difference(before.Parts[0], after.Parts[0]);
            return (before.WithParts([first]), after.WithParts([second]));
        }

        if (before.AsList() is not { } old || after.AsList() is not { } now)
            return (Focus([before]), Focus([after]));
        int start = old.AsSpan().CommonPrefixLength(now, DatumComparer.Equal),
            end = old.Skip(start)
                .Reverse()
                .Zip(now.Skip(start).Reverse())
                .TakeWhile(pair => DatumComparer.Equal.Equals(pair.First, pair.Second))
                .Count();
        (Datum[] gone, Datum[] come) = (old[start..^end], now[start..^end]);
        if (start == 0 || gone.Length == 0 || come.Length == 0)
            return (Focus([before]), Focus([after]));
        (Datum left, Datum right) = (gone, come) is ([var x], [var y]) ? Difference(x, y) : (Focus(gone), Focus(come));
        return (
            Datum.List([.. old[..start], left, .. old[^end..]]),
            Datum.List([.. now[..start], right, .. now[^end..]])
        );
    }

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };

    public static HostObject Focus(Datum[] items) =>
        Around($"{ExpansionStep.MarkStart}", items, $"{ExpansionStep.MarkEnd}");
}
