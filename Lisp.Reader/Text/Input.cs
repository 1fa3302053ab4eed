using System.Buffers;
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

    private static readonly char[] Empty = new char[Padding];

    private SourcePosition _origin = start,
        _lastAsked = start;
    private char _beforeOrigin,
        _hiddenByFence;
    private int _endBeyondFence = -1;
    private bool _isExhausted;
    private long _firstBareReturn = -1,
        _searchedForReturn = start.Offset;

    public CharSource Source { get; private set; } = source;

    public char[] Buffer { get; private set; } = Empty;

    public int Index { get; set; }

    public int End { get; private set; }

    /// <summary>The start of the current top-level form.</summary>
    public long KeepFrom { get; set; } = start.Offset;

    /// <summary>Whoever has classified a part of the buffer. Every change to the buffer forgets it.</summary>
    public object? ScannedBy { get; set; }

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

    /// <summary>The code unit so many places ahead, or -1 past the end.</summary>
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
        if (_isExhausted || _endBeyondFence >= 0)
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
    public int PeekAtHand() => Index < End || !Source.MayWait ? Peek() : -1;

    /// <summary>Forgets the last code units that the source gave, and that it has ended.</summary>
    public void GiveBack(int count) => (Buffer[End -= count], ScannedBy, _isExhausted) = ('\0', null, false);

    /// <summary>Starts on another text, with the same buffer unless that has grown large.</summary>
    public void Restart(CharSource next, SourcePosition start)
    {
        if (Buffer.Length > LargestKept)
            Replace(Empty);
        (Source, _origin, _lastAsked, KeepFrom) = (next, start, start, start.Offset);
        (_beforeOrigin, _firstBareReturn, _searchedForReturn) = ('\0', -1, start.Offset);
        (Index, HasSurrogates, SourceFailed) = (0, false, false);
        GiveBack(End);
    }

    /// <summary>Makes the input seem to end at an offset, until <see cref="RemoveFence"/>.</summary>
    public void SetFence(long offset)
    {
        (_endBeyondFence, End, ScannedBy) = (End, IndexOf(offset), null);
        (_hiddenByFence, Buffer[End]) = (Buffer[End], '\0');
    }

    public void RemoveFence()
    {
        Buffer[End] = _hiddenByFence;
        (End, _endBeyondFence, ScannedBy) = (_endBeyondFence, -1, null);
    }

    public SourcePosition PositionAt(long offset) => Source.Locate(CountTo(offset));

    /// <summary>The position of an offset, counted in the text that the source has given.</summary>
    public SourcePosition CountTo(long offset)
    {
        // Callers mostly move forward, so counting resumes from the last answer.
        SourcePosition from = _lastAsked.Offset <= offset && _lastAsked.Offset >= _origin.Offset ? _lastAsked : _origin;
        int index = IndexOf(from.Offset);
        return _lastAsked = from.After(Slice(from.Offset, offset), index > 0 ? Buffer[index - 1] : _beforeOrigin);
    }

    /// <summary>A copy of a stretch of the current form, with enough of its surroundings to show its lines.</summary>
    public TextMap Map(long start, long end, string? sourceName)
    {
        FillBeyond(end);

        int from = Math.Max(IndexOf(start) - Excerpt.Reach - 1, 0),
            to = Math.Min(IndexOf(end) + Excerpt.Reach, End);
        if (
            from < IndexOf(start)
            && (from > 0 ? Buffer[from - 1] : _beforeOrigin) is var before
            && ((before == '\r' && Buffer[from] == '\n') || char.IsSurrogatePair(before, Buffer[from]))
        )
        {
            from++;
        }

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
        return _firstBareReturn >= 0 && _firstBareReturn < Offset;
    }

    /// <summary>The same for all that has been consumed, with its last character.</summary>
    public bool HasBareReturn()
    {
        SearchForBareReturn(Offset);
        return _firstBareReturn >= 0;
    }

    /// <summary>Notes that such a CR stood in text that came before this.</summary>
    public void AssumeBareReturn() => _firstBareReturn = _origin.Offset;

    /// <summary>The offset of the first lone surrogate in a stretch, or -1.</summary>
    public long FindInvalid(long start, long end)
    {
        ReadOnlySpan<char> text = Slice(start, end);
        while (HasSurrogates && text.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and int at)
        {
            if (Rune.DecodeFromUtf16(text[at..], out _, out int length) != OperationStatus.Done)
                return end - text.Length + at;
            text = text[(at + length)..];
        }

        return -1;
    }

    /// <summary>Gives the buffer back to the pool. The input is at its end from then on.</summary>
    public void Release()
    {
        _origin = _origin with { Offset = KeepFrom = Offset };
        Replace(Empty);
        (Index, End, _isExhausted, ScannedBy) = (0, 0, true, null);
    }

    private int IndexOf(long offset) => (int)(offset - _origin.Offset);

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
        int dropped = Math.Max(IndexOf(KeepFrom) - Excerpt.Reach - 2, 0),
            kept = End - dropped;
        if (dropped > 0)
        {
            SearchForBareReturn(_origin.Offset + dropped);
            (_origin, _beforeOrigin) = (CountTo(_origin.Offset + dropped), Buffer[dropped - 1]);
        }

        long needed = (long)kept + size + Padding;
        if (needed > Array.MaxLength / 2)
            throw new LispException(
                Problems.FormTooLong with
                {
                    Span = new SourceSpan(PositionAt(KeepFrom), PositionAt(KeepFrom)),
                }
            );
        char[] target = needed <= Buffer.Length ? Buffer : ArrayPool<char>.Shared.Rent((int)needed);
        Buffer.AsSpan(dropped, kept).CopyTo(target);
        target[kept] = '\0';
        Replace(target);
        (Index, End) = (Index - dropped, kept);
    }

    private void Replace(char[] buffer)
    {
        if (Buffer != buffer && Buffer != Empty)
            ArrayPool<char>.Shared.Return(Buffer);
        Buffer = buffer;
    }

    private void SearchForBareReturn(long end)
    {
        while (_firstBareReturn < 0 && _searchedForReturn < end)
        {
            int found = Slice(_searchedForReturn, end).IndexOf('\r'),
                index = IndexOf(_searchedForReturn) + found;
            if (found >= 0 && Buffer[index + 1] != '\n' && (index > 0 ? Buffer[index - 1] : _beforeOrigin) != '\\')
                _firstBareReturn = _searchedForReturn + found;
            _searchedForReturn = found < 0 ? end : _searchedForReturn + found + 1;
        }
    }
}
