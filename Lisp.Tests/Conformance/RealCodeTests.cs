using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>Whole programs and installed libraries, with nothing said about their dialect.</summary>
[Category(LongRun)]
[Parallelizable(ParallelScope.All)]
internal sealed partial class RealCodeTests
{
    private static IEnumerable<TestCaseData> WholePrograms =>
        Cases.Load("files").Select(program => new TestCaseData(program).SetArgDisplayNames(program.Name!));

    [TestCaseSource(nameof(WholePrograms))]
    public void An_expanded_program_prints_what_it_did(Case program)
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write(program.Name!, program.Input);
        Outcome expanded = Programs.Lispkit("expand", "--in-place", path);
        if (!program.MayRefuse)
        {
            Programs.Lispkit("check", path).Status.ShouldBe(0);
            File.ReadAllText(path).ShouldNotBe(program.Input, expanded.Errors);
        }

        string[] command = program.RunsIn switch
        {
            "sbcl" => ["sbcl", "--script"],
            "chez" => ["chezscheme", "--script"],
            "guile" => ["guile-3.0", "--no-auto-compile", "-s"],
            "emacs" => ["emacs", "-Q", "--script"],
            "racket" => ["racket"],
            _ => throw new InvalidDataException($"No command runs a program for {program.RunsIn}."),
        };
        Spaces()
            .Replace(Programs.Run(Programs.Require(command[0]), [.. command[1..], path]).Output, " ")
            .Trim()
            .ShouldBe(program.Value);
    }

    [Test]
    public void Guile_takes_what_is_printed_for_its_modules_for_the_modules_themselves()
    {
        using var folder = new TemporaryFolder();
        string[] modules = Directory.GetFiles(
            Programs.Require("/usr/share/guile/3.0"),
            "*.scm",
            SearchOption.AllDirectories
        );
        modules.Length.ShouldBeGreaterThan(300);
        Programs.Lispkit(["check", .. modules]).Status.ShouldBe(0);
        const string Compare = """
            (define (forms path)
              (call-with-input-file path (lambda (in)
                (let next () (let ((x (read in))) (if (eof-object? x) '() (cons x (next))))))
                                    #:guess-encoding #t #:encoding "UTF-8"))
            (let next ((paths (cdr (command-line))))
              (unless (null? paths)
                (display (if (equal? (forms (car paths)) (forms (cadr paths))) "." (car paths)))
                (next (cddr paths))))
            """;
        Programs
            .Run(
                Programs.Require("guile-3.0"),
                [
                    "-c",
                    Compare,
                    .. modules.SelectMany(
                        (path, i) => new[] { path, folder.Write($"{i}", Programs.Lispkit("read", path).Bytes) }
                    ),
                ]
            )
            .Output.ShouldBe(new string('.', modules.Length));
    }

    [Test]
    public void Racket_reads_its_guide_as_we_do()
    {
        using var folder = new TemporaryFolder();
        string[] pages =
        [
            .. Directory
                .GetFiles(Programs.Require("/usr/share/racket/pkgs/racket-doc/scribblings/guide"), "*.scrbl")
                .Where(path => !File.ReadAllText(path).Contains("#reader", StringComparison.Ordinal)),
        ];
        pages.ShouldNotBeEmpty();
        const string Compare = """
            (require (only-in scribble/reader read-inside))
            (for ([paths (in-slice 2 (current-command-line-arguments))])
              (define theirs (call-with-input-file (car paths)
                (λ (in) (port-count-lines! in) (regexp-match #px"#lang \\S+" in) (read-inside in))))
              (display (if (equal? theirs (file->list (cadr paths))) "." (car paths))))
            """;
        Programs
            .Run(
                Programs.Require("racket"),
                [
                    folder.Write("compare.rkt", $"#lang racket\n{Compare}"),
                    .. pages.SelectMany(
                        (path, i) => new[] { path, folder.Write($"{i}", Programs.Lispkit("read", path).Bytes) }
                    ),
                ]
            )
            .Output.ShouldBe(new string('.', pages.Length));
    }

    /// <summary>The method that docs/reading.md describes.</summary>
    [TestCase("a missing )", 90)]
    [TestCase("an extra )", 80)]
    [TestCase("a missing \"", 90)]
    public void The_first_error_names_the_line_of_a_slip(string slip, int percent)
    {
        const int Trials = 300;
        var random = new Random(1);
        (string Text, int[] Places)[] files =
        [
            .. ((string[])["alexandria", "cl-ppcre", "esrap", "fiveam"])
                .SelectMany(library =>
                    Directory.GetFiles(
                        Programs.Require($"/usr/share/common-lisp/source/{library}"),
                        "*.lisp",
                        SearchOption.AllDirectories
                    )
                )
                .Order(StringComparer.Ordinal)
                .Select(File.ReadAllText)
                .Where(text => text.Length < 20_000 && LispSource.Check(text).Count == 0)
                .Select(text => (text, PlacesIn(text).ToArray()))
                .Where(file => file.Item2.Length > 0),
        ];
        int hits = Enumerable
            .Range(0, Trials)
            .Count(_ =>
            {
                (string text, int[] places) = files[random.Next(files.Length)];
                int at = places[random.Next(places.Length)];
                Diagnostic? first = LispSource
                    .Check(slip == "an extra )" ? text.Insert(at, ")") : text.Remove(at, 1))
                    .FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error);
                long? line = MissingAt().Match(first?.Help ?? "") is { Success: true } named
                    ? long.Parse(named.Groups[1].Value, null)
                    : first?.Span?.Start.Line;
                return line - 1 - text.AsSpan(0, at).Count('\n') is >= -1 and <= 1;
            });
        TestContext.Out.WriteLine($"{slip}: {hits} of {Trials}");
        (100 * hits / Trials).ShouldBeGreaterThanOrEqualTo(percent);

        IEnumerable<int> PlacesIn(string text) =>
            SyntaxTree
                .Parse(text, new() { ReadEval = ReadTimeEval.Keep })
                .Nodes.SelectMany(top => top.DescendantsAndSelf())
                .Where(node => node.Datum is not null)
                .SelectMany(node =>
                    (slip, node.Text[0]) switch
                    {
                        ("a missing \"", '"') => [(int)node.StartOffset, (int)node.EndOffset - 1],
                        (not "a missing \"", '(') => [(int)node.EndOffset - 1],
                        _ => (int[])[],
                    }
                );
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"missing at line (\d+)")]
    private static partial Regex MissingAt();
}
