using System.Collections.Concurrent;

namespace Lisp.Tests;

/// <summary>
/// A Lisp whose empty list is null, whose symbols are strings, and whose vectors are arrays. It counts its work.
/// </summary>
internal sealed class ToyHost(ReaderOptions? options = null) : LispHost<object?>(options)
{
    private readonly ConcurrentDictionary<string, string> _symbols = [];

    public Readtable Table { get; } = (options ?? ReaderOptions.Default).Readtable.Copy();

    public int Work { get; private set; }

    public ConcurrentQueue<string> Interned { get; } = [];

    public List<object?> Tested { get; } = [];

    public bool IsInFeature { get; private set; }

    protected internal override object? Nil => null;

    protected internal override ReaderVariables Variables => new() { Readtable = Table, Package = this };

    public static object?[] Items(object? list) => list is Pair pair ? [pair.Car, .. Items(pair.Cdr)] : [];

    public object? Read(string text) => CreateReader(text).Read();

    public void On(char character, Func<HostReader<object?>, object?> handler) =>
        Table.SetMacroCharacter(character, Macro((reader, _) => handler(reader)));

    protected internal override object? List(ReadOnlySpan<object?> items, object? tail)
    {
        for (int i = items.Length - 1; i >= 0; i--, Work++)
            tail = new Pair(items[i], tail);
        return tail;
    }

    protected internal override object? Intern(SymbolName name)
    {
        Interned.Enqueue($"{name.Package}:{name.Name}");
        return name.Name == "NIL" ? null : _symbols.GetOrAdd(name.Name, name.Name);
    }

    protected internal override object? FromDatum(Datum datum) =>
        datum is LispVector vector ? vector.Items.Select(Unwrap).ToArray() : datum;

    protected internal override Datum? View(object? value)
    {
        Work++;
        return value switch
        {
            Pair pair => new Cons(Wrap(pair.Car), Wrap(pair.Cdr)),
            object?[] vector => new LispVector(vector.Select(Wrap)),
            string name => Named(name),
            _ => value as Datum,
        };
    }

    protected internal override void SetPart(object? container, int index, object? part) =>
        _ = container switch
        {
            Pair pair => index == 0 ? pair.Car = part : pair.Cdr = part,
            _ => ((object?[])container!)[index] = part,
        };

    protected internal override object? ReadFeature(Func<object?> read)
    {
        IsInFeature = true;
        object? feature = read();
        IsInFeature = false;
        return feature;
    }

    protected internal override bool? HasFeature(object? name)
    {
        Tested.Add(name);
        return null;
    }

    protected internal override bool SelfEvaluates(object? opaque) => opaque is Version;

    internal sealed class Pair(object? car, object? cdr)
    {
        public object? Car { get; set; } = car;

        public object? Cdr { get; set; } = cdr;
    }
}
