// A host with its own conses and symbols, whose source can change the readtable midway.
using Lisp.Reader;

const string Source = """
    (list !ready)
    (define-prefix #\! not)
    (list !ready !!ready)
    """;

var model = new Model();
using var reader = new LispReader(Source, new ReaderOptions { Readtable = Readtable.CommonLisp.Copy() });
while (reader.TryRead(out Datum? datum))
{
    object form = model.FromDatum(datum);
    if (
        form is Pair
        {
            Head: Name("DEFINE-PREFIX"),
            Tail: Pair { Head: LispCharacter prefix, Tail: Pair { Head: { } function } }
        }
    )
        reader.Readtable.SetMacroCharacter(prefix, (inner, _) => Datum.List(model.ToDatum(function), inner.Read()));
    else
        Console.WriteLine(form);
}

internal sealed record Name(string Text)
{
    public override string ToString() => Text.ToLowerInvariant();
}

internal sealed class Pair
{
    public object? Head { get; set; }

    public object? Tail { get; set; }

    public override string ToString() => $"<{Head} {Tail}>";
}

/// <summary>Conses and symbols become the host's. Everything else passes through as it is.</summary>
internal sealed class Model : ObjectModel<object>
{
    protected override object Create(Datum datum) =>
        datum switch
        {
            Cons => new Pair(),
            LispSymbol symbol => new Name(symbol.Name),
            _ => datum,
        };

    protected override void Fill(object container, IReadOnlyList<object> parts)
    {
        if (container is Pair pair)
            (pair.Head, pair.Tail) = (parts[0], parts[1]);
    }

    protected override Datum CreateDatum(object value) =>
        value switch
        {
            Pair => new Cons(LispSymbol.Nil, LispSymbol.Nil),
            Name name => LispSymbol.Intern(name.Text),
            _ => (Datum)value,
        };

    protected override IReadOnlyList<object> GetParts(object value) =>
        value is Pair pair ? [pair.Head!, pair.Tail!] : [];
}
