using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>Collects the nodes of one top-level item, innermost first, and fills the gaps between them.</summary>
internal sealed class SyntaxRecorder(Input input)
{
    private readonly List<SyntaxNode> _orphans = [],
        _children = [];
    private readonly StrongBox<TextMap> _map = new();
    private List<(long Start, long End)>? _texts;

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
        while (_texts is [.., var last] && last.End > offset)
            _texts.RemoveAt(_texts.Count - 1);
    }

    /// <summary>
    /// Notes text that a handler took as characters. A space in it is part of a literal, not whitespace between items.
    /// </summary>
    public void NoteText(long start, long end) => (_texts ??= []).Add((start, end));

    public void Finish(TextMap map) => _map.Value = map;

    private bool IsBlank(char character, long offset, Readtable table) =>
        table.At(character).Syntax == SyntaxType.Whitespace
        && !(
            _texts is not null
            && ~_texts.BinarySearch((offset, long.MaxValue)) is > 0 and int after
            && _texts[after - 1].End > offset
        );

    private void FillGap(long start, long end, Readtable table)
    {
        ReadOnlySpan<char> gap = input.Slice(start, Math.Max(start, end));
        for (int from = 0, to = 0; from < gap.Length; from = to)
        {
            bool isBlank = IsBlank(gap[from], start + from, table);
            while (to < gap.Length && IsBlank(gap[to], start + to, table) == isBlank)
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
