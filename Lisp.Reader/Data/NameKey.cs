using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A short ASCII name as 32 zero-padded bytes, so that it is hashed and compared without a loop.
/// Any other name has a key made of its hash, which a comparison of the text must confirm.
/// </summary>
internal readonly struct NameKey(Vector128<byte> low, Vector128<byte> high)
{
    public const int Capacity = 32;

    // Random for each process, so that no text can be made to collide.
    private static readonly Vector128<uint> LowSeed = Vector128.Create(Seed(), Seed()).AsUInt32();
    private static readonly Vector128<uint> HighSeed = Vector128.Create(Seed(), Seed()).AsUInt32();
    private static readonly ulong Multiplier = Seed() | 1;

    private readonly Vector128<byte> _low = low;
    private readonly Vector128<byte> _high = high;

    /// <summary>Whether the key is the whole name. No ASCII byte has its top bit set.</summary>
    public bool IsExact => _high.ExtractMostSignificantBits() == 0;

    public int Hash
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // The NH hash, which needs only the multiplication that every processor has, and then multiply-shift.
            Vector128<ulong> products = Products(_low.AsUInt32() + LowSeed) + Products(_high.AsUInt32() + HighSeed);
            ulong sum = Vector128.Sum(products);
            return (int)(((sum ^ (sum >> 32)) * Multiplier) >> 32);
        }
    }

    public static NameKey Of(ReadOnlySpan<char> name)
    {
        Span<byte> bytes = stackalloc byte[Capacity];
        bytes.Clear();
        return
            name.Length <= Capacity
            && !name.Contains('\0')
            && Ascii.FromUtf16(name, bytes, out _) == System.Buffers.OperationStatus.Done
            ? new NameKey(Vector128.Create<byte>(bytes), Vector128.Create<byte>(bytes[16..]))
            : new NameKey(Vector128.CreateScalar(string.GetHashCode(name)).AsByte(), Vector128<byte>.AllBitsSet);
    }

    /// <summary>Writes the name of an exact key, and its padding.</summary>
    public void CopyTo(Span<char> text)
    {
        Span<ushort> units = MemoryMarshal.Cast<char, ushort>(text[..Capacity]);
        Vector128.WidenLower(_low).CopyTo(units);
        Vector128.WidenUpper(_low).CopyTo(units[8..]);
        Vector128.WidenLower(_high).CopyTo(units[16..]);
        Vector128.WidenUpper(_high).CopyTo(units[24..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(NameKey other) => ((_low ^ other._low) | (_high ^ other._high)) == Vector128<byte>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Products(Vector128<uint> pairs) =>
        Sse2.IsSupported
            ? Sse2.Multiply(pairs, (pairs.AsUInt64() >> 32).AsUInt32())
            : (pairs.AsUInt64() & Vector128.Create<ulong>(uint.MaxValue)) * (pairs.AsUInt64() >> 32);

    private static ulong Seed() => (ulong)Random.Shared.NextInt64(long.MinValue, long.MaxValue);
}
