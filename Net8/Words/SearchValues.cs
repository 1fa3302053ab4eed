using Microsoft.CodeAnalysis;

namespace Lisp;

/// <summary>
/// .NET 8 searches for characters but not for words, and its class cannot be extended. So this one, being in a nearer
/// namespace, takes its place: <c>text.ContainsAny(SearchValues.Create(["a", "bc"], StringComparison.Ordinal))</c>.
/// </summary>
[Embedded]
internal static class SearchValues
{
    public static SearchValues<string> Create(ReadOnlySpan<string> words, StringComparison comparison) =>
        new() { Words = words.ToArray(), Comparison = comparison };

    public static SearchValues<char> Create(ReadOnlySpan<char> characters) =>
        new() { Elements = System.Buffers.SearchValues.Create(characters) };

    public static bool ContainsAny(this ReadOnlySpan<char> text, SearchValues<string> values)
    {
        foreach (string word in values.Words)
        {
            if (text.Contains(word, values.Comparison))
                return true;
        }

        return false;
    }
}

/// <summary>Either words, or single elements, which are left to .NET's own class.</summary>
[Embedded]
internal sealed class SearchValues<T>
    where T : IEquatable<T>
{
    public string[] Words { get; init; } = [];

    public StringComparison Comparison { get; init; }

    public System.Buffers.SearchValues<T>? Elements { get; init; }

    public static implicit operator System.Buffers.SearchValues<T>(SearchValues<T> values) =>
        values.Elements ?? throw new NotSupportedException("On .NET 8, only ContainsAny can search for words.");
}
