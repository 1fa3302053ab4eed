namespace Lisp.Tests;

/// <summary>The linter on installed libraries.</summary>
[Category(LongRun)]
internal sealed class RealMacroTests
{
    private const string Libraries = "/usr/share/common-lisp/source";

    [Test]
    public void Alexandria_has_two_repeated_arguments_and_no_other_finding()
    {
        var project = new LispProject();
        StudiedFile[] files =
        [
            .. Directory
                .GetFiles(Programs.Require($"{Libraries}/alexandria"), "*.lisp", SearchOption.AllDirectories)
                .Select(path => project.Study(File.ReadAllText(path), new() { SourceName = Path.GetFileName(path) })),
        ];
        files
            .SelectMany(file => file.Lint())
            .Select(found => $"{found.SourceName} {found.Code}")
            .ShouldBe(["sequences.lisp LK1002", "tests.lisp LK1002"], ignoreOrder: true);
    }
}
