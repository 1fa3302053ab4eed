namespace Lisp.Backquote;

/// <summary>
/// A backquote template that takes data apart: the inverse of <see cref="Template"/>. A repeated name must match
/// equal data, and <c>,_</c> matches anything without binding it. Immutable and thread-safe.
/// </summary>
public sealed class Pattern
{
    private readonly ParsedTemplate _parsed;

    private Pattern(ParsedTemplate parsed) => _parsed = parsed;

    /// <summary>The holes, from left to right.</summary>
    public IReadOnlyList<Hole> Holes => _parsed.Holes;

    private StringComparer? Names => Holes.Count > 0 ? Holes[0].Names : null;

    /// <summary>
    /// Parses a pattern such as <c>`(let ((,var ,value)) ,@body)</c>. The leading backquote may be left out.
    /// </summary>
    /// <exception cref="LispException">
    /// The text is malformed, an operand is no name, or a list could be split in more than one way.
    /// </exception>
    public static Pattern Parse(string text, ReaderOptions? options = null) =>
        Checked(ParsedTemplate.Parse(text, options, isPattern: true));

    /// <summary>
    /// Makes a pattern of a datum, with or without its backquote. It shares the datum's parts, so leave those unchanged.
    /// </summary>
    /// <inheritdoc cref="Template.From" path="/param"/>
    /// <exception cref="LispException">As from <see cref="Parse"/>.</exception>
    public static Pattern From(Datum datum, Dialect? dialect = null) =>
        Checked(ParsedTemplate.From(datum, dialect, isPattern: true));

    /// <summary>
    /// The value of each name, or null if the datum does not match. The result can fill a <see cref="Template"/>.
    /// </summary>
    public IReadOnlyDictionary<string, Datum>? Match(Datum datum)
    {
        ArgumentNullException.ThrowIfNull(datum);
        var bindings = new Dictionary<string, Datum>(Names);
        Dictionary<Datum, Datum>? symbols = null;
        var pending = new Stack<(Part Part, Datum Datum)>([(new Part(PartKind.Nested, Nested: _parsed.Shape), datum)]);
        while (pending.TryPop(out (Part Part, Datum Datum) next))
        {
            bool matches = next.Part.Kind switch
            {
                PartKind.Constant => DatumComparer.Equal.Equals(next.Part.Constant, next.Datum),
                PartKind.AnySymbol => next.Datum is LispSymbol { IsNil: false }
                    && IsSameAsBefore(next.Part.Constant!, next.Datum),
                PartKind.Nested => TryTakeApart(next.Part.Nested!, next.Datum, pending),
                PartKind.Splice => next.Datum.AsList() is not null && Bind(next.Part.Hole!.Name!, next.Datum),
                _ => Bind(next.Part.Hole!.Name!, next.Datum),
            };
            if (!matches)
                return null;
        }

        return bindings;

        bool IsSameAsBefore(Datum written, Datum symbol)
        {
            symbols ??= [];
            return symbols.TryAdd(written, symbol) || symbols[written] == symbol;
        }

        bool Bind(string name, Datum value) =>
            name == "_" || bindings.TryAdd(name, value) || DatumComparer.Equal.Equals(bindings[name], value);
    }

    /// <summary>
    /// Where each name stands in a text, or null if the node's datum does not match. A name has the nodes of all that it
    /// stands for, in the order of the text: one for <c>,x</c>, and one for each element of a splice or a tail. A name
    /// never matches what is not written, such as the <c>quote</c> of <c>'x</c>.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<SyntaxNode>>? Match(SyntaxNode node)
    {
        ArgumentNullException.ThrowIfNull(node);
        if (node.Datum is null || Match(node.Datum) is null)
            return null;
        return new HoleFinder(Names).Find(_parsed.Shape, node);
    }

    /// <summary>The pattern as it was written.</summary>
    public override string ToString() => _parsed.Text;

    private static Pattern Checked(ParsedTemplate parsed)
    {
        if (parsed.Holes.FirstOrDefault(hole => hole.Name is null) is { } computed)
            throw computed.Fail(Problems.NotAName);

        var shapes = new Stack<Shape>([parsed.Shape]);
        while (shapes.TryPop(out Shape? shape))
        {
            // After a splice, another splice or an unquoted tail could take any share of the elements.
            Part[] splices = Array.FindAll(shape.Elements, part => part.Kind == PartKind.Splice);
            Part[] ofAnyLength = [.. splices, shape.Tail];
            if (ofAnyLength is [_, { Hole: { } second }, ..])
                throw second.Fail(Problems.Ambiguous);

            foreach (Part part in shape.Elements.Append(shape.Tail).Where(part => part.Nested is not null))
                shapes.Push(part.Nested!);
        }

        return new Pattern(parsed);
    }

    private static bool TryTakeApart(Shape shape, Datum datum, Stack<(Part, Datum)> pending)
    {
        if (shape.Container is { } container)
        {
            if (!IsSameKind(container, datum))
                return false;
            datum = Datum.List(InOrderOf(container, datum, datum.Parts));
        }

        for (int i = 0; i < shape.Elements.Length; i++)
        {
            Part part = shape.Elements[i];
            if (part.Kind == PartKind.Splice)
            {
                // The splice takes what the elements after it, and the constant tail, leave over.
                int elementsAfter = shape.Elements.Length - i - 1;
                int elementsInTail = shape.Tail.Constant?.CountConses(out _) ?? 0;
                int length = datum.CountConses(out Datum? end) - elementsAfter - elementsInTail;
                if (end is null || length < 0)
                    return false;
                var taken = new Datum[length];
                foreach (ref Datum element in taken.AsSpan())
                    (element, datum) = (Cons)datum;
                pending.Push((part, Datum.List(taken)));
            }
            else if (datum is Cons(var element, var rest))
            {
                pending.Push((part, element));
                datum = rest;
            }
            else
            {
                return false;
            }
        }

        pending.Push((shape.Tail, datum));
        return true;
    }

    private static bool IsSameKind(Datum model, Datum datum) =>
        (model, datum) switch
        {
            (LispHashTable x, LispHashTable y) => x.Kind == y.Kind,
            (HostObject(IHostContainer x), HostObject(IHostContainer y)) => x.GetType() == y.GetType()
                && x.Delimiters == y.Delimiters,
            (HostObject(IHostContainer), _) => false,
            _ => model.GetType() == datum.GetType(),
        };

    /// <summary>What stands for each part of a container, with a hash table's in the order of the pattern's keys.</summary>
    internal static IEnumerable<T> InOrderOf<T>(Datum model, Datum datum, IReadOnlyList<T> parts)
    {
        if (model is not LispHashTable pattern || datum is not LispHashTable table)
            return parts;

        List<Datum> keys = [.. pattern.Entries.Select(entry => entry.Key)];
        return table
            .Entries.Index()
            .OrderBy(entry => keys.FindIndex(key => DatumComparer.Equal.Equals(key, entry.Item.Key)))
            .SelectMany(entry => new[] { parts[2 * entry.Index], parts[(2 * entry.Index) + 1] });
    }
}
