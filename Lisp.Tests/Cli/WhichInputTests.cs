using static Lisp.Tests.Programs;

namespace Lisp.Tests;

/// <summary>Which files an argument stands for, and which Lisp each is taken to be in.</summary>
internal sealed class WhichInputTests
{
    [TestCase("m.clj", "", "Clojure")]
    [TestCase("m.CLJS", "", "Clojure")]
    [TestCase("m.fnl", "", "Fennel")]
    [TestCase("m.hy", "", "Hy")]
    [TestCase("m.janet", "", "Janet")]
    [TestCase("m.lisp", ";; -*- coding: utf-8; Mode: Clojure -*-", "Clojure")]
    [TestCase("m.txt", ";; -*- fennel -*-", "Fennel")]
    [TestCase("m.txt", ";; vim: set ft=janet:", "Janet")]
    [TestCase("script", "#!/usr/bin/env bb", "Clojure")]
    public void Another_Lisps_file_is_refused_unless_a_dialect_is_named(string name, string head, string language)
    {
        using var folder = new TemporaryFolder();
        string text = $"{head}\n`(a ,b)";
        string path = folder.Write(name, text);
        Outcome refused = Lispkit("expand", "--in-place", path);
        (refused.Status, File.ReadAllText(path)).ShouldBe((1, text));
        refused.Errors.ShouldContain($":1:1: error LK0409: this is {language}, because");
        Lispkit("expand", "--dialect", "cl", path).Output.ShouldEndWith("(list 'a b)");
    }

    [TestCase("m.txt", "`(Foo [1 ,x 2] ,x)", null)]
    [TestCase("m.txt", "`(f {:a ,@x})", null)]
    [TestCase("m", "`(let [y# ~x] y#)", null)]
    [TestCase("m.txt", "`(f [1] ,x \\[ ,y \\] \"[\" ,z)", "(list 'f '[1] x '\\[ y '\\] \"[\" z)")]
    [TestCase("m.lisp", "`([ ,x ])", "(list* '[ x '(]))")]
    [TestCase("m.el", "`(Foo [1 ,x])", "(list 'Foo (vector 1 x))")]
    [TestCase("init", "; -*- lexical-binding: t -*-\n`(?a ,x)", "; -*- lexical-binding: t -*-\n(list ?a x)")]
    [TestCase("m", "; -*- scheme -*-\n`(Foo ,x)", "; -*- scheme -*-\n(list 'Foo x)")]
    [TestCase("m.scm", "`(,@(f) ,@(g) ,@(h))", null)]
    [TestCase("m.sps", "(import (rnrs)) `(,(f) ,(g) . ,x)", "(import (rnrs)) (cons (f) (cons (g) x))")]
    public void A_guessed_dialect_leaves_what_another_Lisp_would_take_differently(
        string name,
        string text,
        string? expanded
    )
    {
        using var folder = new TemporaryFolder();
        Outcome outcome = Lispkit("expand", folder.Write(name, text));
        (outcome.Status, outcome.Output).ShouldBe((0, expanded ?? text));
        outcome.Errors.Contains("warning LK0602", StringComparison.Ordinal).ShouldBe(expanded is null);
    }

    [Test]
    public void An_explanation_says_that_brackets_are_letters()
    {
        const string Note = "brackets and braces are letters";
        Lispkit("explain", "-e", "`(a [1 ,x])").Output.ShouldContain(Note);
        new Workspace("`(a {,x})", Dialect.CommonLisp).Show().Html.ShouldContain(Note);
        Lispkit("explain", "--dialect", "racket", "-e", "`(|[| [1 ,x])").Output.ShouldNotContain(Note);
    }

    [TestCase("*.lisp", "A BC")]
    [TestCase("?.lisp", "A")]
    [TestCase("**/*.lisp", "A BC SRC/D SRC/DEEP/E")]
    [TestCase("s?c/**", "SRC/D SRC/DEEP/E")]
    [TestCase("*/*/e.*", "SRC/DEEP/E")]
    [TestCase("src/../b*", "BC")]
    [TestCase(".*.lisp", ".HIDDEN")]
    public void A_name_with_wildcards_is_a_pattern(string pattern, string found)
    {
        using var folder = new TemporaryFolder();
        foreach (string name in (string[])["a", "bc", ".hidden", ".git/f", "src/d", "src/deep/e"])
            folder.Write($"{name}.lisp", name);
        if (!OperatingSystem.IsWindows())
            Directory.CreateSymbolicLink(Path.Combine(folder.Path, "src", "loop"), "..");
        Lispkit("read", Path.Combine(folder.Path, pattern)).Output.Replace('\n', ' ').ShouldBe($"{found} ");
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_file_of_that_very_name_comes_first_and_no_match_is_an_error()
    {
        using var folder = new TemporaryFolder();
        folder.Write("a.lisp", "a");
        Lispkit("read", folder.Write("*.lisp", "star")).Output.ShouldBe("STAR\n");
        Outcome none = Lispkit("check", Path.Combine(folder.Path, "*.scm"));
        none.Status.ShouldBe(1);
        none.Errors.ShouldEndWith("no file matches this pattern\n");
    }

    [TestCase("#C(1 #.(f)) #C#.z #P#.(f) #2A(#.(f) (1)) #S(#.name :a 1) #S(p #.slot 1)", 0)]
    [TestCase("#C(a #.(f))", 1)]
    public void What_depends_on_evaluation_is_no_error(string text, int status) =>
        Lispkit("check", "-e", text).Status.ShouldBe(status);

    [Test]
    public void A_length_that_a_feature_test_spoils_says_so() =>
        Lispkit("expand", "-e", "`#3(#+sbcl ,x)")
            .Errors.ShouldSatisfyAllConditions(
                said => said.ShouldContain("feature tests"),
                said => said.ShouldContain("--features")
            );

    [TestCase("chez", "(#\\vt 1#.# 1#t #x1# a#t +#t)", "(#\\vtab 10.0 |1#t| 16.0 a #t + #t)")]
    [TestCase("guile", "(#!fold-case A #!r6rs B)", "(a B)")]
    public void Rare_syntax_reads_as_in_the_implementation(string dialect, string text, string printed) =>
        Reprint(text, dialect).ShouldBe(printed);
}
