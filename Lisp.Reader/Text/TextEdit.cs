using System.Text;

namespace Lisp.Reader;

/// <summary>A change to a text: one stretch of it, and what takes its place.</summary>
/// <param name="Start">The index where the stretch starts, in UTF-16 code units.</param>
/// <param name="Length">How many code units are taken out.</param>
/// <param name="NewText">What is put in.</param>
public readonly record struct TextEdit(int Start, int Length, string NewText)
{
    /// <summary>A text with edits made.</summary>
    /// <param name="text">The text that the edits' indexes are about.</param>
    /// <param name="edits">The edits, in the order of the text and without overlap.</param>
    /// <exception cref="ArgumentOutOfRangeException">They are out of order, or outside the text.</exception>
    public static string Apply(string text, IEnumerable<TextEdit> edits)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(edits);
        var result = new StringBuilder(text.Length);
        int copied = 0;
        foreach (TextEdit edit in edits)
        {
            result.Append(text.AsSpan(copied..edit.Start)).Append(edit.NewText);
            copied = edit.Start + Limit.Of(edit.Length);
        }

        return result.Append(text.AsSpan(copied)).ToString();
    }
}
