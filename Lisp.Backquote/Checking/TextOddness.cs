namespace Lisp.Backquote;

/// <summary>
/// How far a text is from what people write: indentation that belies the brackets, strings that look like code, and
/// code like prose.
/// </summary>
internal sealed class TextOddness
{
    private readonly Stack<int> _columns = new();

    // The column of the list that closed last, until anything but whitespace or a comment follows it.
    private int? _closed;

    /// <summary>The more, the odder.</summary>
    public int Cost { get; private set; }

    /// <summary>The first closer that closes nothing, or -1.</summary>
    public int Unmatched { get; private set; } = -1;

    /// <summary>The last closer of each run, up to that one.</summary>
    public List<int> Closers { get; } = [];

    public bool EndsInString { get; private set; }

    public bool IsBalanced => Unmatched < 0 && !EndsInString && _columns.Count == 0;

    public static TextOddness Of(ReadOnlySpan<char> text, Readtable table)
    {
        var oddness = new TextOddness();
        bool hasBrackets = table.GetMacroCharacter('[') is not null,
            hasBars = table.GetSyntaxType('|') == SyntaxType.MultipleEscape,
            startsLine = true;
        for (int i = 0, column = 0, next; i < text.Length; i = next)
        {
            char c = text[i];
            next = Math.Min(
                text[i..] switch
                {
                    [';', ..] => Past(text, i, "\n") - 1 is var end && end > i ? end : text.Length,
                    ['#', '|', ..] => Past(text, i + 2, "|#"),
                    ['|', ..] when hasBars => Past(text, i + 1, "|"),
                    ['\\', ..] => i + 2,
                    ['"', ..] => oddness.SkipString(text, i),
                    _ => i + 1,
                },
                text.Length
            );
            if (!char.IsWhiteSpace(c) && text[i..] is not ([';', ..] or ['#', '|', ..]))
                oddness.Note(
                    text,
                    i,
                    column,
                    startsLine,
                    c == '(' || (hasBrackets && c == '['),
                    c == ')' || (hasBrackets && c == ']')
                );
            startsLine = c == '\n' || (startsLine && char.IsWhiteSpace(c));
            column =
                c == '\t' ? (column + 8) & ~7
                : text[i..next].LastIndexOf('\n') is >= 0 and int lineEnd ? next - i - lineEnd - 1
                : column + next - i;
        }

        return oddness;
    }

    private static int Past(ReadOnlySpan<char> text, int start, string end) =>
        text[start..].IndexOf(end) is >= 0 and int at ? start + at + end.Length : text.Length + 1;

    private void Note(ReadOnlySpan<char> text, int i, int column, bool startsLine, bool opens, bool closes)
    {
        // A line is indented beyond the list that it is in, and no further than one that has just closed.
        if (startsLine && !closes && text[i..] is not ['#', '+' or '-', ..])
            Cost += (_columns.TryPeek(out int parent) && column <= parent ? 4 : 0) + (column > _closed ? 4 : 0);
        if (
            text[i..] is ['~', ..] or [',' or ':', ' ' or '\n', ..]
            || (text[i..] is ['.' or '!' or '?', ' ' or '\n', ..] && i > 0 && char.IsLetter(text[i - 1]))
        )
            Cost += 2;

        // Prose has no brackets at the start of its lines.
        Cost += startsLine && char.IsLetter(text[i]) ? 1 : 0;
        _closed = null;
        if (opens)
            _columns.Push(column);
        if (!closes)
            return;
        if (Unmatched < 0 && text[(i + 1)..] is not [')', ..] | _columns.Count == 0)
            Closers.Add(i);
        if (_columns.TryPop(out int opener))
            _closed = opener;
        else if (Unmatched < 0)
            Unmatched = i;
    }

    private int SkipString(ReadOnlySpan<char> text, int start)
    {
        int i = start + 1;
        for (; i < text.Length && text[i] != '"'; i++)
        {
            if (text[i] == '\n')
                Cost +=
                    (text[i..].TrimStart() is ['(' or ':' or ';', ..] ? 3 : 0)
                    + (text[..i].TrimEnd() is [.., ')'] ? 3 : 0)
                    + (text[(i + 1)..] is [' ' or '\t', ..] && text[i - 1] != '~' ? 1 : 0);
            else if (text[i] == '\\')
                i++;
        }

        EndsInString = i >= text.Length;
        Cost +=
            (start > 0 && !char.IsWhiteSpace(text[start - 1]) && text[start - 1] is not ('(' or '[') ? 3 : 0)
            + (i + 1 < text.Length && !char.IsWhiteSpace(text[i + 1]) && text[i + 1] is not (')' or ']') ? 3 : 0);
        return i + 1;
    }
}
