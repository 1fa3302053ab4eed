using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using Microsoft.CodeAnalysis;

namespace System.Runtime.Intrinsics;

/// <summary>The members of <see cref="Vector128"/> that the scanner uses and .NET 8 lacks.</summary>
[Embedded]
internal static class Vector128Members
{
    extension(Vector128)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<byte> NarrowWithSaturation(Vector128<ushort> lower, Vector128<ushort> upper)
        {
            Vector128<ushort> most = Vector128.Create((ushort)byte.MaxValue);
            return Vector128.Narrow(Vector128.Min(lower, most), Vector128.Min(upper, most));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<byte> ShuffleNative(Vector128<byte> vector, Vector128<byte> indices) =>
            AdvSimd.Arm64.IsSupported
                ? AdvSimd.Arm64.VectorTableLookup(vector, indices)
                : Vector128.Shuffle(vector, indices);
    }
}
