using System.Collections.Immutable;

namespace Lisp.Teaching;

/// <summary>Finds the backquotes and commas in the text of an editor, each with its owner.</summary>
internal sealed class EditorMarks(string backquote, string comma)
{
    // The index of the latest backquote, counted in its outermost template.
    private int _count;

    public List<OwnedMark> Marks { get; } = [];

    public List<int> Colors { get; } = [];

    public void Add(SyntaxNode node) => Visit(node, [], []);

    /// <summary>Of the backquotes around a node, those are open that no comma has left.</summary>
    private void Visit(SyntaxNode node, ImmutableStack<Owner> open, ImmutableStack<Owner> around)
    {
        string prefix = node.Children is [{ Kind: SyntaxKind.Punctuation } first, ..] ? first.Text : "";
        if (prefix == backquote)
        {
            _count = around.IsEmpty ? 0 : _count + 1;
            var owner = Owner.Inside(around, _count);
            open = open.Push(owner);
            around = around.Push(owner);
            Mark(owner);
        }
        else if (prefix.StartsWith(comma, StringComparison.Ordinal) && !open.IsEmpty)
        {
            open = open.Pop(out Owner owner);
            Mark(owner);
        }

        foreach (SyntaxNode child in node.Children)
            Visit(child, open, around);

        void Mark(Owner owner)
        {
            Marks.Add(new OwnedMark((int)node.StartOffset, (int)node.StartOffset + prefix.Length, owner.Index));
            Colors.Add(owner.Color);
        }
    }
}
