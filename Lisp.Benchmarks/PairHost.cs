namespace Lisp.Benchmarks;

/// <summary>The least that a Lisp does with what it reads: it makes conses, and interns symbols.</summary>
internal sealed class PairHost(ReaderOptions options) : LispHost<object?>(options)
{
    private readonly Dictionary<SymbolName, object> _symbols = [];

    protected override object? Nil => null;

    protected override ReaderVariables Variables => new() { Package = this };

    protected override object? List(ReadOnlySpan<object?> items, object? tail)
    {
        for (int i = items.Length - 1; i >= 0; i--)
            tail = new Pair(items[i], tail);
        return tail;
    }

    protected override object? Intern(SymbolName name)
    {
        _symbols.TryAdd(name, name.Name);
        return _symbols[name];
    }

    protected override object? FromInteger(long value) => value;

    protected override object? FromString(string value) => value;

    protected override object? FromDatum(Datum datum) => datum;

    protected override Datum? View(object? value) =>
        value is Pair pair ? new Cons(Wrap(pair.Car), Wrap(pair.Cdr)) : value as Datum;

    protected override void SetPart(object? container, int index, object? part)
    {
        var pair = (Pair)container!;
        if (index == 0)
            pair.Car = part;
        else
            pair.Cdr = part;
    }

    private sealed class Pair(object? car, object? cdr)
    {
        public object? Car { get; set; } = car;

        public object? Cdr { get; set; } = cdr;
    }
}
