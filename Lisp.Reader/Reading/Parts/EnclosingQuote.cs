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
        int depth = 0;
        int quotedDepth = 0;
        int? quote = null;
        foreach (ValueMatch lexeme in Lexeme().EnumerateMatches(text))
        {
            ReadOnlySpan<char> found = text.Slice(lexeme.Index, lexeme.Length);
            if (found is ")")
            {
                depth--;
                if (depth == quotedDepth)
                    quote = null;
            }
            else if (found is ['\'' or '(', ..])
            {
                bool opensQuotedList = found is not "(";
                if (quote is null && opensQuotedList)
                {
                    quotedDepth = depth;
                    quote = lexeme.Index;
                }

                depth++;
            }
        }

        return quote is { } index ? input.PositionAt(start + index) : null;
    }

    [GeneratedRegex(
        """\\.|#'|;[^\r\n]*|"(\\.|[^"\\])*"|'\s*#?\(|\(quote\s|[()]""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Lexeme();
}
