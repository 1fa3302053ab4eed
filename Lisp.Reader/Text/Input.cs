using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A window on the text. It holds all of the current top-level form, so that any offset in it can be revisited
/// or turned into a line and column, and it lets go of what came before.
/// </summary>
internal sealed class Input(CharSource source, SourcePosition start)
{
    /// <summary>
    /// Slots that always exist from <see cref="End"/> on, so that a vector load needs no bounds check. The first is
    /// NUL.
    /// </summary>
    public const int Padding = 64;

    private const int LargestKept = 1 << 16;

    /// <summary>The shared pool would hold a larger buffer for good, so one is only borrowed from it up to this size.</summary>
    private const int LargestPooled = 1 << 18;

    private static readonly char[] Empty = new char[Padding];

    // The position of Buffer[0], and the last one that was asked for.
    private SourcePosition _origin = start;
    private SourcePosition _lastAsked = start;
    private char _beforeOrigin;
    private Fence? _fence;
    private bool _isExhausted;

    // The first CR that ends a line by itself, and how far the text has been searched for one.
    private long? _firstBareReturn;
    private long _searchedForReturn = start.Offset;

    public CharSource Source { get; private set; } = source;

    public char[] Buffer { get; private set; } = Empty;

    public int Index { get; set; }

    public int End { get; private set; }

    /// <summary>The start of the current top-level form.</summary>
    public long KeepFrom { get; set; } = start.Offset;

    /// <summary>The scanner whose view of the buffer is still valid. Every change to the buffer clears it.</summary>
    public object? ScannedBy { get; set; }

    /// <summary>Whether the reader waits for the next form, and so will consume whatever character comes.</summary>
    public bool IsBetweenForms { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>False while the text so far needs no check for lone surrogates.</summary>
    public bool HasSurrogates { get; private set; }

    /// <summary>Whether the source threw the last exception, which is then no fault of a macro handler.</summary>
    public bool SourceFailed { get; private set; }

    public long Offset
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _origin.Offset + Index;
        set =>
            Index =
                (ulong)(value - _origin.Offset) <= (ulong)End
                    ? IndexOf(value)
                    : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The offset after all the text that the source has given.</summary>
    public long EndOffset => _origin.Offset + End;

    /// <summary>
    /// The next character if it is at hand and printable ASCII, which needs no further thought; otherwise zero.
    /// </summary>
    public int PlainNext => Buffer[Index] is >= ' ' and <= '~' and var next ? next : 0;

    public ReadOnlySpan<char> Rest => Buffer.AsSpan(Index, End - Index);

    /// <summary>An offset that a handler gave, checked to be in the current top-level form.</summary>
    public long Held(long offset) =>
        offset >= KeepFrom && offset <= _origin.Offset + End
            ? offset
            : throw new ArgumentOutOfRangeException(
                nameof(offset),
                "The offset is outside the current top-level form."
            );

    public ReadOnlySpan<char> TextFrom(long start) => Slice(Held(start), Math.Max(start, Offset));

    public ReadOnlySpan<char> Slice(long start, long end) => Buffer.AsSpan(IndexOf(start), (int)(end - start));

    /// <summary>
    /// Unchecked. No run of characters passes the NUL at the end of the buffer, and <see cref="Padding"/> follows that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref char CharAt(int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Buffer), (uint)index);

    /// <summary>The next code unit, or one further ahead; -1 past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Peek(int ahead = 0) => Index + ahead < End || FillTo(ahead) ? Buffer[Index + ahead] : -1;

    /// <summary>The next code point, or -1 at the end. A lone surrogate comes as itself.</summary>
    public int PeekCodePoint()
    {
        int first = Peek();
        return first is >= 0xD800 and <= 0xDBFF && Peek(1) is >= 0xDC00 and <= 0xDFFF and int second
            ? char.ConvertToUtf32((char)first, (char)second)
            : first;
    }

    /// <summary>Steps over what <see cref="PeekCodePoint"/> gave.</summary>
    public void Advance(int codePoint) => Index += codePoint > char.MaxValue ? 2 : 1;

    /// <summary>Reads more text, which may move the window. False at the end of the input.</summary>
    public bool Fill(SureRun? run = null)
    {
        if (_isExhausted || _fence is not null)
            return false;
        Cancellation.ThrowIfCancellationRequested();
        ScannedBy = null;
        int size = Source.ChunkSize;
        if (Buffer.Length - Padding - End < Math.Min(size, 1024) || IndexOf(KeepFrom) > 32_000)
            MakeRoom(size);

        SourceFailed = true;
        Span<char> room = Buffer.AsSpan(End, Math.Min(size, Buffer.Length - Padding - End));
        int count = run is { } sure ? Source.Read(room, sure) : Source.Read(room);
        SourceFailed = false;

        HasSurrogates = HasSurrogates || (Source.IsFileText && room[..count].ContainsAnyInRange('\uD800', '\uDFFF'));
        End += count;
        Buffer[End] = '\0';
        _isExhausted = count == 0;
        return count > 0;
    }

    /// <summary>The next code unit, if it can be had without waiting; or -1.</summary>
    public int PeekAtHand() => HasAtHand(1) ? Peek() : -1;

    /// <summary>Whether so many code units, or the end, can be seen without waiting.</summary>
    public bool HasAtHand(int count) => Index + count <= End || !Source.MayWait;

    /// <summary>Forgets the last code units that the source gave, and that it has ended.</summary>
    public void GiveBack(int count)
    {
        End -= count;
        Buffer[End] = '\0';
        ScannedBy = null;
        _isExhausted = false;
    }

    /// <summary>Starts on another text, with the same buffer unless that has grown large.</summary>
    public void Restart(CharSource next, SourcePosition start)
    {
        if (Buffer.Length > LargestKept)
            Replace(Empty);
        Source = next;
        _origin = start;
        _lastAsked = start;
        KeepFrom = start.Offset;
        _beforeOrigin = '\0';
        _firstBareReturn = null;
        _searchedForReturn = start.Offset;
        Index = 0;
        HasSurrogates = false;
        SourceFailed = false;
        GiveBack(End);
    }

    /// <summary>Makes the input seem to end at an offset, until <see cref="RemoveFence"/>.</summary>
    public void SetFence(long offset)
    {
        _fence = new Fence(End, Buffer[IndexOf(offset)]);
        End = IndexOf(offset);
        ScannedBy = null;
        Buffer[End] = '\0';
    }

    public void RemoveFence()
    {
        Fence fence = _fence!.Value;
        Buffer[End] = fence.Hidden;
        End = fence.RealEnd;
        _fence = null;
        ScannedBy = null;
    }

    public SourcePosition PositionAt(long offset) => Source.Locate(CountTo(offset));

    /// <summary>The position of an offset, counted in the text that the source has given.</summary>
    public SourcePosition CountTo(long offset)
    {
        // Callers mostly move forward, so counting resumes from the last answer.
        SourcePosition from = _lastAsked.Offset <= offset && _lastAsked.Offset >= _origin.Offset ? _lastAsked : _origin;
        int index = IndexOf(from.Offset);
        _lastAsked = from.After(Slice(from.Offset, offset), UnitBefore(index));
        return _lastAsked;
    }

    /// <summary>A copy of a stretch of the current form, with enough of its surroundings to show its lines.</summary>
    public TextMap Map(long start, long end, string? sourceName)
    {
        FillBeyond(end);

        int from = Math.Max(IndexOf(start) - Excerpt.Reach - 1, 0);
        int to = Math.Min(IndexOf(end) + Excerpt.Reach, End);
        if (from < IndexOf(start) && IsInsidePair(from))
            from++;

        return new TextMap(new string(Buffer, from, to - from), CountTo(_origin.Offset + from), sourceName);
    }

    /// <summary>
    /// A <see cref="Map"/> from an offset up to here. It takes in all that is at hand, so that it serves for later
    /// stretches too: the last one is given back if it still does.
    /// </summary>
    public TextMap MapOnward(long start, string? sourceName, TextMap? last)
    {
        FillBeyond(Offset);
        long atHand = _origin.Offset + End;
        return last is not null && last.End >= Math.Min(Offset + Excerpt.Reach, atHand) && last.SourceName == sourceName
            ? last
            : Map(start, Math.Max(Offset, atHand - Excerpt.Reach), sourceName);
    }

    /// <summary>Whether an unescaped CR without an LF has ended a line before this point.</summary>
    public bool EndsLinesWithReturn()
    {
        SearchForBareReturn(Offset - 1);
        return _firstBareReturn < Offset;
    }

    /// <summary>The same for all that has been consumed, with its last character.</summary>
    public bool HasBareReturn()
    {
        SearchForBareReturn(Offset);
        return _firstBareReturn is not null;
    }

    /// <summary>Notes that such a CR stood in text that came before this.</summary>
    public void AssumeBareReturn() => _firstBareReturn = _origin.Offset;

    /// <summary>The offset of the first lone surrogate in a stretch, if there is one.</summary>
    public long? FindInvalid(long start, long end)
    {
        ReadOnlySpan<char> text = Slice(start, end);
        while (HasSurrogates && text.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and int at)
        {
            if (Rune.DecodeFromUtf16(text[at..], out _, out int length) != OperationStatus.Done)
                return end - text.Length + at;
            text = text[(at + length)..];
        }

        return null;
    }

    /// <summary>Gives the buffer back to the pool. The input is at its end from then on.</summary>
    public void Release()
    {
        KeepFrom = Offset;
        _origin = _origin with { Offset = KeepFrom };
        Replace(Empty);
        Index = 0;
        End = 0;
        _isExhausted = true;
        ScannedBy = null;
    }

    private int IndexOf(long offset) => (int)(offset - _origin.Offset);

    private char UnitBefore(int index) => index > 0 ? Buffer[index - 1] : _beforeOrigin;

    /// <summary>Whether an index is between a CR and its LF, or between the halves of a surrogate pair.</summary>
    private bool IsInsidePair(int index) =>
        (UnitBefore(index) == '\r' && Buffer[index] == '\n') || char.IsSurrogatePair(UnitBefore(index), Buffer[index]);

    private void FillBeyond(long offset)
    {
        while (Source.MayReadAhead && End - IndexOf(offset) < Excerpt.Reach && Fill()) { }
    }

    private bool FillTo(int ahead)
    {
        while (Index + ahead >= End)
        {
            if (!Fill())
                return false;
        }

        return true;
    }

    private void MakeRoom(int size)
    {
        int dropped = Math.Max(IndexOf(KeepFrom) - Excerpt.Reach - 2, 0);
        int kept = End - dropped;
        if (dropped > 0)
        {
            SearchForBareReturn(_origin.Offset + dropped);
            _origin = CountTo(_origin.Offset + dropped);
            _beforeOrigin = Buffer[dropped - 1];
        }

        long needed = (long)kept + size + Padding;
        if (needed > Array.MaxLength / 2)
            throw new LispException(
                Problems.FormTooLong with
                {
                    Span = new SourceSpan(PositionAt(KeepFrom), PositionAt(KeepFrom)),
                }
            );
        char[] target = BufferFor((int)needed);
        Buffer.AsSpan(dropped, kept).CopyTo(target);
        target[kept] = '\0';
        Replace(target);
        Index -= dropped;
        End = kept;
    }

    /// <summary>The buffer in hand, unless it is too small or is left over from a huge form.</summary>
    private char[] BufferFor(int needed)
    {
        bool isLeftOver = Buffer.Length > LargestPooled && needed <= LargestKept;
        if (needed <= Buffer.Length && !isLeftOver)
            return Buffer;
        return needed <= LargestPooled
            ? ArrayPool<char>.Shared.Rent(needed)
            : GC.AllocateUninitializedArray<char>((int)BitOperations.RoundUpToPowerOf2((uint)needed));
    }

    private void Replace(char[] buffer)
    {
        if (Buffer != buffer && Buffer != Empty && Buffer.Length <= LargestPooled)
            ArrayPool<char>.Shared.Return(Buffer);
        Buffer = buffer;
    }

    private void SearchForBareReturn(long end)
    {
        while (_firstBareReturn is null && _searchedForReturn < end)
        {
            int found = Slice(_searchedForReturn, end).IndexOf('\r');
            int index = IndexOf(_searchedForReturn) + found;
            if (found >= 0 && Buffer[index + 1] != '\n' && UnitBefore(index) != '\\')
                _firstBareReturn = _searchedForReturn + found;
            _searchedForReturn = found < 0 ? end : _searchedForReturn + found + 1;
        }
    }

    /// <summary>
    /// What <see cref="SetFence"/> has replaced: the end of the text, and the character under the NUL.
    /// </summary>
    private readonly record struct Fence(int RealEnd, char Hidden);
}
