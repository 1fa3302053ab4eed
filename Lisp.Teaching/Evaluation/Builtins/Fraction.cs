using System.Numerics;

namespace Lisp.Teaching;

/// <summary>The exact value of a real number: 3 over 4 for <c>3/4</c>, and also for <c>0.75</c>.</summary>
internal readonly record struct Fraction(BigInteger Top, BigInteger Bottom)
{
    private const int FractionBitsOfADouble = 52;

    public long Bits => Top.GetBitLength() + Bottom.GetBitLength();

    public BigInteger Floor => (Top / Bottom) - (Top % Bottom < 0 ? 1 : 0);

    /// <summary>The number must be finite. For a float, the result may not be in lowest terms.</summary>
    public static Fraction Of(Datum real)
    {
        if (real is LispRatio ratio)
            return new Fraction(ratio.Numerator, ratio.Denominator);
        if (real is not LispFloat(var x))
            return new Fraction(((LispInteger)real).Value, 1);
        int power = x == 0 ? 0 : Math.ILogB(x) - FractionBitsOfADouble;
        var significand = new BigInteger(Math.ScaleB(x, -power));
        return new Fraction(significand << Math.Max(power, 0), BigInteger.One << Math.Max(-power, 0));
    }

    public Datum ToDatum() => LispRatio.Of(Top, Bottom);
}
