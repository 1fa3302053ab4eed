using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary><c>#nA</c> (CLHS 2.4.8.12).</summary>
internal static class ArraySyntax
{
    // SBCL's array-rank-limit is one more.
    private const int MaxRank = 128;

    public static Datum Read(LispReader reader, Rune subCharacter, int? rank)
    {
        Datum contents = reader.ReadToInspect(static inner => inner.ReadOutsideBackquote("#A"));
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (rank is null && (contents is ReadTimeEval || HasDimensionsAndType(contents)))
            return new LispTagged("#A", [contents]);
        if (rank is not <= MaxRank)
            return reader.Report(Problems.BadArgument($"#A needs a rank from 0 to {MaxRank}, as in #2A((1 2) (3 4))"));

        // One axis at a time: each object of a level is a sequence, and their elements make the next level.
        var dimensions = new int[rank.Value];
        List<Datum> level = [contents];
        for (int axis = 0; axis < dimensions.Length && level.Count > 0; axis++)
        {
            List<Datum> next = [];
            foreach (Datum row in level)
            {
                // Only evaluating it would show how long this row is.
                if (row is ReadTimeEval)
                    return new LispTagged(string.Create(CultureInfo.InvariantCulture, $"#{rank}A"), [contents]);
                bool isFirstRow = next.Count == 0 && row == level[0];
                if (ElementsOf(row) is not { } elements || (!isFirstRow && elements.Count != dimensions[axis]))
                    return reader.Report(
                        Problems.Malformed(
                            $"an array of rank {rank} needs sequences nested {rank} deep, of one length at each depth",
                            "#2A((1 2) (3 4))"
                        )
                    );
                dimensions[axis] = elements.Count;

                // Labels can repeat a row, and then there are more elements than characters.
                if (
                    next.Count + elements.Count > reader.Offset - reader.MacroStart
                    && !ImpliedElements.Allow(reader, elements.Count)
                )
                    return LispSymbol.Nil;
                next.AddRange(elements);
            }

            level = next;
        }

        return rank == 1 ? new LispVector(level) : new LispArray(dimensions, level);
    }

    // SBCL writes the dimensions and then the element type. ECL and CLISP write them the other way round.
    private static bool HasDimensionsAndType(Datum contents)
    {
        if (contents is not Cons(var first, Cons(var second, _)))
            return false;
        return AreDimensions(first) ? IsType(second) : IsType(first) && AreDimensions(second);
    }

    private static bool AreDimensions(Datum datum) =>
        (datum.AsList() ?? [datum]).All(size => size is LispInteger { Value.Sign: >= 0 });

    private static bool IsType(Datum datum) => datum is LispSymbol or Cons(LispSymbol, _);

    private static IReadOnlyList<Datum>? ElementsOf(Datum sequence) =>
        sequence switch
        {
            LispVector vector => vector.Items,
            LispString text => [.. Characters.In(text.Value).Select(LispCharacter.Of)],
            LispBitVector bits => [.. bits.Bits.Select(bit => LispInteger.Of(bit ? 1 : 0))],
            _ => sequence.AsList(),
        };
}
