using System.Globalization;
using System.Numerics;

namespace Lisp.Teaching;

/// <summary>
/// Carries out the directives of <c>format</c> that macros are shown with (CLHS 22.3). <c>"~{~a~^, ~}"</c> and the
/// list <c>(1 2)</c> give <c>1, 2</c>.
/// </summary>
/// <param name="machine">The evaluator.</param>
/// <param name="isForPeople">As for <see cref="PrintedText"/>.</param>
internal sealed class Format(Machine machine, bool isForPeople)
{
    public void Write(string control, Datum[] arguments, OutputStream output) =>
        Run(FormatDirective.Parse(control), new Queue<Datum>(arguments), output);

    private static string ConvertCase(FormatDirective directive, string text)
    {
        if (directive.Has(':'))
            return directive.Has('@') ? Strings.Upcase(text) : Strings.Capitalize(text);
        if (!directive.Has('@'))
            return Strings.Downcase(text);
        int firstWord = text.TakeWhile(character => !char.IsLetterOrDigit(character)).Count();
        int rest = Math.Min(firstWord + 1, text.Length);
        return Strings.Upcase(text[..rest]) + Strings.Downcase(text[rest..]);
    }

    private static string Padding(string text, int width, char character) =>
        new(character, Math.Max(0, width - text.EnumerateRunes().Count()));

    private Datum Next(Queue<Datum> arguments) =>
        arguments.TryDequeue(out Datum? next) ? next : throw machine.Unclassified(Problems.WrongCount("format", "few"));

    private Queue<Datum> NextList(Queue<Datum> arguments) => new(machine.Elements("format", Next(arguments)));

    /// <summary>Gives false if <c>~^</c> has ended it.</summary>
    private bool Run(List<FormatDirective> pieces, Queue<Datum> arguments, OutputStream output) =>
        pieces.TrueForAll(piece => Run(piece, arguments, output));

    private bool Run(FormatDirective piece, Queue<Datum> arguments, OutputStream output)
    {
        machine.Spend(1);
        switch (piece.Letter)
        {
            case '^':
                return arguments.Count > 0;
            case '{':
                Repeat(piece, piece.Has('@') ? arguments : NextList(arguments), output);
                return true;
            case '[':
                return Run(Choose(piece, arguments), arguments, output);
            case '(':
                var inner = new OutputStream { Column = output.Column };
                bool goesOn = Run(piece.Clauses[0], arguments, inner);
                output.Write(ConvertCase(piece, inner.Take()));
                return goesOn;
            default:
                output.Write(TextOf(piece, arguments, output.Column));
                return true;
        }
    }

    private string TextOf(FormatDirective piece, Queue<Datum> arguments, int column) =>
        piece.Letter switch
        {
            'a' or 's' => AnyObject(piece, Next(arguments)),
            'd' => Decimal(piece, Next(arguments)),
            'f' => FixedPoint(piece, Next(arguments)),
            'c' => Character(Next(arguments)),
            '%' => new string('\n', piece.Number(0) ?? 1),
            '~' => new string('~', piece.Number(0) ?? 1),
            '&' => column == 0 ? "" : "\n",
            't' => new string(' ', Math.Max((piece.Number(0) ?? 1) - column, 1)),
            '\n' => "",
            _ => piece.Text,
        };

    private string Plain(Datum value) => new PrintedText(machine, escapes: false, isForPeople).Of(value);

    private string Character(Datum value) =>
        value is LispCharacter ? Plain(value) : throw machine.Wrong("format", "a character", value);

    /// <summary>The parameters are mincol, colinc, minpad and padchar.</summary>
    private string AnyObject(FormatDirective piece, Datum value)
    {
        string text =
            value.IsNil && piece.Has(':') ? "()" : new PrintedText(machine, piece.Letter == 's', isForPeople).Of(value);
        int increment = piece.Number(1) ?? 1;
        if (increment == 0)
            throw piece.Refusal();
        int length = text.EnumerateRunes().Count();
        int width = length + (piece.Number(2) ?? 0);
        while (width < (piece.Number(0) ?? 0))
            width += increment;
        string padding = Padding(text, width, piece.Character(3) ?? ' ');
        return piece.Has('@') ? padding + text : text + padding;
    }

    /// <summary>The parameters are mincol, padchar, commachar and comma-interval.</summary>
    private string Decimal(FormatDirective piece, Datum value)
    {
        if (value is not LispInteger(var integer))
            return Plain(value);
        string digits = Plain(BigInteger.Abs(integer));
        int interval = piece.Number(3) ?? 3;
        if (interval == 0)
            throw piece.Refusal();
        for (int at = digits.Length - interval; piece.Has(':') && at > 0; at -= interval)
            digits = digits.Insert(at, $"{piece.Character(2) ?? ','}");
        string plus = piece.Has('@') ? "+" : "";
        string text = (integer < 0 ? "-" : plus) + digits;
        return Padding(text, piece.Number(0) ?? 0, piece.Character(1) ?? ' ') + text;
    }

    /// <summary>The parameters are the width and the number of digits after the point.</summary>
    private string FixedPoint(FormatDirective piece, Datum value)
    {
        if (!Types.IsReal(value))
            throw Refusal();
        var number = (LispFloat)machine.Apply(Library.Own("float"), value);
        string shortest =
            number.Format <= FloatFormat.SingleFloat
                ? ((float)number.Value).ToString(CultureInfo.InvariantCulture)
                : number.Value.ToString(CultureInfo.InvariantCulture);
        if (!decimal.TryParse(shortest, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal digits))
            throw Refusal();
        if (number.Value != 0 && Math.Abs(number.Value) < 1e-10)
            throw Refusal();

        // The shortest digits that read back are padded with zeros. If they are too many, the exact value is rounded.
        int places = piece.Number(1) ?? Math.Max((int)digits.Scale, 1);
        string text =
            places >= digits.Scale
                ? Math.Abs(digits).ToString($"F{places}", CultureInfo.InvariantCulture)
                : Rounded(Math.Abs(number.Value), places);
        text = (double.IsNegative(number.Value) ? "-" : "") + text + (places == 0 ? "." : "");

        // To make a number fit, a real format drops a leading zero, and digits that it was not told to print.
        bool isCramped = text.Length > piece.Number(0) && (Math.Abs(digits) < 1 || piece.Number(1) is null);
        return isCramped ? throw Refusal() : Padding(text, piece.Number(0) ?? 0, ' ') + text;

        LispException Refusal() => Machine.Refuse($"the format directive {piece.Text} for {machine.Show(value)}");
    }

    /// <summary>A number's digits, with a half rounded up.</summary>
    private static string Rounded(double size, int places)
    {
        (BigInteger top, BigInteger bottom) = Fraction.Of(size);
        BigInteger scaled = ((2 * top * BigInteger.Pow(10, places)) + bottom) / (2 * bottom);
        string digits = scaled.ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return places == 0 ? digits : digits.Insert(digits.Length - places, ".");
    }

    private void Repeat(FormatDirective piece, Queue<Datum> items, OutputStream output)
    {
        // An empty body would take its directives from an argument.
        List<FormatDirective> body = piece.Clauses[0];
        if (body.Count == 0)
            throw piece.Refusal();
        int? mostRounds = piece.Number(0);
        for (int round = 0; items.Count > 0 && round != mostRounds; round++)
        {
            if (piece.Has(':'))
                Run(body, NextList(items), output);
            else if (!Run(body, items, output))
                return;
        }
    }

    private List<FormatDirective> Choose(FormatDirective piece, Queue<Datum> arguments)
    {
        List<List<FormatDirective>> clauses = piece.Clauses;
        if ((piece.Has('@') && clauses.Count != 1) || (piece.Has(':') && clauses.Count != 2))
            throw Machine.Fail(Problems.Malformed($"format has the wrong number of clauses in {piece.Text}"));

        // ~@[ leaves an argument that is true for its clause.
        if (piece.Has('@') && arguments.TryPeek(out Datum? next) && machine.IsTrue(next))
            return clauses[0];
        Datum value = Next(arguments);
        if (piece.Has('@'))
            return [];
        if (piece.Has(':'))
            return clauses[machine.IsTrue(value) ? 1 : 0];
        if (value is not LispInteger(var index))
            throw machine.Unclassified(Problems.WrongType("format", "an integer", machine.Show(value)));
        if (index >= 0 && index < clauses.Count)
            return clauses[(int)index];
        return piece.HasDefault ? clauses[^1] : [];
    }
}
