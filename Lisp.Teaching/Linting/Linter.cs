using System.Buffers;

namespace Lisp.Teaching;

/// <summary>
/// Finds the mistakes that people make in macros and templates: LK1001 to LK1005. It runs no code, and passes over what
/// cannot be read, which <see cref="LispSource.Check"/> reports.
/// </summary>
public static class Linter
{
    // Each finding shows its whole template, so their number in one definition is bounded.
    private const int MostInOneForm = 100;

    private static readonly SearchValues<string> Words = SearchValues.Create(
        [
            "macro",
            "nconc",
            "sort",
            "reverse",
            "del",
            "mapc",
            "set",
            "rplac",
            "!",
            "(n",
            "fill",
            "replace",
            "into",
            "put",
        ],
        StringComparison.OrdinalIgnoreCase
    );

    /// <summary>The mistakes in a program, as warnings, in the order of the text.</summary>
    public static IReadOnlyList<Diagnostic> Find(string text, ReaderOptions? options = null)
    {
        using var reader = new LispReader(text, Forgiving(options));
        return Find(reader);
    }

    /// <summary>
    /// As <see cref="Find(string, ReaderOptions)"/>. Of the file, only the forms with templates are held.
    /// </summary>
    public static IReadOnlyList<Diagnostic> FindInStream(Stream stream, ReaderOptions? options = null)
    {
        using var reader = new LispReader(stream, Forgiving(options));
        return Find(reader);
    }

    private static ReaderOptions Forgiving(ReaderOptions? options) =>
        (options ?? new()) with
        {
            Recover = true,
            AllowUnknownFeatureTests = true,
            ReadEval = ReadTimeEval.Keep,
            PreserveWhitespace = true,
        };

    private static Diagnostic[] Find(LispReader reader)
    {
        // What a form means may depend on a later definition, so all are read first.
        var file = new FileFacts(reader.Options.DialectInForce);
        List<TopLevelText> suspects = ReadSuspects(reader, file);
        return
        [
            .. suspects
                .Where(suspect => MistakesIn(suspect.Form, file).Any())
                .SelectMany(suspect => Place(suspect, file)),
        ];
    }

    private static List<TopLevelText> ReadSuspects(LispReader reader, FileFacts file)
    {
        bool hasPlainMarks =
            reader.Readtable.GetMacroCharacter('`') is not null && reader.Readtable == reader.Options.Dialect.Readtable;
        string allowed = "";
        var suspects = new List<TopLevelText>();
        while (reader.PeekChar(skipWhitespace: true) is not null)
        {
            (long start, int problems, ReaderOptions options) = (
                reader.Offset,
                reader.Diagnostics.Count,
                reader.Options
            );
            if (!reader.TryReadItem(out Datum? form))
                break;
            ReadOnlySpan<char> text = reader.GetText(start);
            if (form is null)
            {
                // A comment at the end of a form's last line is about that form.
                string codes = AllowComments.CodesIn(text);
                if (codes.Length > 0 && suspects is [.., var last] && last.EndLine == reader.GetPosition(start).Line)
                    suspects[^1] = last with { Allowed = last.Allowed + codes };
                else
                    allowed += codes;
                continue;
            }

            file.Note(form);
            bool mayHaveMistake =
                (!hasPlainMarks || text.Contains('`') || text.Contains("quasiquote", StringComparison.Ordinal))
                && text.ContainsAny(Words);
            bool isWhole = reader.Diagnostics.Skip(problems).All(found => found.Severity == DiagnosticSeverity.Warning);
            if (mayHaveMistake && isWhole && TreeSize.Of(form, 2 * text.Length, 1000).Fits)
                suspects.Add(
                    new(
                        form,
                        text.ToString(),
                        options with
                        {
                            Start = reader.GetPosition(start),
                        },
                        allowed,
                        reader.GetPosition(reader.Offset).Line
                    )
                );
            allowed = "";
        }

        return suspects;
    }

    private static IEnumerable<Mistake> MistakesIn(Datum form, FileFacts file)
    {
        var walker = new CodeWalker(file);
        walker.Walk(form, form, default);
        return walker
            .Macros.SelectMany(macro =>
                MissingComma
                    .In(macro, file)
                    .Concat(RepeatedEvaluation.In(macro, file))
                    .Concat(VariableCapture.In(macro, file).DistinctBy(mistake => mistake.Form))
                    .Concat(MissingSplice.In(macro, file))
            )
            .Concat(ModifiedConstant.In(walker.Arguments, file).DistinctBy(mistake => mistake.Form));
    }

    /// <summary>Reads a form again, with its places, and finds its mistakes again in that.</summary>
    private static IEnumerable<Diagnostic> Place(TopLevelText suspect, FileFacts file)
    {
        SyntaxNode root = SyntaxTree.Parse(suspect.Text, suspect.Options).Nodes[0];
        var nodes = new Dictionary<Datum, SyntaxNode>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in root.DescendantsAndSelf().Where(node => node.Datum is not (null or LispSymbol)))
            nodes[node.Datum!] = node;
        var comments = new AllowComments(root, suspect.Allowed);
        return from mistake in MistakesIn(root.Datum ?? LispSymbol.Nil, file).Take(MostInOneForm)
            let holder = nodes.GetValueOrDefault(mistake.Holder, root)
            let node = nodes.GetValueOrDefault(mistake.Form) ?? FindName(mistake, holder) ?? holder
            where
                !comments.Allow(
                    mistake.Problem.Code,
                    mistake.Definition is { } around ? nodes.GetValueOrDefault(around.Form, root) : root
                )
            orderby node.StartOffset
            select node.Place(mistake.Problem);
    }

    // A variable may have the name of the operator that it is given to.
    private static SyntaxNode? FindName(Mistake mistake, SyntaxNode holder)
    {
        SyntaxNode[] parts = [.. holder.Children.Where(child => child.Datum is not null)];
        return parts.Skip(1).Concat(parts.Take(1)).FirstOrDefault(part => part.Datum == mistake.Form);
    }

    /// <summary>A top-level form, with the codes that the comments around it allow.</summary>
    private sealed record TopLevelText(Datum Form, string Text, ReaderOptions Options, string Allowed, long EndLine);
}
