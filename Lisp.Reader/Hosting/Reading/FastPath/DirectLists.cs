using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lisp.Reader;

/// <summary>
/// The fast path for a host's lists. The plain way, <see cref="ListReader"/> makes conses and the host's list is made
/// from those. Here the elements go straight to the host. In <c>(f (g x) 12 #\a)</c> one loop takes the parentheses and
/// the symbols that it has seen before, <see cref="DirectElements{T}"/> takes the <c>12</c>, and the list reader takes
/// the <c>#\a</c>, as it does all comments, dots and errors.
/// </summary>
internal sealed class DirectLists<T>(OutermostRead<T> read)
{
    /// <summary>A list that is nested deeper is left to its handler, which checks the stack.</summary>
    private const int MostLevels = 24;

    /// <summary>A longer array of elements is not kept for the next read.</summary>
    private const int MostKeptItems = 128;

    private readonly LispHost<T> _host = read.Host;
    private readonly Converter<T> _converter = read.Converter;
    private readonly PlaceHooks<T> _places = read.Places;
    private readonly Settings _settings = read.Reader.Settings;
    private readonly Input _input = read.Parts.Input;
    private readonly OpenMacros _macros = read.Parts.Macros;
    private readonly RunFinder _runs = read.Parts.Runs;
    private readonly ListReader _plain = read.Parts.Lists;
    private readonly DirectElements<T> _elements = new(read);
    private readonly T _nil = read.Host.Nil;

    /// <summary>The elements so far of all lists that are open, the innermost last.</summary>
    private T[] _items = new T[16];
    private int _count;

    /// <summary>False while someone needs to see each element go by.</summary>
    public bool Applies => !_settings.IsCareful && !_converter.IsInLiteral && _host.UsesFastPath;

    public void ForgetOpenLists() => _count = 0;

    public void ReleaseObjects()
    {
        if (_items.Length > MostKeptItems)
            _items = new T[MostKeptItems];
        else
            Array.Clear(_items);
    }

    /// <summary>Reads the rest of the list that the current macro has opened at a position.</summary>
    /// <remarks>Inlined into a caller, it would leave the compiler no room to inline what its own loop calls.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public T Read(int closer, DotSyntax dots, SourcePosition start)
    {
        if (_macros.Depth > 1 && StackGuard.IsLow)
            throw read.Reader.Stop(Problems.StackExhausted, _macros.Start);
        MacroFrame outer = _macros.Frame;
        Unsafe.SkipInit(out OpenLists open);
        open[0] = new OpenList(_count, outer.Start, start);
        long outermostOpenerEnd = _input.Offset;
        int level = 0;
        while (true)
        {
            int deepest = Math.Min(MostLevels - 1, _settings.MaxDepth - outer.Depth);
            level = ReadKnown(open, level, closer, deepest);

            // What comes next may need a handler, which must find things as if each open list had one too.
            ref OpenList current = ref open[level];
            bool isOutermost = level == 0;
            _macros.Depth = outer.Depth + level;
            _macros.Start = current.Start;
            _macros.AwaitedCloser = isOutermost ? closer : ')';
            long openerEnd = isOutermost ? outermostOpenerEnd : current.Start + 1;

            Step step = ReadOther(openerEnd);
            if (step == Step.Element)
                continue;
            DotSyntax dotsHere = isOutermost ? dots : DotSyntax.Tail;
            T list = step == Step.Closer ? Close(current) : CloseDotted(current, dotsHere, openerEnd);
            if (isOutermost)
            {
                _count = current.First;
                _macros.Frame = outer;
                return list;
            }

            Put(current.First, list);
            level--;
        }
    }

    /// <summary>
    /// Reads on as far as no handler and no new symbol is needed. Gives the level that it has reached.
    /// </summary>
    private int ReadKnown(Span<OpenList> open, int level, int closer, int deepest)
    {
        if (!_settings.HasPlainSymbols || _settings.SymbolOrigin is not { } origin)
            return level;
        RunFinder runs = _runs;
        RecentSymbols<T> symbols = _elements.Symbols;
        Scanner scanner = _settings.Table.Scanner;
        bool mayOpen = closer != '(' && ReferenceEquals(_settings.Table.At('(').Handler, StandardMacros.Parentheses);
        char[] text = _input.Buffer;
        int index = _input.Index;
        long textOffset = _input.Offset - index;
        runs.Refresh();
        while (true)
        {
            index = runs.SkipBlanks(index);
            char first = text[index];
            if (first == ')' && level > 0)
            {
                // The host's code may throw, and the stream is then to be just after the list.
                index++;
                _input.Index = index;
                Put(open[level].First, Close(open[level]));
                level--;
            }
            else if (first == '(' && mayOpen && level < deepest)
            {
                long start = textOffset + index;
                level++;
                open[level] = new OpenList(_count, start, _places.StartOfList(start));
                index++;
            }
            else
            {
                int length = runs.CountPlain(index);
                if (first == closer || !scanner.IsWholeSymbol(first, text[index + length]))
                    break;
                if (!symbols.TryFind(scanner.KeyOf(ref text[index], length), origin, out T symbol))
                    break;
                Put(_count, symbol);
                index += length;
            }
        }

        _input.Index = index;
        return level;
    }

    /// <summary>Reads what <see cref="ReadKnown"/> stopped at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step ReadOther(long openerEnd)
    {
        int closer = _macros.AwaitedCloser;
        if (_input.Index == _input.End)
            _input.Fill(new SureRun(closer, -1, _settings.Table.Scanner.Classes));
        int next = _runs.SkipWhitespace();
        if (next == closer)
        {
            _input.Advance(next);
            return Step.Closer;
        }

        // A handler may catch an error inside a list of its own, and so leave that list's elements behind.
        int count = _count;
        if (!_elements.TryRead(next, out T value))
        {
            Datum? item = _plain.Next(closer, openerEnd, next);
            _count = count;
            if (item is null)
                return Step.Closer;
            if (item == TokenReader.ConsingDot)
                return Step.Dot;
            value = _converter.Unwrap(item);
        }

        Put(count, value);
        return Step.Element;
    }

    /// <summary>Makes an element the last one, at an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int index, T item)
    {
        if (index == _items.Length)
            Array.Resize(ref _items, 2 * index);

        // Storing by index would check the type of each element, in case this were an array of a subclass.
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_items), (uint)index) = item;
        _count = index + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Close(in OpenList open)
    {
        if (_count == open.First)
            return _nil;
        T list = _host.List(new ReadOnlySpan<T>(_items, open.First, _count - open.First), _nil);
        _places.ReportList(list, open.Position);
        return list;
    }

    /// <summary>Hands the elements so far to the list reader, which judges the dot and reads the rest.</summary>
    private T CloseDotted(in OpenList open, DotSyntax dots, long openerEnd)
    {
        Cons? first = null;
        Cons? last = null;
        for (int i = _count - 1; i >= open.First; i--)
        {
            first = new Cons(_host.Wrap(_items[i]), first ?? (Datum)LispSymbol.Nil);
            last ??= first;
        }

        return read.ListOf(_plain.FinishDotted(first, last, TokenReader.ConsingDot, dots, openerEnd), open.Position);
    }

    private enum Step
    {
        Element,
        Dot,
        Closer,
    }

    /// <param name="First">The index of its first element.</param>
    /// <param name="Start">The offset of its opening bracket.</param>
    /// <param name="Position">The same as a line and column, if the host wants that.</param>
    private readonly record struct OpenList(int First, long Start, SourcePosition Position);

    [InlineArray(MostLevels)]
    private struct OpenLists
    {
        private OpenList _first;
    }
}
