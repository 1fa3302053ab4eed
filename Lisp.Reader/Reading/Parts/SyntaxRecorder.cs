using System.Buffers;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>Collects the <see cref="SyntaxRecord"/> of one top-level item after another.</summary>
internal sealed class SyntaxRecorder
{
    // A buffer beyond this size is not pooled, and is given away with its record instead of being copied.
    private const int LargeBuffer = 1 << 16;

    private readonly List<(long Start, long End)> _texts = [];
    private SyntaxRecord.Item[] _items = [];
    private List<(int First, Func<char, bool> IsBlank)> _blanks = [];
    private Scanner? _scanner;
    private SyntaxRecord? _bare;
    private long _origin;

    /// <summary>Taken before an item is read. The items added after it are inside that one.</summary>
    public int Mark { get; private set; }

    public SyntaxRecorder StartAt(long origin)
    {
        _origin = origin;
        Mark = 0;
        _texts.Clear();
        if (_items.Length > LargeBuffer)
            _items = [];

        // Records share the list for as long as the readtable's syntax stays the same.
        if (_blanks is not [(0, _)])
        {
            _blanks = [];
            _scanner = null;
        }
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SyntaxKind kind, long start, long end, Datum? datum, int mark, Scanner scanner)
    {
        if (scanner != _scanner)
            NoteBlanks(scanner);
        int count = Mark;
        if (count == _items.Length)
            Grow();
        _items[count] = new(datum, (int)(start - _origin), (int)(end - _origin), Math.Min(mark, count), kind);
        Mark = count + 1;
    }

    /// <summary>Forgets the items whose text will be read again.</summary>
    public void DropFrom(long offset)
    {
        while (Mark > 0 && _origin + _items[Mark - 1].End > offset)
            Mark = _items[Mark - 1].First;
        DropTextFrom(offset);
    }

    /// <summary>Notes text that a handler took as characters.</summary>
    public void NoteText(long start, long end) => _texts.Add((start, end));

    public void DropTextFrom(long offset)
    {
        while (_texts is [.., var last] && last.End > offset)
            _texts.RemoveAt(_texts.Count - 1);
    }

    /// <summary>The node of the item that was added last.</summary>
    public SyntaxNode Last(TextMap map)
    {
        // Comments and whitespace need only the text.
        if (Mark == 1 && _items[0] is { Datum: null } only)
        {
            _bare = _bare?.Map == map ? _bare : new SyntaxRecord(map);
            return new SyntaxNode(_bare, index: null, only.Kind, _origin + only.Start, _origin + only.End);
        }

        SyntaxRecord.Item[] items = _items.Length > LargeBuffer ? _items : _items[..Mark];
        return new SyntaxRecord(map, _origin, items, [.. _texts], _blanks).NodeOf(Mark - 1);
    }

    /// <summary>Gives the buffer back to the pool.</summary>
    public void Release()
    {
        Replace([]);
        Mark = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        SyntaxRecord.Item[] larger =
            Mark < LargeBuffer
                ? ArrayPool<SyntaxRecord.Item>.Shared.Rent(Math.Max(4 * Mark, 16))
                : new SyntaxRecord.Item[2 * Mark];
        _items.CopyTo(larger, 0);
        Replace(larger);
    }

    private void Replace(SyntaxRecord.Item[] items)
    {
        if (_items.Length is > 0 and <= LargeBuffer)
            ArrayPool<SyntaxRecord.Item>.Shared.Return(_items, clearArray: true);
        _items = items;
    }

    private void NoteBlanks(Scanner scanner)
    {
        if (_blanks.Count == 1)
            _blanks = [.. _blanks];
        while (_blanks is [.., var last] && last.First >= Mark)
            _blanks.RemoveAt(_blanks.Count - 1);
        _scanner = scanner;
        _blanks.Add((Mark, scanner.IsBlank));
    }
}
