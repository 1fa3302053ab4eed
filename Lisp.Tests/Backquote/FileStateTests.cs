namespace Lisp.Tests;

/// <summary>What a file does to its own later text, and what it leaves to the running Lisp.</summary>
internal sealed class FileStateTests
{
    [TestCase("(named-readtables:in-readtable :rows)")]
    [TestCase("(in-readtable :fare-quasiquote)")]
    [TestCase("#+sbcl (in-readtable :rows)")]
    [TestCase("(in-readtable :rows) #+sbcl (in-readtable :standard)")]
    [TestCase("(in-readtable :rows) (when x (in-readtable :standard))")]
    [TestCase("(eval-when (:execute) (setf *readtable* *mine*))")]
    [TestCase("#.(set '*readtable* (mine))")]
    [TestCase("#1=(progn (in-readtable :rows) #1#)")]
    [TestCase("(copy-readtable *mine* *readtable*)")]
    [TestCase("(set-macro-character c #'f)")]
    [TestCase("(cl-interpol:enable-interpol-syntax)")]
    [TestCase("(defun a () (b)) (defun b () (setq *readtable* *mine*)) (a)")]
    [TestCase("(defmacro on () '(setq *readtable* *mine*)) (on) (in-readtable :standard) (on)")]
    [TestCase("(defmacro defsyntax (name) `(in-readtable ,name)) (defsyntax rows)")]
    [TestCase("(defthing rows (setq *readtable* *mine*))")]
    public void After_an_unknown_readtable_the_file_is_refused(string change)
    {
        string text = $"`(,early)\n{change}\n`(a [2 ,x] c) `(,y)";
        SourceExpansion result = LispSource.Expand(text);
        (result.Text, result.Edits.Count, result.Diagnostics.Brief()).ShouldBe((text, 0, "LK0605 3:1"));
        result.Diagnostics[0].Message.ShouldContain("line 2 ");
        LispSource.Check(text).ShouldBeEmpty();
    }

    [TestCase("(in-readtable :rows) (in-readtable :standard)")]
    [TestCase("(set-macro-character #\\, #'f) (setq *readtable* (copy-readtable nil))")]
    [TestCase("(setq *readtable* (copy-readtable))")]
    [TestCase("(set-macro-character #\\[ #'f) \"[\" #\\[ ; [")]
    [TestCase("(defun enable-my-syntax () (setq *readtable* *mine*))")]
    [TestCase("'(in-readtable :rows) #+(or) (in-readtable :rows)")]
    [TestCase("(setf (readtable-case *readtable*) :invert)")]
    [TestCase("(setq *read-base* 16)")]
    [TestCase("(defpackage :p (:use :cl) (:shadow #:list))")]
    [TestCase("(defpackage :p (:use :cl) (:shadow #:append)) (in-package :p)")]
    public void A_change_that_does_not_reach_a_template_does_not_stop_it(string change)
    {
        SourceExpansion result = LispSource.Expand($"{change}\n`(a ,b 1)");
        (result.Text, result.Diagnostics.Brief()).ShouldBe(($"{change}\n(list* 'a b '(1))", ""));
    }

    [Test]
    public void Past_a_bound_on_the_work_a_readtable_is_taken_to_stay_changed()
    {
        string definitions = string.Concat(Enumerable.Range(0, 1000).Select(i => $"(defun f{i} () (f{i + 1}))\n"));
        LispSource.Expand(Toggled(20)).Diagnostics.ShouldBeEmpty();
        LispSource.Expand(Toggled(200)).Diagnostics.Single().Code.ShouldBe("LK0605");

        string Toggled(int times) =>
            $"{definitions}(defun f1000 () (in-readtable :rows))\n"
            + $"{Repeat("(f0) (in-readtable :standard)\n", times)}`(,a)";
    }

    [TestCase("(set-macro-character #\\% (get-macro-character #\\;))", "`(a % not ,x\n ,x)")]
    [TestCase("(set-macro-character #\\[ #'raw-text)", "[ some `text ]")]
    [TestCase("(set-macro-character #\\* #'f)", "`(a ,b ,@c)")]
    [TestCase("(set-macro-character #\\` #'f)", "`(,a)")]
    [TestCase("(set-syntax-from-char #\\' #\\a)", "`(a ,b)")]
    [TestCase("(set-dispatch-macro-character #\\# #\\( #'f)", "`#2(,a)")]
    [TestCase("(load \"syntax.lisp\")", "`([2 ,x])")]
    [TestCase("(setf (readtable-case *readtable*) :preserve)", "`(,a)")]
    [TestCase("(setq *read-base* 36)", "`(,a)")]
    [TestCase("(setq *read-base* 16)", "`(10 10. ,a)")]
    public void A_known_change_leaves_the_templates_that_it_reaches(string change, string template)
    {
        SourceExpansion result = LispSource.Expand($"{change}\n{template}");
        (result.Edits.Count, result.Diagnostics.Single().Code).ShouldBe((0, "LK0602"));
        result.Diagnostics[0].Message.ShouldContain("line 1 ");
    }

    [TestCase(
        "(defpackage :p (:use :cl) (:shadow #:list \"APPEND\")) (in-package :p)",
        "`(,@a (,b) ,c)",
        "(cl:append a (cl:list (cl:list b) c))"
    )]
    [TestCase(
        "(defpackage :p (:use :cl) (:nicknames :q) #+sbcl (:shadowing-import-from :x vector)) (in-package \"Q\")",
        "`#(,@a)",
        "(apply #'cl:vector a)"
    )]
    [TestCase("(shadow '(list))", "`(,a)", "(cl:list a)")]
    [TestCase("(in-package :other) (defun cons (a b) b)", "`(a ,@b)", "(cl:cons 'a b)")]
    [TestCase("(setq *package* p)", "`(,a)", "(cl:list a)")]
    [TestCase(
        "(make-package :bare :use nil) (in-package :bare)",
        "`(t nil () (quote q) ,a . nil)",
        "(cl:list* 't 'nil cl:nil '(quote q) a 'nil)"
    )]
    public void A_name_that_may_be_shadowed_gets_its_prefix(string packages, string template, string expansion) =>
        LispSource.Expand($"{packages}\n{template}").Text.ShouldBe($"{packages}\n{expansion}");

    [Test]
    public void Another_file_may_shadow_a_name_without_naming_a_package()
    {
        var project = new LispProject();
        project.Add("(shadow 'list)");
        project.Expand("`(,a)").Text.ShouldBe("(cl:list a)");
    }

    [TestCase("package.lisp", false)]
    [TestCase("definitions.lisp", true)]
    public void A_package_from_another_file_counts(string name, bool isNamed)
    {
        using var folder = new TemporaryFolder();
        string definitions = folder.Write(name, "(defpackage :p (:use :cl) (:shadow :list))");
        string use = folder.Write("a.lisp", "(in-package :p) `(,a)");
        Programs.Lispkit(["expand", "--in-place", use, .. isNamed ? [definitions] : (string[])[]]).Status.ShouldBe(0);
        File.ReadAllText(use).ShouldBe("(in-package :p) (cl:list a)");
    }

    [TestCase("`(a #+sbcl ,x #-sbcl other c)", "(list* 'a #+sbcl x #-sbcl 'other '(c))")]
    [TestCase("`(a #+#.(foo) b ,x)", "(list 'a #+#.(foo) 'b x)")]
    [TestCase("`(#+a (f ,x))", "(list #+a (list 'f x))")]
    [TestCase("`(#+(or a  b) ,@x)", "(append #+(or a  b) x)")]
    [TestCase("`(,(f #+a #_foreign) ,'(#+a b))", "(list (f #+a #_foreign) '(#+a b))")]
    [TestCase("`(a . #+sbcl ,x #-sbcl nil)", null)]
    [TestCase("`(a . #-sbcl ,x)", null)]
    [TestCase("`(,#+sbcl x #-sbcl y)", null)]
    [TestCase("`(,'#-sbcl x y)", null)]
    [TestCase("`(#+a #+b x y z)", null)]
    [TestCase("`#-sbcl (,a)", null)]
    [TestCase("`(#+ccl #_foreign ,a)", null)]
    public void With_no_features_given_a_test_survives_or_the_template_stays(string template, string? expansion)
    {
        SourceExpansion result = LispSource.Expand(template);
        (result.Text, result.Diagnostics.Brief()).ShouldBe(
            expansion is null ? (template, "LK0602 1:1") : (expansion, "")
        );
    }

    [TestCase("`(#+yes a #+#.(f) b ,c)", "(list 'a #+#.(f) 'b c)", "LK0601 1:3")]
    [TestCase("(push :no *features*) `(#+no a ,c)", "(push :no *features*) (list #+no 'a c)", "")]
    public void Given_features_settle_only_what_they_can(string text, string expanded, string diagnostics)
    {
        SourceExpansion result = LispSource.Expand(text, In("cl"));
        (result.Text, result.Diagnostics.Brief()).ShouldBe((expanded, diagnostics));
    }

    [Test]
    public void Surviving_tests_give_SBCL_the_same_values([Values] ExpansionStyle style)
    {
        // Each comma or atom that follows a space and is no tail may get a test before it.
        var random = new Random(5);
        (string Text, int Times)[] templates =
        [
            .. new RandomTemplates(5, "cl")
                .Take(600)
                .Select(template =>
                    (
                        System.Text.RegularExpressions.Regex.Replace(
                            template.Text,
                            @"(?<![.]|copy-list) (?=[,#(bl7])",
                            _ => random.GetItems([" ", " #+sbcl ", " #-sbcl ", " #+#.'(:and) "], 1)[0]
                        ),
                        template.Times
                    )
                ),
        ];
        (string Text, int Times)[] expansions =
        [
            .. templates.Select(template => (LispSource.Expand(template.Text, style: style).Text, template.Times)),
        ];
        expansions
            .Count(expansion =>
                expansion.Text.Contains("sbcl", StringComparison.Ordinal) && !expansion.Text.StartsWith('`')
            )
            .ShouldBeGreaterThan(200);
        RealLisp
            .Sbcl.Evaluate(expansions)
            .Zip(RealLisp.Sbcl.Evaluate(templates), templates)
            .Where(row => row.First != row.Second)
            .ShouldBeEmpty();
    }

    [TestCase("`(\"a\\\r\" ; b\n ,c)", "; b\n(list \"a\\\r\" c)")]
    [TestCase("`(a #|b|# ,c) \"\\\r\" ;\r", "#|b|#\n(list 'a c) \"\\\r\" ;\r")]
    [TestCase("`(a\r,c) \"\\\r\"", "`(a\r,c) \"\\\r\"")]
    public void A_backslash_before_a_lone_CR_means_the_same_afterwards(string text, string expanded) =>
        LispSource.Expand(text).Text.ShouldBe(expanded);
}
