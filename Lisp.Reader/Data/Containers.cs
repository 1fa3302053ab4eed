namespace Lisp.Reader;

/// <summary>A general vector, <c>#(a b)</c>.</summary>
/// <param name="items">The elements, which are copied.</param>
public sealed class LispVector(params IEnumerable<Datum> items) : Datum
{
    private Datum[] _items = CopyOf(items);

    /// <summary>The elements.</summary>
    public IReadOnlyList<Datum> Items => _items;

    internal override Datum[] Slots => _items;

    /// <summary>Gets or replaces one element.</summary>
    public Datum this[int index]
    {
        get => _items[index];
        set => _items[index] = value ?? throw new ArgumentNullException(nameof(value));
    }

    internal override void SetSlots(Datum[] parts) => _items = parts;
}

/// <summary>A vector of one numeric type: Gauche's <c>#u16(1 2)</c> and its kin, or Racket's <c>#fl(1.0)</c>.</summary>
/// <param name="tag">The type as it is written after <c>#</c>.</param>
/// <param name="items">The numbers, which are copied.</param>
public sealed class LispUniformVector(string tag, IEnumerable<Datum> items) : Datum
{
    private readonly Datum[] _items = CopyOf(items);

    /// <summary>The type as it is written after <c>#</c>, such as <c>u16</c>.</summary>
    public string Tag { get; } = tag ?? throw new ArgumentNullException(nameof(tag));

    /// <summary>The numbers.</summary>
    public IReadOnlyList<Datum> Items => _items;

    internal override bool SameShell(Datum other) =>
        other is LispUniformVector vector && Tag == vector.Tag && _items.SequenceEqual(vector._items);

    internal override int ShellHash() => HashCode.Combine(Tag, _items.Length);
}

/// <summary>A Common Lisp array of any rank but one, <c>#2A((1 2) (3 4))</c>.</summary>
public sealed class LispArray : Datum
{
    private readonly int[] _dimensions;
    private Datum[] _items;

    /// <summary>Makes an array from its elements in row-major order.</summary>
    /// <exception cref="ArgumentException">The rank is one, or the elements do not fill the dimensions.</exception>
    public LispArray(IEnumerable<int> dimensions, IEnumerable<Datum> items)
    {
        _dimensions = [.. dimensions];
        _items = CopyOf(items);
        if (
            _dimensions.Length == 1
            || _dimensions.Any(size => size < 0)
            || _dimensions.Aggregate(1.0, (total, size) => total * size) != _items.Length
        )
            throw new ArgumentException(
                "The elements must fill the dimensions, and an array of rank one is a LispVector.",
                nameof(dimensions)
            );
    }

    /// <summary>The size along each axis.</summary>
    public IReadOnlyList<int> Dimensions => _dimensions;

    /// <summary>The elements in row-major order.</summary>
    public IReadOnlyList<Datum> Items => _items;

    internal override Datum[] Slots => _items;

    internal override void SetSlots(Datum[] parts) => _items = parts;

    internal override bool SameShell(Datum other) => _dimensions.AsSpan().SequenceEqual(((LispArray)other)._dimensions);
}

/// <summary>Common Lisp's <c>#S(name :slot value)</c> or a Racket prefab structure, as plain data.</summary>
/// <param name="name">The type's name, or a prefab key.</param>
/// <param name="fields">What follows the name.</param>
public sealed class LispStructure(Datum name, IEnumerable<Datum> fields) : Datum
{
    private Datum[] _parts = CopyOf([name, .. fields]);

    /// <summary>The type's name, or a prefab key.</summary>
    public Datum Name => _parts[0];

    /// <summary>What follows the name: in Common Lisp, slot names and values by turns.</summary>
    public IReadOnlyList<Datum> Fields => new ArraySegment<Datum>(_parts, 1, _parts.Length - 1);

    internal override Datum[] Slots => _parts;

    internal override void SetSlots(Datum[] parts) => _parts = parts;
}

/// <summary>Racket's <c>#&amp;content</c>.</summary>
/// <param name="content">What the box holds.</param>
public sealed class LispBox(Datum content) : Datum
{
    private Datum[] _parts = CopyOf([content]);

    /// <summary>What the box holds.</summary>
    public Datum Content => _parts[0];

    internal override Datum[] Slots => _parts;

    internal override void SetSlots(Datum[] parts) => _parts = parts;
}

/// <summary>How a <see cref="LispHashTable"/> compares its keys.</summary>
public enum HashKind
{
    /// <summary><c>#hash</c>.</summary>
    Equal,

    /// <summary><c>#hasheqv</c>.</summary>
    Eqv,

    /// <summary><c>#hasheq</c>.</summary>
    Eq,

    /// <summary><c>#hashalw</c>.</summary>
    EqualAlways,
}

/// <summary>Racket's <c>#hash((key . value))</c>. It keeps its entries in the order written.</summary>
public sealed class LispHashTable : Datum
{
    private Datum[] _parts;

    /// <summary>Makes a table. Of entries with the same key, the last one's value stays.</summary>
    public LispHashTable(HashKind kind, IEnumerable<KeyValuePair<Datum, Datum>> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        var table = new OrderedDictionary<Datum, Datum>(
            kind is HashKind.Eq or HashKind.Eqv ? null : DatumComparer.Equal
        );
        foreach ((Datum key, Datum value) in entries)
            table[key] = value;
        Kind = kind;
        _parts = CopyOf(table.SelectMany(entry => new[] { entry.Key, entry.Value }));
    }

    /// <summary>How keys are compared.</summary>
    public HashKind Kind { get; }

    /// <summary>A copy of the keys and their values.</summary>
    public IReadOnlyList<KeyValuePair<Datum, Datum>> Entries =>
        [.. _parts.Chunk(2).Select(pair => KeyValuePair.Create(pair[0], pair[1]))];

    internal override Datum[] Slots => _parts;

    internal override void SetSlots(Datum[] parts) => _parts = parts;

    internal override bool SameShell(Datum other) => Kind == ((LispHashTable)other).Kind;
}
