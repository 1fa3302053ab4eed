namespace Lisp.Tests;

internal sealed class EvaluatorTests
{
    private static IEnumerable<TestCaseData> Textbook =>
        Cases
            .Load("textbook")
            .Select(program => new TestCaseData(program.Input, program.Value).SetArgDisplayNames(program.Name!));

    [TestCaseSource(nameof(Textbook))]
    public void A_program_from_a_course_on_macros_has_the_value_that_SBCL_gave(string program, string value) =>
        LispPrinter.Print(Run(program, "cl"), new() { Sharing = Sharing.WhenNeeded }).ShouldBe(Reprint(value));

    [TestCase("cl", "(print 'a) (format t \"~a~%\" \"b\") (princ 1) (car 1)", "\nA \nA\nb\nNIL\n1\n1\n")]
    [TestCase("r7rs", "(begin (display \"a\") (write \"b\") (newline) (car 1))", "a\"b\"\n")]
    public void Output_comes_before_each_value_and_before_an_error(string dialect, string program, string output) =>
        Programs.Lispkit("eval", "--dialect", dialect, "-e", program).Output.ShouldBe(output);

    [Test]
    public void A_reader_macro_of_a_session_takes_several_lines_and_counts_once()
    {
        const string Session = """
            (defvar *n* 0)
            (set-syntax-from-char #\] #\))
            (set-macro-character #\[ (lambda (s c) `'(,(incf *n*) ,@(read-delimited-list #\] s t))))
            [a
             b]
            """;
        Programs.LispkitOn(System.Text.Encoding.UTF8.GetBytes(Session), "repl").Output.ShouldEndWith("T\n(1 A B)\n");
    }

    [TestCase("cl", "(defun twice (f x) (funcall f (funcall f x))) (twice #'1+ 1)", "3")]
    [TestCase(
        "cl",
        "(let* ((a 1) (b (+ a 1))) (cond ((> a b) 'no) (t (mapcar #'list (list a b) '(x y)))))",
        "((1 x) (2 y))"
    )]
    [TestCase(
        "cl",
        "(defmacro m ((a &optional (b 2)) &body c) `(list ,a ,b ,@c)) (list (m (1) 3) (macroexpand '(m (x))))",
        "((1 2 3) (list x 2))"
    )]
    [TestCase("cl", "(defparameter x 1) (defun f () x) (list (let ((x 2)) (f)) (f))", "(2 1)")]
    [TestCase(
        "cl",
        "(let ((list '(1))) (list (cl:list* 0 list) (eq list (copy-list list)) (equal list (copy-list list)) (equal "
            + "#(1) #(1))))",
        "((0 1) nil t nil)"
    )]
    [TestCase(
        "cl",
        "(list (sqrt 9/4) (sqrt 2) (sqrt -4) (abs -1/2) (/ 6 4) (- 0.0) (* 2 1.5d0) (apply #'+ 1 '(2)))",
        "(1.5 1.4142135 #C(0.0 2.0) 1/2 3/2 -0.0 3.0d0 3)"
    )]
    [TestCase(
        "cl",
        "(list (aref (coerce '(a b) 'vector) 1) (length #(1)) (nth 5 '(a)) (cadr nil) (nconc nil (list 1) 2))",
        "(b 1 nil nil (1 . 2))"
    )]
    [TestCase("cl", "(defun member (x) 'mine) (defvar list 1) (list (member 1) (adjoin 1 '(1)))", "(mine (1))")]
    [TestCase(
        "elisp",
        "(let ((i 0) l) (while (< i 2) (push `[,i ,@l] l) (cl-incf i)) (cons (/ 7 2) l))",
        "(3 [1 #1=[0]] #1#)"
    )]
    [TestCase("elisp", "(defmacro m (&rest b) `(if nil 1 ,@b)) (m 2 (format \"%s%S\" 'a \"b\"))", "\"a\\\"b\\\"\"")]
    [TestCase("r7rs", "(case (modulo 7 2) ((1) (assq 'b (filter pair? '(a (b 1))))) (else 0))", "(b 1)")]
    [TestCase("r7rs", "(let loop ((i 0)) (if (< i 100000) (loop (+ i 1)) i))", "100000")]
    [TestCase("r7rs", "(define (list . x) 'mine) (let ((cons 1) (quote 2)) `(a ,cons ,quote))", "(a 1 2)")]
    [TestCase("r7rs", "(let ((quasiquote -)) `1)", "-1")]
    [TestCase(
        "r7rs",
        "(define v (list->vector '(1 2))) (vector-set! v 0 'a) (define n 0) (set! n (vector-length v)) (cons n "
            + "(vector->list v))",
        "(2 a 2)"
    )]
    [TestCase("gauche", "(define-constant x 3) (define (f x) `(,x)) (f 4)", "(4)")]
    [TestCase("cl", "(format nil \"~a:~6t~a~3t.\" 'ab 1)", "\"AB:   1 .\"")]
    [TestCase(
        "cl",
        "(set-dispatch-macro-character #\\# #\\` (lambda (s c n) (funcall (get-macro-character #\\`) s nil))) #`(a ,1)",
        "(a 1)"
    )]
    [TestCase("racket", "(unbox (car `(#&,(sqrt 16))))", "4")]
    public void Programs_give_their_values(string dialect, string program, string value) =>
        Show(Run(program, dialect), dialect).ShouldBe(value);

    [TestCase("cl", "(list 1\n  nosuch)", "LK0801 2:3")]
    [TestCase("cl", "(defun f (x)\n  (car x))\n(f 1)", "LK0802 2:3")]
    [TestCase("cl", "(list\n `(,@1 2))", "LK0802 2:2")]
    [TestCase("cl", "(open \"secrets\")", "LK0801 1:2")]
    [TestCase("cl", "((lambda (x) x))", "LK0803 1:1")]
    [TestCase("cl", "(defun list (x) x)", "LK0804 1:8")]
    [TestCase("cl", "(/ 1 0)", "LK0806 1:1")]
    [TestCase("cl", "(list\n (error \"no ~a\" 1))", "LK0807 2:2")]
    [TestCase("cl", "(funcall (block b (lambda () (return-from b))))", "LK0807 1:30")]
    [TestCase("cl", "(list (find 1 2))", "LK0802 1:7")]
    [TestCase("cl", "((lambda (&key a) a) :b 1)", "LK0802 1:1")]
    [TestCase("cl", "(format nil \"~r\" 1)", "LK0801 1:1")]
    [TestCase("cl", "(loop (ignore-errors (princ 12345678)))", "LK0805 1:7")]
    [TestCase("cl", "(set-macro-character #\\! (lambda (s c) (car c)))\n '!", "LK0802 2:3")]
    [TestCase("cl", "(set-dispatch-macro-character #\\a #\\b #'car)", "LK0807 1:1")]
    [TestCase("r7rs", "(if)", "LK0804 1:1")]
    [TestCase("r7rs", "(list ,a)", "LK0201 1:7")]
    [TestCase("r7rs", "(list `(a . ,@b))", "LK0203 1:13")]
    public void An_error_has_a_place(string dialect, string program, string error) =>
        ErrorOf(() => Run(program, dialect)).Brief().ShouldBe(error);

    [TestCase("(define (f) (f)) (f)", "LK0805")]
    [TestCase("(define (f) (+ 1 (f))) (f)", "LK0805")]
    [TestCase("(define (f) (map (lambda (x) (apply f '())) '(1))) (f)", "LK0805")]
    [TestCase("(define (f x) (f (append x x))) (f '(1))", "LK0805")]
    [TestCase("(define (f x) (f (* x x))) (f 3)", "LK0806")]
    [TestCase("(define-macro (m) '(m)) (macroexpand '(m))", "LK0805")]
    [TestCase("#0=(car #0#)", "LK0805")]
    [TestCase("((lambda #0=(a . #0#) 1))", "LK0803")]
    [TestCase("(equal? '#0=(1 . #0#) '#1=(1 . #1#))", "LK0805")]
    public void What_would_never_end_is_an_error(string program, string code) =>
        ErrorOf(() => OnSmallStack(() => Run(program, "r7rs"))).Code.ShouldBe(code);

    [Test]
    public void A_session_continues_forms_survives_errors_and_runs_commands()
    {
        using var output = new StringWriter { NewLine = "\n" };
        var errors = new List<Diagnostic>();
        var session = new ReplSession(In("cl"), output, errors.Add);
        (session.IsUnfinished("(list 1"), session.IsUnfinished(":expand `(a"), session.IsUnfinished("(a))")).ShouldBe(
            (true, true, false)
        );
        string[] entries =
        [
            "(defparameter x\n (list 1))",
            "(car 5)",
            ":expand `(a ,@x)",
            ":key",
            ":explain `(,.x b)",
            "x",
            ":dialect nosuch",
            ":dialect racket",
            "`#&,1",
        ];
        entries.ShouldAllBe(entry => session.Submit(entry));
        session.Submit(":quit").ShouldBeFalse();

        output.ToString().ShouldStartWith("X\n(cons 'a x)\n:KEY\n");
        output.ToString().ShouldContain("Now x is (1 b).");
        output.ToString().ShouldEndWith("\n(1)\nracket\n#&1\n");
        errors.Brief().ShouldBe("LK0802 3:1, LK0903");
    }

    private static Datum Run(string program, string dialect) =>
        new Evaluator(DialectNamed(dialect)) { MaxSteps = 1_500_000 }
            .EvaluateAll(new LispReader(program, In(dialect)))
            .Last();
}
