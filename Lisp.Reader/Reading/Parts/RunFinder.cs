using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Finds where runs of whitespace and of plain constituents end. The text is classified 64 characters at a time, so
/// that most answers are a shift and a bit count away. A changed readtable has another scanner, which discards the
/// block.
/// </summary>
internal sealed class RunFinder(Input input, Settings settings, OpenMacros macros)
{
    // One bit for each character of the block that starts at _blockStart.
    private ulong _notBlank;
    private ulong _notPlain;
    private int _blockStart;

    /// <summary>
    /// Step 3 of CLHS 2.2. Gives the next character that is no whitespace, without consuming it; -1 at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipWhitespace()
    {
        Input text = input;
        if (text.Index == text.End)
            return SkipWhitespaceSlowly();
        Refresh();
        int index = SkipBlanks(text.Index);
        text.Index = index;
        int next = text.CharAt(index);
        return (uint)(next - 1) < 127 ? next : SkipWhitespaceSlowly();
    }

    /// <summary>
    /// How many plain constituents start at an index of the buffer, up to as many as a key holds; and their key.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ScanName(int index, out NameKey key)
    {
        Refresh();
        int length = CountPlain(index);
        key = settings.Table.Scanner.KeyOf(ref input.CharAt(index), length);
        return length;
    }

    /// <summary>
    /// Discards the block if the text or the readtable has changed. The two methods below rely on it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Refresh()
    {
        if (input.ScannedBy != settings.Table.Scanner)
        {
            input.ScannedBy = settings.Table.Scanner;
            _notBlank = 0;
            _notPlain = 0;
        }
    }

    /// <summary>The first index from this one on that holds no ASCII whitespace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipBlanks(int index)
    {
        int inBlock = index - _blockStart;
        ulong ahead = _notBlank >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0)
        {
            Classify(index);
            while (_notBlank == 0)
            {
                index += 64;
                Classify(index);
            }

            ahead = _notBlank;
        }

        return index + BitOperations.TrailingZeroCount(ahead);
    }

    /// <summary>How many plain constituents start at an index, up to as many as a key holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountPlain(int index)
    {
        int inBlock = index - _blockStart;
        ulong ahead = _notPlain >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0)
        {
            Classify(index);
            ahead = _notPlain;
        }

        return BitOperations.TrailingZeroCount(ahead | (1UL << NameKey.Capacity));
    }

    /// <summary>Skips whitespace one character at a time, at the end of the buffer or beyond ASCII.</summary>
    private int SkipWhitespaceSlowly()
    {
        while (true)
        {
            if (macros.Depth == 0 && settings.Recorder is null)
                input.KeepFrom = input.Offset;
            int next = input.PeekCodePoint();
            if (next < 0 || settings.Table.At(next).Syntax != SyntaxType.Whitespace)
                return next;
            input.Advance(next);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Classify(int index)
    {
        _blockStart = index;
        (_notBlank, _notPlain) = settings.Table.Scanner.Classify(ref input.CharAt(index));
    }
}
