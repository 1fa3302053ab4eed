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
        int sameAtStart = old.AsSpan().CommonPrefixLength(now, DatumComparer.Equal);
        int sameAtEnd = CommonSuffixLength(old[sameAtStart..], now[sameAtStart..]);
        Datum[] removed = old[sameAtStart..^sameAtEnd];
        Datum[] added = now[sameAtStart..^sameAtEnd];
        if (sameAtStart == 0 || removed.Length == 0 || added.Length == 0)
            return (Focus([before]), Focus([after]));

        bool isOneForOne = removed.Length == 1 && added.Length == 1;
        (Datum left, Datum right) = isOneForOne ? Difference(removed[0], added[0]) : (Focus(removed), Focus(added));
        return (
            Datum.List([.. old[..sameAtStart], left, .. old[^sameAtEnd..]]),
            Datum.List([.. now[..sameAtStart], right, .. now[^sameAtEnd..]])
        );
    }

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };

    public static HostObject Focus(Datum[] items) =>
        Around($"{ExpansionStep.MarkStart}", items, $"{ExpansionStep.MarkEnd}");

    private static int CommonSuffixLength(Datum[] first, Datum[] second)
    {
        int length = 0;
        int most = Math.Min(first.Length, second.Length);
        while (length < most && DatumComparer.Equal.Equals(first[^(length + 1)], second[^(length + 1)]))
            length++;
        return length;
    }
}
