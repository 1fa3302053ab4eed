using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>
/// Finds the quote that was typed for a backquote. It only serves advice, so it goes by the look of the text.
/// </summary>
internal static partial class EnclosingQuote
{
    // Each stray comma of a form is asked about, which must not take quadratic time.
    private const int Reach = 4000;

    /// <summary>Where the outermost quoted list that is still open at an offset has its quote.</summary>
    public static SourcePosition? Find(Input input, long offset)
    {
        long start = Math.Max(input.KeepFrom, offset - Reach);
        ReadOnlySpan<char> text = input.Slice(start, offset);
        (int depth, int quotedDepth, int quote) = (0, 0, -1);
        foreach (ValueMatch lexeme in Lexeme().EnumerateMatches(text))
        {
            ReadOnlySpan<char> found = text.Slice(lexeme.Index, lexeme.Length);
            if (found is ")" && --depth == quotedDepth)
                quote = -1;
            if (quote < 0 && found is ['\'' or '(', _, ..])
                (quotedDepth, quote) = (depth, lexeme.Index);
            if (found is ['\'' or '(', ..])
                depth++;
        }

        return quote < 0 ? null : input.PositionAt(start + quote);
    }

    [GeneratedRegex(
        """\\.|#'|;[^\r\n]*|"(\\.|[^"\\])*"|'\s*#?\(|\(quote\s|[()]""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Lexeme();
}
