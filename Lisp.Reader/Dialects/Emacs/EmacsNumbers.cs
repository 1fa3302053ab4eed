using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>Emacs Lisp's integers and floats.</summary>
/// <param name="decimals">Gives the value of a plain decimal number.</param>
internal sealed class EmacsNumbers(NumberParser decimals)
{
    private static readonly Regex Number = new(
        @"\A[-+]?([0-9]+\.?|[0-9]*\.[0-9]+|([0-9]+\.?|[0-9]*\.[0-9]+)[eE]([-+]?[0-9]+|\+INF|\+NaN))\z",
        RegexOptions.ExplicitCapture
    );

    public static string? Write(Datum datum) =>
        datum switch
        {
            LispFloat(double.PositiveInfinity) => "1.0e+INF",
            LispFloat(double.NegativeInfinity) => "-1.0e+INF",
            LispFloat(double.NaN) => "0.0e+NaN",
            _ => null,
        };

    public Datum? Parse(ReadOnlySpan<char> token, ReaderOptions options) =>
        token switch
        {
            ['.', '?', ..] => throw new LispException(
                new Diagnostic(DiagnosticCodes.MisplacedDot, "this dot runs into a character", "put a space after it")
            ),
            _ when !Number.IsMatch(token) => null,
            [.., 'F'] => new LispFloat(token[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity),
            "0.0e+NaN" => new LispFloat(double.NaN),

            // The sign and the digits of any other NaN are its payload.
            [.., 'N'] => new LispLiteral(LiteralKind.Number, token.ToString()),
            _ => decimals(token.TrimEnd('.'), options),
        };
}
