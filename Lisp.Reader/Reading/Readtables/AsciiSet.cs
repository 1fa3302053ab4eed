using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lisp.Reader;

/// <summary>
/// A set of ASCII characters that tests sixteen at once. NUL, which ends the input's buffer, is never in it.
/// </summary>
internal readonly struct AsciiSet
{
    // Byte n has bit m set if the character with low nibble n and high nibble m is in the set.
    private readonly Vector128<byte> _rows;

    public AsciiSet(Func<char, bool> contains)
    {
        Span<byte> rows = stackalloc byte[16];
        rows.Clear();
        for (char c = '\u0001'; c < 128; c++)
            rows[c & 15] |= (byte)(contains(c) ? 1 << (c >> 4) : 0);
        _rows = Vector128.Create<byte>(rows);
    }

    public bool Contains(char ascii) => (_rows[ascii & 15] & (1 << (ascii >> 4))) != 0;

    /// <summary>Sixteen characters as bytes. One beyond ASCII stays beyond it, or becomes NUL.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Load(ref char first)
    {
        ref ushort units = ref Unsafe.As<char, ushort>(ref first);
        Vector128<ushort> low = Vector128.LoadUnsafe(ref units);
        Vector128<ushort> high = Vector128.LoadUnsafe(ref units, 8);
        return Sse2.IsSupported
            ? Sse2.PackUnsignedSaturate(low.AsInt16(), high.AsInt16())
            : Vector128.NarrowWithSaturation(low, high);
    }

    /// <summary>One bit for each character, set if it is not in the set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Misses(Vector128<byte> characters)
    {
        Vector128<byte> row = Lookup(_rows, characters & Vector128.Create((byte)15));
        Vector128<byte> bit = Lookup(Vector128.Create(0x8040_2010_0804_0201, 0).AsByte(), characters >>> 4);
        return Vector128.Equals(row & bit, Vector128<byte>.Zero).ExtractMostSignificantBits();
    }

    // Native AOT would compile the portable shuffle to a loop, since it cannot assume SSSE3. This it tests for at run
    // time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Lookup(Vector128<byte> table, Vector128<byte> nibbles) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(table, nibbles) : Vector128.ShuffleNative(table, nibbles);
}
