using System.Text;

namespace Lisp.Backquote;

/// <summary>Builds the new text for one template after another, and knows the column that it has reached.</summary>
internal sealed class SourceWriter(string source, ReaderOptions options)
{
    private readonly StringBuilder _output = new();

    public int Column { get; private set; }

    public int Length => _output.Length;

    /// <summary>The column after a text that starts at a column.</summary>
    public static int ColumnAfter(ReadOnlySpan<char> text, int column)
    {
        int lineStart = text.LastIndexOfAny('\n', '\r') + 1;
        column = lineStart > 0 ? 0 : column;
        for (text = text[lineStart..]; text.IndexOf('\t') is >= 0 and int tab; text = text[(tab + 1)..])
            column = (column + TerminalText.Width(text[..tab]) + 8) & ~7;
        return column + TerminalText.Width(text);
    }

    public ReadOnlySpan<char> Source(long start, long end) =>
        source.AsSpan((int)(start - options.Start.Offset), (int)(end - start));

    public string Since(int length) => _output.ToString(length, _output.Length - length);

    /// <summary>Goes over text between templates. Only the last two characters are kept, of all so far.</summary>
    public void Pass(ReadOnlySpan<char> text)
    {
        _output.Append(text[Math.Max(text.Length - 2, 0)..]);
        string last = Since(Math.Max(_output.Length - 2, 0));
        _output.Clear().Append(last);
        Column = ColumnAfter(text, Column);
    }

    public void Write(ReadOnlySpan<char> text)
    {
        _output.Append(text);
        Column = ColumnAfter(text, Column);
    }

    /// <summary>
    /// A backquote ends the token before it. What replaces it might join that token, or turn a comma into a splice.
    /// </summary>
    public void KeepApartFrom(char next)
    {
        char previous = _output.Length == 0 ? ' ' : _output[^1];
        bool isEscaped = _output.Length > 1 && _output[^2] == '\\';
        if (!EndsToken(next) && (previous == ',' || isEscaped || !EndsToken(previous)))
            Write(" ");
    }

    /// <summary>Ends a token that was just written, unless the source does so at an offset.</summary>
    public void EndTokenBefore(long offset)
    {
        if (
            source.AsSpan((int)(offset - options.Start.Offset)) is [var next, ..]
            && _output[^1] is not (')' or '"')
            && !EndsToken(next)
        )
            Write(" ");
    }

    private bool EndsToken(char character) =>
        !char.IsSurrogate(character)
        && options.Readtable.GetSyntaxType(character) is SyntaxType.Whitespace or SyntaxType.TerminatingMacro;
}
