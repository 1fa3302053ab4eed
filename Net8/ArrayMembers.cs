using Microsoft.CodeAnalysis;

namespace Lisp;

/// <summary>
/// .NET 8 has this for two kinds of span, between which the compiler cannot choose for an array. A method in a nearer
/// namespace is found first.
/// </summary>
[Embedded]
internal static class ArrayMembers
{
    public static bool SequenceEqual<T>(this T[] first, T[] second, IEqualityComparer<T> comparer) =>
        Enumerable.SequenceEqual(first, second, comparer);
}
