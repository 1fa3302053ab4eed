namespace Lisp.Tests;

/// <summary>A Lisp whose lists are arrays, and whose symbols and empty lists are new objects each time.</summary>
internal sealed class ArrayHost(ReaderOptions options) : LispHost<object>(options)
{
    private static readonly Row Empty = new([], Tail: null);

    /// <summary>Whether <see cref="List"/> has ever been given a tail.</summary>
    public bool WasGivenTail { get; private set; }

    public List<object> Viewed { get; } = [];

    public Func<object, object, bool, object>? OnBuilt { get; set; }

    protected internal override object Nil => Empty;

    protected internal override object List(ReadOnlySpan<object> items, object tail)
    {
        WasGivenTail |= tail != Nil;
        return tail is Row rest ? new Row([.. items, .. rest.Items], rest.Tail) : new Row([.. items], tail);
    }

    protected internal override object Intern(SymbolName name) =>
        name.Name == "NIL" ? new Row([], null) : new Name(name);

    protected internal override object FromDatum(Datum datum) => datum;

    protected internal override Datum? View(object value)
    {
        Viewed.Add(value);
        return value switch
        {
            Row(var items, Tail: null) => Listed(items),
            Row(var items, { } tail) => Datum.ListStar([.. items.Select(Wrap), Wrap(tail)]),
            Name(var name) => Named(name.Name, name.Package == "COMMON-LISP" ? null : name.Package),
            _ => value as Datum,
        };
    }

    protected internal override object FromTemplate(object built, object part, bool isCode) =>
        OnBuilt?.Invoke(built, part, isCode) ?? built;

    internal sealed record Row(object[] Items, object? Tail);

    internal sealed record Name(SymbolName Written);
}
