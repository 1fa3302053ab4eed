using System.Numerics;

namespace Lisp.Teaching;

/// <summary>
/// The evaluator's arithmetic: exact on rationals of any size, and in floats once a float takes part.
/// </summary>
internal static class Arithmetic
{
    private const int Any = BuiltinTable.Any,
        MaxBits = 100_000;

    public static void AddTo(BuiltinTable table)
    {
        Add("+", 0, Any, x => x.All.Aggregate((Datum)0, (a, b) => Combine(x, '+', a, b)));
        Add("*", 0, Any, x => x.All.Aggregate((Datum)1, (a, b) => Combine(x, '*', a, b)));
        Add("-", 1, Any, x =>
            x.All is [var only] ? Combine(x, '*', -1, only) : x.All.Aggregate((a, b) => Combine(x, '-', a, b))
        );
        Add("/", 1, Any, x => (x.All is [_] ? [1, x[0]] : x.All).Aggregate((a, b) => Combine(x, '/', a, b)));
        Add("1+|add1 1+", 1, 1, x => Combine(x, '+', x[0], 1));
        Add("1-|sub1 1-", 1, 1, x => Combine(x, '-', x[0], 1));
        Add("abs", 1, 1, x =>
            x[0] is LispFloat real
                ? new LispFloat(Math.Abs(real.Value), real.Format)
                : Combine(x, '*', Compare(x[0], 0) < 0 ? -1 : 1, x[0])
        );
        Add("sqrt", 1, 1, x =>
            Compare(x[0], 0) < 0 && !IsNaN(x[0]) ? LispComplex.Of(0, Root(x, Combine(x, '*', -1, x[0]))) : Root(x, x[0])
        );
        Add("max", 1, Any, x => x.All.Aggregate((a, b) => Compare(a, b) < 0 ? b : a));
        Add("min", 1, Any, x => x.All.Aggregate((a, b) => Compare(a, b) > 0 ? b : a));
        Add("zerop|zero?", 1, 1, x => x.Truth(Compare(x[0], 0) == 0));
        Add("floor", 1, 2, Floor);
        Add("float|inexact exact->inexact", 1, 2, x =>
            x[0] as LispFloat ?? LispFloat.Of(x[0], (x[1] as LispFloat)?.Format ?? DefaultFormat(x))
        );
        Order("=", order => order == 0);
        Order("<", order => order < 0);
        Order(">", order => order > 0);
        Order("<=", order => order <= 0);
        Order(">=", order => order >= 0);

        void Order(string name, Func<int, bool> holds) =>
            Add(name, 1, Any, x => x.Truth(!x.All.Any(IsNaN) && x.All.Zip(x.All.Skip(1), Compare).All(holds)));

        void Add(string names, int least, int most, Func<Call, Datum> run) =>
            table.Function(names, least, most, x => run(OnReals(x)), isPure: true);

        static bool IsNaN(Datum real) => real is LispFloat(double.NaN);
    }

    private static int Compare(Datum x, Datum y)
    {
        if (
            x is LispFloat { Value: var a } && !double.IsFinite(a)
            || y is LispFloat { Value: var b } && !double.IsFinite(b)
        )
            return LispFloat
                .Of(x, FloatFormat.DoubleFloat)
                .Value.CompareTo(LispFloat.Of(y, FloatFormat.DoubleFloat).Value);
        ((BigInteger n1, BigInteger d1), (BigInteger n2, BigInteger d2)) = (Fraction(x), Fraction(y));
        return (n1 * d2).CompareTo(n2 * d1);
    }

    /// <summary>The exact value of a finite real number.</summary>
    private static (BigInteger Numerator, BigInteger Denominator) Fraction(Datum real)
    {
        if (real is not LispFloat(var x))
            return real is LispRatio ratio ? (ratio.Numerator, ratio.Denominator) : (((LispInteger)real).Value, 1);
        int power = x == 0 ? 0 : Math.ILogB(x) - 52;
        return (new BigInteger(Math.ScaleB(x, -power)) << Math.Max(power, 0), BigInteger.One << Math.Max(-power, 0));
    }

    private static BigInteger? ExactRoot(BigInteger square)
    {
        BigInteger root = BigInteger.One << (int)((square.GetBitLength() + 1) / 2);
        while (root * root > square)
            root = (root + (square / root)) / 2;
        return root * root == square ? root : null;
    }

    private static Call OnReals(Call x)
    {
        foreach (Datum argument in x.All)
        {
            if (argument is not (LispInteger or LispRatio or LispFloat))
                throw x.Wrong("a real number", argument);

            // Work on a big number grows about as the square of its length.
            long words =
                argument is not LispFloat && Fraction(argument) is var (n, d)
                    ? (n.GetBitLength() + d.GetBitLength()) / 256
                    : 0;
            x.Machine.Spend(words * words);
        }

        return x;
    }

    private static FloatFormat DefaultFormat(Call x) =>
        x.Machine is { IsCommonLisp: true, IsEmacs: false } ? FloatFormat.SingleFloat : FloatFormat.DoubleFloat;

    /// <summary>
    /// The quotient, and in Common Lisp the remainder too. The prelude makes the other roundings of it.
    /// </summary>
    private static Datum Floor(Call x)
    {
        Datum divisor = x.All.Length > 1 ? x[1] : 1,
            exact = Combine(x, '/', x[0], divisor);
        if (exact is LispFloat(var real) && !double.IsFinite(real))
            throw x.Wrong("a finite number", exact);
        (BigInteger n, BigInteger d) = Fraction(exact);
        Datum quotient = (n / d) - (n % d < 0 ? 1 : 0);
        return x.Machine.IsCommonLisp
                ? SeveralValues.Of(quotient, Combine(x, '-', x[0], Combine(x, '*', quotient, divisor)))
            : exact is LispFloat ? LispFloat.Of(quotient, FloatFormat.DoubleFloat)
            : quotient;
    }

    private static Datum Combine(Call call, char operation, Datum x, Datum y)
    {
        if (operation == '/' && Compare(y, 0) == 0 && (y is not LispFloat || call.Machine.IsCommonLisp))
            throw Machine.Fail(Problems.Arithmetic("division by zero"));
        if (x is LispFloat || y is LispFloat)
        {
            FloatFormat format = ((Datum[])[x, y]).OfType<LispFloat>().Max(inexact => inexact.Format);
            (double a, double b) = (LispFloat.Of(x, format).Value, LispFloat.Of(y, format).Value);
            return Float(
                call,
                operation switch
                {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    _ => a / b,
                },
                format
            );
        }

        ((BigInteger n1, BigInteger d1), (BigInteger n2, BigInteger d2)) = (Fraction(x), Fraction(y));
        (BigInteger n, BigInteger d) = operation switch
        {
            '+' => ((n1 * d2) + (n2 * d1), d1 * d2),
            '-' => ((n1 * d2) - (n2 * d1), d1 * d2),
            '*' => (n1 * n2, d1 * d2),
            _ => (n1 * d2, d1 * n2),
        };
        return n.GetBitLength() + d.GetBitLength() <= MaxBits
            ? LispRatio.Of(n, d)
            : throw Machine.Fail(Problems.Arithmetic($"a number has grown past {Problems.Count(MaxBits)} bits"));
    }

    /// <summary>Exact where the root is rational.</summary>
    private static Datum Root(Call call, Datum real)
    {
        if (
            real is not LispFloat
            && Fraction(real) is var (n, d)
            && ExactRoot(n) is { } top
            && ExactRoot(d) is { } bottom
        )
            return LispRatio.Of(top, bottom);
        return Float(
            call,
            Math.Sqrt(LispFloat.Of(real, FloatFormat.DoubleFloat).Value),
            (real as LispFloat)?.Format ?? DefaultFormat(call)
        );
    }

    private static LispFloat Float(Call call, double value, FloatFormat format) =>
        new LispFloat(value, format) is var result && (double.IsFinite(result.Value) || !call.Machine.IsCommonLisp)
            ? result
            : throw Machine.Fail(Problems.Arithmetic("the result is too large for its float format"));
}
