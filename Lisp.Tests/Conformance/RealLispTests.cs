using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>Runs expansions in real implementations, beside their own backquote.</summary>
[Category(LongRun)]
[Parallelizable(ParallelScope.All)]
internal sealed partial class RealLispTests
{
    private static readonly string[] Leaves = ["a", ",a2", ",@la2", ",@la0", ",.(list 1 2)"];

    [Test]
    public void Every_template_of_up_to_five_parts_agrees_with_SBCL()
    {
        (string, int)[] templates =
        [
            .. Enumerable.Range(1, 5).SelectMany(Containers).Select(template => ($"`{template}", 1)),
        ];
        templates.Length.ShouldBe(19_196);
        ShouldAgree("cl", templates);
    }

    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void Random_nested_templates_agree_after_each_evaluation(string dialect)
    {
        (string Text, int Times)[] templates = [.. new RandomTemplates(2026, dialect).Take(1500)];

        // Emacs leaves a comma in a vector whose operands are all quoted, so expand leaves such a template.
        if (dialect == "elisp")
        {
            templates = [.. templates.Where(template => !QuoteInVector().IsMatch(template.Text))];
            templates.Length.ShouldBeGreaterThan(1000);
        }

        // Between evaluations, a Common Lisp has code of its own choice.
        ShouldAgree(
            dialect,
            dialect == "cl"
                ? templates
                :
                [
                    .. templates,
                    .. templates.Where(template => template.Times > 1).Select(template => (template.Text, 1)),
                ]
        );
    }

    [TestCase(
        "r6rs",
        "#x1/a #e1.5e2 #i1/3 1@0 +i 1.5-2.5i #x#e10 1.5|53 1s2 1e400 -1e-400 +inf.0+nan.0i #i1/0 #b-101/11 #e1e-2 "
            + "1+ - ... ->x"
    )]
    [TestCase("racket", "#x1.8 #b1e1 1/2e2 1/2# 1/0# +inf.f 1T2 #e1@1 #i+i 0@1 .# 1#.1 #e1# 1f2 +. -.5e1i")]
    [TestCase(
        "cl",
        "1.e2 +.5 1d-320 1e-40 #x10. #36r-z/2 1/2. 1e +. 16777217.0 1.17549435e-38 123456.7 1e7 0.001 9.9999e-4"
    )]
    public void Numbers_and_their_near_misses_read_as_the_real_reader_reads_them(string dialect, string tokens)
    {
        string[] texts = tokens.Split(' ');
        RealLisp judge = RealLisp.For(dialect);
        judge
            .Evaluate([.. texts.Select(text => (Reprint(text, dialect), 0))])
            .ShouldBe(judge.Evaluate([.. texts.Select(text => (text, 0))]));
    }

    [Test]
    public void Alexandria_passes_its_own_tests_with_no_backquote_left()
    {
        string source = Programs.Require("/usr/share/common-lisp/source/alexandria");
        string features = RealLisp.Sbcl.Run("""(format t "~{~a~^,~}" *features*)""");
        using var copy = new TemporaryFolder();
        string[] files =
        [
            .. Directory
                .GetFiles(source, "*", SearchOption.AllDirectories)
                .Select(path => copy.Write(Path.GetRelativePath(source, path), File.ReadAllBytes(path))),
        ];
        files = Array.FindAll(files, path => Dialect.Detect("", path) is not null);
        ReaderOptions options = In("cl") with { Features = features.Split(',') };
        int Backquotes() =>
            files.Sum(path =>
                SyntaxTree
                    .Parse(File.ReadAllText(path), options)
                    .Nodes.SelectMany(node => node.DescendantsAndSelf())
                    .Count(node => node.Datum is Backquoted)
            );

        Backquotes().ShouldBeGreaterThan(50);
        Programs.Lispkit(["expand", "--in-place", "--features", features, .. files]).Status.ShouldBe(0);
        Backquotes().ShouldBe(0);
        string report = RealLisp.Sbcl.Run(
            $"""
            (setf sb-ext:*evaluator-mode* :compile)
            (require :asdf)
            (require :sb-rt)
            (asdf:disable-output-translations)
            (push #p"{copy.Path}/" asdf:*central-registry*)
            (asdf:load-system "alexandria-tests")
            (print (asdf:system-source-directory "alexandria"))
            (print (list :passed (sb-rt:do-tests)))
            """
        );
        report.ShouldContain(copy.Path);
        report.ShouldMatch(@"Doing 2\d\d pending tests");
        report.ShouldContain("(:PASSED T)");
    }

    [TestCase(
        "cl-ppcre",
        "(print (list :passed (progn (asdf:load-system \"cl-ppcre/test\") (uiop:symbol-call :cl-ppcre-test "
            + ":run-all-tests))))"
    )]
    [TestCase(
        "esrap",
        "(print (list :passed (progn (asdf:load-system \"esrap/tests\") (uiop:symbol-call :esrap-tests :run-tests))))"
    )]
    public void A_library_passes_its_own_tests_when_expanded_with_no_options(string system, string run)
    {
        string source = Programs.Require($"/usr/share/common-lisp/source/{system}");
        using var copy = new TemporaryFolder();
        string[] files =
        [
            .. Directory
                .GetFiles(source, "*", SearchOption.AllDirectories)
                .Select(path => copy.Write(Path.GetRelativePath(source, path), File.ReadAllBytes(path))),
        ];
        files = Array.FindAll(files, path => Dialect.Detect("", path) is not null);
        int Templates() => files.Sum(path => LispSource.FindTemplates(File.ReadAllText(path)).Count);

        Templates().ShouldBeGreaterThan(30);
        Programs.Lispkit(["expand", "--in-place", .. files]).Status.ShouldBe(0);
        Templates().ShouldBe(0);
        string report = RealLisp.Sbcl.Run(
            $"""
            (setf sb-ext:*evaluator-mode* :compile *print-pretty* t)
            (require :asdf)
            (push #p"{copy.Path}/" asdf:*central-registry*)
            (asdf:initialize-output-translations '(:output-translations (t ("{copy.Path}/compiled/" :**/ :*.*.*))
              :ignore-inherited-configuration))
            {run}
            (print (asdf:system-source-directory "{system}"))
            """
        );
        report.ShouldSatisfyAllConditions(
            () => report.ShouldContain($"#P\"{copy.Path}/\""),
            () => report.ShouldContain("(:PASSED T)")
        );
    }

    [Test]
    public void All_of_slib_still_reads_in_Chez_and_a_module_behaves_as_before()
    {
        string slib = Programs.Require("/usr/share/slib");
        using var copy = new TemporaryFolder();
        string[] names =
        [
            .. Directory
                .GetFiles(slib, "*.scm")
                .Select(path => Path.GetFileName(copy.Write(Path.GetFileName(path), File.ReadAllBytes(path)))),
        ];

        // This one defines quasiquote as a macro. Beside it, no template would be rewritten.
        string[] apart = ["scamacr.scm"];
        foreach (string[] files in (string[][])[apart, [.. names.Except(apart)]])
        {
            Programs
                .Lispkit(["expand", "--in-place", .. files.Select(name => Path.Combine(copy.Path, name))])
                .Status.ShouldBe(0);
        }
        File.ReadAllText(Path.Combine(slib, "fluidlet.scm")).ShouldContain("`(let");
        File.ReadAllText(Path.Combine(copy.Path, "fluidlet.scm")).ShouldNotContain("`(");

        string before = Observe(slib);
        before.ShouldEndWith("(2 1)");
        Observe(copy.Path).ShouldBe(before);

        // The number of forms in each file, then the code that fluid-let writes, and what that code does.
        string Observe(string folder) =>
            RealLisp.Chez.Run(
                $"""
                (define (count-forms name)
                  (with-input-from-file (string-append "{folder}/" name)
                    (lambda () (do ((n 0 (+ n 1))) ((eof-object? (read)) n)))))
                (write (map count-forms '({string.Join(' ', names.Select(RealLisp.Quote))})))
                (define (require feature) #t)
                (define temporaries 0)
                (define (gentemp) (set! temporaries (+ temporaries 1)) (string->symbol (format "t~a" temporaries)))
                (define-syntax defmacro (syntax-rules () ((_ name parameters body ...)
                  (set-top-level-value! 'write-code (lambda parameters body ...)))))
                (load "{folder}/fluidlet.scm")
                (define x 1)
                (define code (write-code '((x 2)) 'x))
                (write code)
                (write (let ((inside (eval code))) (list inside x)))
                """
            );
    }

    [GeneratedRegex(@"\[.*,@?'")]
    private static partial Regex QuoteInVector();

    private static IEnumerable<string> Parts(int size) => size == 1 ? Leaves.Concat(Containers(1)) : Containers(size);

    /// <summary>Lists, dotted lists and vectors. Each counts as a part, and so does each leaf and each tail.</summary>
    private static IEnumerable<string> Containers(int size) =>
        Sequences(size - 1)
            .SelectMany(items => new[] { $"({items})", $"#({items})" })
            .Concat(
                size > 2 ? Sequences(size - 2).SelectMany(items => new[] { $"({items} . z)", $"({items} . ,la2)" }) : []
            );

    private static IEnumerable<string> Sequences(int size) =>
        size == 0
            ? [""]
            : from first in Enumerable.Range(1, size)
            from head in Parts(first)
            from rest in Sequences(size - first)
            select $"{head} {rest}".TrimEnd();

    private static void ShouldAgree(string dialect, (string Text, int Times)[] templates)
    {
        RealLisp judge = RealLisp.For(dialect);
        string[] expected = judge.Evaluate(templates);
        foreach (ExpansionStyle style in Enum.GetValues<ExpansionStyle>())
        {
            string[] expansions = Array.ConvertAll(templates, template =>
                LispSource.Expand(template.Text, In(dialect), style).Text
            );
            string[] actual = judge.Evaluate([
                .. expansions.Zip(templates, (expansion, template) => (expansion, template.Times)),
            ]);
            for (int i = 0; i < templates.Length; i++)
            {
                if (expected[i] == Cases.Error || actual[i] != expected[i] || expansions[i].StartsWith('`'))
                    Assert.Fail(
                        $"{templates[i]}\n  {style}: {expansions[i]}\n  expected {expected[i]}\n  but was  {actual[i]}"
                    );
            }
        }
    }
}
