using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>The linter on installed libraries. docs/lint.md reports what this measures.</summary>
[Category(LongRun)]
internal sealed partial class RealMacroTests
{
    private const string Libraries = "/usr/share/common-lisp/source";

    [Test]
    public void Alexandria_has_five_findings_at_most() =>
        Directory
            .GetFiles(Programs.Require($"{Libraries}/alexandria"), "*.lisp", SearchOption.AllDirectories)
            .Sum(path => Linter.Find(File.ReadAllText(path)).Count)
            .ShouldBeLessThanOrEqualTo(5);

    /// <summary>The mistake goes to a random place that looks right for it, whether or not that is evaluated.</summary>
    [TestCase("LK1001", ",{0}", "{0}", 30)]
    [TestCase("LK1002", ",{0}", "(progn ,{0} ,{0})", 25)]
    [TestCase("LK1003", ",@{0}", "(let ((planted 1)) ,@{0} planted)", 40)]
    [TestCase("LK1004", null, null, 60)]
    [TestCase("LK1005", ",@{0}", ",{0}", 40)]
    public void A_planted_mistake_is_found(string code, string? sound, string? wrong, int percent)
    {
        var random = new Random(1);
        using var folder = new TemporaryFolder();
        string[] files =
        [
            .. ((string[])["alexandria", "cl-ppcre", "esrap", "fiveam"]).SelectMany(library =>
                Directory.GetFiles(Programs.Require($"{Libraries}/{library}"), "*.lisp", SearchOption.AllDirectories)
            ),
            .. EmacsTests.Unpack("emacs-lisp", folder),
        ];
        bool[] found =
        [
            .. from path in files.OrderBy(Path.GetFileName, StringComparer.Ordinal)
            let options = In(path.EndsWith(".el", StringComparison.Ordinal) ? "elisp" : "cl") with
            {
                Recover = true,
            }
            let forms = SyntaxTree
                .Parse(File.ReadAllText(path), options)
                .Nodes.Where(node => node.Datum is Cons)
                .ToArray()
            let functions = string.Concat(
                forms
                    .Where(form => form.Text.StartsWith("(defun ", StringComparison.Ordinal))
                    .Select(form => $"(defun {form.Children[3]})")
            )
            from macro in forms
            where
                macro.Text.StartsWith("(defmacro ", StringComparison.Ordinal)
                && Linter.Find(macro.Text + functions, options).Count == 0
            let planted = Plant(macro)
            where planted is not null
            select Linter.Find(planted + functions, options).Any(finding => finding.Code == code),
        ];
        TestContext.Out.WriteLine($"{code}: {found.Count(hit => hit)} of {found.Length}");
        found.Length.ShouldBeGreaterThan(20);
        (100 * found.Count(hit => hit) / found.Length).ShouldBeGreaterThanOrEqualTo(percent);

        string? Plant(SyntaxNode macro)
        {
            string parameters = macro.Children.Where(child => child.Datum is not null).ElementAt(2).Text;
            string[] rests = [.. Rest().Matches(parameters).Select(match => match.Groups[1].Value)];
            string[] names = sound == ",@{0}" ? rests : [.. parameters.Split(' ', '(', ')', '\n').Except(rests)];
            (SyntaxNode Node, string Text)[] places =
            [
                .. from node in macro.DescendantsAndSelf()
                where node.Children.Count > 0
                from name in sound is null ? [""] : names
                where
                    sound is null ? EndsInConstant().IsMatch(node.Text) : node.Text == string.Format(null, sound, name)
                select (node, wrong is null ? $"(nconc {node.Text} more)" : string.Format(null, wrong, name)),
            ];
            if (places.Length == 0)
                return null;
            (SyntaxNode place, string text) = places[random.Next(places.Length)];
            return TextEdit.Apply(
                macro.Text,
                [new((int)(place.StartOffset - macro.StartOffset), place.Text.Length, text)]
            );
        }
    }

    [GeneratedRegex(@"&(?:rest|body)\s+([^\s()]+)")]
    private static partial Regex Rest();

    [GeneratedRegex(@"\A`\(.*\s([^\s(),@]+|\([^(),]*\))\)\z", RegexOptions.Singleline)]
    private static partial Regex EndsInConstant();
}
