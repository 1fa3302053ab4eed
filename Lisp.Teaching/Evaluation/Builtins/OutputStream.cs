using System.Text;

namespace Lisp.Teaching;

/// <summary>Collects what a program prints.</summary>
internal sealed class OutputStream
{
    public const int MaxLength = 1_000_000;

    private readonly StringBuilder _text = new();

    /// <summary>How many characters its last line has.</summary>
    public int Column { get; set; }

    public void Write(string text)
    {
        if (_text.Length + text.Length > MaxLength)
            throw Machine.Fail(Problems.TooMuchOutput(MaxLength));
        _text.Append(text);
        int lineStart = text.LastIndexOf('\n') + 1;
        Column = (lineStart == 0 ? Column : 0) + text[lineStart..].EnumerateRunes().Count();
    }

    /// <summary>Ends the line, unless it is empty.</summary>
    public void StartLine() => Write(Column == 0 ? "" : "\n");

    /// <summary>Gives what has been written, and forgets it.</summary>
    public string Take()
    {
        string text = _text.ToString();
        _text.Clear();
        Column = 0;
        return text;
    }

    public override string ToString() => "output stream";
}
