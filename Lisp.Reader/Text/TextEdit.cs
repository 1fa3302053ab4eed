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
        List<ReadOnlyMemory<char>> pieces = [];
        int copied = 0;
        foreach (TextEdit edit in edits)
        {
            pieces.AddRange(text.AsMemory(copied..edit.Start), edit.NewText.AsMemory());
            copied = edit.Start + Limit.Of(edit.Length);
        }

        pieces.Add(text.AsMemory(copied));
        return string.Create(pieces.Sum(piece => piece.Length), pieces, static (result, pieces) =>
        {
            foreach (ReadOnlyMemory<char> piece in pieces)
            {
                piece.Span.CopyTo(result);
                result = result[piece.Length..];
            }
        });
    }
}
