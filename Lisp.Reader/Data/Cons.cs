using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>A mutable pair. A list is a chain of them that ends in <see cref="LispSymbol.Nil"/>.</summary>
public sealed class Cons : Datum
{
    private Datum _car;
    private Datum _cdr;

    /// <summary>Makes a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cons(Datum car, Datum cdr)
    {
        if (car is null || cdr is null)
            ThrowNull(car is null ? nameof(car) : nameof(cdr));
        _car = car;
        _cdr = cdr;
    }

    /// <summary>
    /// For a list that is built front to back, which saves a write: the caller sets the cdr before anyone sees the
    /// pair.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Cons(Datum car)
    {
        _car = car;
        _cdr = null!;
    }

    /// <summary>The first element.</summary>
    public Datum Car
    {
        get => _car;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => _car = value ?? ThrowNull(nameof(value));
    }

    /// <summary>The rest of the list.</summary>
    public Datum Cdr
    {
        get => _cdr;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => _cdr = value ?? ThrowNull(nameof(value));
    }

    /// <summary>Allows the pattern <c>Cons(var car, var cdr)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deconstruct(out Datum car, out Datum cdr)
    {
        car = _car;
        cdr = _cdr;
    }

    // Out of line, so that making a cons is always inlined.
    [DoesNotReturn]
    private static Datum ThrowNull(string name) => throw new ArgumentNullException(name);
}
