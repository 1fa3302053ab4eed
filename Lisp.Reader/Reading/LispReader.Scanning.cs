using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lisp.Reader;

// Runs of whitespace and of plain constituents. The text is classified 64 characters at a time, so that the end of
// most runs is a shift and a bit count away. A changed readtable has another scanner, which discards the block.
public sealed partial class LispReader
{
    private ulong _notBlank, _notPlain;
    private int _blockStart;

    /// <summary>Step 3 of CLHS 2.2. Gives the next character that is no whitespace, without consuming it; -1 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipWhitespace()
    {
        Input input = _input;
        int index = input.Index, inBlock = index - _blockStart;
        ulong ahead = _notBlank >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0 || input.ScannedBy != _table.Scanner)
        {
            for (Classify(index); _notBlank == 0; Classify(index))
                index += 64;
            ahead = _notBlank;
        }

        input.Index = index += BitOperations.TrailingZeroCount(ahead);
        int next = CharAt(index);
        return (uint)(next - 1) < 127 ? next : SkipWhitespaceSlowly();
    }

    /// <summary>Past the end of the buffer, and beyond ASCII.</summary>
    private int SkipWhitespaceSlowly()
    {
        while (true)
        {
            if (_depth == 0 && _tree is null)
                _input.KeepFrom = Offset;
            int next = _input.PeekCodePoint();
            if (next < 0 || _table.At(next).Syntax != SyntaxType.Whitespace)
                return next;
            _input.Advance(next);
        }
    }

    /// <summary>How many plain constituents start at an index, up to as many as a key holds; and their key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ScanName(int index, out NameKey key)
    {
        int inBlock = index - _blockStart;
        ulong ahead = _notPlain >> inBlock;
        if ((uint)inBlock >= 64 || ahead == 0 || _input.ScannedBy != _table.Scanner)
        {
            Classify(index);
            ahead = _notPlain;
        }

        int length = BitOperations.TrailingZeroCount(ahead | (1UL << NameKey.Capacity));
        key = _table.Scanner.KeyOf(ref CharAt(index), length);
        return length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Classify(int index)
    {
        if (_input.ScannedBy != _table.Scanner)
            _input.ScannedBy = _table.Scanner;
        (_notBlank, _notPlain) = _table.Scanner.Classify(ref CharAt(_blockStart = index));
    }

    /// <summary>Unchecked. No run passes the NUL at the end of the buffer, and <see cref="Input.Padding"/> follows that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref char CharAt(int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_input.Buffer), (uint)index);
}
