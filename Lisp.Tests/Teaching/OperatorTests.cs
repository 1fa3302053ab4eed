using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>Holds the evaluator's operators against the values in Cases/Operators, which real Lisps gave.</summary>
internal sealed class OperatorTests
{
    private static readonly string Prelude = Path.Combine(Root, "Lisp.Teaching", "Evaluation", "Prelude");

    /// <summary>The files of examples that vouch for each dialect's operators.</summary>
    private static readonly Dictionary<string, string[]> Witnesses = new()
    {
        ["cl"] = ["sbcl"],
        ["elisp"] = ["emacs"],
        ["r6rs"] = ["chez", "extensions"],
        ["chez"] = ["chez", "extensions"],
        ["r5rs"] = ["chez", "guile", "extensions"],
        ["r7rs"] = ["chez", "guile", "extensions"],
        ["gauche"] = ["chez", "guile", "extensions"],
        ["guile"] = ["guile", "extensions"],
        ["racket"] = ["racket", "extensions"],
    };

    private static IEnumerable<TestCaseData> Recorded =>
        from run in new (string File, string Dialect)[]
        {
            ("sbcl", "cl"),
            ("emacs", "elisp"),
            ("chez", "r6rs"),
            ("chez", "r7rs"),
            ("guile", "guile"),
            ("racket", "racket"),
            ("extensions", "gauche"),
        }
        from example in ExamplesIn(run.File)
        select new TestCaseData(run.Dialect, example.Program, example.Answer);

    [TestCaseSource(nameof(Recorded))]
    public void An_example_gives_what_the_real_implementation_gave(string dialect, string program, string answer)
    {
        var evaluator = new Evaluator(DialectNamed(dialect));
        IEnumerable<Datum> values = evaluator.EvaluateAll(new LispReader(program, In(dialect)));
        if (answer == Cases.Error)
        {
            ErrorOf(() => _ = values.Last()).Code.ShouldBe("LK0807");
            return;
        }

        Datum value = values.Last();
        string output = evaluator.TakeOutput().Replace('\n', '|');

        // The answer is the value, and then the output if there is any. A bar stands for a line end.
        Datum[] recorded = [.. LispReader.ParseAll(answer, In(dialect))];
        Text(value).Replace('\n', '|').ShouldBe(Text(recorded[0]));
        output.ShouldBe(recorded is [_, LispString(var printed)] ? printed : "");

        string Text(Datum datum) =>
            LispPrinter.Print(datum, new() { Dialect = evaluator.Dialect, Sharing = Sharing.WhenNeeded });
    }

    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void Every_operator_has_a_recorded_example(string dialect)
    {
        // A name counts where it heads a list, or follows #'.
        IEnumerable<string> used = Witnesses[dialect]
            .SelectMany(ExamplesIn)
            .SelectMany(example => Regex.Matches(example.Program, @"(?<=\(|#')[^\s()']+"))
            .Select(match => match.Value);

        OperatorsOf(dialect).ShouldNotBeEmpty();
        OperatorsOf(dialect).Except(used).ShouldBeEmpty();
    }

    [TestCase("cl", "(keyed nil 1)")]
    [TestCase("cl", "(while nil)")]
    [TestCase("elisp", "(first '(1))")]
    [TestCase("elisp", "(cl-floor 7 2)")]
    [TestCase("racket", "(set-car! (list 1) 2)")]
    public void A_dialect_has_only_the_operators_on_its_list(string dialect, string program) =>
        ErrorOf(() => new Evaluator(DialectNamed(dialect)).Evaluate(Parse(program, dialect))).Code.ShouldBe("LK0801");

    [Test]
    public void No_definition_in_the_prelude_can_ignore_an_argument_by_accident()
    {
        Datum[] definitions =
        [
            .. Directory.GetFiles(Prelude, "*.lisp").SelectMany(file => LispReader.ParseAll(File.ReadAllText(file))),
        ];
        definitions.ShouldNotBeEmpty();
        foreach (Datum[] parts in definitions.Select(definition => definition.AsList()!))
        {
            IEnumerable<Datum> parameters = parts[2].AsList()!.Select(one => one is Cons list ? list.Car : one);
            IEnumerable<Datum> mentioned = parts[3..].SelectMany(form => form.DescendantsAndSelf());
            IEnumerable<string> unused = parameters.Except(mentioned).Select(name => Show(name));

            // This also finds &allow-other-keys, which would let any keyword pass.
            unused.Except(["&optional", "&rest", "&body", "&key", "&environment"]).ShouldBeEmpty(Show(parts[1]));
        }
    }

    private static IEnumerable<(string Program, string Answer)> ExamplesIn(string file) =>
        File.ReadLines(Path.Combine(Root, "Lisp.Tests", "Cases", "Operators", $"{file}.txt"))
            .Select(line => line.Split("  => "))
            .Select(halves => (halves[0], halves[1]));

    private static List<string> OperatorsOf(string dialect)
    {
        var operators = new List<string>();
        bool applies = false;
        foreach (string line in File.ReadLines(Path.Combine(Prelude, "operators.txt")))
        {
            if (line is ['[', .. var dialects, ']'])
                applies = dialects.Split(' ').Contains(dialect);
            else if (applies && line is [not ';', ..])
                operators.AddRange(line.Split(' ').Select(entry => entry.Split(':')[0]));
        }

        return operators;
    }
}
