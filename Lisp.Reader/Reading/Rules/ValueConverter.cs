using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Lisp.Reader;

/// <summary>Does <see cref="Dialect.ToDatum"/>.</summary>
internal sealed class ValueConverter(Dialect dialect)
{
    private const int MaxDepth = 1000;
    private const int MaxCount = 10_000_000;

    private int _count;

    public Datum Convert(object? value, int depth)
    {
        _count++;
        if (depth > MaxDepth || _count > MaxCount)
            throw new LispException(Problems.TooBigToConvert);
        return value switch
        {
            null => LispSymbol.Nil,
            Datum datum => datum,
            bool truth => truth ? dialect.True : dialect.False,
            string text => new LispString(text),
            char character => (LispCharacter)character,
            Rune character => LispCharacter.Of(character),
            sbyte or byte or short or ushort or int or uint or long => LispInteger.Of(
                System.Convert.ToInt64(value, CultureInfo.InvariantCulture)
            ),
            BigInteger number => LispInteger.Of(number),
            ulong or nint or nuint or Int128 or UInt128 => LispInteger.Of(Digits((IFormattable)value)),
            decimal number => LispRatio.Of(Digits(number), BigInteger.Pow(10, number.Scale)),
            Half number => new LispFloat((double)number, FloatFormat.SingleFloat),
            float number => new LispFloat(number, FloatFormat.SingleFloat),
            double number => new LispFloat(number),
            Complex number => LispComplex.Of(number.Real, number.Imaginary),
            IEnumerable and not IHostContainer when StackGuard.IsLow => StackGuard.Continue(Convert, value, depth),
            IEnumerable sequence and not IHostContainer => Datum.List(
                sequence.Cast<object?>().Select(item => Convert(item, depth + 1))
            ),
            _ => new HostObject(value),
        };
    }

    private static BigInteger Digits(IFormattable number) =>
        BigInteger.Parse(
            number.ToString(null, CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture
        );
}
