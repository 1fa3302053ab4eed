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
        long lastEnd = form.StartOffset,
            scanned = form.StartOffset,
            column = input.PositionAt(form.StartOffset).Column;
        bool startsLine = false;
        var lists = new Stack<(long End, long Column)>();
        foreach (SyntaxNode node in form.DescendantsAndSelf(node => node.Kind == SyntaxKind.Datum))
        {
            foreach (char c in input.Slice(scanned, node.StartOffset))
                (column, startsLine) =
                    c is '\n' or '\r' ? (1, true)
                    : c == '\t' ? (((column + 7) & ~7) + 1, startsLine)
                    : (column + 1, startsLine && c == ' ');
            scanned = node.StartOffset;

            while (lists.TryPeek(out (long End, long Column) list) && list.End <= node.StartOffset)
                lists.Pop();
            ReadOnlySpan<char> text = input.Slice(node.StartOffset, node.EndOffset);
            if (
                node.Kind == SyntaxKind.Datum
                && startsLine
                && text is not ['#', '+' or '-', ..]
                && lists.Count > 0
                && column <= lists.Peek().Column
            )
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
}
