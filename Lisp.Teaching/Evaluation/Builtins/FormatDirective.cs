using System.Globalization;
using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>
/// A piece of a control string: plain text, or a directive. <c>~5,'0:d</c> has the letter d, two parameters and a
/// colon. One that opens a group, such as <c>~[</c>, holds the pieces inside it.
/// </summary>
internal sealed partial class FormatDirective
{
    private const int DeepestNesting = 20;

    // The directives that the evaluator has, each with the most parameters and the flags that it obeys.
    private static readonly Dictionary<char, (int Parameters, string Flags)> Implemented = new()
    {
        ['a'] = (4, ":@"),
        ['s'] = (4, ":@"),
        ['d'] = (4, ":@"),
        ['c'] = (0, ""),
        ['f'] = (2, ""),
        ['%'] = (1, ""),
        ['&'] = (0, ""),
        ['~'] = (1, ""),
        ['t'] = (1, ""),
        ['\n'] = (0, ""),
        ['^'] = (0, ""),
        ['{'] = (1, ":@"),
        ['}'] = (0, ""),
        ['['] = (0, ":@"),
        [';'] = (0, ":"),
        [']'] = (0, ""),
        ['('] = (0, ":@"),
        [')'] = (0, ""),
    };

    private static readonly Dictionary<char, char> Closers = new()
    {
        ['{'] = '}',
        ['['] = ']',
        ['('] = ')',
    };

    private readonly string[] _parameters;
    private readonly string _flags;

    private FormatDirective(Match match)
    {
        Text = match.Value;
        _parameters = [.. match.Groups["parameter"].Captures.Select(capture => capture.Value)];
        _flags = match.Groups["flags"].Value;
        if (!Text.StartsWith('~'))
            return;
        char letter = char.ToLowerInvariant(match.Groups["letter"].Value.FirstOrDefault());
        bool isImplemented =
            Implemented.TryGetValue(letter, out (int Parameters, string Flags) obeyed)
            && _parameters.Skip(obeyed.Parameters).All(parameter => parameter == "")
            && _flags.All(obeyed.Flags.Contains);
        Letter = isImplemented ? letter : throw Refusal();
    }

    public string Text { get; }

    /// <summary>In lower case. Plain text has none.</summary>
    public char? Letter { get; }

    /// <summary>The pieces inside a group, in one list for each clause that <c>~;</c> starts.</summary>
    public List<List<FormatDirective>> Clauses { get; } = [];

    /// <summary>Whether the last clause started with <c>~:;</c>.</summary>
    public bool HasDefault { get; private set; }

    public static List<FormatDirective> Parse(string control)
    {
        var whole = new FormatDirective(Match.Empty);
        whole.ReadGroup(new Queue<Match>(Piece().Matches(control)), closer: null, depth: 0);
        return whole.Clauses[0];
    }

    public bool Has(char flag) => _flags.Contains(flag, StringComparison.Ordinal);

    public int? Number(int index)
    {
        string written = _parameters.ElementAtOrDefault(index) ?? "";
        if (written == "")
            return null;
        return int.TryParse(written, CultureInfo.InvariantCulture, out int number) ? number : throw Refusal();
    }

    public char? Character(int index) =>
        _parameters.ElementAtOrDefault(index) switch
        {
            null or "" => null,
            ['\'', var character] => character,
            _ => throw Refusal(),
        };

    public LispException Refusal() => Machine.Refuse($"the format directive {Text.TrimEnd()}");

    [GeneratedRegex(
        @"[^~]+|~(?<parameter>'.|[0-9]{0,3})(,(?<parameter>'.|[0-9]{0,3}))*(?<flags>[:@]*)"
            + @"((?<letter>\n)[ \t]*|[-+0-9vV#,:@]+.?|(?<letter>.)|$)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Piece();

    private void ReadGroup(Queue<Match> matches, char? closer, int depth)
    {
        if (depth > DeepestNesting)
            throw Refusal();
        Clauses.Add([]);
        while (matches.TryDequeue(out Match? match))
        {
            var piece = new FormatDirective(match);
            if (closer is not null && piece.Letter == closer)
                return;
            if (piece.Letter == ';' && closer == ']' && !HasDefault)
            {
                Clauses.Add([]);
                HasDefault = piece.Has(':');
                continue;
            }

            if (piece.Letter is ';' or '}' or ']' or ')')
                throw Machine.Fail(Problems.Malformed($"format has a {piece.Text} that is out of place"));
            if (piece.Letter is { } letter && Closers.TryGetValue(letter, out char innerCloser))
                piece.ReadGroup(matches, innerCloser, depth + 1);
            Clauses[^1].Add(piece);
        }

        if (closer is not null)
            throw Machine.Fail(Problems.Malformed($"format lacks a ~{closer}"));
    }
}
