using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Turns the marks of a listing into a second line under each line of it, so that they need no colour.
/// </summary>
internal static class PlainListing
{
    /// <summary>The lines, none wider than the width. A line of marks follows the line that it is about.</summary>
    public static IEnumerable<(string Text, bool IsMarks)> Lines(Listing listing, int width)
    {
        var lines = new List<(string, bool)>();
        StringBuilder text = new(),
            marks = new();
        (bool isFocused, bool isIndent, int tags, char? tag) = (false, true, 0, null);
        foreach (Rune c in listing.Text(width).ReplaceLineEndings("\n").EnumerateRunes())
        {
            if (c.Value is ExpansionStep.MarkStart or ExpansionStep.MarkEnd)
                isFocused = c.Value == ExpansionStep.MarkStart;
            else if (c.Value == Owners.Tag && tags < listing.Tags?.Count)
                tag = Prose.Label(listing.Tags[tags++].Index);
            else if (c.Value == '\n')
                EndLine();
            else
                Add(c.Value == '\t' ? " " : TerminalText.Escape(c.ToString()));
        }

        EndLine();
        return lines;

        void Add(string shown)
        {
            int columns = TerminalText.Width(shown);
            if (marks.Length + columns > width)
                EndLine();
            isIndent &= shown == " ";
            text.Append(shown);
            marks.Append(tag ?? (isFocused && !isIndent ? '^' : ' '), columns);
            tag = null;
        }

        void EndLine()
        {
            lines.Add((text.ToString(), false));
            if (marks.ToString().TrimEnd() is { Length: > 0 } shown)
                lines.Add((shown, true));
            (text.Length, marks.Length, isIndent) = (0, 0, true);
        }
    }
}
