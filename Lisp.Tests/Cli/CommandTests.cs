using System.Text;
using System.Text.Json;
using Lisp.Cli;
using static Lisp.Tests.Programs;

namespace Lisp.Tests;

internal sealed class CommandTests
{
    [TestCase("read|-e|(a . (b)) #.c", "(A B)\n#.C\n")]
    [TestCase("read|--count|-e|a b|-e|c", "3\n")]
    [TestCase("read|--features|a,:B|-e|#+(and a b) @x", "@X\n")]
    [TestCase("read|--float-format|double|-e|1e-307", "1.0e-307\n")]
    [TestCase("read|-e|-1", "-1\n")]
    [TestCase("read|-e|-e=a|-e|--help|-e|-e", "-E=A\n--HELP\n-E\n")]
    [TestCase("read|--dialect|r7rs|-e|-e:a", "-e:a\n")]
    [TestCase("read|-e|#+common-lisp a #-ansi-cl b", "A\n")]
    [TestCase("read|--features|x|-e|#+(and x :ansi-cl) a", "A\n")]
    [TestCase("expand|-e|#!sbcl --script `a\n`(#\\udcf0 ,b)", "#!sbcl --script `a\n(list '#\\udcf0 b)\n")]
    [TestCase("read|--dialect|r7rs|-e|#!chibi-scheme -r\n#!fold-case A", "a\n")]
    [TestCase("check|-e|(#\\udcf0 #\\U+D800)", "")]
    [TestCase("read|-e|#lang racket\n{A}", "(A)\n")]
    [TestCase("expand|--style|canonical|-e|`(,a)", "(append (list a) 'nil)\n")]
    [TestCase("expand|--no-nconc|--qualify|-e|`(,.a ,b ())", "(cl:append a (cl:cons b '(cl:nil)))\n")]
    [TestCase("eval|--dialect|r7rs|-e|(define x '(1)) `(,x ,x)", "x\n((1) (1))\n")]
    [TestCase("check|-e|(a)", "")]
    [TestCase("--version", "lispkit 1.4.0\n")]
    public void A_command_prints_its_result(string arguments, string output)
    {
        Outcome outcome = Lispkit(arguments.Split('|'));
        (outcome.Status, outcome.Output, outcome.Errors).ShouldBe((0, output, ""));
    }

    [TestCase("'(a ,b)", "replace the quote at 1:1 with a backquote")]
    [TestCase("(f '(a) \"'(\" (quote (b '(,@c))))", "replace the quote at 1:14 with a backquote")]
    [TestCase("(f '(a) #'(lambda () ,b))", "put a backquote before")]
    public void The_help_for_a_stray_comma_can_be_followed(string text, string help) =>
        Lispkit("check", "-e", text).Errors.ShouldContain(help);

    [TestCase("")]
    [TestCase("nosuch")]
    [TestCase("read --nosuch")]
    [TestCase("read --dialect clojure")]
    [TestCase("read --encoding klingon")]
    [TestCase("read --count --format json")]
    [TestCase("expand --in-place -e a")]
    [TestCase("explain --let x -e `a")]
    [TestCase("explain --width x -e `a")]
    public void Wrong_usage_is_status_two(string arguments)
    {
        Outcome outcome = Lispkit(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        (outcome.Status, outcome.Output).ShouldBe((2, ""));
        outcome.Errors.ShouldEndWith("--help\n");
    }

    [Test]
    public void Every_command_has_help_with_an_example(
        [Values("read", "expand", "check", "explain", "eval", "repl")] string command
    ) => Lispkit(command, "--help").Output.ShouldContain($"Example:\n  lispkit {command} ");

    [Test]
    public void Standard_input_is_read_when_nothing_is_named()
    {
        LispkitOn("; a comment that is longer than one chunk\n#!r6rs\n[A]"u8.ToArray(), "read")
            .Output.ShouldBe("(A)\n");
        LispkitOn([], "read").Status.ShouldBe(0);
        Outcome broken = LispkitOn("a\n(b"u8.ToArray(), "read");
        (broken.Status, broken.Output, broken.Errors.Split('\n')[0]).ShouldBe(
            (1, "A\n", "<stdin>:2:1: error LK0101: this ( is never closed")
        );
    }

    [Test]
    public void A_comparison_uses_the_features() =>
        Lispkit("explain", "--compare", "--features", "a", "-e", "`(#+a b ,c)").Output.ShouldContain("(list 'b c)");

    [Test]
    public void The_loop_works_on_a_pipe()
    {
        Outcome outcome = LispkitOn(
            "(list 1\n2)\n)\n:dialect r5rs\n`(,(+ x 1))\n(a"u8.ToArray(),
            "repl",
            "-e",
            "(+ 1 2)"
        );
        (outcome.Status, outcome.Output).ShouldBe((0, "3\n(1 2)\nr5rs\n"));
        outcome
            .Errors.Split('\n')
            .Where(line => line.StartsWith("repl", StringComparison.Ordinal))
            .Select(line => line.Split(": ")[0])
            .ShouldBe(["repl:3:1", "repl:5:7", "repl:6:1"]);
    }

    [Test]
    public void The_tree_as_JSON_has_all_of_the_text_even_with_errors()
    {
        string text = $"; é\n(a \"b\" 1/0) {Repeat("(", 2000)}{Repeat(")", 2000)}";
        Outcome outcome = Lispkit("read", "--format", "json", "-e", text);
        JsonElement root = JsonDocument.Parse(outcome.Bytes, new JsonDocumentOptions { MaxDepth = 5000 }).RootElement;
        string.Concat(root.GetProperty("nodes").EnumerateArray().Select(TextOf)).ShouldBe(text);
        root.GetProperty("nodes")[2]
            .GetProperty("children")[1]
            .GetRawText()
            .ShouldBe(
                """{"kind":"datum","type":"symbol","start":{"offset":5,"line":2,"column":2},"""
                    + """ "end":{"offset":6,"line":2,"column":3},"text":"a","value":"A"}""".TrimStart()
            );
        (outcome.Status, root.GetProperty("diagnostics")[0].GetProperty("code").GetString()).ShouldBe((1, "LK0304"));

        static string TextOf(JsonElement node) =>
            node.TryGetProperty("children", out JsonElement children)
                ? string.Concat(children.EnumerateArray().Select(TextOf))
                : node.GetProperty("text").GetString()!;
    }

    [Test]
    public void Check_goes_through_folders_in_order_with_each_files_dialect()
    {
        using var folder = new TemporaryFolder();
        string[] broken =
        [
            .. Enumerable
                .Range(10, 40)
                .Select(i => folder.Write($"src/{i}.lisp", $"{Repeat("(a)\n", (50 - i) * 200)},b")),
        ];
        folder.Write("src/ok.rkt", "{a}");
        folder.Write("notes.txt", "(");
        folder.Write(".git/hook.scm", "(");
        Outcome outcome = Lispkit("check", "--format", "json", folder.Path);
        JsonElement report = JsonDocument.Parse(outcome.Bytes).RootElement;
        (outcome.Status, report.GetProperty("files").GetInt32()).ShouldBe((1, 41));
        report
            .GetProperty("diagnostics")
            .EnumerateArray()
            .Select(found => found.GetProperty("source").GetString())
            .ShouldBe(broken);
        Lispkit("check", "-e", "`(,.'(a))")
            .ShouldSatisfyAllConditions(
                warned => warned.Status.ShouldBe(0),
                warned => warned.Errors.ShouldContain("warning LK0210")
            );
    }

    [TestCase("utf-16", true, "; é\r\n`(é\r\n ,b)\r\n", "; é\r\n(list 'é b)\r\n")]
    [TestCase("utf-8", true, "`(a ; é\r ,b)", "; é\r(list 'a b)")]
    [TestCase("latin1", false, "; -*- coding: latin-1 -*-\n`(é ,b)", "; -*- coding: latin-1 -*-\n(list 'é b)")]
    [TestCase("latin1", false, "; undeclared é\n`(a ,b)", "; undeclared é\n(list 'a b)")]
    public void Expand_keeps_the_encoding_and_the_line_ends(string name, bool hasMark, string text, string expanded)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] Saved(string content) => [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(content)];
        using var folder = new TemporaryFolder();
        string path = folder.Write("a.lisp", Saved(text));
        Lispkit("expand", path).Bytes.ShouldBe(Saved(expanded));
        Lispkit("expand", "--in-place", path).Bytes.ShouldBeEmpty();
        File.ReadAllBytes(path).ShouldBe(Saved(expanded));
    }

    [Test]
    [Platform(Exclude = "Win")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void In_place_replaces_a_file_whole_or_not_at_all()
    {
        using var folder = new TemporaryFolder();
        string good = folder.Write("good.lisp", "`(,a)");
        string bad = folder.Write("bad.lisp", "`(,a) (b");
        string link = Path.Combine(folder.Path, "link.lisp");
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        File.SetUnixFileMode(good, Mode);
        File.CreateSymbolicLink(link, "good.lisp");
        using var before = new StreamReader(new FileStream(good, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

        Lispkit("expand", "--in-place", bad, link).Status.ShouldBe(1);
        (
            File.ReadAllText(good),
            File.ReadAllText(bad),
            File.GetUnixFileMode(good),
            new FileInfo(link).LinkTarget
        ).ShouldBe(("(list a)", "`(,a) (b", Mode, "good.lisp"));
        before.ReadToEnd().ShouldBe("`(,a)");
        Directory.GetFiles(folder.Path).Length.ShouldBe(3);
    }

    [TestCase("m.el", "(length \"a\r\nb\")\r\n", "3")]
    [TestCase("m.el", ";; LF\n(length \"a\r\nb\")\n", "4")]
    [TestCase("m.lisp", ";; LF\n(length \"a\r\nb\")\n", "3")]
    [TestCase("m.el", ";; table\n(length \"\0\u0001\u0002\u0003\")\n", "4")]
    [TestCase("m.lisp", ";; table\n(length \"\0\u0001\u0002\u0003\")\n", "4")]
    public void Control_characters_in_a_string_are_read_as_the_dialect_does(string name, string text, string length)
    {
        using var folder = new TemporaryFolder();
        string path = Path.Combine(folder.Path, name);
        File.WriteAllText(path, text);
        Lispkit("eval", path).Output.ShouldBe($"{length}\n");
    }

    [Test]
    public void A_missing_or_binary_file_is_one_line(
        [Values("read", "expand", "check", "eval", "explain")] string command
    )
    {
        using var folder = new TemporaryFolder();
        foreach (
            (string path, string code) in ((string, string)[])
                [(Path.Combine(folder.Path, "missing.lisp"), "LK0020"), (ToolPath, "LK0021")]
        )
        {
            Outcome outcome = Lispkit(command, path);
            (outcome.Status, outcome.Output).ShouldBe((1, ""));
            outcome.Errors.TrimEnd().Split('\n').ShouldHaveSingleItem().ShouldContain(code);
        }
    }

    [Test]
    public void A_closed_pipe_is_one_line()
    {
        using var folder = new TemporaryFolder();
        folder.Write("long.lisp", Repeat("(a b c)\n", 200_000));
        Shell("lispkit read long.lisp | head -n 1 >/dev/null", folder.Path)
            .Output.ShouldBe("lispkit: error LK0022: cannot write the output: Broken pipe\n");
    }

    [TestCase(true, true, true)]
    [TestCase(true, false, false)]
    [TestCase(false, true, false)]
    public void Colour_needs_a_terminal_and_permission(bool isTerminal, bool isAllowed, bool hasColor)
    {
        using var errors = new StringWriter();
        CommandLine.Run(
            ["read", "-e", ")"],
            new Terminal(Stream.Null, Stream.Null, errors) { ErrorsIsTerminal = isTerminal, AllowsColor = isAllowed }
        );
        errors.ToString().Contains('\e', StringComparison.Ordinal).ShouldBe(hasColor);
    }
}
