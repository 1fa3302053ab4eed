namespace Lisp.Tests;

/// <summary>
/// One or two random changes to the readtable and a short random text, wherever SBCL and CLISP agree.
/// </summary>
internal sealed class RandomReadtableTests
{
    private const string Characters = "ab1 \n;|\\\"'():.!";

    // Each result is shown in a way that does not depend on anybody's printer.
    private const string Judge = """
        (defun shown (x)
          (typecase x
            (null "()")
            (cons (format nil "(~a . ~a)" (shown (car x)) (shown (cdr x))))
            (symbol (format nil "~:[~;:~]<~{~d~^ ~}>" (keywordp x) (map 'list #'char-code (symbol-name x))))
            (string (format nil "[~{~d~^ ~}]" (map 'list #'char-code x)))
            (integer (format nil "~d" x))
            (t "other")))
        (defun handler (stream char) (declare (ignore stream)) (char-code char))
        (defun try (changes codes)
          (write-line
            (handler-case
                (let ((*readtable* (copy-readtable nil)))
                  (loop for (target model) in changes
                        do (if (< model 2)
                               (set-macro-character (code-char target) #'handler (= model 1))
                               (set-syntax-from-char (code-char target) (code-char model))))
                  (shown (values (read-from-string (map 'string #'code-char codes)))))
              (error () "error"))))
        """;

    [Test]
    [Category(LongRun)]
    public void A_text_reads_the_same_under_a_changed_readtable()
    {
        var random = new Random(21);
        ((int Target, int Model)[] Changes, string Text)[] trials =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ =>
                    (
                        Enumerable
                            .Range(0, random.Next(1, 3))
                            .Select(_ => (Any(), random.Next(3) == 0 ? random.Next(2) : Any()))
                            .ToArray(),
                        $"{(random.Next(2) == 0 ? "(" : "")}{random.GetString(Characters, random.Next(1, 8))} )"
                    )
                ),
        ];
        string program = Judge + string.Concat(trials.Select(trial => Question(trial.Changes, trial.Text)));
        var agreed = trials
            .Zip(RealLisp.Sbcl.Run(program).Split('\n'), RealLisp.Clisp.Run(program).Split('\n'))
            .Where(row => row.Second == row.Third && !row.Second.Contains("other", StringComparison.Ordinal))
            .ToArray();
        agreed.Count(row => row.Second != "error").ShouldBeGreaterThan(1500);
        agreed
            .Select(row =>
                (
                    row.First.Text,
                    string.Concat(row.First.Changes),
                    Theirs: row.Second,
                    Ours: Read(row.First.Changes, row.First.Text)
                )
            )
            .Where(row => row.Theirs != row.Ours)
            .ShouldBeEmpty();

        int Any() => Characters[random.Next(Characters.Length)];
    }

    [TestCase(false, "(a ; b\rc\nd)", "(A C D)")]
    [TestCase(true, "(a ; b\rc\nd)", "(A D)")]
    public void A_lone_CR_ends_a_comment_unless_line_ends_are_kept(bool keeps, string text, string printed) =>
        Reprint(text, In("cl") with { KeepLineEnds = keeps }).ShouldBe(printed);

    [Test]
    public void A_package_may_have_an_empty_name() => Reprint("(||:a :||)").ShouldBe("(||:A :||)");

    private static string Question((int Target, int Model)[] changes, string text) =>
        $"\n(try '({string.Concat(changes.Select(change => $"({change.Target} {change.Model})"))}) '({Codes(text)}))";

    private static string Codes(string text) => string.Join(' ', text.Select(character => (int)character));

    private static string Read((int Target, int Model)[] changes, string text)
    {
        ReaderOptions options = Customized(table =>
        {
            foreach ((int target, int model) in changes)
            {
                if (model < 2)
                    table.SetMacroCharacter(
                        (char)target,
                        (_, character) => character.Value,
                        nonTerminating: model == 1
                    );
                else
                    table.SetSyntaxFromChar((char)target, (char)model);
            }
        });
        try
        {
            // The judges have none of the packages that such a text could name.
            return Shown(
                LispReader.ParseFirst(
                    text,
                    out _,
                    options with
                    {
                        ResolveSymbol = name =>
                            name.Package is null ? LispSymbol.Intern(name.Name)
                            : name.Package == "KEYWORD" ? LispSymbol.Keyword(name.Name)
                            : throw new KeyNotFoundException(),
                    }
                )
            );
        }
        catch (LispException)
        {
            return "error";
        }
    }

    private static string Shown(Datum datum) =>
        datum switch
        {
            { IsNil: true } => "()",
            Cons(var car, var cdr) => $"({Shown(car)} . {Shown(cdr)})",
            LispSymbol symbol => $"{(symbol.IsKeyword ? ":" : "")}<{Codes(symbol.Name)}>",
            LispString(var text) => $"[{Codes(text)}]",
            _ => $"{datum}",
        };
}
