using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>Collects the nodes of one top-level item, innermost first, and fills the gaps between them.</summary>
internal sealed class SyntaxRecorder(Input input)
{
    private readonly List<SyntaxNode> _orphans = [],
        _children = [];
    private readonly StrongBox<TextMap> _map = new();

    /// <summary>Taken before an item is read. The nodes added after it are that item's children.</summary>
    public int Mark => _orphans.Count;

    public SyntaxNode? Last => _orphans.Count > 0 ? _orphans[^1] : null;

    public void Add(SyntaxKind kind, long start, long end, Datum? datum, int mark, Readtable table)
    {
        _children.Clear();
        if (mark < _orphans.Count)
        {
            long covered = start;
            for (int i = mark; i < _orphans.Count; i++)
            {
                FillGap(covered, _orphans[i].StartOffset, table);
                _children.Add(_orphans[i]);
                covered = _orphans[i].EndOffset;
            }

            FillGap(covered, end, table);
            _orphans.RemoveRange(mark, _orphans.Count - mark);
        }

        _orphans.Add(new SyntaxNode(kind, start, end, datum, _children.Count == 0 ? [] : [.. _children], _map));
    }

    /// <summary>Forgets the nodes whose text will be read again.</summary>
    public void DropFrom(long offset)
    {
        while (Last?.EndOffset > offset)
            _orphans.RemoveAt(_orphans.Count - 1);
    }

    public void Finish(TextMap map) => _map.Value = map;

    private void FillGap(long start, long end, Readtable table)
    {
        ReadOnlySpan<char> gap = input.Slice(start, Math.Max(start, end));
        for (int from = 0, to = 0; from < gap.Length; from = to)
        {
            bool isBlank = table.At(gap[from]).Syntax == SyntaxType.Whitespace;
            while (to < gap.Length && table.At(gap[to]).Syntax == SyntaxType.Whitespace == isBlank)
                to++;
            _children.Add(
                new SyntaxNode(
                    isBlank ? SyntaxKind.Whitespace : SyntaxKind.Punctuation,
                    start + from,
                    start + to,
                    null,
                    [],
                    _map
                )
            );
        }
    }
}
