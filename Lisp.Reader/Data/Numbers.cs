using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>The four float types of Common Lisp. Short has the precision of single, and long that of double.</summary>
public enum FloatFormat
{
    /// <summary>Written with <c>s</c>; 32 bits.</summary>
    ShortFloat,

    /// <summary>Written with <c>f</c>; 32 bits.</summary>
    SingleFloat,

    /// <summary>Written with <c>d</c>; 64 bits. Every float of the Scheme family is one.</summary>
    DoubleFloat,

    /// <summary>Written with <c>l</c>; 64 bits.</summary>
    LongFloat,
}

/// <summary>An integer of any size.</summary>
public sealed class LispInteger : Datum
{
    private const int LeastCached = -128;

    // Each is made when it is first needed. Integers are compared by value, so two threads may both make one.
    private static readonly LispInteger?[] Cached = new LispInteger[1152];

    private LispInteger(BigInteger value) => Value = value;

    /// <summary>The number.</summary>
    public BigInteger Value { get; }

    /// <summary>The integer with this value.</summary>
    public static LispInteger Of(long value) =>
        (ulong)(value - LeastCached) < (ulong)Cached.Length ? Cached[value - LeastCached] ??= new(value) : new(value);

    /// <summary>The integer with this value.</summary>
    public static LispInteger Of(BigInteger value) => value.GetBitLength() < 32 ? Of((long)value) : new(value);

    /// <summary>Allows the pattern <c>LispInteger(var n)</c>.</summary>
    public void Deconstruct(out BigInteger value) => value = Value;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is LispInteger other && Value == other.Value;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value);
}

/// <summary>A fraction in lowest terms whose denominator is above one.</summary>
public sealed class LispRatio : Datum
{
    private LispRatio(BigInteger numerator, BigInteger denominator)
    {
        Numerator = numerator;
        Denominator = denominator;
    }

    /// <summary>The upper part, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The lower part.</summary>
    public BigInteger Denominator { get; }

    /// <summary>
    /// The quotient in lowest terms: a <see cref="LispRatio"/>, or a <see cref="LispInteger"/> if it is whole.
    /// </summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public static Datum Of(BigInteger numerator, BigInteger denominator)
    {
        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return denominator == divisor
            ? LispInteger.Of(numerator / divisor)
            : new LispRatio(numerator / divisor, denominator / divisor);
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is LispRatio other && Numerator == other.Numerator && Denominator == other.Denominator;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator, Denominator);
}

/// <summary>A floating-point number.</summary>
/// <param name="value">The number, which is rounded to the format's precision.</param>
/// <param name="format">Its Common Lisp type.</param>
public sealed class LispFloat(double value, FloatFormat format = FloatFormat.DoubleFloat) : Datum
{
    /// <summary>The number.</summary>
    public double Value { get; } = format <= FloatFormat.SingleFloat ? (float)value : value;

    /// <summary>Its Common Lisp type.</summary>
    public FloatFormat Format { get; } = format;

    /// <summary>The float of a format that is nearest to a real number, with ties to even.</summary>
    /// <exception cref="ArgumentException">It is no real number.</exception>
    public static LispFloat Of(Datum real, FloatFormat format) =>
        Reals.IsReal(real)
            ? Reals.ToFloat(real, format)
            : throw new ArgumentException("This is no real number.", nameof(real));

    /// <summary>Allows the pattern <c>LispFloat(var x)</c>.</summary>
    public void Deconstruct(out double value) => value = Value;

    /// <summary>As <c>eql</c>: formats must match, <c>0.0</c> is not <c>-0.0</c>, and a NaN equals a NaN.</summary>
    public override bool Equals(object? obj) =>
        obj is LispFloat other
        && Format == other.Format
        && Value.Equals(other.Value)
        && (Value != 0 || double.IsNegative(Value) == double.IsNegative(other.Value));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value);
}

/// <summary>A complex number. Its parts are both rational, or floats of one format.</summary>
public sealed class LispComplex : Datum
{
    private LispComplex(Datum real, Datum imaginary)
    {
        Real = real;
        Imaginary = imaginary;
    }

    /// <summary>The real part.</summary>
    public Datum Real { get; }

    /// <summary>The imaginary part.</summary>
    public Datum Imaginary { get; }

    /// <summary>
    /// As Common Lisp's <c>complex</c>: a float part makes both floats, and a rational with no imaginary part stays
    /// real.
    /// </summary>
    /// <exception cref="ArgumentException">A part is no real number.</exception>
    public static Datum Of(Datum real, Datum imaginary)
    {
        Require(real);
        Require(imaginary);
        if (real is not LispFloat && imaginary is not LispFloat)
            return imaginary is LispInteger { Value.IsZero: true } ? real : new LispComplex(real, imaginary);

        FloatFormat format = Reals.WiderFormat(real, imaginary);
        return new LispComplex(Reals.ToFloat(real, format), Reals.ToFloat(imaginary, format));
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is LispComplex other && Real.Equals(other.Real) && Imaginary.Equals(other.Imaginary);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Real, Imaginary);

    private static void Require(Datum part, [CallerArgumentExpression(nameof(part))] string? name = null)
    {
        if (!Reals.IsReal(part))
            throw new ArgumentException("A part of a complex number must be a real number.", name);
    }
}
