namespace Lisp.Backquote;

/// <summary>An expansion, laid out for its place. Each piece is new text, or a node that keeps its own.</summary>
internal sealed record Replacement(TemplateParts Parts, (string Text, SyntaxNode? Copied)[] Pieces)
{
    public IEnumerable<string> NewText => Pieces.Where(piece => piece.Copied is null).Select(piece => piece.Text);

    public bool IsList => Pieces[0] is (['(', ..], null) && Pieces[^1] is ([.., ')'], null);
}
