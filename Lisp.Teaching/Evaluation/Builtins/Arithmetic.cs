using System.Numerics;

namespace Lisp.Teaching;

/// <summary>
/// Arithmetic on real numbers: exact on rationals of any size, and in floats once a float takes part.
/// </summary>
internal static class Arithmetic
{
    private const int MaxBits = 100_000;

    public static void AddTo(BuiltinTable table)
    {
        Add("+", 0, most: null, call => call.Count == 0 ? 0 : Fold(call, '+'));
        Add("*", 0, most: null, call => call.Count == 0 ? 1 : Fold(call, '*'));
        Add("-", 1, most: null, call => call.Count == 1 ? Combine(call, '*', -1, call[0]) : Fold(call, '-'));
        Add("/", 1, most: null, call => call.Count == 1 ? Combine(call, '/', 1, call[0]) : Fold(call, '/'));
        Add("1+|add1 1+", 1, 1, call => Combine(call, '+', call[0], 1));
        Add("1-|sub1 1-", 1, 1, call => Combine(call, '-', call[0], 1));
        Add("abs", 1, 1, call => Absolute(call, call[0]));
        Add("sqrt", 1, 1, SquareRoot);
        Add("isqrt|", 1, 1, call => IntegerRoot(call.Natural(0)));
        Add("float-power|", 2, 2, call => FloatOperation(call, call[0], call[1], Math.Pow));
        Add("max", 1, most: null, call => Extreme(call, sign: 1));
        Add("min", 1, most: null, call => Extreme(call, sign: -1));
        Add("zerop|zero?", 1, 1, call => call.Truth(Compare(call[0], 0) == 0));
        Add("truncate|", 1, 2, Truncate);
        Add("|floor", 1, 1, call => call[0] is LispFloat(var x) ? Math.Floor(x) : Fraction.Of(call[0]).Floor);
        Add("rational|exact", 1, 1, call => Finite(call, call[0]).ToDatum());
        Add("float|", 1, 2, ToFloat);
        Add("|inexact exact->inexact", 1, 1, ToFloat);
        AddOrder("=", order => order == 0);
        AddOrder("<", order => order < 0);
        AddOrder(">", order => order > 0);
        AddOrder("<=", order => order <= 0);
        AddOrder(">=", order => order >= 0);

        void AddOrder(string name, Func<int, bool> holds) =>
            Add(name, 1, most: null, call =>
                call.Truth(!call.All.Any(IsNaN) && call.All.Zip(call.All.Skip(1), Compare).All(holds))
            );

        void Add(string names, int least, int? most, Func<Call, Datum> run) =>
            table.Function(names, least, most, call => run(OnReals(call)), isPure: true);
    }

    public static int Compare(Datum x, Datum y)
    {
        if (x is LispInteger(var m) && y is LispInteger(var n))
            return m.CompareTo(n);
        if (!IsFinite(x) || !IsFinite(y))
            return ToDouble(x).CompareTo(ToDouble(y));
        var left = Fraction.Of(x);
        var right = Fraction.Of(y);
        return (left.Top * right.Bottom).CompareTo(right.Top * left.Bottom);
    }

    /// <summary>As in SBCL, a short float is a single one, and a long float a double one.</summary>
    public static LispFloat InUsualFormat(LispFloat x) =>
        x.Format switch
        {
            FloatFormat.ShortFloat => new LispFloat(x.Value, FloatFormat.SingleFloat),
            FloatFormat.LongFloat => new LispFloat(x.Value),
            _ => x,
        };

    private static bool IsNaN(Datum real) => real is LispFloat(double.NaN);

    private static bool IsFinite(Datum real) => real is not LispFloat(var x) || double.IsFinite(x);

    private static double ToDouble(Datum real) => LispFloat.Of(real, FloatFormat.DoubleFloat).Value;

    private static Fraction Finite(Call call, Datum real) =>
        IsFinite(real) ? Fraction.Of(real) : throw call.Wrong("a finite number", real);

    private static Call OnReals(Call call)
    {
        foreach (Datum argument in call.All)
        {
            if (!Types.IsReal(argument))
                throw call.Wrong("a real number", argument);

            // Work on a big number grows about as the square of its length.
            long words = argument is LispFloat ? 0 : Fraction.Of(argument).Bits / 256;
            call.Machine.Spend(words * words);
        }

        return call;
    }

    private static FloatFormat DefaultFormat(Call call) =>
        call.Machine.IsCommonLisp ? FloatFormat.SingleFloat : FloatFormat.DoubleFloat;

    private static LispFloat ToFloat(Call call)
    {
        Datum model = call.Count > 1 ? call.Need<LispFloat>(1, "a float") : call[0];
        FloatFormat format = (model as LispFloat)?.Format ?? DefaultFormat(call);
        return Float(call, LispFloat.Of(call[0], format).Value, format);
    }

    private static Datum Absolute(Call call, Datum real) =>
        real is LispFloat x
            ? new LispFloat(Math.Abs(x.Value), x.Format)
            : Combine(call, '*', Fraction.Of(real).Top.Sign, real);

    private static Datum Extreme(Call call, int sign)
    {
        Datum best = call.All.FirstOrDefault(IsNaN)
            ?? call.All.Aggregate((known, next) => sign * Compare(next, known) > 0 ? next : known);

        // In Scheme one inexact argument makes the result inexact.
        return call.Machine.IsScheme && call.All.Any(real => real is LispFloat) ? ToDouble(best) : best;
    }

    /// <summary>The quotient and the remainder. The prelude makes the other roundings of them.</summary>
    private static Datum Truncate(Call call)
    {
        Datum divisor = call.Count > 1 ? call[1] : 1;
        Datum ratio = Combine(call, '/', call[0], divisor);
        if (ratio is LispFloat inexact)
            divisor = LispFloat.Of(divisor, inexact.Format);
        Fraction exact = Finite(call, ratio);
        Datum quotient = exact.Top / exact.Bottom;
        return SeveralValues.Of(quotient, Combine(call, '-', call[0], Combine(call, '*', quotient, divisor)));
    }

    private static Datum Fold(Call call, char operation) =>
        call.All.Aggregate((total, next) => Combine(call, operation, total, next));

    private static Datum Combine(Call call, char operation, Datum x, Datum y)
    {
        if (operation == '/' && Compare(y, 0) == 0 && (y is not LispFloat || call.Machine.IsCommonLisp))
            throw DivisionByZero(x, y);

        // In Scheme an exact zero stays exact, whatever it is multiplied or divided by.
        bool hasZeroFactor = operation switch
        {
            '*' => x.Equals((Datum)0) || y.Equals((Datum)0),
            '/' => x.Equals((Datum)0) && Compare(y, 0) != 0,
            _ => false,
        };
        if (call.Machine.IsScheme && hasZeroFactor && call.Machine.Library.ListName != "guile")
            return 0;
        if (x is LispFloat || y is LispFloat)
            return FloatOperation(call, x, y, (a, b) => operation switch
                {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    _ => a / b,
                });

        (BigInteger n1, BigInteger d1) = Fraction.Of(x);
        (BigInteger n2, BigInteger d2) = Fraction.Of(y);
        Fraction result = operation switch
        {
            '+' => new((n1 * d2) + (n2 * d1), d1 * d2),
            '-' => new((n1 * d2) - (n2 * d1), d1 * d2),
            '*' => new(n1 * n2, d1 * d2),
            _ => new(n1 * d2, d1 * n2),
        };
        return result.Bits <= MaxBits
            ? result.ToDatum()
            : throw Machine.Fail(Problems.Arithmetic($"a number has grown past {Problems.Count(MaxBits)} bits"));
    }

    private static LispException DivisionByZero(Datum x, Datum y)
    {
        bool isInvalid = Compare(x, 0) == 0 && (x is LispFloat || y is LispFloat);
        return Condition.Signal(
            isInvalid ? "arithmetic-error" : "division-by-zero",
            Problems.Arithmetic("division by zero")
        );
    }

    /// <summary>Computes in the wider format of two numbers, of which at least one is a float.</summary>
    private static LispFloat FloatOperation(Call call, Datum x, Datum y, Func<double, double, double> compute)
    {
        FloatFormat format = new[] { x, y }.OfType<LispFloat>().Max(inexact => inexact.Format);
        return Float(call, compute(LispFloat.Of(x, format).Value, LispFloat.Of(y, format).Value), format);
    }

    private static Datum SquareRoot(Call call)
    {
        if (IsNaN(call[0]) || Compare(call[0], 0) >= 0)
            return Root(call, call[0]);
        return call.Machine.Library.ListName is "elisp" or "guile"
            ? throw Machine.Refuse("sqrt of a negative number")
            : LispComplex.Of(0, Root(call, Absolute(call, call[0])));
    }

    /// <summary>A float, except that Scheme's root of an exact square is exact.</summary>
    private static Datum Root(Call call, Datum real)
    {
        if (real is LispFloat x)
            return Float(call, Math.Sqrt(x.Value), x.Format);
        var square = Fraction.Of(real);
        var root = new Fraction(IntegerRoot(square.Top), IntegerRoot(square.Bottom));
        bool isExact = root.Top * root.Top == square.Top && root.Bottom * root.Bottom == square.Bottom;
        return isExact && call.Machine.IsScheme
            ? root.ToDatum()
            : Float(call, Math.Sqrt(ToDouble(real)), DefaultFormat(call));
    }

    /// <summary>The root, rounded down, by Newton's method.</summary>
    private static BigInteger IntegerRoot(BigInteger square)
    {
        BigInteger root = BigInteger.One << (int)((square.GetBitLength() + 1) / 2);
        while (root * root > square)
            root = (root + (square / root)) / 2;
        return root;
    }

    private static LispFloat Float(Call call, double value, FloatFormat format)
    {
        var result = new LispFloat(value, format);
        if (double.IsFinite(result.Value) || !call.Machine.IsCommonLisp)
            return result;
        Diagnostic problem = Problems.Arithmetic("the result is too large for its float format");
        throw Condition.Signal("floating-point-overflow", problem);
    }
}
