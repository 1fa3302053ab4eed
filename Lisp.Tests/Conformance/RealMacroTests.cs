namespace Lisp.Tests;

/// <summary>The linter on installed libraries.</summary>
[Category(LongRun)]
internal sealed class RealMacroTests
{
    private const string Libraries = "/usr/share/common-lisp/source";

    [Test]
    public void Alexandria_has_five_findings_at_most() =>
        Directory
            .GetFiles(Programs.Require($"{Libraries}/alexandria"), "*.lisp", SearchOption.AllDirectories)
            .Sum(path => Linter.Find(File.ReadAllText(path)).Count)
            .ShouldBeLessThanOrEqualTo(5);
}
