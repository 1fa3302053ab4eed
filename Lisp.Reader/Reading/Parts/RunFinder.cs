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
    private ulong _notBlank,
        _notPlain;
    private int _blockStart;

    /// <summary>
    /// Step 3 of CLHS 2.2. Gives the next character that is no whitespace, without consuming it; -1 at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipWhitespace()
    {
        Input text = input;
        int index = text.Index,
            inBlock = index - _blockStart;
        ulong ahead = _notBlank >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0 || text.ScannedBy != settings.Table.Scanner)
        {
            for (Classify(index); _notBlank == 0; Classify(index))
                index += 64;
            ahead = _notBlank;
        }

        text.Index = index += BitOperations.TrailingZeroCount(ahead);
        int next = text.CharAt(index);
        return (uint)(next - 1) < 127 ? next : SkipWhitespaceSlowly();
    }

    /// <summary>
    /// How many plain constituents start at an index of the buffer, up to as many as a key holds; and their key.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ScanName(int index, out NameKey key) => ScanName(input, settings.Table.Scanner, index, out key);

    /// <summary>The same, for a caller that has the input and the scanner at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ScanName(Input text, Scanner scanner, int index, out NameKey key)
    {
        int inBlock = index - _blockStart;
        ulong ahead = _notPlain >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0 || text.ScannedBy != scanner)
        {
            Classify(index);
            ahead = _notPlain;
        }

        int length = BitOperations.TrailingZeroCount(ahead | (1UL << NameKey.Capacity));
        key = scanner.KeyOf(ref text.CharAt(index), length);
        return length;
    }

    /// <summary>Past the end of the buffer, and beyond ASCII.</summary>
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
        Scanner scanner = settings.Table.Scanner;
        if (input.ScannedBy != scanner)
            input.ScannedBy = scanner;
        (_notBlank, _notPlain) = scanner.Classify(ref input.CharAt(_blockStart = index));
    }
}
