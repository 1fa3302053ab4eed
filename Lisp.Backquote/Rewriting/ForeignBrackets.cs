namespace Lisp.Backquote;

/// <summary>
/// In Common Lisp, <c>[ ]</c> and <c>{ }</c> are letters, so that <c>[1 ,x]</c> is the symbol <c>[1</c> and the value
/// of <c>x]</c>. Whoever writes that means another Lisp's vector or map.
/// </summary>
internal static class ForeignBrackets
{
    /// <summary>Whether a comma, or Clojure's <c>~</c>, stands between brackets that were read as letters.</summary>
    public static bool EncloseComma(SyntaxNode template)
    {
        if (template.Datum is not Backquoted || !template.TextSpan.ContainsAny('[', '{'))
            return false;
        int open = 0;
        bool hasComma = false;
        foreach (SyntaxNode node in template.Read())
        {
            hasComma |= open > 0 && node.Datum is Comma;
            if (node is not { Datum: LispSymbol, Children.Count: 0 } || node.TextSpan.ContainsAny('|', '\\'))
                continue;
            foreach (char letter in node.TextSpan)
            {
                if (hasComma && letter is ']' or '}')
                    return true;
                hasComma |= open > 0 && letter == '~';
                if (letter is '[' or '{')
                    open++;
                else if (letter is ']' or '}' && open > 0)
                    open--;
            }
        }

        return false;
    }
}
