namespace Lisp.Tests;

/// <summary>The ways in which an expansion that has the template's value could still change a program.</summary>
internal sealed class SameMeaningTests
{
    [TestCase("guile", "(eval-when (expand load eval) (define (append a b) a)) `(,@a ,@a ,@a)")]
    [TestCase("chez", "(eval-when (load) (begin (define list vector))) `(,a)")]
    [TestCase("chez", "(meta define (list x) x) `(,a)")]
    [TestCase("r6rs", "(let-syntax () (define (list x) x)) `(,a)")]
    [TestCase("r7rs", "(eval '(define (list x) x) (interaction-environment)) `(,a)")]
    [TestCase("gauche", "(with-module user (define list vector)) `(,a)")]
    [TestCase("racket", "(serializable-struct vector (x y)) `#(,a ,a)")]
    [TestCase("racket", "(splicing-let ([n 1]) (define (list x) n)) `(,a)")]
    [TestCase("racket", "(lambda () (def (cons a [b 1]) a) `(a ,@b))")]
    [TestCase("racket", "(bind-values (a list) (f)) `(,a)")]
    [TestCase("racket", "(define-enumeration shape (circle list)) `(,a)")]
    [TestCase("racket", "(define-rule (show x) 'x) (show `(,a))")]
    [TestCase("racket", "(rule show (x) 'x) (show `(,a))")]
    [TestCase("chez", "(extend-syntax (show) ((show x) 'x)) (show `(,a))")]
    public void An_unknown_form_may_define_a_constructor_or_a_macro(string dialect, string text) =>
        ShouldStay(text, In(dialect));

    [TestCase("(displayln (list a b))")]
    [TestCase("(printf \"~a\" (list a b))")]
    [TestCase("(check-equal? (list 1 2) x)")]
    [TestCase("(define h (make-hash)) (hash-set! h k (list a b))")]
    [TestCase("(define (show x y) x) (show (list a b) c)")]
    [TestCase("(define (f) (serializable-struct list (x)) 1)")]
    public void A_form_that_cannot_define_it_there_does_not_count(string form) =>
        LispSource.Expand($"{form} `(,a)", In("racket")).Text.ShouldBe($"{form} (list a)");

    [Test]
    public void Data_is_expanded_on_a_suspicion_but_not_against_a_definition()
    {
        Expanded("(same? (list a) `(,a))").ShouldBe("(same? (list a) (list a))");
        Expanded("(begin (eval-when () (define list 1)) `(,a))").ShouldEndWith("`(,a))");

        static string Expanded(string text) => Show(new Expander(Dialect.R7RS).ExpandAll(Parse(text, "r7rs")), "r7rs");
    }

    [Test]
    public void Any_form_that_shadows_defines_a_package() =>
        LispSource
            .Expand("(my:package :p (:use :cl) (:shadow :list)) (in-package :p) `(,a)")
            .Text.ShouldEndWith("(cl:list a)");

    [TestCase("`(,@(gethash k h))", "(append nil (gethash k h))")]
    [TestCase("`(,.(f))", "(append nil (f))")]
    [TestCase("`(,@'() . ,(f))", "(append nil (f))")]
    [TestCase("``(,@,x)", "(list 'append nil x)")]
    [TestCase("`(,@x)", "x")]
    [TestCase("`,(f)", "(f)")]
    public void A_list_is_one_value(string template, string expansion) =>
        Show(Expander.CommonLisp.Expand(Parse(template))).ShouldBe(expansion);

    [TestCase("(import (scheme base))", "(list ':key x)")]
    [TestCase("(import (scheme base) (gauche base))", "(list :key x)")]
    [TestCase("(use gauche.sequence)", "(list :key x)")]
    public void A_keyword_of_Gauche_needs_its_quote_in_a_standard_program(string head, string expansion) =>
        LispSource.Expand($"{head} `(:key ,x)", In("gauche")).Text.ShouldBe($"{head} {expansion}");

    [TestCase("racket", "`#hash((a . ,(f)) (b . ,(g)))")]
    [TestCase("racket", "(set! x 1) `(#hash((a . (1 ,(f))) (b . ,x)))")]
    [TestCase("chez", "`(,@(f) ,@(g) ,@(h))")]
    [TestCase("chez", "`#(,(f) ,@(car x))")]
    public void A_template_stays_if_its_effects_could_change_their_order(string dialect, string text) =>
        ShouldStay(text, In(dialect));

    [TestCase("racket", "`(,(f) #hash((a . ,(g)) (b . ,x)))", "(list (f) (hash 'a (g) 'b x))")]
    [TestCase("chez", "`(,(f) ,(g) ,@x)", "(cons (f) (cons (g) x))")]
    [TestCase("chez", "`(,(f) ,y ,@x)", "(cons* (f) y x)")]
    [TestCase("chez", "`(,@(cdr x) ,@(map car y) ,@z)", "(append (cdr x) (map car y) z)")]
    [TestCase("r6rs", "`(,@(f) ,@(g) ,@(h))", "(append (f) (g) (h))")]
    public void Otherwise_it_is_expanded_in_a_way_that_keeps_the_order(string dialect, string text, string expanded) =>
        LispSource.Expand(text, In(dialect)).Text.ShouldBe(expanded);

    [Test]
    [Category(LongRun)]
    public void Operands_run_in_the_order_that_the_real_template_has(
        [Values("chez", "racket", "guile")] string dialect,
        [Values] ExpansionStyle style
    )
    {
        // Each variable becomes a call that notes its turn.
        int turn = 0;
        string[] programs =
        [
            .. new RandomTemplates(20, dialect)
                .Take(300, deepest: 1)
                .Select(template =>
                    System.Text.RegularExpressions.Regex.Replace(template.Text, @"\bl?a\d", name =>
                        $"(note {turn++} {name})"
                    )
                )
                .Select(template =>
                    $"(let* ((turns '()) (note (lambda (n x) (set! turns (cons n turns)) x)) (value {template})) turns)"
                ),
        ];
        (string, int)[] expanded = [.. programs.Select(text => (LispSource.Expand(text, In(dialect), style).Text, 1))];
        expanded.Count(program => !program.Item1.Contains('`', StringComparison.Ordinal)).ShouldBeGreaterThan(150);
        RealLisp judge = RealLisp.For(dialect);
        string[] orders = judge.Evaluate([.. programs.Select(text => (text, 1))]);
        orders.ShouldNotContain(Cases.Error);
        judge.Evaluate(expanded).ShouldBe(orders);
    }

    private static void ShouldStay(string text, ReaderOptions options)
    {
        SourceExpansion result = LispSource.Expand(text, options);
        (result.Text, result.Diagnostics.Single().Code).ShouldBe((text, "LK0602"));
    }
}
