namespace Lisp.Tests;

internal sealed class SourceTests
{
    [TestCase("(Foo  `(A ,B) ; `c\n  \"`d\")", "(Foo  (list 'a b) ; `c\n  \"`d\")")]
    [TestCase("#+no `(,a) #+yes `(,b)", "#+no `(,a) #+yes (list b)")]
    [TestCase("(a`,b`(,@c)d)", "(a b c d)")]
    [TestCase("#\\(`,a b\\ `,c", "#\\( a b\\  c")]
    [TestCase("`(1.0f0 #xFF #\\Bell |a| ,x)", "(list 1.0f0 #xFF #\\Bell '|a| x)")]
    [TestCase("  `(a ; one\r\n #|two|# ,b)\r\n", "  ; one\r\n  #|two|#\r\n  (list 'a b)\r\n")]
    [TestCase("(f #1=(a) `(#1# ,x))", "(f #1=(a) (list '#1# x))")]
    [TestCase("(f `(#1=#:g ,x) `(,y #1#))", "(f (list '#1=#:g x) (cons y '(#1#)))")]
    [TestCase("(f `#2(#:g) `#2(,#:h))", "(f '#(#1=#:g #1#) (vector #2=#:h #2#))")]
    [TestCase(
        "`(a ,(F  #'g ; `h\n       `(,i)) #.(J  k) #2A((1  2)))",
        "(list* 'a\n       (F  #'g ; `h\n         (list i))\n       '(#.(J  k) #2A((1  2))))"
    )]
    [TestCase("`(a ,(f \"b\n  c\"\n     d))", "(list 'a\n      (f \"b\n  c\"\n      d))")]
    [TestCase("`(a ,(third '#1=(1 2 . #1#)))", "(list 'a (third '#1=(1 2 . #1#)))")]
    [TestCase("`(,.'#1=(1 . #1#) ,(f '#2=#(#2#) `(,b)))", "(append '#3=(1 . #3#) (list (f '#2=#(#2#) (list b))))")]
    [TestCase("(f `(#1=(a) ,b) #+no #1#)", "(f (list '#1=(a) b) #+no #1#)")]
    public void Only_the_backquote_forms_change(string text, string expanded)
    {
        SourceExpansion result = LispSource.Expand(text, In("cl"));
        (result.Text, result.Diagnostics.Brief()).ShouldBe((expanded, ""));
    }

    [Test]
    public void An_expansion_is_laid_out_at_its_column() =>
        LispSource
            .Expand(
                "(defmacro m (variable value &body body)\n  `(let ((,variable ,(compute-the-initial value))) "
                    + "(declare (ignorable ,variable)) ,@body))"
            )
            .Text.ShouldBe(
                """
                (defmacro m (variable value &body body)
                  (list* 'let
                         (list (list variable (compute-the-initial value)))
                         (list 'declare (list 'ignorable variable))
                         body))
                """
            );

    [TestCase("cl", "`(#+yes a #-yes b ,c)", "(list 'a c)", "LK0601 1:3, LK0601 1:11")]
    [TestCase("cl", "#+#.(f) `(,a) b", null, "LK0408 1:3")]
    [TestCase("cl", "(f `(#1=(a ,b)) #1#)", null, "LK0602 1:4")]
    [TestCase("cl", "`(,a) (b", null, "LK0101 1:7")]
    [TestCase("r7rs", "`(,a)\n`(b . ,@c)", null, "LK0203 2:7")]
    [TestCase("r7rs", "(define (f x) (list ,x ,x))", null, "LK0201 1:21")]
    [TestCase("r7rs", "(html (p ,x))", null, "LK0603 1:10")]
    public void Problems_are_reported_in_place(string dialect, string text, string? expanded, string diagnostics)
    {
        SourceExpansion result = LispSource.Expand(text, In(dialect));
        (result.Text, result.Diagnostics.Brief()).ShouldBe((expanded ?? text, diagnostics));
    }

    [TestCase("r7rs", "'(a `(,b)) (quote `(,c)) #(`(,d)) #;`(,e)")]
    [TestCase("r7rs", "(define-syntax m (syntax-rules () ((_ x) `(a ,x))))")]
    [TestCase("r7rs", "(case x ((`(,a)) 1))")]
    [TestCase("r6rs", "(syntax-case s () ((_ x) #'`(,x)) (_ #``(,#,y)))")]
    [TestCase("r6rs", "(pmatch e ((a ,b) b))")]
    [TestCase("gauche", "(match-let1 `(,a ,b) v a)")]
    [TestCase("racket", "(match e [`(a ,b ,@c) b] [(list `(,d)) d])")]
    [TestCase("racket", "(match-let ([`(,a ,b) e]) a) (match-define `(,c) e) (define/match (f x) [(`(,y)) y])")]
    [TestCase("racket", "(define-syntax-rule (m x) `(,x)) (my-match e [`(,a) a])")]
    public void Data_macro_templates_and_patterns_are_left_alone(string dialect, string text)
    {
        SourceExpansion result = LispSource.Expand(text, In(dialect));
        (result.Text, result.Diagnostics.Brief()).ShouldBe((text, ""));
    }

    [TestCase("r7rs", "(lambda (list) `(,list))")]
    [TestCase("r7rs", "(define (f . list) `(,list))")]
    [TestCase("r7rs", "(let list ((a 1)) `(,a))")]
    [TestCase("r7rs", "(let* ((list 1) (b `(,list))) b)")]
    [TestCase("r7rs", "(do ((list x (cdr list))) ((null? list) `(,list)))")]
    [TestCase("r7rs", "(let-values (((a list) (f))) `(,a))")]
    [TestCase("r7rs", "(lambda () (define (g) `(,a)) (begin (define list 1)) g)")]
    [TestCase("r7rs", "(define (f) `(,a))\n(define (list . x) 0)")]
    [TestCase("r7rs", "(define (f) `(,a))\n(define (g) (set! list vector))")]
    [TestCase("r7rs", "(let ((unquote 1)) `(,a))")]
    [TestCase("r7rs", "(let ((quote 1)) `(a ,b))")]
    [TestCase("r7rs", "(guard (list (#t `(,a))) 1)")]
    [TestCase("r7rs", "(define-record-type t (list a) t?) `(,a)")]
    [TestCase("r7rs", "(import (except (scheme base) list)) `(,a)")]
    [TestCase("r7rs", "(define-syntax q (syntax-rules () ((_ x) 'x))) (q `(,a))")]
    [TestCase("gauche", "(match x ((list a) `(,a)))")]
    [TestCase("racket", "(for/fold ([a 1]) ([list x]) `(,a))")]
    [TestCase("racket", "(match x [(cons a list) `(,a)])")]
    [TestCase("racket", "(struct box (a)) `#&,a")]
    [TestCase("racket", "#lang lazy\n`(,a)")]
    [TestCase("racket", "(for/vector #:length 2 ([list x]) `(,a))")]
    [TestCase("racket", "(for/foldr ([a 1]) ([list x]) `(,a))")]
    [TestCase("racket", "(local [(define list 1)] `(,a))")]
    [TestCase("racket", "(class object% (inherit append) (define/public (f) `(,@a z)))")]
    [TestCase("racket", "(define #:forall (A) (g [list : A]) `(,a))")]
    [TestCase("racket", "(let: ([list : Integer 1]) `(,a))")]
    [TestCase("racket", "(some-binder (x) (frob [list 1]) (car list) `(,a))")]
    [TestCase("racket", "(module m r5rs `(,a))")]
    [TestCase("racket", "(module m racket (define (list . x) 0)) (require 'm) `(,a)")]
    [TestCase("racket", "#ci`(#cs Foo ,a)")]
    [TestCase("r7rs", "`(Ab ,a #!fold-case Cd)")]
    [TestCase("cl", "(setf (readtable-case *readtable*) :invert) `(Foo ,a)")]
    [TestCase("cl", "(set-macro-character #\\[ #'f) `([1 ,a ])")]
    [TestCase("cl", "(match e ((list `(a ,b)) b))")]
    [TestCase("racket", "#lang scheme/base\n`#hash((a . ,x))")]
    [TestCase("racket", "#lang racket/kernel\n`(,a)")]
    [TestCase("racket", "#lang typed/racket\n`#(a ,@l)")]
    [TestCase("racket", "(module m (lib \"r5rs/main.rkt\") `(,a ,b . ,c))")]
    [TestCase("racket", "(require r5rs) `(,a)")]
    [TestCase("racket", "(match e [(struct pt (list y)) `(,y)])")]
    [TestCase("racket", "(match e [(hash-table (list y)) `(,y)])")]
    [TestCase("racket", "(match/derived e e [(list `(,y)) y])")]
    [TestCase("racket", "(module m racket (provide (rename-out [vector list]))) (require 'm) `(,a)")]
    [TestCase("racket", "(require (prefix-in li \"st.rkt\")) `(,a)")]
    [TestCase("r7rs", "(define-library (m) (export (rename vector list))) (import (m)) `(,a)")]
    [TestCase("r7rs", "(import (only (scheme base) quasiquote unquote)) `(,a)")]
    [TestCase("r7rs", "(import (prefix (scheme base) s:) (only (scheme base) quasiquote unquote)) `(,a)")]
    [TestCase("gauche", "(use m :rename ((vector list))) `(,a)")]
    [TestCase("gauche", "(match-let1 (list b) v `(,b))")]
    [TestCase("chez", "(record-case r [(a) (list i) `(b ,i)])")]
    [TestCase("chez", "(trace-lambda f (list) `(,x))")]
    [TestCase("chez", "(alias list vector) `(b ,x)")]
    [TestCase("guile", "(module-define! (current-module) 'list f) `(b ,x)")]
    [TestCase("guile", "(define-module (m) #:pure) `(b ,x)")]
    public void A_template_that_could_be_captured_is_left_with_a_warning(string dialect, string text)
    {
        SourceExpansion result = LispSource.Expand(text, In(dialect));
        (result.Text, result.Diagnostics.Single().Code).ShouldBe((text, "LK0602"));
    }

    [TestCase(
        "r7rs",
        "(lambda (list) (set! list 1) `(a ,@list)) `(,b)",
        "(lambda (list) (set! list 1) (cons 'a list)) (list b)"
    )]
    [TestCase("r7rs", "(let ((list `(,a))) list)", "(let ((list (list a))) list)")]
    [TestCase("racket", "`(,(cond [a `[,b]]) ,'{c . d . e})", "(list (cond [a (list b)]) '{c . d . e})")]
    [TestCase("racket", "#lang scheme/base\n`#(,a)", "#lang scheme/base\n(vector a)")]
    [TestCase(
        "r7rs",
        "(import (scheme base) (only (scheme write) display) (scheme list)) `(,a)",
        "(import (scheme base) (only (scheme write) display) (scheme list)) (list a)"
    )]
    [TestCase(
        "r7rs",
        "(import (only (scheme base) quasiquote unquote list)) `(,a)",
        "(import (only (scheme base) quasiquote unquote list)) (list a)"
    )]
    [TestCase("r7rs", "(cond (`(,a) => f))", "(cond ((list a) => f))")]
    [TestCase("r6rs", "(lambda (cons*) `(,a ,b ,@c))", "(lambda (cons*) (cons a (cons b c)))")]
    [TestCase("r6rs", "(import (rnrs base)) `(,a ,b ,@c)", "(import (rnrs base)) (cons a (cons b c))")]
    [TestCase("racket", "(match `(,x) [(list `(,a)) `(,a)])", "(match (list x) [(list `(,a)) (list a)])")]
    [TestCase("racket", "(define (f [a `(,b)]) (quasiquote [a (unquote a)]))", "(define (f [a (list b)]) (list 'a a))")]
    [TestCase("r7rs", "(define (f) `(,(map list a)))", "(define (f) (list (map list a)))")]
    [TestCase(
        "r6rs",
        "(library (a) (import (rnrs))) (library (b) (import (rnrs base)) `(,a ,b . ,c))",
        "(library (a) (import (rnrs))) (library (b) (import (rnrs base)) (cons a (cons b c)))"
    )]
    [TestCase("racket", "(check-match `#2(,(f)) `(1 ,a ...))", "(check-match (vector (f) (f)) `(1 ,a ...))")]
    public void A_template_that_is_safe_is_expanded(string dialect, string text, string expanded) =>
        LispSource.Expand(text, In(dialect)).Text.ShouldBe(expanded);

    [TestCase("cl", "`(,.'(a) ,.`(b) ,.c)", "LK0210 1:3, LK0210 1:10")]
    [TestCase("cl", "(print “hi”)\n(a\u00A0b) ; “c”\n\"“d”\"", "LK0604 1:8, LK0604 2:3")]
    [TestCase("r7rs", "(a\u00A0‘b)\n`,@c\n(1/0)", "LK0604 1:3, LK0202 2:2, LK0304 3:2")]
    [TestCase("cl", "`#1=(a . #1#)", "LK0206 1:1")]
    public void Check_finds_what_reading_alone_does_not(string dialect, string text, string diagnostics) =>
        LispSource.Check(text, In(dialect)).Brief().ShouldBe(diagnostics);
}
