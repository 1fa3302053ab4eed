using System.Diagnostics;
using System.Numerics;

namespace Lisp.Reader;

/// <summary>
/// A Lisp object. The subclasses are sealed, so a <c>switch</c> on type covers them.
/// <see cref="object.Equals(object)"/> is Lisp's <c>eql</c>; <see cref="DatumComparer"/> compares by structure.
/// </summary>
[DebuggerDisplay("{DebuggerText,nq}")]
[DebuggerTypeProxy(typeof(DatumDebugView))]
public abstract class Datum
{
    private protected Datum() { }

    /// <summary>Whether this is <see cref="LispSymbol.Nil"/>, the empty list of every dialect.</summary>
    public bool IsNil => ReferenceEquals(this, LispSymbol.Nil);

    /// <summary>
    /// What this holds directly: the car and cdr of a cons; the items of a vector, array or host container; a
    /// structure's name and then its fields; a hash table's keys and values by turns; the one datum in a box, comma,
    /// backquote or <c>#.</c>. An atom has none.
    /// </summary>
    public IReadOnlyList<Datum> Parts => Graph.ChildrenOf(this);

    /// <summary>What a container other than a cons holds directly. Null for a cons and for an atom.</summary>
    internal virtual Datum[]? Slots => null;

    private string DebuggerText => LispPrinter.Abridge(this, Dialect.CommonLisp, 200);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(int value) => LispInteger.Of(value);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(uint value) => LispInteger.Of(value);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(ushort value) => LispInteger.Of(value);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(long value) => LispInteger.Of(value);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(ulong value) => LispInteger.Of((BigInteger)value);

    /// <summary>Makes an integer.</summary>
    public static implicit operator Datum(BigInteger value) => LispInteger.Of(value);

    /// <summary>Makes a single float.</summary>
    public static implicit operator Datum(float value) => new LispFloat(value, FloatFormat.SingleFloat);

    /// <summary>Makes a double float.</summary>
    public static implicit operator Datum(double value) => new LispFloat(value);

    /// <summary>Makes a character.</summary>
    public static implicit operator Datum(char value) => (LispCharacter)value;

    /// <summary>Makes a Lisp string. The text is never read as source.</summary>
    public static implicit operator Datum(string value) => new LispString(value);

    /// <summary>Makes a proper list, as <c>list</c> does.</summary>
    public static Datum List(params ReadOnlySpan<Datum> items) => Prepend(items, LispSymbol.Nil);

    /// <summary>Makes a proper list of a sequence.</summary>
    public static Datum List(IEnumerable<Datum> items) => Prepend([.. items], LispSymbol.Nil);

    /// <summary>Makes a list whose last argument is its tail, as <c>list*</c> does.</summary>
    public static Datum ListStar(params ReadOnlySpan<Datum> items) =>
        items.IsEmpty
            ? throw new ArgumentException("The tail is missing.", nameof(items))
            : Prepend(items[..^1], items[^1]);

    /// <summary>
    /// The elements of a proper list, or null for anything else, a dotted or circular list included.
    /// Made for list patterns: <c>form.AsList() is [LispSymbol head, var first, ..]</c>.
    /// </summary>
    public Datum[]? AsList()
    {
        int length = CountConses(out Datum? tail);
        return tail is { IsNil: true } ? Take(length) : null;
    }

    /// <summary>The elements of a proper list or a vector.</summary>
    /// <exception cref="InvalidOperationException">This is neither.</exception>
    public IReadOnlyList<Datum> Elements() =>
        (this as LispVector)?.Items
        ?? AsList()
        ?? throw new InvalidOperationException($"{DebuggerText} is neither a proper list nor a vector.");

    /// <summary>A new object of the same kind that holds other <see cref="Parts"/>.</summary>
    /// <exception cref="ArgumentException">Such an object cannot have that many parts.</exception>
    public Datum WithParts(IEnumerable<Datum> parts)
    {
        Datum[] copy = CopyOf(parts);
        bool fits = this switch
        {
            HostObject(IHostContainer own) when own.Options.HasFlag(ContainerOptions.HoldsPairs) => copy.Length % 2
                == 0,
            LispVector or HostObject { Value: IHostContainer } => true,
            LispStructure => copy.Length > 0,
            LispHashTable => copy.Length % 2 == 0,
            _ => copy.Length == Parts.Count,
        };
        if (!fits)
            throw new ArgumentException("This kind of object cannot have that many parts.", nameof(parts));
        if (this is Cons)
            return new Cons(copy[0], copy[1]);
        return Slots is null ? this : WithSlots(copy);
    }

    /// <summary>
    /// This and every object that it leads to, each once and before its parts. Safe on cycles and at any depth.
    /// </summary>
    /// <param name="enters">Whether to go on into an object's parts. By default it does.</param>
    public IEnumerable<Datum> DescendantsAndSelf(Func<Datum, bool>? enters = null) =>
        Graph.Reachable(this, null, enters);

    /// <summary>
    /// This datum with some objects replaced. Only what leads to one of them is copied, and nothing is changed.
    /// Safe on cycles and at any depth.
    /// </summary>
    /// <param name="replace">
    /// Gives what takes an object's place, which is not looked into; or null to go on into the object's parts.
    /// It is asked about the rest of a list too, and may be asked about a shared object more than once.
    /// </param>
    public Datum Rewrite(Func<Datum, Datum?> replace) =>
        Rewriting.Of(this, replace ?? throw new ArgumentNullException(nameof(replace)));

    /// <summary>The datum on one line, in Common Lisp's notation.</summary>
    public sealed override string ToString() => LispPrinter.Print(this);

    /// <summary>The datum on one line, in a dialect's notation.</summary>
    public string ToString(Dialect dialect) => LispPrinter.Print(this, new PrinterOptions { Dialect = dialect });

    internal static Datum Prepend(ReadOnlySpan<Datum> items, Datum tail)
    {
        for (int i = items.Length - 1; i >= 0; i--)
            tail = new Cons(items[i], tail);
        return tail;
    }

    /// <summary>How many conses lie along the cdrs.</summary>
    /// <param name="tail">The atom that ends them, or null for a circular list.</param>
    public int CountConses(out Datum? tail)
    {
        // Brent's algorithm: the landmark jumps ahead at each power of two, and a cycle comes back to it.
        int count = 0;
        Cons? landmark = null;
        for (tail = this; tail is Cons cell; tail = cell.Cdr)
        {
            if (cell == landmark)
            {
                tail = null;
                break;
            }

            count++;
            if (BitOperations.IsPow2(count))
                landmark = cell;
        }

        return count;
    }

    /// <summary>The first cars of a list that is known to have that many.</summary>
    internal Datum[] Take(int count)
    {
        var items = new Datum[count];
        Datum rest = this;
        for (int i = 0; i < count; i++)
            (items[i], rest) = (Cons)rest;
        return items;
    }

    /// <summary>Replaces <see cref="Slots"/> in place, which is how cycles are closed.</summary>
    internal virtual void SetSlots(Datum[] parts) { }

    /// <summary>A container like this one that holds other parts.</summary>
    internal Datum WithSlots(Datum[] parts)
    {
        var copy = (Datum)MemberwiseClone();
        copy.SetSlots(parts);
        return copy;
    }

    /// <summary>Whether an object of the same class is equal to this one, leaving <see cref="Slots"/> aside.</summary>
    internal virtual bool SameShell(Datum other) => Slots is not null || Equals(other);

    /// <summary>A hash that agrees with <see cref="SameShell"/>.</summary>
    internal virtual int ShellHash() => Slots is null ? GetHashCode() : GetType().GetHashCode();

    private protected static Datum[] CopyOf(IEnumerable<Datum> items)
    {
        Datum[] copy = [.. items];
        return Array.IndexOf(copy, null) < 0 ? copy : throw new ArgumentException("An item is null.", nameof(items));
    }
}

/// <summary>Shows a list in the debugger as its elements, not as a chain of cdrs.</summary>
internal sealed class DatumDebugView(Datum datum)
{
    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public Datum[] Items => datum.AsList() ?? (datum is Cons cell ? [cell.Car, cell.Cdr] : datum.Slots ?? []);
}
