using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>
/// Arrays as Guile and Gauche write them: a rank, a type and bounds, and then nested lists, as in
/// <c>#2u8@1@1((1 2))</c>.
/// </summary>
internal static partial class SchemeArrays
{
    public static Datum Read(LispReader reader, int rank)
    {
        reader.UnreadChar();
        while (
            reader.PeekChar() is { IsAscii: true } next
            && (char.IsAsciiLetterOrDigit((char)next.Value) || next.Value is '@' or ':' or '-')
        )
            reader.ReadChar();
        string header = reader.MacroText.ToString();
        if (!Header().IsMatch(header) || SchemeMacros.ReadOpener(reader, "(") is not { } closer)
            return reader.Report(Malformed with { IsIncomplete = reader.PeekChar() is null });

        IReadOnlyList<Datum> rows = reader.ReadDelimitedList(closer);
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (header == "#1")
            return new LispVector(rows);
        bool fitsRank = rank == 0 ? rows.Count == 1 : IsRectangular(SchemeMacros.Inspected(reader, rows), rank);
        return fitsRank ? new LispTagged($"{header}(", rows, ")") : reader.Report(Malformed);
    }

    private static Diagnostic Malformed =>
        Problems.Malformed(
            "an array needs lists nested as deep as its rank, of one length at each depth",
            "#2u8((1 2) (3 4))"
        );

    private static bool IsRectangular(Datum[] level, int rank)
    {
        // Labels can make a row contain itself.
        var seen = new HashSet<Datum>(ReferenceEqualityComparer.Instance);
        for (; rank > 1 && level.Length > 0; rank--)
        {
            Datum[]?[] rows = [.. level.Where(seen.Add).Select(row => row.AsList())];
            if (rows.Any(row => row is null || row.Length != rows[0]?.Length))
                return false;
            level = [.. rows.SelectMany(row => row!)];
        }

        return true;
    }

    [GeneratedRegex(
        @"^#\d*([ab]|v?u8|[sufc]\d+)?(@-?\d+|:\d+)*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Header();
}
