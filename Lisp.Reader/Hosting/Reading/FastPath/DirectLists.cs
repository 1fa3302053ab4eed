using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lisp.Reader;

/// <summary>
/// Reads lists straight into a host's objects. One loop takes known symbols in standard
/// parentheses, however they nest. Any other element is left to <see cref="DirectElements{T}"/>.
/// </summary>
internal sealed class DirectLists<T>(HostClient<T> link)
{
    private const int MostLevels = 24;

    private readonly LispHost<T> _host = link.Host;
    private readonly Settings _settings = link.Reader.Settings;
    private readonly Input _input = link.Reader.Core.Input;
    private readonly OpenMacros _macros = link.Reader.Core.Macros;
    private readonly RunFinder _runs = link.Reader.Core.Runs;
    private readonly DirectElements<T> _elements = new(link);
    private readonly T _nil = link.Host.Nil;

    // The elements so far of all lists that are open, the innermost last.
    private T[] _items = new T[16];
    private int _count;

    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>Where the current macro starts, if anyone wants to know.</summary>
    public SourcePosition PlaceOfOpener() => PlaceOf(_macros.Start);

    /// <summary>An exception may have left some open.</summary>
    public void ForgetOpenLists() => _count = 0;

    /// <summary>Lets go of the host's objects.</summary>
    public void Clear()
    {
        if (_items.Length > 128)
            _items = new T[128];
        else
            Array.Clear(_items);
    }

    /// <summary>Reads the rest of the list that the current macro has opened.</summary>
    [SkipLocalsInit]
    public T Read(int closer, DotSyntax dots)
    {
        if (_macros.Depth > 1 && StackGuard.IsLow)
            throw link.Reader.Stop(Problems.StackExhausted, _macros.Start);
        (int Depth, long Start, int AwaitedCloser) outer = _macros.Frame;
        long openerEnd = _input.Offset;
        Unsafe.SkipInit(out OpenLists open);
        open[0] = new OpenList(_count, outer.Start, PlaceOfOpener());
        int level = 0;
        while (true)
        {
            level = ReadKnown(open, level, closer, Math.Min(MostLevels - 1, _settings.MaxDepth - outer.Depth));
            _macros.Frame = (outer.Depth + level, open[level].Start, level == 0 ? closer : ')');
            (int count, long end, bool isDot) = (_count, level == 0 ? openerEnd : open[level].Start + 1, false);
            if (_input.PlainNext is > 0 and int next && next == _macros.AwaitedCloser)
            {
                _input.Index++;
            }
            else if (_elements.TryRead(end, out T value, out isDot))
            {
                Add(count, value);
                continue;
            }

            _count = count;
            T list = isDot
                ? CloseDotted(open[level], level == 0 ? dots : DotSyntax.Tail, end)
                : Close(open[level], count);
            if (level == 0)
            {
                (_count, _macros.Frame) = (open[0].First, outer);
                return list;
            }

            Add(open[level--].First, list);
        }
    }

    /// <summary>
    /// Reads on as far as no handler and no new symbol is needed. Gives the level that it has reached.
    /// </summary>
    private int ReadKnown(Span<OpenList> open, int level, int closer, int deepest)
    {
        if (_settings is not { HasPlainSymbols: true, IsCareful: false, SymbolOrigin: { } origin })
            return level;
        (RunFinder runs, RecentSymbols<T> symbols, Scanner scanner) = (
            _runs,
            _elements.Symbols,
            _settings.Table.Scanner
        );
        bool mayOpen = (object?)_settings.Table.At('(').Handler == StandardMacros.Parentheses && closer != '(';
        (int index, long bufferStart) = (_input.Index, _input.Offset - _input.Index);
        ref char text = ref _input.CharAt(0);
        runs.Refresh();
        while (true)
        {
            ref char first = ref Unsafe.Add(ref text, (uint)(index = runs.SkipBlanks(index)));
            if (first == ')' && level > 0)
            {
                // The host's code may throw, and the stream is then to be just after the list.
                _input.Index = ++index;
                Add(open[level].First, Close(open[level--], _count));
            }
            else if (first == '(' && mayOpen && level < deepest)
            {
                open[++level] = new OpenList(_count, bufferStart + index, PlaceOf(bufferStart + index));
                index++;
            }
            else
            {
                int length = runs.CountPlain(index);
                if (
                    !scanner.IsWholeSymbol(first, Unsafe.Add(ref first, (uint)length))
                    || first == closer
                    || !symbols.TryFind(scanner.KeyOf(ref first, length), origin, out T symbol)
                )
                    break;
                Add(_count, symbol);
                index += length;
            }
        }

        _input.Index = index;
        return level;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SourcePosition PlaceOf(long offset) => OnList is null ? default : _input.PositionAt(offset);

    /// <summary>Makes an element the last one, at an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int index, T item)
    {
        if (index == _items.Length)
            Array.Resize(ref _items, 2 * index);

        // An array would check the type of each element that is stored.
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_items), (uint)index) = item;
        _count = index + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Close(in OpenList open, int count)
    {
        if (count == open.First)
            return _nil;
        var items = new ReadOnlySpan<T>(_items, open.First, count - open.First);
        T list = _host.List(items, _nil);
        OnList?.Invoke(list, open.Place);
        if (link.MadeFrom is not null)
            Remember(list, items);
        return list;
    }

    private void Remember(T list, ReadOnlySpan<T> items) =>
        link.MadeFrom!.TryAdd(new(list), Datum.List(Array.ConvertAll(items.ToArray(), _host.Wrap)));

    private T CloseDotted(in OpenList open, DotSyntax dots, long openerEnd)
    {
        // One cons stands for all that came before the dot.
        int count = _count - open.First;
        Cons? before = count == 0 ? null : new Cons(LispSymbol.Nil, LispSymbol.Nil);
        var result = (Cons)link.Reader.Core.Lists.FinishDotted(before, before, TokenReader.ConsingDot, dots, openerEnd);
        T list = _host.List(new ReadOnlySpan<T>(_items, open.First, count), link.Unwrap(before!.Cdr));
        list = result == before ? list : _host.List([link.Unwrap(result.Car)], list);
        OnList?.Invoke(list, open.Place);
        return list;
    }

    /// <summary>
    /// A list whose elements start at an index, and whose opening bracket is at an offset and a place.
    /// </summary>
    private readonly record struct OpenList(int First, long Start, SourcePosition Place);

    [InlineArray(MostLevels)]
    private struct OpenLists
    {
        private OpenList _first;
    }
}
