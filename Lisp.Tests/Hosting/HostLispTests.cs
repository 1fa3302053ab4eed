namespace Lisp.Tests;

/// <summary>The sample Lisp, run as a program.</summary>
internal sealed class HostLispTests
{
    private static IEnumerable<TestCaseData> Recorded =>
        Cases
            .Load("host")
            .Select(program => new TestCaseData(program.Input, program.Value).SetArgDisplayNames(program.Name!));

    [TestCaseSource(nameof(Recorded))]
    [Category(LongRun)]
    public void A_program_prints_what_it_does_in_SBCL(string program, string printed)
    {
        Outcome outcome = Run(program);
        outcome.Errors.ShouldBeEmpty();
        LispReader
            .ParseAll(outcome.Output)
            .Select(form => Show(form))
            .ShouldBe(LispReader.ParseAll(printed).Select(form => Show(form)));
    }

    [TestCase("(print 1)\n  (car 1)", "p.lisp:2:3: error")]
    [TestCase("(print\n  '(a . b c))", "p.lisp:2:7: error LK0106")]
    public void An_unhandled_error_has_its_place(string program, string place)
    {
        Outcome outcome = Run(program);
        outcome.Errors.ShouldContain(place);
        outcome.Status.ShouldBe(1);
    }

    [Test]
    public void Counting_runs_nothing() =>
        Run("(error \"no\") #.(error \"no\") other:name #+none (a)", "--count", "--positions")
            .Output.Trim()
            .ShouldBe("3");

    private static Outcome Run(string program, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        return Programs.Sample("HostLisp", [.. flags, folder.Write("p.lisp", program)]);
    }
}
