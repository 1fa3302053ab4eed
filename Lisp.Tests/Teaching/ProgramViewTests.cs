using System.Net;
using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>What a learner is shown of a whole program: its values, its macro calls and how it is read.</summary>
internal sealed class ProgramViewTests
{
    private const string Square = "(defmacro square (x) `(* ,x ,x)) ";

    [TestCase(
        "(defmacro either (a b) `(let ((it ,a)) (if it it ,b))) (let ((it 5)) (either (f) it))",
        "(let ((it «(f)»)) (if it it «it»))"
    )]
    [TestCase("(defmacro m (a b) `(list ,a nil ,b)) (m nil 1)", "(list «nil» nil «1»)")]
    [TestCase("(defmacro m (a b) `(list ,(if a 0 b) x)) (m nil x)", "(list «x» x)")]
    [TestCase(Square + "(square (square 2))", "(* «(square 2)» «(square 2)») / (* (* «2» «2») (* «2» «2»))")]
    [TestCase(Square + "(defun never (square) (let ((square 1)) '(square 2) (square y)))", "(* «y» «y»)")]
    [TestCase("(defmacro n (k x) `(list ,(+ k 1) ,x)) (n 2 'z)", "(list 3 «'z»)")]
    [TestCase("(macrolet ((m (&body b) (let ((g (gensym))) `(let (,g) ,@b)))) (m 1 2))", "(let (#:g1) «1» «2»)")]
    public void Each_expansion_marks_what_the_caller_wrote(string program, string steps) =>
        Regex
            .Matches(Show(program).Html, "<pre class=\"caller\">(.*?)</pre>", RegexOptions.Singleline)
            .Select(step => Regex.Replace(Plain(step.Groups[1].Value), @"\s+", " "))
            .Take(2)
            .ShouldBe(steps.Split(" / "));

    [Test]
    public void A_value_stands_beside_its_form_and_findings_are_shown()
    {
        WorkspaceView view = Show(Square + "(square (princ 3))");
        view.Html.ShouldContain("<td><code>(square (princ 3))</code></td><td><code>9</code></td>");
        view.Html.ShouldContain("<h2>Output</h2>\n<pre class=\"\">33</pre>");
        view.Diagnostics.Brief().ShouldBe("LK1002 1:29");
    }

    [TestCase("`(readtable ,x", "LK0101 1:2")]
    [TestCase("(copy-readtable) (list", "LK0101 1:18")]
    public void A_text_that_names_the_readtable_is_still_checked(string text, string error) =>
        Show(text).Diagnostics.Brief().ShouldBe(error);

    [Test]
    public void A_backquote_never_has_the_colour_of_one_around_it() =>
        Show("'`(,`a ,`b ,`c ,`d ,`e ,`f)").Colors.ShouldBe([0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 1]);

    [Test]
    public void Reading_names_syntax_types_handlers_and_values()
    {
        const string Program = """
            (defun twice (s c n) (list n (read s t nil t)))
            (set-dispatch-macro-character #\# #\! #'twice)
            '#2!a\b ; end
            """;
        string text = Regex.Replace(
            Programs.Lispkit("explain", "--reading", "--width", "200", "-e", Program).Output,
            " +",
            " "
        );
        text.ShouldContain(
            """
            ' terminating macro The reader calls the standard handler of '.
            #2! non-terminating macro #, constituent 2! The reader calls the program's twice.
            a\b constituent ab, single escape \ A token, which gives the symbol |Ab|.
            #2!a\b The handler of #2! gives the list (2 |Ab|).
            """
        );
        text.ShouldEndWith("The handler of ; gives nothing.\n");
        Show(Program).Diagnostics.ShouldBeEmpty();
    }

    [Test]
    public void Reading_is_shown_from_the_run_that_has_the_learners_variables()
    {
        const string Program = "(set-macro-character #\\! (lambda (s c) size)) ; note\n(list !)";
        WorkspaceView view = new Workspace(Program, Dialect.CommonLisp)
        {
            ShowsReading = true,
            Variables = ["size = 42"],
        }.Show();
        view.Diagnostics.ShouldBeEmpty();
        view.Html.ShouldContain("gives the integer <code>42</code>");
        view.Html.ShouldContain("How <code>; note");
    }

    [Test]
    public void Reading_goes_on_after_a_form_that_fails()
    {
        WorkspaceView view = new Workspace("(car 1) (list 2)", Dialect.CommonLisp) { ShowsReading = true }.Show();
        view.Diagnostics.ShouldHaveSingleItem().Code.ShouldBe(DiagnosticCodes.WrongType);
        view.Html.ShouldContain("How <code>(list 2)</code> is read");
    }

    private static WorkspaceView Show(string program) => new Workspace(program, Dialect.CommonLisp).Show();

    private static string Plain(string html) =>
        WebUtility.HtmlDecode(
            html.Replace("<mark>", "«", StringComparison.Ordinal).Replace("</mark>", "»", StringComparison.Ordinal)
        );
}
