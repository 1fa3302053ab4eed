using Pidgin;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace Lisp.Reader;

/// <summary>A real number as it is written. A <c>#</c> among the digits is an unknown digit.</summary>
internal sealed record RealSyntax(string Whole, string? Fraction = null, string Denominator = "1")
{
    public bool IsNegative { get; init; }

    public char? Marker { get; init; }

    public string Exponent { get; init; } = "";

    /// <summary>An infinity or NaN.</summary>
    public double? Special { get; init; }

    public bool LooksExact => Fraction is null && Marker is null && !Whole.EndsWith('#') && !Denominator.EndsWith('#');
}

/// <summary>A number as it is written: a real, or the two parts of a complex number.</summary>
internal sealed record NumberSyntax(RealSyntax First, RealSyntax? Second = null, bool IsPolar = false)
{
    public int Radix { get; init; }

    public char? Exactness { get; init; }
}

/// <summary>
/// The number grammar of R7RS 7.1.1, with R5RS's <c>#</c> digits and exponent markers, over a lower-case token.
/// </summary>
internal static class NumberGrammar
{
    public static Parser<char, NumberSyntax> Create(NumberExtras extras)
    {
        Dictionary<int, Parser<char, NumberSyntax>> complex = ((int[])[2, 8, 10, 16]).ToDictionary(
            radix => radix,
            radix => Complex(radix, extras)
        );
        Parser<char, Maybe<int>> radix = Try(Char('#').Then(OneOf("bodx")))
            .Select(c =>
                c switch
                {
                    'b' => 2,
                    'o' => 8,
                    'd' => 10,
                    _ => 16,
                }
            )
            .Optional();
        Parser<char, Maybe<char>> exactness = Try(Char('#').Then(OneOf("ei"))).Optional();
        return from before in exactness
            from digits in radix.Select(given => given.GetValueOrDefault(10))
            from exact in before.HasValue ? Return(before) : exactness
            from number in complex[digits].Before(End)
            select number with
            {
                Radix = digits,
                Exactness = exact.HasValue ? exact.Value : null,
            };
    }

    private static Parser<char, NumberSyntax> Complex(int radix, NumberExtras extras)
    {
        Parser<char, RealSyntax> unsigned = Unsigned(radix, extras);
        Parser<char, RealSyntax> special = Map(
            (value, marker) => new RealSyntax("") { Special = value, Marker = marker },
            Try(String("inf.")).ThenReturn(double.PositiveInfinity).Or(String("nan.").ThenReturn(double.NaN)),
            OneOf(extras.HasFlag(NumberExtras.Racket) ? "0ft" : "0")
        );
        Parser<char, RealSyntax> real = Signed(special.Or(unsigned)).Or(unsigned);
        Parser<char, RealSyntax> imaginary = Signed(special.Or(unsigned).Or(Return(new RealSyntax("1"))))
            .Before(Char('i'));
        return OneOf(
            Try(imaginary.Before(End)).Select(part => new NumberSyntax(new RealSyntax("0"), part)),
            real.Then(first =>
                OneOf(
                    Char('@').Then(real).Select(angle => new NumberSyntax(first, angle, IsPolar: true)),
                    imaginary.Select(second => new NumberSyntax(first, second)),
                    Return(new NumberSyntax(first))
                )
            )
        );
    }

    private static string Join(string left, string right) => left + right;

    private static Parser<char, RealSyntax> Signed(Parser<char, RealSyntax> magnitude) =>
        Map((sign, real) => real with { IsNegative = sign == '-' }, OneOf("+-"), magnitude);

    private static Parser<char, RealSyntax> Unsigned(int radix, NumberExtras extras)
    {
        bool isRacket = extras.HasFlag(NumberExtras.Racket);
        bool scalesAny = extras.HasFlag(NumberExtras.AnyScale);
        Parser<char, char> digit = Token(c => Reals.Weight(c) < radix);
        Parser<char, string> hashes = Char('#').ManyString();
        Parser<char, string> integer = Map(Join, digit.AtLeastOnceString(), hashes);
        Parser<char, RealSyntax> Ratio(string whole) =>
            Char('/').Then(integer).Select(denominator => new RealSyntax(whole, null, denominator));
        if (radix != 10 && !scalesAny)
            return integer.Then(whole => Ratio(whole).Or(Return(new RealSyntax(whole))));

        Parser<char, string> exponent = Map(
            Join,
            String("+").Or(String("-")).Or(Return("")),
            digit.AtLeastOnceString()
        );
        Parser<char, RealSyntax> Scaled(RealSyntax real) =>
            Map(
                    (marker, power) => real with { Marker = marker, Exponent = power },
                    OneOf(isRacket ? "esfdlt" : "esfdl"),
                    exponent
                )
                .Or(Return(real));
        Parser<char, RealSyntax> Suffixed(RealSyntax real) =>
            extras.HasFlag(NumberExtras.MantissaWidth)
                ? Scaled(real)
                    .Then(scaled =>
                        Char('|')
                            .Then(digit.SkipAtLeastOnce())
                            .ThenReturn(scaled with { Marker = 'e' })
                            .Or(Return(scaled))
                    )
                : Scaled(real);

        return OneOf(
            Char('.').Then(integer).Then(fraction => Suffixed(new RealSyntax("", fraction))),
            integer.Then(whole =>
                OneOf(
                    scalesAny ? Ratio(whole).Then(Scaled) : Ratio(whole),
                    Char('.')
                        .Then(whole.EndsWith('#') ? hashes : Map(Join, digit.ManyString(), hashes))
                        .Then(fraction => Suffixed(new RealSyntax(whole, fraction))),
                    Suffixed(new RealSyntax(whole))
                )
            )
        );
    }
}
