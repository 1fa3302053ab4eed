namespace Lisp.Reader;

/// <summary>
/// A host's container that holds data. Wrapped in a <see cref="HostObject"/>, it takes part in backquote,
/// labels, printing and comparison as a vector does.
/// </summary>
public interface IHostContainer
{
    /// <summary>The container taken apart. A map gives keys and values by turns.</summary>
    IReadOnlyList<Datum> Items { get; }

    /// <summary>
    /// The name of the function that an expansion calls, with the items as its arguments. Or an empty container of this
    /// kind, if the Lisp evaluates the items of such a one: an expansion is then a container of code.
    /// </summary>
    Datum Constructor { get; }

    /// <summary>What the printer writes before and after the items.</summary>
    (string Open, string Close) Delimiters { get; }

    /// <summary>How a template treats it, and whether it holds pairs. None by default.</summary>
    ContainerOptions Options => ContainerOptions.None;

    /// <summary>A new container of the same kind that holds other items.</summary>
    IHostContainer WithItems(IReadOnlyList<Datum> items);
}

/// <summary>
/// A host's own object, carried inside Lisp data. It is opaque unless it is an <see cref="IHostContainer"/>.
/// </summary>
/// <param name="value">The object.</param>
public sealed class HostObject(object value) : Datum
{
    /// <summary>The object.</summary>
    public object Value { get; private set; } = value ?? throw new ArgumentNullException(nameof(value));

    /// <summary>
    /// Not null if this is only a wrapper, which carries an object of a host's Lisp through the reader. For a symbol,
    /// it identifies the state of the host's packages in which that was looked up.
    /// </summary>
    internal object? Origin { get; init; }

    internal bool SelfEvaluates { get; set; }

    internal override Datum[]? Slots =>
        Origin is null && Value is IHostContainer container ? [.. container.Items] : null;

    /// <summary>Allows the pattern <c>HostObject(MyType x)</c>.</summary>
    public void Deconstruct(out object value) => value = Value;

    internal override void SetSlots(Datum[] parts)
    {
        if (Value is IHostContainer container)
            Value = container.WithItems(parts);
    }

    internal override bool SameShell(Datum other) =>
        (Value, ((HostObject)other).Value) switch
        {
            (IHostContainer left, IHostContainer right) => left.GetType() == right.GetType()
                && left.Delimiters == right.Delimiters,
            var (left, right) => left.Equals(right),
        };

    internal override int ShellHash() => Value is IHostContainer ? Value.GetType().GetHashCode() : Value.GetHashCode();
}
