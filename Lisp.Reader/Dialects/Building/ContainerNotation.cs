namespace Lisp.Reader;

/// <summary>Reads the containers of one kind, given a model of it.</summary>
internal sealed class ContainerNotation(IHostContainer model)
{
    public Datum Read(LispReader reader, char closer)
    {
        (string open, string close) = model.Delimiters;

        // Where commas are nodes, one inside a quoted container would reach the program unexpanded.
        IReadOnlyList<Datum> items = model.Options.HasFlag(ContainerOptions.IsQuoted)
            ? reader.OutsideBackquote(open + close, () => reader.ReadDelimitedList(closer))
            : reader.ReadDelimitedList(closer);
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (model.Options.HasFlag(ContainerOptions.HoldsPairs) && items.Count % 2 != 0)
            return reader.Report(
                Problems.Malformed($"a key in this {open}{close} has no value", $"{open}key value{close}")
            );
        return new HostObject(model.WithItems(items));
    }
}

/// <summary>The container that a <see cref="DialectBuilder"/> makes where it is given only brackets.</summary>
internal sealed record Bracketed(
    IReadOnlyList<Datum> Items,
    (string Open, string Close) Delimiters,
    Datum? Function,
    ContainerOptions Options
) : IHostContainer
{
    public Datum Constructor => Function ?? new HostObject(WithItems([]));

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Items = items };
}
