namespace Lisp.Reader;

/// <summary>Guesses from the layout where a closing parenthesis was left out.</summary>
internal static class Indentation
{
    /// <summary>
    /// An element that starts a line is indented further than its list's parenthesis. The first one that is not was
    /// meant to be outside the list, so the closer belongs before it. If there is none, it belongs at the end.
    /// </summary>
    public static long FindMissingCloser(SyntaxNode form, Input input)
    {
        long lastEnd = form.StartOffset;
        long scanned = form.StartOffset;
        long column = input.PositionAt(form.StartOffset).Column;
        bool startsLine = false;
        var lists = new Stack<(long End, long Column)>();
        foreach (SyntaxNode node in form.DescendantsAndSelf(node => node.Kind == SyntaxKind.Datum))
        {
            foreach (char c in input.Slice(scanned, node.StartOffset))
            {
                column = ColumnAfter(c, column);
                startsLine = c is '\n' or '\r' || (startsLine && c is ' ' or '\t');
            }

            scanned = node.StartOffset;

            while (lists.TryPeek(out (long End, long Column) list) && list.End <= node.StartOffset)
                lists.Pop();
            ReadOnlySpan<char> text = input.Slice(node.StartOffset, node.EndOffset);
            // A feature test is often written at the margin, wherever it belongs.
            bool showsIndentation = node.Kind == SyntaxKind.Datum && startsLine && text is not ['#', '+' or '-', ..];
            if (showsIndentation && lists.Count > 0 && column <= lists.Peek().Column)
                return lastEnd;

            if (node is { Kind: SyntaxKind.Datum, Children.Count: > 0 })
            {
                if (text is ['(' or '[' or '{', ..])
                    lists.Push((node.EndOffset, column));
            }
            else if (node.Kind is not (SyntaxKind.Whitespace or SyntaxKind.Comment))
            {
                lastEnd = node.StartOffset + text.TrimEnd().Length;
            }
        }

        return lastEnd;
    }

    private static long ColumnAfter(char character, long column) =>
        character switch
        {
            '\n' or '\r' => 1,
            '\t' => ((column + 7) / 8 * 8) + 1,
            _ => column + 1,
        };
}
