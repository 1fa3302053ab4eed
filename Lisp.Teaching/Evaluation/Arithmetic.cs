using System.Numerics;

namespace Lisp.Teaching;

/// <summary>
/// The evaluator's arithmetic: exact on rationals of any size, and in floats once a float takes part.
/// </summary>
internal sealed class Arithmetic(Machine machine)
{
    private const int Any = int.MaxValue,
        MaxBits = 100_000;

    public static void Install(Machine machine) => new Arithmetic(machine).InstallAll();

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

    private void InstallAll()
    {
        Add("+", 0, Any, x => x.Aggregate((Datum)0, (a, b) => Combine('+', a, b)));
        Add("*", 0, Any, x => x.Aggregate((Datum)1, (a, b) => Combine('*', a, b)));
        Add("-", 1, Any, x => x is [var only] ? Combine('*', -1, only) : x.Aggregate((a, b) => Combine('-', a, b)));
        Add("/", 1, Any, x => (x is [_] ? [1, .. x] : x).Aggregate((a, b) => Combine('/', a, b)));
        Add("1+|add1", 1, 1, x => Combine('+', x[0], 1));
        Add("1-|sub1", 1, 1, x => Combine('-', x[0], 1));
        Add("abs", 1, 1, x =>
            x[0] is LispFloat real
                ? new LispFloat(Math.Abs(real.Value), real.Format)
                : Combine('*', Compare(x[0], 0) < 0 ? -1 : 1, x[0])
        );
        Add("sqrt", 1, 1, x =>
            Compare(x[0], 0) < 0 && !IsNaN(x[0]) ? LispComplex.Of(0, Root(Combine('*', -1, x[0]))) : Root(x[0])
        );
        Add("max", 1, Any, x => x.Aggregate((a, b) => Compare(a, b) < 0 ? b : a));
        Add("min", 1, Any, x => x.Aggregate((a, b) => Compare(a, b) > 0 ? b : a));
        Add("zerop|zero?", 1, 1, x => machine.Truth(Compare(x[0], 0) == 0));
        Order("=", order => order == 0);
        Order("<", order => order < 0);
        Order(">", order => order > 0);
        Order("<=", order => order <= 0);
        Order(">=", order => order >= 0);

        void Order(string name, Func<int, bool> holds) =>
            Add(name, 1, Any, x => machine.Truth(!x.Any(IsNaN) && x.Zip(x.Skip(1), Compare).All(holds)));

        static bool IsNaN(Datum real) => real is LispFloat(double.NaN);
    }

    private void Add(string names, int least, int most, Func<Datum[], Datum> run) =>
        machine.Install(names, name => new Primitive(name, least, most, arguments =>
        {
            foreach (Datum argument in arguments)
            {
                if (argument is not (LispInteger or LispRatio or LispFloat))
                    throw Machine.Fail(Problems.WrongType(name, "a real number", machine.Show(argument)));

                // Work on a big number grows about as the square of its length.
                long words =
                    argument is not LispFloat && Fraction(argument) is var (n, d)
                        ? (n.GetBitLength() + d.GetBitLength()) / 256
                        : 0;
                machine.Spend(words * words);
            }

            return run(arguments);
        }) { IsPure = true });

    private Datum Combine(char operation, Datum x, Datum y)
    {
        if (operation == '/' && Compare(y, 0) == 0 && (y is not LispFloat || machine.IsCommonLisp))
            throw Machine.Fail(Problems.Arithmetic("division by zero"));
        if (x is LispFloat || y is LispFloat)
        {
            FloatFormat format = ((Datum[])[x, y]).OfType<LispFloat>().Max(inexact => inexact.Format);
            (double a, double b) = (LispFloat.Of(x, format).Value, LispFloat.Of(y, format).Value);
            return Float(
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
    private Datum Root(Datum real)
    {
        if (
            real is not LispFloat
            && Fraction(real) is var (n, d)
            && ExactRoot(n) is { } top
            && ExactRoot(d) is { } bottom
        )
            return LispRatio.Of(top, bottom);
        return Float(
            Math.Sqrt(LispFloat.Of(real, FloatFormat.DoubleFloat).Value),
            (real as LispFloat)?.Format ?? (machine.IsCommonLisp ? FloatFormat.SingleFloat : FloatFormat.DoubleFloat)
        );
    }

    private LispFloat Float(double value, FloatFormat format) =>
        new LispFloat(value, format) is var result && (double.IsFinite(result.Value) || !machine.IsCommonLisp)
            ? result
            : throw Machine.Fail(Problems.Arithmetic("the result is too large for its float format"));
}
