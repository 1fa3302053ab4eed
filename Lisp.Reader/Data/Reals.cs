using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>Exact conversions between digits, rationals and floats.</summary>
internal static class Reals
{
    /// <summary>Common Lisp's exponent markers, in the order of <see cref="FloatFormat"/>.</summary>
    public const string ExponentMarkers = "sfdl";

    public static bool IsReal(Datum datum) => datum is LispInteger or LispRatio or LispFloat;

    public static bool IsNumber(Datum datum) => IsReal(datum) || datum is LispComplex;

    /// <summary>A character's weight as a digit; 36 or more if it is a digit in no radix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Weight(int c) =>
        c switch
        {
            >= '0' and <= '9' => c - '0',
            >= 'a' and <= 'z' => c - 'a' + 10,
            >= 'A' and <= 'Z' => c - 'A' + 10,
            _ => 36,
        };

    public static int CountDigits(ReadOnlySpan<char> text, int radix)
    {
        int count = 0;
        while (count < text.Length && Weight(text[count]) < radix)
            count++;
        return count;
    }

    /// <summary>The value of digits that are few enough for a <see cref="long"/>. False for anything else.</summary>
    public static bool TryParseShort(ReadOnlySpan<char> digits, int radix, out long value)
    {
        value = 0;
        if (digits.IsEmpty || digits.Length > (radix <= 10 ? 18 : 12))
            return false;
        foreach (char digit in digits)
        {
            if (Weight(digit) >= radix)
                return false;
            value = (value * radix) + Weight(digit);
        }

        return true;
    }

    public static BigInteger ParseDigits(ReadOnlySpan<char> digits, int radix)
    {
        if (TryParseShort(digits, radix, out long value) || digits.IsEmpty)
            return value;
        if (radix == 10)
            return BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

        // Halving keeps the multiplications balanced; digit by digit would be quadratic.
        int low = digits.Length / 2;
        return (ParseDigits(digits[..^low], radix) * BigInteger.Pow(radix, low)) + ParseDigits(digits[^low..], radix);
    }

    /// <summary>The exact value of a finite real number.</summary>
    public static (BigInteger Numerator, BigInteger Denominator) Fraction(Datum real)
    {
        if (real is LispInteger integer)
            return (integer.Value, 1);
        if (real is LispRatio ratio)
            return (ratio.Numerator, ratio.Denominator);

        double value = ((LispFloat)real).Value;
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? (mantissa << exponent, 1) : (mantissa, BigInteger.One << -exponent);
    }

    /// <summary>The format of a result that involves a float (CLHS 12.1.4.4).</summary>
    public static FloatFormat WiderFormat(Datum left, Datum right) =>
        (FloatFormat)Math.Max((int)((left as LispFloat)?.Format ?? 0), (int)((right as LispFloat)?.Format ?? 0));

    public static LispFloat ToFloat(Datum real, FloatFormat format = FloatFormat.DoubleFloat)
    {
        if (real is LispFloat inexact)
            return inexact.Format == format ? inexact : new LispFloat(inexact.Value, format);
        (BigInteger numerator, BigInteger denominator) = Fraction(real);
        return new LispFloat(numerator.Sign * Round(BigInteger.Abs(numerator), denominator, format), format);
    }

    /// <summary>The float nearest to a quotient that is not negative, with ties to even.</summary>
    public static double Round(BigInteger numerator, BigInteger denominator, FloatFormat format)
    {
        bool isSingle = format <= FloatFormat.SingleFloat;
        int precision = isSingle ? 24 : 53;
        int leastExponent = isSingle ? -149 : -1074;
        int exponent = Math.Max(
            (int)(numerator.GetBitLength() - denominator.GetBitLength()) - precision,
            leastExponent
        );
        numerator <<= Math.Max(-exponent, 0);
        denominator <<= Math.Max(exponent, 0);
        if (numerator >= denominator << precision)
        {
            denominator <<= 1;
            exponent++;
        }

        (BigInteger mantissa, BigInteger remainder) = BigInteger.DivRem(numerator, denominator);
        int excess = (remainder << 1).CompareTo(denominator);
        if (excess > 0 || (excess == 0 && !mantissa.IsEven))
            mantissa++;
        return Math.ScaleB((double)mantissa, exponent);
    }
}
