namespace Lisp.Tests;

internal sealed class SampleTests
{
    private static IEnumerable<string> Samples =>
        Directory.GetDirectories(Path.Combine(Root, "samples")).Select(Path.GetFileName).OfType<string>();

    [TestCaseSource(nameof(Samples))]
    public void A_sample_prints_what_is_expected(string name)
    {
        Outcome outcome = Programs.Sample(name, Directory.GetFiles(Path.Combine(Root, "samples", name), "example.*"));
        (outcome.Output.ReplaceLineEndings("\n") + outcome.Errors).ShouldBe(
            File.ReadAllText(Path.Combine(Root, "samples", name, "expected.txt"))
        );
    }
}
