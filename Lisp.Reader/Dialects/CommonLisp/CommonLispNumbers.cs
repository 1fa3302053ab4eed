using System.Globalization;
using System.Numerics;

namespace Lisp.Reader;

/// <summary>The numeric tokens of CLHS 2.3.1.</summary>
internal static class CommonLispNumbers
{
    public static Datum? Parse(ReadOnlySpan<char> token, ReaderOptions options) =>
        ParseRational(token, options.ReadBase, options) ?? ParseFloat(token, options);

    /// <summary>An integer or ratio in a radix, or a decimal integer with a trailing dot.</summary>
    public static Datum? ParseRational(ReadOnlySpan<char> token, int radix, ReaderOptions options)
    {
        ReadOnlySpan<char> body = Unsigned(token);
        if (body.Length <= options.MaxNumberDigits && Reals.TryParseShort(body, radix, out long small))
            return LispInteger.Of(token[0] == '-' ? -small : small);
        if (body is [_, .., '.'] && Reals.CountDigits(body, 10) == body.Length - 1)
        {
            body = body[..^1];
            radix = 10;
        }

        int digits = Reals.CountDigits(body, radix);
        ReadOnlySpan<char> rest = body[digits..];
        bool isRatio = rest is ['/', _, ..] && Reals.CountDigits(rest[1..], radix) == rest.Length - 1;
        if (digits == 0 || !(rest.IsEmpty || isRatio))
            return null;

        CheckLength(body.Length, options);
        BigInteger numerator = Reals.ParseDigits(body[..digits], radix);
        if (token[0] == '-')
            numerator = -numerator;
        if (rest.IsEmpty)
            return LispInteger.Of(numerator);
        return Reals.ParseDigits(rest[1..], radix) is { IsZero: false } denominator
            ? LispRatio.Of(numerator, denominator)
            : throw new LispException(Problems.ZeroDenominator);
    }

    public static ReadOnlySpan<char> Unsigned(ReadOnlySpan<char> token) =>
        token is ['+' or '-', ..] ? token[1..] : token;

    public static void CheckLength(long digits, ReaderOptions options)
    {
        if (digits > options.MaxNumberDigits)
            throw new LispException(Problems.NumberTooLong(options.MaxNumberDigits));
    }

    /// <summary>Whether a text is decimal digits, perhaps after a sign.</summary>
    public static bool IsPower(ReadOnlySpan<char> text) =>
        Unsigned(text) is { IsEmpty: false } digits && Reals.CountDigits(digits, 10) == digits.Length;

    private static FloatFormat? FormatOfMarker(char marker, ReaderOptions options) =>
        marker switch
        {
            'e' or 'E' => options.DefaultFloatFormat,
            's' or 'S' => FloatFormat.ShortFloat,
            'f' or 'F' => FloatFormat.SingleFloat,
            'd' or 'D' => FloatFormat.DoubleFloat,
            'l' or 'L' => FloatFormat.LongFloat,
            _ => null,
        };

    private static LispFloat? ParseFloat(ReadOnlySpan<char> token, ReaderOptions options)
    {
        ReadOnlySpan<char> body = Unsigned(token);
        int whole = Reals.CountDigits(body, 10);
        bool hasDot = body[whole..] is ['.', ..];
        int fraction = hasDot ? Reals.CountDigits(body[(whole + 1)..], 10) : 0;
        ReadOnlySpan<char> mantissa = body[..(hasDot ? whole + 1 + fraction : whole)];
        ReadOnlySpan<char> exponent = body[mantissa.Length..];
        if (fraction == 0 && (whole == 0 || exponent.IsEmpty))
            return null;

        FloatFormat format = options.DefaultFloatFormat;
        if (!exponent.IsEmpty)
        {
            if (FormatOfMarker(exponent[0], options) is not { } marked || !IsPower(exponent[1..]))
                return null;
            format = marked;
        }

        CheckLength(body.Length, options);
        Span<char> text = token.Length <= 64 ? stackalloc char[token.Length] : new char[token.Length];
        token.CopyTo(text);
        if (!exponent.IsEmpty)
            text[^exponent.Length] = 'e';

        // Parsing a double and narrowing it would round twice.
        double value =
            format <= FloatFormat.SingleFloat
                ? float.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture)
                : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        if (double.IsInfinity(value) || (value == 0 && mantissa.ContainsAnyInRange('1', '9')))
            throw new LispException(Problems.FloatOutOfRange(value != 0, format));
        return new LispFloat(value, format);
    }
}
