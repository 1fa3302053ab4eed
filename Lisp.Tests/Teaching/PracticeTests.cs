using System.Text.RegularExpressions;

namespace Lisp.Tests;

internal sealed class PracticeTests
{
    [TestCase("cl")]
    [TestCase("r5rs")]
    [TestCase("r6rs")]
    public void A_real_Lisp_agrees_with_the_answers(string dialect)
    {
        Exercise[] exercises =
        [
            .. new ExerciseSheet(DialectNamed(dialect), null, 240, 1).Exercises.Where(exercise =>
                exercise.Kind != ExerciseKind.Owner
            ),
        ];
        string program = string.Concat(
            exercises.Select(exercise =>
                string.Concat(
                    exercise.Values.Select(variable =>
                        $"({(dialect == "cl" ? "defparameter" : "define")} {variable.Key} '{variable.Value})\n"
                    )
                )
                + $"(show {RealLisp.Quote(exercise.Template)} {exercise.Evaluations})\n"
                + (
                    exercise.Kind == ExerciseKind.Value
                        ? $"(show {RealLisp.Quote($"'{exercise.Answer}")} 1)\n"
                        : $"(show {RealLisp.Quote(exercise.Answer)} {exercise.Evaluations})\n"
                )
            )
        );
        string[][] pairs = [.. RealLisp.For(dialect).Run(program).Trim().Split('\n').Chunk(2)];
        pairs.Length.ShouldBe(exercises.Length);
        pairs.ShouldAllBe(pair => pair[0] == pair[1] && pair[0] != Cases.Error);
    }

    [TestCaseSource(typeof(Helpers), nameof(DialectNames))]
    public void The_answer_is_right_and_a_seed_gives_one_sheet(string dialect)
    {
        ExerciseSheet Sheet(int seed) => new(DialectNamed(dialect), null, 40, seed);
        Sheet(1)
            .Exercises.ShouldAllBe(exercise => exercise.Check(exercise.Answer).IsRight && !exercise.Check("3").IsRight);
        Sheet(1).ToHandout().ToText().ShouldBe(Sheet(1).ToHandout().ToText());
        Sheet(1)
            .Exercises.Select(exercise => exercise.Template)
            .ShouldNotBe(Sheet(2).Exercises.Select(exercise => exercise.Template));
    }

    [Test]
    public void An_answer_is_judged_by_its_values()
    {
        Exercise exercise = new ExerciseSheet(Dialect.CommonLisp, null, 8, 3).Exercises[0];
        exercise.Template.ShouldBe("`(recipe (cook ,minutes) serve-hot)");
        exercise.Check("(cons 'recipe (reverse (list 'serve-hot (list 'cook minutes))))").IsRight.ShouldBeTrue();
        exercise.Check("'(recipe (cook 20) serve-hot)").Message.ShouldStartWith("With minutes = 45, yours gives");
        exercise.Check(exercise.Template).IsRight.ShouldBeFalse();
        exercise.Check("(loop)").Message.ShouldContain("endless");
    }

    [TestCase("``(a ,@,@x ,y)", 10, 36)]
    [TestCase("`((,a b) ,c ,@d)", 7, 13)]
    public void Steps_that_teach_nothing_new_are_folded(string template, int folded, int all)
    {
        int Count(string steps) =>
            Regex.Count(Programs.Lispkit("explain", "--steps", steps, "-e", template).Output, @"(?m)^ ?\d+\. ");
        (Count("folded"), Count("all")).ShouldBe((folded, all));
    }

    [TestCase("``(a ,@,@x ,y)", "`(a ,@p ,@q ,y)")]
    [TestCase("``(,',x . ,,@x)", "`(,'(p q) . ,(append p q))")]
    [TestCase("`(a `#(,,@x))", "(a `#(,p ,q))")]
    public void A_nested_result_keeps_its_backquote(string template, string shown) =>
        Programs.Lispkit("explain", "-e", template, "--let", "x=(p q)").Output.ShouldContain($"\n    {shown}\n");

    [TestCase("(loop for x in '(a b c) for i from 1 repeat 2 collect (list i x) append (list x))", "((1 A) A (2 B) B)")]
    [TestCase("(loop for (a nil . b) in '((1 2 3) (4)) when b collect b else collect a)", "((3) 4)")]
    [TestCase(
        "(list (loop for i from 5 above 0 by 2 collect i) (loop for i below 4 sum i) "
            + "(loop for x on '(1 2) collect (length x)))",
        "((5 3 1) 6 (2 1))"
    )]
    [TestCase(
        "(let (r) (dolist (x '(a b) r) (dotimes (i 2) (push (cons x i) r))))",
        "((B . 1) (B . 0) (A . 1) (A . 0))"
    )]
    [TestCase("(do ((i 0 (1+ i)) (r nil (cons i r))) ((= i 2) r))", "(1 0)")]
    [TestCase("(destructuring-bind (a (b) &optional (c 3) &rest d) '(1 (2)) (list a b c d))", "(1 2 3 NIL)")]
    [TestCase(
        "(labels ((f (n) (if (zerop n) nil (cons n (f (1- n)))))) (flet ((f (n) (list (f n)))) (mapcar #'f '(2))))",
        "(((2 1)))"
    )]
    [TestCase("(defmacro dolist (x) x) (dolist 1)", "1")]
    [TestCase(
        """
            (defmacro with-gensyms ((&rest names) &body body)
              `(let ,(loop for n in names collect `(,n (gensym (symbol-name ',n)))) ,@body))
            (defmacro twice (x) (with-gensyms (v) `(let ((,v ,x)) (+ ,v ,v))))
            (let ((n 1)) (twice (incf n)))
            """,
        "4"
    )]
    public void Textbook_macros_run(string program, string value) =>
        Show(new Evaluator(Dialect.CommonLisp).EvaluateAll(new LispReader(program)).ToArray()[^1])
            .ShouldBe(value, StringCompareShould.IgnoreCase);
}
