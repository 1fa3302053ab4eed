using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// A fast path of <see cref="TemplateParts"/>. A part of a template such as <c>(a ,b (c ,@d))</c> has only brackets,
/// plain names and commas before such names. None of its text is kept, so the nodes inside it need never be made.
/// </summary>
/// <param name="template">The template, read with Common Lisp's standard syntax.</param>
internal sealed partial class PlainText(SyntaxNode template)
{
    // The offset of the next thing that is not plain. Nodes are asked about in order, so the text is searched once.
    private long? _nextOther;

    public bool Covers(SyntaxNode node)
    {
        if (_nextOther is null || _nextOther < node.StartOffset)
            _nextOther = FindOther(node.StartOffset);
        return node.EndOffset <= _nextOther;
    }

    private long FindOther(long start)
    {
        foreach (ValueMatch match in Other().EnumerateMatches(template.TextSpan[(int)(start - template.StartOffset)..]))
            return start + match.Index;
        return template.EndOffset;
    }

    // Any other character; what may be a number; an operand that is no name; and nil, whose spelling may matter.
    [GeneratedRegex(@"[^a-zA-Z0-9 \t\r\n(),@*-]|(?<![a-zA-Z0-9*])[0-9]|,(?!@?[a-zA-Z*])|[nN][iI][lL]")]
    private static partial Regex Other();
}
