namespace Lisp.Tests;

/// <summary>What the libraries and the other files of a Scheme program mean for its templates.</summary>
internal sealed class OtherFileTests
{
    private const string OwnLambda = "(define-syntax lambda (syntax-rules () ((_ . x) 'x)))";
    private const string Use = "(lambda (x) `(a ,x))";

    [TestCase("guile", "(use-modules (sxml match)) (sxml-match e ((a ,x ...) `(b ,x ...)))", "sxml-match")]
    [TestCase("guile", "(use-modules (web html)) (page `(a ,x))", "page")]
    [TestCase("guile", "(define-module (m) #:use-module (web html)) (define-page p `(a ,x))", "define-page")]
    [TestCase("guile", "(use-modules ((ice-9 match) #:prefix m:)) (m:if `(a ,x))", "m:if")]
    [TestCase("r7rs", "(import (scheme base) (only (my tools) page)) (list (page `(a ,x)))", "page")]
    [TestCase("r7rs", "(load \"tools.scm\") (page `(a ,x))", "page")]
    [TestCase("racket", "(require (for-syntax my/tools)) (for/page ([x l]) `(a ,x))", "for/page")]
    [TestCase("racket", "(require syntax/parse) (define-syntax-class c (pattern `(a ,b)))", "define-syntax-class")]
    public void A_name_that_nobody_defines_may_be_a_macro_of_an_unknown_library(
        string dialect,
        string text,
        string name
    )
    {
        SourceExpansion expansion = LispSource.Expand(text, In(dialect));
        expansion.Text.ShouldBe(text);
        expansion.Diagnostics.Single().Message.ShouldContain($" {name} ");
    }

    [TestCase("r7rs", "(import (scheme base) (srfi 1)) (page `(a ,x))")]
    [TestCase("r6rs", "(import (rnrs (6)) (srfi :1 lists)) (page `(a ,x))")]
    [TestCase("r7rs", "(import (scheme base) (my tools)) (define (page x) x) (page `(a ,x))")]
    [TestCase("guile", "(use-modules (web html)) (pretty-print `(a ,x))")]
    [TestCase("racket", "(require my/tools) (hash-set! table 1 `(a ,x))")]
    public void A_known_procedure_or_known_libraries_are_no_obstacle(string dialect, string text) =>
        LispSource
            .Expand(text, In(dialect))
            .Text.ShouldBe(text.Replace("`(a ,x)", "(list 'a x)", StringComparison.Ordinal));

    [Test]
    public void A_pattern_after_a_directive_is_no_template()
    {
        const string Start = "(require syntax/parse) (syntax-parse s [(_ t) #:with `(x ,y) #'t ";
        LispSource.Expand($"{Start}`(a ,t)])", In("racket")).Text.ShouldBe($"{Start}(list 'a t)])");
    }

    [Test]
    public void ExpandAll_does_not_ask_what_is_imported() =>
        Show(new Expander(Dialect.R7RS).ExpandAll(Parse("(begin (import (my tools)) (page `(,x)))", "r7rs")), "r7rs")
            .ShouldBe("(begin (import (my tools)) (page (list x)))");

    [TestCase(OwnLambda, Use, true)]
    [TestCase(OwnLambda, "(define-module (user))" + Use, false)]
    [TestCase(OwnLambda, "(define-module (user)) (include \"lib/tools.scm\")" + Use, true)]
    [TestCase(OwnLambda, "(define-module (user)) (load (find-it))" + Use, true)]
    [TestCase("(define-module (tools))" + OwnLambda + "(include \"user.scm\")", Use, true)]
    [TestCase("(define-module (tools))" + OwnLambda + "(include \"other.scm\")", Use, false)]
    [TestCase("(define rules '((defmacro lambda (x) x)))", Use, false)]
    [TestCase("(define (f) " + OwnLambda + " 1)", Use, false)]
    [TestCase("(define-module (tools) #:export (lambda))" + OwnLambda, Use, false)]
    [TestCase("(define-module (tools) #:export (lambda))" + OwnLambda, "(use-modules (tools))" + Use, true)]
    [TestCase("(define-module (tools) #:export (f))" + OwnLambda, "(use-modules (tools))" + Use, false)]
    [TestCase("(define-module (tools) #:export (lambda))" + OwnLambda, "(use-modules (passes))" + Use, true)]
    [TestCase("(define-module (tools) #:export (lambda))" + OwnLambda, "(use-modules (keeps))" + Use, false)]
    public void A_macro_counts_only_for_the_files_that_it_can_reach(string tools, string user, bool isLeft)
    {
        var project = new LispProject();
        project.Add(tools, Named("tools.scm"));
        project.Add("(define-module (passes) #:use-module (tools) #:re-export (lambda))", Named("passes.scm"));
        project.Add("(define-module (keeps) #:use-module (tools) #:export (g))", Named("keeps.scm"));
        project.Expand(user, Named("user.scm")).Text.Contains('`').ShouldBe(isLeft);
    }

    [Test]
    public void A_circular_import_is_no_trouble() =>
        LispSource
            .Expand("(require #0=(for-syntax #0# #0# #0# tools))\n(page `(,x))", In("r7rs"))
            .Diagnostics.Brief()
            .ShouldBe("LK0602 2:7");

    [Test]
    public void A_procedure_of_another_file_is_known()
    {
        var project = new LispProject();
        project.Add("(define-module (tools) #:export (page)) (define (page x) x)", Named("tools.scm"));
        project.Expand("(use-modules (tools)) (page `(,x))", Named("user.scm")).Text.ShouldEndWith("(page (list x))");
    }

    private static ReaderOptions Named(string path) => In("guile") with { SourceName = path };
}
