namespace Lisp.Tests;

/// <summary>The evaluator gives the value that a real Lisp gives, or refuses and says what it lacks.</summary>
internal sealed class ExactnessTests
{
    [TestCase("cl", "(handler-case (error \"x\") (type-error () 1) (error () 2))", "2")]
    [TestCase("cl", "(loop for i below 6 collect i do (incf i))", "(0 2 4)")]
    [TestCase("cl", "(let ((x 1)) (let ((x 2)) (declare (special x)) x))", "2")]
    [TestCase("cl", "(proclaim '(special x)) (defun f () x) (let ((x 3)) (f))", "3")]
    [TestCase("cl", "(eval-when () :bad)", "nil")]
    [TestCase("cl", "(format nil \"~:d\" 1234567)", "\"1,234,567\"")]
    [TestCase("cl", "(let ((n 1)) (incf n (setq n 10)))", "20")]
    [TestCase("cl", "(let ((*gensym-counter* 7)) (list (symbol-name (gensym)) *gensym-counter*))", "(\"G7\" 8)")]
    [TestCase("elisp", "(list (string-equal \"a\" \"A\") (delete \"a\" (list \"a\")))", "(nil nil)")]
    [TestCase(
        "r6rs",
        "(do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 3) (map (lambda (f) (f)) all)))",
        "(2 1 0)"
    )]
    public void What_macros_lean_on_is_exact(string dialect, string program, string value) =>
        Show(Run(program, dialect), dialect).ShouldBe(value);

    [TestCase("cl", "(make-array 1 :adjustable t)", ":ADJUSTABLE")]
    [TestCase("cl", "(make-array 1 :adjustable t :allow-other-keys t)", ":ADJUSTABLE")]
    [TestCase("cl", "(string-upcase \"ab\" :start 1)", ":START")]
    [TestCase("cl", "(format nil \"~:c\" #\\a)", "~:c")]
    [TestCase("cl", "(format nil \"~va\" 3 1)", "~va")]
    [TestCase("cl", "(let () (declare (sb-ext:muffle-conditions t)) 1)", "MUFFLE-CONDITIONS")]
    [TestCase("cl", "(typep 1 '(mod 4))", "(MOD 4)")]
    [TestCase("cl", "(handler-case 1 (file-error () 2))", "FILE-ERROR")]
    [TestCase("cl", "(loop for s being the symbols of :cl count s)", "SYMBOLS")]
    [TestCase("cl", "(let ((*print-case* :downcase)) (prin1-to-string 'a))", "*PRINT-CASE*")]
    [TestCase("cl", "(setq *print-base* 2)", "*PRINT-BASE*")]
    [TestCase("cl", "(defun f () (m)) (defmacro m () 1) (f)", "M was defined after")]
    [TestCase("elisp", "(format \"%.2f\" 1.0)", "%.")]
    [TestCase("elisp", "(let ((print-length 1)) (prin1-to-string '(1 2)))", "print-length")]
    [TestCase("r6rs", "(letrec ((a 1) (b (+ a 1))) b)", "a is used before")]
    public void What_is_not_exact_is_refused_by_name(string dialect, string program, string name) =>
        ErrorOf(() => Run(program, dialect)).Message.ShouldContain(name, Shouldly.Case.Sensitive);

    [TestCase("(ignore-errors (format nil \"~r\" 1))")]
    [TestCase("(handler-case (random 2) (t () 1))")]
    [TestCase("(block nil (unwind-protect (random 2) (return 1)))")]
    [TestCase("(defmacro m () (random 2)) (defun f () (ignore-errors (m))) (f)")]
    public void No_program_can_catch_a_refusal(string program) =>
        ErrorOf(() => Run(program, "cl")).Message.ShouldStartWith("the evaluator does not have");

    [TestCase("(defmacro m (x) x)\n(defun f ()\n  (list (m)))\n(f)", "LK0803 3:9")]
    [TestCase("(defmacro m (x) `(car ,x))\n(defun f ()\n  (list (m 1)))\n(f)", "LK0802 3:9")]
    [TestCase("(defmacro m (x) x)\n(defun f ()\n  (m (car 1)))\n(f)", "LK0802 3:6")]
    [TestCase("(defmacro m () '(list (m)))\n(defun f ()\n  (m))", "LK0805 1:23")]
    public void An_error_in_expanded_code_points_to_its_source(string program, string error) =>
        ErrorOf(() => OnSmallStack(() => Run(program, "cl"))).Brief().ShouldBe(error);

    private static Datum Run(string program, string dialect) =>
        new Evaluator(DialectNamed(dialect)).EvaluateAll(new LispReader(program, In(dialect))).Last();
}
