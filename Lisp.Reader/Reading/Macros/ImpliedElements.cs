namespace Lisp.Reader;

/// <summary>
/// Counts the elements that one top-level form asks for without writing them, so that a few characters cannot claim
/// much memory.
/// </summary>
internal sealed class ImpliedElements
{
    private double _count;

    /// <summary>Counts more elements, and says whether the limit allows them. If not, that is reported.</summary>
    public static bool Allow(LispReader reader, double count)
    {
        ImpliedElements implied = reader.GetFormState<ImpliedElements>();
        implied._count += count;
        if (implied._count <= reader.Options.MaxImpliedElements)
            return true;
        reader.Report(Problems.TooManyElements(reader.Options.MaxImpliedElements));
        return false;
    }

    /// <summary>Repeats the last item up to the length that <c>#n(</c> or <c>#n*</c> gives.</summary>
    public static IEnumerable<T> Pad<T>(LispReader reader, IReadOnlyList<T> items, int? length)
    {
        if (length is not { } wanted || wanted == items.Count || reader.IsSuppressed)
            return items;
        if (wanted > items.Count && items.Count > 0)
            return Allow(reader, wanted - items.Count)
                ? items.Concat(Enumerable.Repeat(items[^1], wanted - items.Count))
                : items;
        // Which elements there are may have been up to a feature test.
        bool hasTest =
            reader.MacroText.Contains("#+", StringComparison.Ordinal)
            || reader.MacroText.Contains("#-", StringComparison.Ordinal);
        reader.Report(Problems.WrongLength(items.Count, wanted, hasTest));
        return items;
    }
}
