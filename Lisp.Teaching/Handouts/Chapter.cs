namespace Lisp.Teaching;

/// <summary>Decides what a handout says about one template, and in what order.</summary>
internal sealed class Chapter(Explanation explanation, bool showsAllSteps)
{
    private readonly PrinterOptions _printing = new()
    {
        Dialect = explanation.Dialect,
        Case = PrintCase.Lower,
        Sharing = Sharing.WhenNeeded,
    };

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
            .. owners.Backquotes.Select(
                (backquote, i) =>
                    $"Backquote {Prose.Label(i)}, at level {backquote.Level}, owns "
                    + string.Join(" and ", backquote.Commas.CountBy(Code).Select(Counted).DefaultIfEmpty("no comma"))
            ),
        ]);
        if (owners.Backquotes.Any(backquote => backquote.Level > 1))
        {
            yield return new Paragraph(
                "Of several commas in a row, the leftmost belongs to the innermost backquote. "
                    + (
                        explanation.Dialect.Quasiquote.CountsLevels
                            ? "Only the commas of level 1 are evaluated now; an inner quasiquote stays data."
                            : "The innermost backquote is expanded first, and its expansion becomes part of the "
                                + "template around it."
                    )
            );
        }
    }

    private static string Counted(KeyValuePair<string, int> comma) =>
        comma.Value switch
        {
            1 => comma.Key,
            2 => $"{comma.Key} (twice)",
            _ => $"{comma.Key} ({comma.Value} times)",
        };

    private Section[] Expansions()
    {
        Cost canonical = Cost.Of(explanation.Form, explanation.Symbols.Replay(), ExpansionStyle.Canonical),
            simplified = Cost.Of(explanation.Form, explanation.Symbols.Replay(), ExpansionStyle.Simplified);
        Section[] formal =
        [
            new Paragraph($"Canonical, by the formal rules alone, it makes {Describe(canonical)}:"),
            Listing(explanation.Canonical),
        ];
        return !explanation.Steps.Any(step => step.IsSimplification)
            ? [.. formal, new Paragraph("No simplification applies, so that is the final form.")]
            :
            [
                new Columns([
                    formal,
                    [new Paragraph($"Simplified, it makes {Describe(simplified)}:"), Listing(explanation.Simplified)],
                ]),
                new Paragraph(
                    canonical.Minus(simplified) is { Conses: > 0 } or { Lists.Count: > 0 }
                        ? $"That saves {Describe(canonical.Minus(simplified))}."
                        : "No conses are saved."
                ),
            ];
    }

    private string Describe(Cost cost) =>
        string.Join(
            " and ",
            cost.Lists.CountBy(Code)
                .Select(list => $"{Prose.Count(list.Value, "copy", "copies")} of {list.Key}")
                .Prepend(Prose.Count(cost.Conses, "cons", "conses"))
                .Skip(cost is { Conses: 0, Lists.Count: > 0 } ? 1 : 0)
        );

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
                yield return new Paragraph(
                    i == 0 ? "Evaluated once:" : $"Evaluated {(i == 1 ? "twice" : $"{i + 1} times")}:"
                );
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
            yield return new Paragraph(
                $"{(evaluation.Results.Count == 0 ? "It has no value" : "That cannot be evaluated again")}: "
                    + $"{Prose.Clean(failure.Message)}."
            );
    }

    private static string Describe(Diagram diagram) =>
        (diagram.IsCut ? "The first cells: " : "Cells: ")
        + string.Join(
            ", ",
            diagram
                .Cells.Values.CountBy(cell => cell.Kind)
                .OrderBy(kind => kind.Key)
                .Select(kind => $"{kind.Value} {SvgDiagram.Meaning(kind.Key)}")
        )
        + ".";
}
