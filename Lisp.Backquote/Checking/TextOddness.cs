namespace Lisp.Backquote;

/// <summary>
/// How far a text is from what people write: indentation that belies the brackets, strings that look like code, and
/// code that looks like prose. <c>(f "a" b)</c> costs nothing. <c>(f a" b")</c> costs something, since a string
/// seldom starts right after a name.
/// </summary>
internal sealed class TextOddness
{
    private const int CostOfWrongIndent = 4;
    private const int CostOfCodeInString = 3;
    private const int CostOfQuoteInWord = 3;
    private const int CostOfPunctuationInCode = 2;
    private const int CostOfIndentInString = 1;
    private const int CostOfLineStartingWithWord = 1;
    private const int TabWidth = 8;

    private readonly bool _hasSquareBrackets;
    private readonly bool _hasBars;

    // The column of each list that is still open, innermost on top.
    private readonly Stack<int> _openColumns = new();

    // The column of the list that closed last, until anything but whitespace or a comment follows it.
    private int? _closedColumn;

    private int _column;
    private bool _isFirstOnLine = true;

    private TextOddness(Readtable table)
    {
        _hasSquareBrackets = table.GetMacroCharacter('[') is not null;
        _hasBars = table.GetSyntaxType('|') == SyntaxType.MultipleEscape;
    }

    /// <summary>The more, the odder.</summary>
    public int Cost { get; private set; }

    /// <summary>The index of the first closer that closes nothing.</summary>
    public int? FirstUnmatched { get; private set; }

    /// <summary>
    /// The closers that may be the one too many: the last of each run such as <c>)))</c>, up to the unmatched one.
    /// </summary>
    public List<int> SuspectClosers { get; } = [];

    public bool EndsInString { get; private set; }

    public bool IsBalanced => FirstUnmatched is null && !EndsInString && _openColumns.Count == 0;

    public static TextOddness Of(ReadOnlySpan<char> text, Readtable table)
    {
        var oddness = new TextOddness(table);
        int index = 0;
        while (index < text.Length)
            index = oddness.ReadPiece(text, index);
        return oddness;
    }

    private static int IndexOrEnd(ReadOnlySpan<char> text, int start, string wanted)
    {
        int found = text[start..].IndexOf(wanted, StringComparison.Ordinal);
        return found < 0 ? text.Length : start + found;
    }

    private static bool IsPunctuationOfProse(ReadOnlySpan<char> text, int index) =>
        text[index..] switch
        {
            // A directive of format.
            ['~', ..] => true,
            [',' or ':', ' ' or '\n', ..] => true,
            ['.' or '!' or '?', ' ' or '\n', ..] => index > 0 && char.IsLetter(text[index - 1]),
            _ => false,
        };

    /// <summary>Judges one character, or a whole comment, string or escape. Gives the index after it.</summary>
    private int ReadPiece(ReadOnlySpan<char> text, int start)
    {
        int end = text[start..] switch
        {
            [';', ..] => IndexOrEnd(text, start, "\n"),
            ['#', '|', ..] => IndexOrEnd(text, start + 2, "|#") + 2,
            ['|', ..] when _hasBars => IndexOrEnd(text, start + 1, "|") + 1,
            ['\\', ..] => start + 2,
            ['"', ..] => ReadString(text, start),
            _ => start + 1,
        };
        end = Math.Min(end, text.Length);

        bool isComment = text[start..] is [';', ..] or ['#', '|', ..];
        if (!isComment && !char.IsWhiteSpace(text[start]))
            JudgeCode(text, start);
        MovePast(text[start..end]);
        return end;
    }

    private void MovePast(ReadOnlySpan<char> piece)
    {
        char first = piece[0];
        _isFirstOnLine = first == '\n' || (_isFirstOnLine && char.IsWhiteSpace(first));

        int lastNewLine = piece.LastIndexOf('\n');
        if (first == '\t')
            _column += TabWidth - (_column % TabWidth);
        else if (lastNewLine >= 0)
            _column = piece.Length - lastNewLine - 1;
        else
            _column += piece.Length;
    }

    private void JudgeCode(ReadOnlySpan<char> text, int index)
    {
        char character = text[index];
        bool opens = character == '(' || (_hasSquareBrackets && character == '[');
        bool closes = character == ')' || (_hasSquareBrackets && character == ']');
        bool isFeatureTest = text[index..] is ['#', '+' or '-', ..];

        if (_isFirstOnLine && !closes && !isFeatureTest)
            JudgeIndent();
        if (_isFirstOnLine && char.IsLetter(character))
            Cost += CostOfLineStartingWithWord;
        if (IsPunctuationOfProse(text, index))
            Cost += CostOfPunctuationInCode;

        _closedColumn = null;
        if (opens)
            _openColumns.Push(_column);
        if (closes)
            Close(text, index);
    }

    /// <summary>
    /// A line is indented beyond the list that it is in, and no further than one that has just closed.
    /// </summary>
    private void JudgeIndent()
    {
        if (_openColumns.TryPeek(out int parent) && _column <= parent)
            Cost += CostOfWrongIndent;
        if (_column > _closedColumn)
            Cost += CostOfWrongIndent;
    }

    private void Close(ReadOnlySpan<char> text, int index)
    {
        bool endsRun = text[(index + 1)..] is not [')', ..];
        bool isUnmatched = _openColumns.Count == 0;
        if (FirstUnmatched is null && (endsRun || isUnmatched))
            SuspectClosers.Add(index);

        if (isUnmatched)
            FirstUnmatched ??= index;
        else
            _closedColumn = _openColumns.Pop();
    }

    /// <summary>Judges the string that starts here, and gives the index after its closing quote.</summary>
    private int ReadString(ReadOnlySpan<char> text, int start)
    {
        int closer = start + 1;
        while (closer < text.Length && text[closer] != '"')
        {
            if (text[closer] == '\n')
                JudgeLineEndInString(text, closer);
            closer += text[closer] == '\\' ? 2 : 1;
        }

        EndsInString = closer >= text.Length;
        char before = start > 0 ? text[start - 1] : ' ';
        char after = closer + 1 < text.Length ? text[closer + 1] : ' ';
        if (!char.IsWhiteSpace(before) && before is not ('(' or '['))
            Cost += CostOfQuoteInWord;
        if (!char.IsWhiteSpace(after) && after is not (')' or ']'))
            Cost += CostOfQuoteInWord;
        return closer + 1;
    }

    private void JudgeLineEndInString(ReadOnlySpan<char> text, int index)
    {
        if (text[index..].TrimStart() is ['(' or ':' or ';', ..])
            Cost += CostOfCodeInString;
        if (text[..index].TrimEnd() is [.., ')'])
            Cost += CostOfCodeInString;

        // After a ~, format passes over the indentation.
        bool nextLineIsIndented = text[(index + 1)..] is [' ' or '\t', ..];
        if (nextLineIsIndented && text[index - 1] != '~')
            Cost += CostOfIndentInString;
    }
}
