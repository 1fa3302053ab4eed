namespace Lisp.Tests;

/// <summary>A real implementation, as the judge of what a form evaluates to.</summary>
internal sealed class RealLisp(string command, string[] flags, string definitions)
{
    // (show "text" n) reads the text, evaluates it n times, and prints one line.
    public static readonly RealLisp Sbcl = new(
        "sbcl",
        ["--script"],
        """
        (setf sb-ext:*evaluator-mode* :interpret *print-pretty* nil)
        (defmacro define (name value) (list 'defparameter name value))
        (defun show (text times)
          (write-line (handler-case (let ((form (read-from-string text)))
                                      (dotimes (i times (prin1-to-string form)) (setf form (eval form))))
                        (error () "!error"))))
        """
    );

    public static readonly RealLisp Clisp = new("clisp", ["-q", "-norc", "-ansi"], "(setf *print-pretty* nil)");

    public static readonly RealLisp Chez = new(
        "chezscheme",
        ["--script"],
        """
        (define (show text times)
          (display (guard (problem (#t "!error"))
                     (do ((form (read (open-input-string text)) (eval form)) (i 0 (+ i 1)))
                       ((= i times) (format "~s" form)))))
          (newline))
        """
    );

    public static readonly RealLisp Guile = new(
        "guile-3.0",
        ["--no-auto-compile", "-s"],
        """
        (define (show text times)
          (display (catch #t
                     (lambda ()
                       (do ((form (call-with-input-string text read) (primitive-eval form)) (i 0 (+ i 1)))
                           ((= i times) (object->string form))))
                     (lambda _ "!error")))
          (newline))
        """
    );

    public static readonly RealLisp Racket = new(
        "racket",
        ["-f"],
        """
        (define (show text times)
          (displayln (with-handlers ((exn:fail? (lambda (problem) "!error")))
                       (do ((form (read (open-input-string text)) (eval form)) (i 0 (+ i 1)))
                         ((= i times) (format "~s" form))))))
        """
    );

    public static readonly RealLisp Emacs = new(
        "emacs",
        ["-Q", "--batch", "-l"],
        """
        (defmacro define (name value) (list 'setq name value))
        (defun show (text times)
          (princ (condition-case nil
                     (let ((form (read text))) (dotimes (_ times) (setq form (eval form))) (prin1-to-string form))
                   (error "!error")))
          (terpri))
        """
    );

    public static readonly RealLisp Clojure = new("clojure", [], "");

    /// <summary>No Gauche is packaged, so Chez runs that dialect's expansions.</summary>
    public static RealLisp For(string dialect) =>
        dialect switch
        {
            "cl" => Sbcl,
            "racket" => Racket,
            "guile" => Guile,
            "elisp" => Emacs,
            _ => Chez,
        };

    public static string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public string Run(string program)
    {
        using var folder = new TemporaryFolder();
        Outcome outcome = Programs.Run(
            Programs.Require(command),
            [.. flags, folder.Write("program", $"{definitions}\n{program}")],
            folder.Path
        );
        outcome.Status.ShouldBe(0, outcome.Errors);
        return outcome.Output;
    }

    /// <summary>The printed value of each text after so many evaluations, with the cases' variables defined.</summary>
    public string[] Evaluate(IReadOnlyList<(string Text, int Times)> questions)
    {
        IEnumerable<string> variables = Cases.Variables.Select(variable =>
            $"(define {variable.Key} '{variable.Value})"
        );
        string[] answers = Run(
                string.Join(
                    '\n',
                    variables.Concat(questions.Select(question => $"(show {Quote(question.Text)} {question.Times})"))
                )
            )
            .Split('\n')[..^1];
        answers.Length.ShouldBe(questions.Count);
        return answers;
    }
}
