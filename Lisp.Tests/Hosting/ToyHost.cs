using System.Collections.Concurrent;

namespace Lisp.Tests;

/// <summary>
/// A Lisp whose empty list is null, whose symbols are strings, and whose vectors are arrays. It counts its work.
/// </summary>
internal sealed class ToyHost(ReaderOptions? options = null) : LispHost<object?>(options)
{
    private readonly ConcurrentDictionary<string, string> _symbols = [];

    public Readtable Table { get; set; } = (options ?? ReaderOptions.Default).Readtable.Copy();

    public int Work { get; private set; }

    public ConcurrentQueue<string> Interned { get; } = [];

    public List<object?> Tested { get; } = [];

    public bool IsInFeature { get; private set; }

    /// <summary>What it says of every feature.</summary>
    public bool? Feature { get; init; }

    public bool IsUtf16 { get; init; }

    public bool IsLikeSbcl { get; init; }

    /// <summary>Makes the stream of <c>read-from-string</c>, from the text between its bounds.</summary>
    public Func<string, ICharacterSource>? Opener { get; set; }

    public Func<object?, object?>? Evaluator { get; set; }

    protected internal override bool HasUtf16Characters => IsUtf16;

    protected internal override bool KeepsBackquoteDepth => IsLikeSbcl;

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
            Located located => View(located.Value),
            string name => Named(name),
            _ => value as Datum,
        };
    }

    protected internal override void SetPart(object? container, int index, object? part)
    {
        if (container is Located located)
            SetPart(located.Value, index, part);
        else if (container is not Pair pair)
            ((object?[])container!)[index] = part;
        else if (index == 0)
            pair.Car = part;
        else
            pair.Cdr = part;
    }

    protected internal override object? Evaluate(object? form) =>
        Evaluator is null ? base.Evaluate(form) : Evaluator(form);

    protected override ICharacterSource OpenString(string text, int start, int limit) =>
        Opener?.Invoke(text[start..limit]) ?? base.OpenString(text, start, limit);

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
        return Feature;
    }

    protected internal override bool SelfEvaluates(object? opaque) => opaque is Version;

    /// <summary>A syntax object, which is shown as what it holds.</summary>
    internal sealed record Located(object? Value, SourceSpan Span)
    {
        public override string ToString() => $"{Value}";
    }

    internal sealed class Pair(object? car, object? cdr)
    {
        public object? Car { get; set; } = car;

        public object? Cdr { get; set; } = cdr;
    }
}
