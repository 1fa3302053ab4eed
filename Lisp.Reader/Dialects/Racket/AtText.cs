using System.Text;

namespace Lisp.Reader;

/// <summary>
/// The text between the braces of an <c>@</c> form: a string for each line and each line end, and the forms among them.
/// </summary>
internal sealed class AtText
{
    // Marks where @|...| ended. It keeps its line from counting as empty, and is left out of the result.
    private static readonly LispSymbol Separator = LispSymbol.Uninterned("separator");

    // The strings and forms so far. Null is a line end.
    private readonly List<Datum?> _items = [];
    private readonly StringBuilder _run = new();

    // Where each line starts among the items, and its column. The first is the line of the opening brace.
    private readonly List<(int Index, long Column)> _lines = [];
    private bool _hasRun;

    private bool IsLineEmpty => !_hasRun && _lines[^1].Index == _items.Count;

    /// <summary>
    /// Reads <c>{text}</c>, or the likes of <c>|&lt;{text}&gt;|</c>, in which only <c>|&lt;@</c> starts a form. Null if
    /// neither comes next.
    /// </summary>
    public static List<Datum>? Read(LispReader reader, AtTables tables)
    {
        long start = reader.Offset;
        if (reader.TryReadChar('|'))
        {
            while (
                reader.PeekChar() is { Value: < 127 and not ('@' or '{' or ' ' or '\t' or '\r' or '\n' or '\f') } next
                && !Rune.IsLetterOrDigit(next)
            )
                reader.ReadChar();
        }

        string fence = reader.GetText(start).ToString();
        if (reader.TryReadChar('{'))
            return new AtText().ReadBody(reader, tables, fence, start);
        reader.Rewind(start);
        return null;
    }

    public static bool TryRead(LispReader reader, string text)
    {
        long start = reader.Offset;
        if (text.All(character => reader.TryReadChar(character)))
            return true;
        if (reader.Offset > start)
            reader.Rewind(start);
        return false;
    }

    /// <summary>Consumes spaces and tabs, and gives their width.</summary>
    public static int SkipBlanks(LispReader reader)
    {
        int width = 0;
        while (reader.PeekChar()?.Value is ' ' or '\t')
            width = reader.ReadChar()?.Value == ' ' ? width + 1 : (width + 8) & ~7;
        return width;
    }

    public static bool TryReadLineEnd(LispReader reader) => reader.TryReadChar('\n') || TryRead(reader, "\r\n");

    private static char Mirror(char character) =>
        "([{<>}])".IndexOf(character, StringComparison.Ordinal) is >= 0 and int at ? "([{<>}])"[7 - at] : character;

    private List<Datum> ReadBody(LispReader reader, AtTables tables, string fence, long start)
    {
        string opener = $"{fence}{{";
        string closer = $"}}{string.Concat(fence.Reverse().Select(Mirror))}";
        long openerEnd = reader.Offset;
        _lines.Add((0, reader.GetPosition(reader.Offset).Column - 1));
        for (int depth = 0; ; )
        {
            long from = reader.Offset;
            if (TryRead(reader, closer))
            {
                if (depth == 0)
                    return Finish();
                depth--;
            }
            else if (TryRead(reader, opener))
                depth++;
            else if (TryRead(reader, fence) && reader.PeekChar()?.Value == '@')
                ReadForm(reader, tables, ref from);
            else if (!ReadPlain(reader, ref from))
                break;
            Append(reader.GetText(from));
        }

        reader.Report(Problems.UnclosedText("text", closer), start, openerEnd);
        return [];
    }

    /// <summary>Consumes a character, a run of blanks or a line end. False at the end of the input.</summary>
    private bool ReadPlain(LispReader reader, ref long from)
    {
        reader.Rewind(from);
        SkipBlanks(reader);
        if (!TryReadLineEnd(reader))
            return reader.Offset > from || reader.ReadChar() is not null;

        EndLine();
        _items.Add(null);
        _lines.Add((_items.Count, SkipBlanks(reader)));
        from = reader.Offset;
        return true;
    }

    private void ReadForm(LispReader reader, AtTables tables, ref long from)
    {
        if (TryRead(reader, "@|"))
        {
            // Even an empty pair of bars keeps strings apart, and makes the spaces before it count.
            EndRun();
            _items.AddRange([.. AtExpressions.ReadEscape(reader, tables), Separator]);
        }
        else
        {
            Datum? form;
            using (AtExpressions.Use(reader, tables.Data))
                reader.TryReadItem(out form);
            if (form is not null && reader.Inspect(form) is LispString(var text))
            {
                _run.Append(text);
                _hasRun = true;
            }
            else if (form is not null)
            {
                EndRun();
                _items.Add(form);
            }
        }

        from = reader.Offset;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        _run.Append(text);
        _hasRun |= !text.IsEmpty;
    }

    private void EndRun()
    {
        if (_hasRun)
            _items.Add(_run.ToString());
        _run.Clear();
        _hasRun = false;
    }

    // The indentation of an empty line does not count.
    private void EndLine()
    {
        if (IsLineEmpty)
            _lines.RemoveAt(_lines.Count - 1);
        EndRun();
    }

    /// <summary>
    /// Turns what a line is indented beyond the least into a string, and drops the line ends next to the braces.
    /// </summary>
    private List<Datum> Finish()
    {
        EndLine();
        long least = _lines.Count > 0 ? _lines.Min(line => line.Column) : 0;
        Dictionary<int, long> indents = _lines
            .Where(line => line.Index > 0 && line.Column > least)
            .ToDictionary(line => line.Index, line => line.Column - least);
        var result = new List<Datum>();
        foreach ((int index, Datum? item) in _items.Index())
        {
            if (indents.TryGetValue(index, out long width))
                result.Add(new string(' ', (int)width));
            bool isBesideBrace = index == 0 || index == _items.Count - 1;
            bool isDroppedLineEnd = item is null && isBesideBrace && _lines.Count > 0;
            if (item != Separator && !isDroppedLineEnd)
                result.Add(item ?? "\n");
        }

        return result;
    }
}
