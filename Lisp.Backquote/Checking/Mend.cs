namespace Lisp.Backquote;

internal enum MendKind
{
    RemoveCloser,
    InsertQuote,
}

/// <summary>A change of one character that might put a broken form right.</summary>
/// <param name="Kind">What is done.</param>
/// <param name="Index">Where in the form.</param>
internal readonly record struct Mend(MendKind Kind, int Index)
{
    // In a form of this length or more, not every word is tried as the place of a lost quote.
    private const int LongForm = 4000;

    public static IEnumerable<Mend> WorthTrying(string form, TextOddness oddness)
    {
        if (oddness.FirstUnmatched is not null && !oddness.EndsInString)
        {
            foreach (int closer in oddness.SuspectClosers)
                yield return new Mend(MendKind.RemoveCloser, closer);
        }

        bool mayHideQuote = form.AsSpan().ContainsAny(";|\\");
        if (form.Contains('"', StringComparison.Ordinal) && (oddness.EndsInString || mayHideQuote))
        {
            foreach (int place in PlacesForQuote(form))
                yield return new Mend(MendKind.InsertQuote, place);
        }
    }

    public string ApplyTo(string form) =>
        Kind == MendKind.InsertQuote ? form.Insert(Index, "\"") : form.Remove(Index, 1);

    /// <summary>
    /// The edges of words. In a long form, a line without a quote gives only the start and the end of its text.
    /// </summary>
    private static IEnumerable<int> PlacesForQuote(string form)
    {
        int lineStart = 0;
        while (lineStart < form.Length)
        {
            int newLine = form.IndexOf('\n', lineStart);
            int lineEnd = newLine < 0 ? form.Length : newLine;
            ReadOnlySpan<char> line = form.AsSpan(lineStart..lineEnd);
            int textStart = lineEnd - line.TrimStart().Length;
            int textEnd = lineStart + line.TrimEnd(" \t\r)").Length;
            bool triesEveryWord = form.Length < LongForm || line.Contains('"');

            for (int i = Math.Max(textStart, 1); i <= lineEnd; i++)
            {
                if (i == textStart || i == textEnd || (triesEveryWord && IsEdgeOfWord(form, i, lineEnd)))
                    yield return i;
            }

            lineStart = lineEnd + 1;
        }
    }

    private static bool IsEdgeOfWord(string form, int index, int lineEnd)
    {
        char before = form[index - 1];
        char after = index == lineEnd ? ' ' : form[index];
        if (before == ' ' && after == ' ')
            return false;
        return before is ' ' or '(' or '"' || after is ' ' or ')' or '"';
    }
}
