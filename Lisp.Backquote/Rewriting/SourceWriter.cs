using System.Text;

namespace Lisp.Backquote;

/// <summary>Builds the new text for one template after another, and knows the column that it has reached.</summary>
internal sealed class SourceWriter(SourcePart source)
{
    private const int TabWidth = 8;

    // KeepApartFrom looks back at a character and the backslash that may escape it.
    private const int LookBack = 2;

    private readonly StringBuilder _output = new();
    private int _start;

    public int Column { get; private set; }

    /// <summary>The offset up to which the source has been dealt with.</summary>
    public long Position { get; set; } = source.Options.Start.Offset;

    /// <summary>What has been written since the last <see cref="SkipTo"/>.</summary>
    public string Written => _output.ToString(_start, _output.Length - _start);

    /// <summary>The column after a text that starts at a column.</summary>
    public static int ColumnAfter(ReadOnlySpan<char> text, int column)
    {
        int lineStart = text.LastIndexOfAny('\n', '\r') + 1;
        if (lineStart > 0)
            column = 0;

        text = text[lineStart..];
        for (int tab = text.IndexOf('\t'); tab >= 0; tab = text.IndexOf('\t'))
        {
            column += TerminalText.Width(text[..tab]);
            column += TabWidth - (column % TabWidth);
            text = text[(tab + 1)..];
        }

        return column + TerminalText.Width(text);
    }

    public int ColumnInSource(long offset) => ColumnAfter(source.Text.AsSpan(0, source.IndexOf(offset)), 0);

    /// <summary>Goes over the source up to a template, and starts the text that will replace it.</summary>
    public void SkipTo(long offset)
    {
        ReadOnlySpan<char> text = TakeUpTo(offset);
        _output.Append(text[Math.Max(text.Length - LookBack, 0)..]);
        _output.Remove(0, Math.Max(_output.Length - LookBack, 0));
        _start = _output.Length;
        Column = ColumnAfter(text, Column);
    }

    public void CopyTo(long offset) => Write(TakeUpTo(offset));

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

    /// <summary>
    /// Goes on after a template. A token that was just written is ended, unless the source does that.
    /// </summary>
    public void EndTemplateAt(long offset)
    {
        Position = offset;
        if (source.From(offset) is [var next, ..] && _output[^1] is not (')' or '"') && !EndsToken(next))
            Write(" ");
    }

    private ReadOnlySpan<char> TakeUpTo(long offset)
    {
        long start = Position;
        Position = Math.Max(offset, start);
        return source.Between(start, Position);
    }

    private bool EndsToken(char character) =>
        !char.IsSurrogate(character)
        && source.Options.Readtable.GetSyntaxType(character) is SyntaxType.Whitespace or SyntaxType.TerminatingMacro;
}
