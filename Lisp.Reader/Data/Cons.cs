namespace Lisp.Reader;

/// <summary>A mutable pair. A list is a chain of them that ends in <see cref="Symbol.Nil"/>.</summary>
public sealed class Cons : Datum
{
    /// <summary>Makes a pair.</summary>
    public Cons(Datum car, Datum cdr)
    {
        Car = car;
        Cdr = cdr;
    }

    /// <summary>For a list that is built front to back: the caller sets the cdr before anyone sees the pair.</summary>
#pragma warning disable CS9264 // Setting the cdr twice would cost a write barrier for each element read.
    internal Cons(Datum car) => Car = car;
#pragma warning restore CS9264

    /// <summary>The first element.</summary>
    public Datum Car { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>The rest of the list.</summary>
    public Datum Cdr { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Allows the pattern <c>Cons(var car, var cdr)</c>.</summary>
    public void Deconstruct(out Datum car, out Datum cdr)
    {
        car = Car;
        cdr = Cdr;
    }
}
