namespace Lisp.Tests;

/// <summary>The recorded answers of real implementations. These need none installed.</summary>
internal sealed class RecordedCaseTests
{
    [TestCase("cl")]
    [TestCase("r6rs")]
    [TestCase("racket")]
    public void Reading_gives_the_recorded_data_or_refuses_the_same_input(string dialect)
    {
        // LispKit keeps the prefix of cl:car, which SBCL resolves.
        foreach (Case recorded in Cases.Load($"reader-{dialect}"))
            ShouldGive(recorded, dialect, forms =>
                [
                    .. forms.Select(form =>
                        form is LispSymbol { Package: "CL" } symbol ? LispSymbol.Intern(symbol.Name) : form
                    ),
                ]
            );
    }

    [TestCaseSource(typeof(Cases), nameof(Cases.Dialects))]
    public void Templates_evaluate_to_the_recorded_values_in_both_styles(string dialect)
    {
        Evaluator evaluator = Cases.EvaluatorWithVariables(dialect);
        foreach (Case recorded in Cases.Templates(dialect))
        {
            foreach (ExpansionStyle style in Enum.GetValues<ExpansionStyle>())
            {
                ShouldGive(recorded, dialect, forms =>
                    [
                        Enumerable
                            .Range(0, recorded.Evals)
                            .Aggregate(new Expander(evaluator.Dialect).Expand(forms[0], style), (form, _) =>
                                evaluator.Evaluate(form)
                            ),
                    ]
                );
            }
        }
    }

    [TestCase("examples")]
    [TestCase("pitfalls")]
    public void The_worked_examples_and_the_traps_come_out_right(string file)
    {
        foreach (Case recorded in Cases.Load(file))
        {
            Dialect dialect = DialectNamed(recorded.Dialect!);
            ShouldGive(recorded, dialect.Name, forms => recorded switch
                {
                    { Command: "read" } => forms,
                    { Style: { } style } =>
                    [
                        new Expander(dialect).Expand(forms[0], Enum.Parse<ExpansionStyle>(style, ignoreCase: true)),
                    ],
                    _ => [new Evaluator(dialect).Evaluate(forms[0])],
                });
        }
    }

    [Test]
    public void A_simplified_expansion_makes_the_fewest_conses()
    {
        Evaluator evaluator = Cases.EvaluatorWithVariables("cl");
        foreach (Case recorded in Cases.Load("conses-cl"))
            Conses(Expander.CommonLisp.Expand(Parse(recorded.Input))).ShouldBe(recorded.Conses, recorded.Input);

        int Conses(Datum code) =>
            code.AsList() is [LispSymbol(not ("QUOTE" or "FUNCTION") and var name), .. var arguments]
                ? arguments.Sum(Conses)
                    + name switch
                    {
                        "LIST" => arguments.Length,
                        "CONS" or "LIST*" => arguments.Length - 1,
                        "APPEND" => arguments[..^1].Sum(list => evaluator.Evaluate(list).Elements().Count),
                        _ => 0,
                    }
                : 0;
    }

    private static void ShouldGive(Case recorded, string dialect, Func<IReadOnlyList<Datum>, IReadOnlyList<Datum>> work)
    {
        if (recorded.Value == Cases.Error)
        {
            Should.Throw<LispException>(() => work(LispReader.ParseAll(recorded.Input, In(dialect))), recorded.Input);
            return;
        }

        // SBCL prints some characters by their Unicode names.
        ReaderOptions judge = In(dialect) with
        {
            ResolveCharacterName = name =>
                name switch
                {
                    "GREEK_SMALL_LETTER_LAMDA" => new('λ'),
                    "GRINNING_FACE" => new(0x1F600),
                    _ => null,
                },
        };
        Datum
            .List(work(LispReader.ParseAll(recorded.Input, In(dialect))))
            .ShouldEqual(Datum.List(LispReader.ParseAll(recorded.Value, judge)), recorded.Input);
    }
}
