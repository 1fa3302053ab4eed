using System.Numerics;
using System.Text;
using CsCheck;

namespace Lisp.Tests;

internal sealed class PrinterTests
{
    private static readonly Gen<Rune> Runes = Gen.Frequency(
        (6, Gen.Char["aAbeE1+-./:#|\\\"'`,@;()[] \n\r\t\0λÉßǅi"].Select(c => new Rune(c))),
        (1, Gen.Int[0, 0x10FFFF].Where(Rune.IsValid).Select(code => new Rune(code)))
    );

    private static readonly Gen<string> Texts = Runes.Array[0, 5].Select(runes => string.Concat(runes));

    [Test]
    public void What_is_printed_reads_back_equal(
        [ValueSource(typeof(Helpers), nameof(DialectNames))] string name,
        [Values] PrintCase letterCase
    )
    {
        Dialect dialect = DialectNamed(name);
        Seeded(Gen.Select(Data(dialect), Gen.Bool, Gen.Int[0, 60]), sample =>
        {
            string text = LispPrinter.Print(
                sample.Item1,
                new PrinterOptions
                {
                    Dialect = dialect,
                    Case = letterCase,
                    Abbreviate = sample.Item2,
                    Width = sample.Item3 < 10 ? null : sample.Item3,
                }
            );
            Parse(text, name).ShouldEqual(sample.Item1, text);
        });
    }

    [Test]
    public void Symbols_read_back_under_every_readtable_case([Values] ReadtableCase mode, [Values] PrintCase letterCase)
    {
        Dialect dialect = Dialect.CommonLisp with { Readtable = Customized(table => table.Case = mode).Readtable };
        Seeded(Texts.Select(LispSymbol.Intern), symbol =>
            LispReader
                .Parse(LispPrinter.Print(symbol, new PrinterOptions { Dialect = dialect, Case = letterCase }), dialect)
                .ShouldBeSameAs(symbol)
        );
    }

    [TestCase("(#1=(a) #1# #2=#:g #2# #3=\"s\" #3#)", "((A) (A) #:G #:G \"s\" \"s\")")]
    [TestCase("#1=(A . #1#)", "#1=(A . #1#)")]
    [TestCase("((quote . #1=(a)) #1#)", "('A (A))")]
    public void Sharing_is_labelled_always_or_only_when_needed(string text, string whenNeeded)
    {
        Reprint(text).ShouldBe(text, StringCompareShould.IgnoreCase);
        LispPrinter.Print(Parse(text), new PrinterOptions { Sharing = Sharing.WhenNeeded }).ShouldBe(whenNeeded);
    }

    [Test]
    public void A_comma_is_written_with_the_character_that_it_was_moved_to()
    {
        Dialect tilde = Dialect.CommonLisp with
        {
            Readtable = Customized(table =>
            {
                table.SetSyntaxFromChar('~', ',');
                table.SetSyntaxFromChar(',', ' ');
            }).Readtable,
        };
        Parse("`(,a ,@b , @c)").ToString(tilde).ShouldBe("`(~A ~@B ~ @C)");
    }

    [Test]
    public void Abbreviations_can_be_turned_off() =>
        LispPrinter.Print(Parse("'#'a"), new PrinterOptions { Abbreviate = false }).ShouldBe("(QUOTE (FUNCTION A))");

    [TestCase(
        """
            (defun area (shape)
              (let ((width (width shape))
                    (height (height shape)))
                (if (plusp width)
                    (* width height)
                    (error "no width"))))
            """
    )]
    [TestCase(
        """
            (flet ((twice (x)
                     (+ (first x) (second x))))
              (make-instance 'point
                             :x (twice a)
                             :y (twice b)))
            """
    )]
    [TestCase(
        """
            (loop for item in (items shape)
                  when (visible-p item)
                  collect (name item))
            """
    )]
    [TestCase(
        """
            (alpha beta gamma delta epsilon zeta
             eta theta iota kappa)
            """
    )]
    public void Code_is_indented_as_Lisp_programmers_do(string code) =>
        LispPrinter.Print(Parse(code), new PrinterOptions { Case = PrintCase.Lower, Width = 38 }).ShouldBe(code);

    private static void Seeded<T>(Gen<T> generator, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < 1000; i++)
            check(generator.Generate(random, null, out _));
    }

    private static Gen<Datum> Data(Dialect dialect)
    {
        bool isLisp = dialect == Dialect.CommonLisp;
        Datum[] special = [LispSymbol.Nil, dialect.False, .. dialect.Printing.Abbreviations.Keys];
        Gen<Datum> rationals = Gen.Select(Gen.Long, Gen.Int[0, 100], Gen.Int[1, 9], (n, shift, d) =>
            LispRatio.Of((BigInteger)n << shift, d)
        );
        Gen<Datum> floats = Gen.Select(Gen.Long.Uniform, Gen.Enum<FloatFormat>(), (bits, format) =>
                (Datum)(
                    isLisp && format <= FloatFormat.SingleFloat
                        ? new LispFloat(BitConverter.Int32BitsToSingle((int)bits), format)
                        : new LispFloat(BitConverter.Int64BitsToDouble(bits), isLisp ? format : FloatFormat.DoubleFloat)
                )
            )
            .Where(number => !isLisp || double.IsFinite(((LispFloat)number).Value));

        // R6RS has no way to write the empty name.
        Gen<Datum> symbols = Texts
            .Where(name => name.Length > 0 || dialect != Dialect.R6RS)
            .Select(name => (Datum)LispSymbol.Intern(name));
        Gen<Datum> atoms = Gen.OneOf(
            symbols,
            symbols,
            rationals,
            floats,
            Gen.Select(rationals, rationals, LispComplex.Of),
            Gen.Select(floats, floats, LispComplex.Of),
            Texts.Select(text => (Datum)text),
            Runes.Select(rune => (Datum)LispCharacter.Of(rune)),
            Texts.Select(name =>
                dialect.Name is "cl" or "racket" or "gauche" ? LispSymbol.Keyword(name) : dialect.True
            ),
            Gen.Int[0, special.Length - 1].Select(i => special[i])
        );
        if (dialect == Dialect.EmacsLisp)
            atoms = atoms.Where(atom => atom is not (LispRatio or LispComplex or LispCharacter or LispSymbol("nil")));
        return Gen.Recursive<Datum>(
            (depth, inner) =>
                depth > 3
                    ? atoms
                    : Gen.OneOf(
                        atoms,
                        inner.Array[0, 4].Select(items => Datum.List(items)),
                        inner.Array[1, 3].Select(items => Datum.ListStar(items)),
                        inner.Array[0, 3].Select(items => (Datum)new LispVector(items))
                    )
        );
    }
}
