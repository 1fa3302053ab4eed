using System.Globalization;
using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>The directives of <c>format</c> that macros are shown with (CLHS 22.3).</summary>
internal sealed partial class Format(Machine machine, OutputStream stream)
{
    private const int DeepestNesting = 20;

    public void Run(string control, Datum[] arguments)
    {
        var directives = new Queue<Match>(Directive().Matches(control));
        Run(Parse(directives, '\0', 0).Clauses[0], new Queue<Datum>(arguments), stream);
    }

    private static LispException Bad(string why) => Machine.Fail(Problems.Malformed($"format {why}"));

    /// <summary>The pieces up to a closing directive, in one list for each clause that <c>~;</c> starts.</summary>
    private static (List<List<Piece>> Clauses, bool HasDefault) Parse(Queue<Match> directives, char closer, int depth)
    {
        (List<List<Piece>> clauses, bool hasDefault) = (
            [
                [],
            ],
            false
        );
        while (directives.TryDequeue(out Match? match))
        {
            char letter = char.ToLowerInvariant(match.Groups["letter"].Value.FirstOrDefault());
            if (letter == closer && closer != '\0')
                return (clauses, hasDefault);
            var piece = new Piece(match, letter);
            if (letter == ';' && closer == ']')
            {
                clauses.Add([]);
                hasDefault = piece.Has(':');
            }
            else
            {
                bool opens = letter is '{' or '(' or '[' && depth < DeepestNesting;
                clauses[^1]
                    .Add(
                        opens
                            ? piece with
                            {
                                Inside = Parse(directives, letter == '(' ? ')' : (char)(letter + 2), depth + 1),
                            }
                            : piece
                    );
            }
        }

        return closer == '\0' ? (clauses, false) : throw Bad($"lacks a ~{closer}");
    }

    private static Datum Next(Queue<Datum> arguments) =>
        arguments.TryDequeue(out Datum? next) ? next : throw Bad("was given too few arguments");

    /// <summary>False if <c>~^</c> has ended it.</summary>
    private bool Run(List<Piece> pieces, Queue<Datum> arguments, OutputStream output)
    {
        foreach (Piece piece in pieces)
        {
            machine.Spend(1);
            if (piece.Letter == '^' ? arguments.Count == 0 : !Run(piece, arguments, output))
                return false;
        }

        return true;
    }

    private bool Run(Piece piece, Queue<Datum> arguments, OutputStream output)
    {
        switch (piece.Letter, piece.Inside?.Clauses)
        {
            case ('{', [var body]):
                Repeat(
                    piece,
                    body,
                    piece.Has('@') ? arguments : new(machine.Elements("format", Next(arguments))),
                    output
                );
                return true;
            case ('[', { } clauses):
                return Choose(piece, clauses, arguments) is not { } clause || Run(clause, arguments, output);
            case ('(', [var body]):
                var inner = new OutputStream();
                bool goesOn = Run(body, arguments, inner);
                output.Write(ConvertCase(piece, inner.Take()));
                return goesOn;
            default:
                output.Write(Text(piece, arguments, output));
                return true;
        }
    }

    private string Text(Piece piece, Queue<Datum> arguments, OutputStream output) =>
        piece.Letter switch
        {
            '\0' => piece.Match.Value,
            'a'
            or 's'
            or 'c'
            or 'd' when Printing.Text(machine, Next(arguments), escapes: piece.Letter == 's') is var text =>
                piece.Letter == 'd' || piece.Has('@')
                    ? text.PadLeft(piece.Number(0) ?? 0, piece.Padding)
                    : text.PadRight(piece.Number(0) ?? 0),
            'f' when Next(arguments) is var real => piece.Number(1) is { } digits
            && real is LispInteger or LispRatio or LispFloat
                ? LispFloat
                    .Of(real, FloatFormat.DoubleFloat)
                    .Value.ToString($"F{digits}", CultureInfo.InvariantCulture)
                    .PadLeft(piece.Number(0) ?? 0)
                : Printing.Text(machine, machine.Apply(Library.Own("float"), real), escapes: false),
            '%' => new string('\n', piece.Number(0) ?? 1),
            '&' => output.Column == 0 ? "" : "\n",
            't' => new string(' ', Math.Max((piece.Number(0) ?? 1) - output.Column, 1)),
            '~' => "~",
            '\n' => "",
            _ => throw Bad($"has no directive {piece.Match.Value} in the evaluator"),
        };

    private void Repeat(Piece piece, List<Piece> body, Queue<Datum> items, OutputStream output)
    {
        while (
            items.Count > 0
            && (
                Run(body, piece.Has(':') ? new(machine.Elements("format", Next(items))) : items, output)
                || piece.Has(':')
            )
        )
            machine.Spend(1);
    }

    private List<Piece>? Choose(Piece piece, List<List<Piece>> clauses, Queue<Datum> arguments)
    {
        // ~@[ leaves an argument that is true for its clause.
        if (piece.Has('@') && arguments.TryPeek(out Datum? next) && machine.IsTrue(next))
            return clauses[0];
        Datum value = Next(arguments);
        return piece.Has('@') ? null
            : piece.Has(':') ? clauses.ElementAtOrDefault(machine.IsTrue(value) ? 1 : 0)
            : value is LispInteger(var index) && index >= 0 && index < clauses.Count ? clauses[(int)index]
            : piece.Inside!.Value.HasDefault ? clauses[^1]
            : null;
    }

    private static string ConvertCase(Piece piece, string text) =>
        (piece.Has(':'), piece.Has('@')) switch
        {
            (true, true) => text.ToUpperInvariant(),
            (true, false) => Symbols.Capitalize(text),
            (false, true) when text.Length > 0 => char.ToUpperInvariant(text[0]) + text[1..].ToLowerInvariant(),
            _ => text.ToLowerInvariant(),
        };

    [GeneratedRegex(
        @"[^~]+|~(?<numbers>(\d{1,3}|'.|,)*)(?<flags>[:@]*)((?<letter>\n)[ \t]*|(?<letter>.))",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Directive();

    /// <summary>A directive, or with no letter plain text.</summary>
    private sealed record Piece(Match Match, char Letter)
    {
        public (List<List<Piece>> Clauses, bool HasDefault)? Inside { get; init; }

        public char Padding => Parameter(1) is ['\'', var padding] ? padding : ' ';

        public bool Has(char flag) => Match.Groups["flags"].ValueSpan.Contains(flag);

        public int? Number(int index) =>
            int.TryParse(Parameter(index), CultureInfo.InvariantCulture, out int number) ? Math.Min(number, 999) : null;

        private string? Parameter(int index) => Match.Groups["numbers"].Value.Split(',').ElementAtOrDefault(index);
    }
}
