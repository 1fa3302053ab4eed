using System.Buffers;
using System.Globalization;
using System.Numerics;
using Pidgin;

namespace Lisp.Reader;

/// <summary>What a dialect adds to the number syntax that the Scheme reports share.</summary>
[Flags]
internal enum NumberExtras
{
    None = 0,

    /// <summary>R6RS: <c>1.5|53</c>.</summary>
    MantissaWidth = 1,

    /// <summary>Racket: <c>+inf.f</c> and extflonums.</summary>
    Racket = 2,

    /// <summary>Racket and Chez Scheme: <c>#x1.8</c> and <c>1/2e3</c>.</summary>
    AnyScale = 4,
}

/// <summary>
/// The Scheme family's numbers: plain ones directly, and the rest through <see cref="NumberGrammar"/>.
/// </summary>
internal sealed class SchemeNumbers(NumberExtras extras)
{
    private static readonly SearchValues<char> Alphabet = SearchValues.Create(
        "0123456789+-./#@|abcdefilnostxABCDEFILNOSTX"
    );

    private readonly Lazy<Parser<char, NumberSyntax>> _grammar = new(() => NumberGrammar.Create(extras));

    /// <summary>Only the numbers that most languages share, such as <c>12</c>, <c>-1.5</c> and <c>2e10</c>.</summary>
    private static Datum? ParseDecimal(ReadOnlySpan<char> token, ReaderOptions options)
    {
        ReadOnlySpan<char> body = CommonLispNumbers.Unsigned(token);
        int whole = Reals.CountDigits(body, 10);
        if (whole == body.Length)
            return CommonLispNumbers.ParseRational(token, 10, options);
        if (!IsPlainDecimal(body, whole))
            return null;
        CommonLispNumbers.CheckLength(body.Length, options);
        return new LispFloat(double.Parse(token, NumberStyles.Float, CultureInfo.InvariantCulture));
    }

    /// <summary>Those, and ratios of decimal integers such as <c>1/2</c>.</summary>
    public static Datum? ParseDecimalOrRatio(ReadOnlySpan<char> token, ReaderOptions options) =>
        token.Contains('/') ? CommonLispNumbers.ParseRational(token, 10, options) : ParseDecimal(token, options);

    public Datum? Parse(ReadOnlySpan<char> token, ReaderOptions options)
    {
        ReadOnlySpan<char> body = CommonLispNumbers.Unsigned(token);
        if (body.IsEmpty)
            return null;
        if (ParseDecimal(token, options) is { } plain)
            return plain;

        // Symbols such as -, ..., -> and 1+ never reach the grammar.
        if (
            body.ContainsAnyExcept(Alphabet)
            || body[^1] is '+' or '-'
            || !(body.ContainsAnyInRange('0', '9') || body[0] is 'i' or 'I' or 'n' or 'N' or '#')
        )
            return null;
        CommonLispNumbers.CheckLength(body.Length, options);
        return _grammar.Value.Parse(token.ToString().ToLowerInvariant()) is { Success: true } result
            ? Build(result.Value, token, options)
            : null;
    }

    private static bool IsPlainDecimal(ReadOnlySpan<char> body, int whole)
    {
        bool hasDot = body[whole] == '.';
        int fraction = hasDot ? Reals.CountDigits(body[(whole + 1)..], 10) : 0;
        if (whole + fraction == 0)
            return false;
        ReadOnlySpan<char> exponent = body[(hasDot ? whole + 1 + fraction : whole)..];
        return exponent.IsEmpty || (exponent[0] is 'e' or 'E' && CommonLispNumbers.IsPower(exponent[1..]));
    }

    private static Datum Exact(Datum real)
    {
        if (real is LispFloat { Value: var value } && !double.IsFinite(value))
            throw new LispException(Problems.BadNumber("an infinity or NaN", "exact"));
        (BigInteger numerator, BigInteger denominator) = Reals.Fraction(real);
        return LispRatio.Of(numerator, denominator);
    }

    private Datum? Build(NumberSyntax number, ReadOnlySpan<char> token, ReaderOptions options)
    {
        if (number.First.Marker == 't' || number.Second?.Marker == 't')
            return number is { Second: null, Exactness: null }
                ? new LispLiteral(LiteralKind.Extflonum, token.ToString())
                : null;

        Datum first = Build(number.First, number, options);
        Datum? second = number.Second is null ? null : Build(number.Second, number, options);
        if (second is null or LispInteger { Value.IsZero: true })
            return first;
        if (!number.IsPolar)
            return LispComplex.Of(first, second);
        if (first is LispInteger { Value.IsZero: true })
            return first;

        double magnitude = Reals.ToFloat(first).Value;
        double angle = Reals.ToFloat(second).Value;
        Datum x = magnitude * Math.Cos(angle);
        Datum y = magnitude * Math.Sin(angle);
        return number.Exactness == 'e' ? LispComplex.Of(Exact(x), Exact(y)) : LispComplex.Of(x, y);
    }

    private Datum Build(RealSyntax real, NumberSyntax number, ReaderOptions options)
    {
        int sign = real.IsNegative ? -1 : 1;
        if (real.Special is { } special)
            return number.Exactness == 'e' ? Exact(special) : sign * special;

        bool isExact = number.Exactness == 'e' || (number.Exactness is null && real.LooksExact);
        BigInteger numerator = Value(real.Whole + real.Fraction);
        BigInteger denominator = Value(real.Denominator);
        if (denominator.IsZero)
        {
            return
                isExact
                || (extras.HasFlag(NumberExtras.Racket) && !real.Denominator.Contains('#', StringComparison.Ordinal))
                ? throw new LispException(Problems.ZeroDenominator)
                : sign * (numerator.IsZero ? double.NaN : double.PositiveInfinity);
        }

        // An inexact number is infinite or zero long before its power gets this large, so the rest need not be
        // computed.
        int length = real.Whole.Length + (real.Fraction?.Length ?? 0) + real.Denominator.Length;
        int bound = isExact ? int.MaxValue : length + 1100;
        BigInteger exponent = (real.Exponent is ['-', ..] ? -1 : 1) * Value(real.Exponent.TrimStart('+', '-'));
        int power = numerator.IsZero
            ? 0
            : (int)BigInteger.Clamp(exponent - (real.Fraction?.Length ?? 0), -bound, bound);
        if (isExact)
            CommonLispNumbers.CheckLength(Math.Abs((long)power) + length, options);
        numerator *= BigInteger.Pow(number.Radix, Math.Max(power, 0));
        denominator *= BigInteger.Pow(number.Radix, Math.Max(-power, 0));
        return isExact
            ? LispRatio.Of(sign * numerator, denominator)
            : sign * Reals.Round(numerator, denominator, FloatFormat.DoubleFloat);

        BigInteger Value(string digits) => Reals.ParseDigits(digits.Replace('#', '0'), number.Radix);
    }
}
