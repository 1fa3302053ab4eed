namespace Lisp.Reader;

/// <summary>
/// Converts between <see cref="Datum"/> and a host's own objects, keeping sharing and cycles, at any depth.
/// A container is made empty and filled later, which is what lets it contain itself.
/// </summary>
/// <remarks>
/// The parts of a cons are its car and cdr; of a vector, array or host container, its items; of a structure, its
/// name and then its fields; of a hash table, keys and values by turns; of a box, comma, backquote or <c>#.</c>,
/// the one datum inside.
/// </remarks>
/// <typeparam name="T">
/// The host's type of Lisp object. Null may be one of its values. Objects are told apart by reference, and structs by
/// equality.
/// </typeparam>
public abstract class ObjectModel<T>
{
    /// <summary>The host's version of a datum.</summary>
    public T FromDatum(Datum datum)
    {
        ArgumentNullException.ThrowIfNull(datum);
        return Convert(datum, Create, Graph.ChildrenOf, Fill);
    }

    /// <summary>The datum for a host's object.</summary>
    public Datum ToDatum(T value) => Convert(value, CreateDatum, GetParts, Graph.SetChildren);

    /// <summary>Converts an atom, or makes an empty container of the right kind. Called once for each object.</summary>
    protected abstract T Create(Datum datum);

    /// <summary>
    /// Puts converted parts into a container from <see cref="Create"/>. They may still be empty themselves.
    /// </summary>
    protected abstract void Fill(T container, IReadOnlyList<T> parts);

    /// <summary>
    /// Converts an atom, or makes a new container of the right kind, whose contents will be replaced.
    /// </summary>
    protected abstract Datum CreateDatum(T value);

    /// <summary>The parts of a container, or none for an atom.</summary>
    protected abstract IReadOnlyList<T> GetParts(T value);

    private static TTo Convert<TFrom, TTo>(
        TFrom root,
        Func<TFrom, TTo> create,
        Func<TFrom, IReadOnlyList<TFrom>> partsOf,
        Action<TTo, TTo[]> fill
    )
    {
        var made = new Dictionary<Identity<TFrom>, TTo>();
        var unfilled = new Queue<TFrom>();
        TTo result = Make(root);
        while (unfilled.TryDequeue(out TFrom? source))
        {
            if (partsOf(source) is { Count: > 0 } parts)
                fill(made[new(source)], [.. parts.Select(Make)]);
        }

        return result;

        TTo Make(TFrom source)
        {
            if (made.TryGetValue(new(source), out TTo? known))
                return known;
            TTo target = create(source);
            made.Add(new(source), target);
            unfilled.Enqueue(source);
            return target;
        }
    }
}
