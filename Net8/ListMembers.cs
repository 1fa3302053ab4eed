using Microsoft.CodeAnalysis;

namespace System.Collections.Generic;

/// <summary>.NET 8 has this for a span, but not for elements that are written out.</summary>
[Embedded]
internal static class ListMembers
{
    public static void AddRange<T>(this List<T> list, T first, T second, params ReadOnlySpan<T> more)
    {
        list.Add(first);
        list.Add(second);
        list.AddRange(more);
    }
}
