namespace Lisp.Teaching;

/// <summary>Decides what a handout says about one template, and in what order.</summary>
internal sealed class Chapter(Explanation explanation, bool showsAllSteps)
{
    private readonly PrinterOptions _printing = LessonPrinting.For(explanation.Dialect);

    public IEnumerable<Section> Sections() =>
        [
            new Heading(
                1,
                $"{Code(explanation.Form)} in {Prose.Clean(Specifications.Of(explanation.Dialect).Language)}"
            ),
            new Heading(2, "Expansion"),
            .. Expansions(),
            .. BracketNote(),
            .. Values(),
            .. Ownership(),
            new Derivation(explanation, _printing, showsAllSteps).Section(),
        ];

    private string Code(Datum datum) => Prose.Brief(LispPrinter.Print(datum, _printing));

    private Listing Listing(Datum datum, IReadOnlyList<Owner>? tags = null) =>
        Teaching.Listing.Of(datum, _printing, tags);

    private IEnumerable<Section> BracketNote()
    {
        Datum? bracketed = explanation
            .Form.DescendantsAndSelf()
            .FirstOrDefault(part => part is LispSymbol symbol && symbol.Name.Any(IsBracketLetter));
        if (bracketed is not null && explanation.Form is Backquoted)
            yield return new Paragraph(
                $"In Common Lisp, brackets and braces are letters: {Code(bracketed)} is a symbol, and no part of a "
                    + $"vector or a map. A vector is written {Prose.Code("#(a b)")}."
            );

        bool IsBracketLetter(char letter) =>
            letter is '[' or ']' or '{' or '}'
            && explanation.Dialect.Readtable.GetSyntaxType(letter) == SyntaxType.Constituent;
    }

    private IEnumerable<Section> Ownership()
    {
        var owners = new Owners(explanation.Form, explanation.Dialect);
        if (owners.Backquotes.Count == 1)
            yield break;

        yield return new Heading(2, "Who owns each comma");
        yield return Listing(owners.Tagged, owners.Tags);
        yield return new Bullets([
            .. owners.Backquotes.Select((backquote, i) => WhatItOwns(i, backquote.Level, backquote.Commas)),
        ]);
        if (owners.Backquotes.TrueForAll(backquote => backquote.Level == 1))
            yield break;

        string order = explanation.Dialect.Quasiquote.CountsLevels
            ? "Only the commas of level 1 are evaluated now; an inner quasiquote stays data."
            : "The innermost backquote is expanded first, and its expansion becomes part of the template around it.";
        yield return new Paragraph(
            $"Of several commas in a row, the leftmost belongs to the innermost backquote. {order}"
        );
    }

    private string WhatItOwns(int backquote, int level, List<Datum> commas)
    {
        string owned = commas.Count == 0 ? "no comma" : string.Join(" and ", commas.CountBy(Code).Select(Counted));
        return $"Backquote {Prose.Label(backquote)}, at level {level}, owns {owned}";
    }

    private static string Counted(KeyValuePair<string, int> comma) =>
        comma.Value == 1 ? comma.Key : $"{comma.Key} ({Times(comma.Value)})";

    private static string Times(int count) =>
        count switch
        {
            1 => "once",
            2 => "twice",
            _ => $"{count} times",
        };

    private Section[] Expansions()
    {
        Cost canonical = Cost.Of(explanation.Form, explanation.Symbols.Replay(), ExpansionStyle.Canonical);
        Cost simplified = Cost.Of(explanation.Form, explanation.Symbols.Replay(), ExpansionStyle.Simplified);
        Section[] formal =
        [
            new Paragraph($"Canonical, by the formal rules alone, it makes {Describe(canonical)}:"),
            Listing(explanation.Canonical),
        ];
        if (!explanation.Steps.Any(step => step.IsSimplification))
            return [.. formal, new Paragraph("No simplification applies, so that is the final form.")];

        Section[] final =
        [
            new Paragraph($"Simplified, it makes {Describe(simplified)}:"),
            Listing(explanation.Simplified),
        ];
        Cost saved = canonical.Minus(simplified);
        bool savesAny = saved.Conses > 0 || saved.Lists.Count > 0;
        return
        [
            new Columns([formal, final]),
            new Paragraph(savesAny ? $"That saves {Describe(saved)}." : "No conses are saved."),
        ];
    }

    private string Describe(Cost cost)
    {
        var parts = new List<string>();
        if (cost.Conses != 0 || cost.Lists.Count == 0)
            parts.Add(Prose.Count(cost.Conses, "cons", "conses"));
        foreach ((string list, int copies) in cost.Lists.CountBy(Code))
            parts.Add($"{Prose.Count(copies, "copy", "copies")} of {list}");
        return string.Join(" and ", parts);
    }

    private IEnumerable<Section> Values()
    {
        TemplateEvaluation evaluation = explanation.Evaluation;
        if (evaluation is { Results.Count: 0, WasAsked: false })
            yield break;

        yield return new Heading(2, "Value");
        if (evaluation.Given.Count > 0)
            yield return new Paragraph($"With {Prose.With(evaluation.Given)}:");
        for (int i = 0; i < evaluation.Results.Count; i++)
        {
            Result result = evaluation.Results[i];
            if (evaluation.Results.Count > 1 || evaluation.Failure is not null)
                yield return new Paragraph($"Evaluated {Times(i + 1)}:");
            if (evaluation.Stages.ElementAtOrDefault(i) is { } stage)
            {
                yield return new Listing(_ => stage);
                yield return new Paragraph(
                    "A comma that is left belongs to a backquote that is left, and waits for that one "
                        + "to be evaluated. Expanded, it is:"
                );
            }

            yield return new Listing(_ => result.Text);
            if (result.Diagram.Cells.Count > 0)
                yield return new Picture(result.Diagram, Describe(result.Diagram));
            foreach ((string name, string text) in result.ChangedVariables)
                yield return new Paragraph($"Now {Prose.Code(name)} is {Prose.Code(text)}.");
        }

        if (evaluation.Failure is { } failure)
        {
            string outcome = evaluation.Results.Count == 0 ? "It has no value" : "That cannot be evaluated again";
            yield return new Paragraph($"{outcome}: {Prose.Clean(failure.Message)}.");
        }
    }

    private static string Describe(Diagram diagram)
    {
        IEnumerable<string> counts = diagram
            .Cells.Values.CountBy(cell => cell.Kind)
            .OrderBy(kind => kind.Key)
            .Select(kind => $"{kind.Value} {SvgDiagram.Meaning(kind.Key)}");
        string subject = diagram.IsCut ? "The first cells" : "Cells";
        return $"{subject}: {string.Join(", ", counts)}.";
    }
}
