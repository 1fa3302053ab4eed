using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Turns the marks of a listing into a second line under each line of it, so that they need no colour:
/// <code>
/// (append [a] 'nil)
///         ^^^
/// </code>
/// </summary>
internal sealed class PlainListing
{
    private readonly List<(string Text, bool IsMarks)> _lines = [];
    private readonly StringBuilder _text = new();
    private readonly StringBuilder _marks = new();
    private readonly int _width;
    private bool _isInFocus;
    private bool _isInIndent = true;

    // The label of the backquote that owns the next character.
    private char? _label;

    private PlainListing(int width) => _width = width;

    /// <summary>The lines, none wider than the width. A line of marks follows the line that it is about.</summary>
    public static IEnumerable<(string Text, bool IsMarks)> Lines(Listing listing, int width)
    {
        var plain = new PlainListing(width);
        plain.Write(listing.Text(width), new Queue<Owner>(listing.Tags ?? []));
        return plain._lines;
    }

    private void Write(string text, Queue<Owner> owners)
    {
        foreach (Rune character in text.ReplaceLineEndings("\n").EnumerateRunes())
        {
            if (character.Value is ExpansionStep.MarkStart or ExpansionStep.MarkEnd)
                _isInFocus = character.Value == ExpansionStep.MarkStart;
            else if (character.Value == Owners.Tag && owners.Count > 0)
                _label = Prose.Label(owners.Dequeue().Index);
            else if (character.Value == '\n')
                EndLine();
            else
                Add(character.Value == '\t' ? " " : TerminalText.Escape(character.ToString()));
        }

        EndLine();
    }

    private void Add(string shown)
    {
        int columns = TerminalText.Width(shown);
        if (_marks.Length + columns > _width)
            EndLine();
        if (shown != " ")
            _isInIndent = false;

        char underline = _isInFocus && !_isInIndent ? '^' : ' ';
        _text.Append(shown);
        _marks.Append(_label ?? underline, columns);
        _label = null;
    }

    private void EndLine()
    {
        _lines.Add((_text.ToString(), IsMarks: false));
        string marks = _marks.ToString().TrimEnd();
        if (marks.Length > 0)
            _lines.Add((marks, IsMarks: true));

        _text.Clear();
        _marks.Clear();
        _isInIndent = true;
    }
}
