namespace Lisp.Teaching;

/// <summary>A table of what each built-in dialect makes of one text.</summary>
internal static class Comparison
{
    public static Section[] Of(string text, Explainer explainer)
    {
        Row[] rows = [.. Dialect.All.SelectMany(dialect => RowsFor(dialect, text, explainer))];
        bool hasValues = Array.Exists(rows, row => row.Value.Length > 0);
        var header = new Row("dialect", "expansion", "value");
        var table = new Table(CellsOf(header), [.. rows.Select(CellsOf)]);
        return [new Heading(1, "Side by side in every dialect"), new Listing(_ => text.Trim()), table];

        string[] CellsOf(Row row) => hasValues ? [row.Dialect, row.Expansion, row.Value] : [row.Dialect, row.Expansion];
    }

    private static Row[] RowsFor(Dialect dialect, string text, Explainer explainer)
    {
        ReaderOptions options = explainer.Options with { Dialect = dialect, Readtable = dialect.Readtable };
        try
        {
            return [.. (explainer with { Options = options }).ExplainAll(text).Select(one => RowFor(dialect, one))];
        }
        catch (LispException failure)
        {
            return [new Row(dialect.Name, Describe(failure.Diagnostic), Value: "")];
        }
    }

    private static Row RowFor(Dialect dialect, Explanation explanation)
    {
        var printing = new PrinterOptions { Dialect = dialect, Case = PrintCase.Lower };
        string expansion = Prose.Code(LispPrinter.Print(explanation.Simplified, printing));
        if (explanation.Error is { } error)
            return new Row(dialect.Name, expansion, Describe(error));

        IEnumerable<string> values = explanation.Evaluation.Results.Select(result => Prose.Code(result.Text));
        return new Row(dialect.Name, expansion, string.Join(", then ", values));
    }

    private static string Describe(Diagnostic error) => $"error {error.Code}: {Prose.Clean(error.Message)}";

    private sealed record Row(string Dialect, string Expansion, string Value);
}
