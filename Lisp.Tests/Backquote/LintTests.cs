namespace Lisp.Tests;

internal sealed class LintTests
{
    [TestCase("(defmacro twice (form) `(progn form form))", "LK1001 1:32")]
    [TestCase("(defmacro m (list) `(list list))", "LK1001 1:27")]
    [TestCase("(defmacro m (x) (let ((g (gensym))) `(let ((g ,x)) (+ ,g ,g))))", "LK1001 1:45")]
    [TestCase("(defmacro m (x) (with-gensyms (g) `(let ((,g ,x)) (setq g 1))))", "LK1001 1:57")]
    [TestCase("(defmacro square (x) `(* ,x ,x))", "LK1002 1:29")]
    [TestCase("(defmacro m (a b) `(if (> ,a ,b) ,a ,b))", "LK1002 1:34, LK1002 1:37")]
    [TestCase("(defmacro m (x) `(cond ((f) 1) (,x 2) (t ,x)))", "LK1002 1:42")]
    [TestCase("(defmacro m (x &key v) `(progn ,x ,@(when v `((print ,x)))))", "LK1002 1:54")]
    [TestCase("(defmacro toggle (place) `(setf ,place (not ,place)))", "LK1002 1:45")]
    [TestCase("(defmacro m (v n &body b) `(loop for ,v from 0 while (< ,v ,n) do (progn ,@b)))", "LK1002 1:60")]
    [TestCase("(defmacro m (x) `(f ,x ,x)) (defun f (a b) a)", "LK1002 1:24")]
    [TestCase("(defun f () (macrolet ((m (x) `(+ ,x ,x))) (m (g))))", "LK1002 1:38")]
    [TestCase("(defmacro m (a b) `(let ((found ,a)) (if found found ,b)))", "LK1003 1:27")]
    [TestCase("(defmacro m (a b) `(let* ((x ,a) (y ,b)) (+ x y)))", "LK1003 1:28")]
    [TestCase("(defmacro m (n &body b) `(dotimes (i ,n) ,@b))", "LK1003 1:36")]
    [TestCase("(defmacro m (n . b) `(loop for i below ,n do (progn . ,b)))", "LK1003 1:32")]
    [TestCase("(defmacro m (l e) `(mapcar (lambda (x) (cons x ,e)) ,l))", "LK1003 1:37")]
    [TestCase("(defun f (x more) (nconc `(,x end) more))", "LK1004 1:26")]
    [TestCase("(defun f (x) (let ((l `(,x 0))) (setf (second l) 1) l))", "LK1004 1:23")]
    [TestCase("(defun f (xs) (mapcan #'(lambda (x) `(,x and)) xs))", "LK1004 1:37")]
    [TestCase("(defun f (xs) (loop for x in xs nconc `(,x and)))", "LK1004 1:39")]
    [TestCase("(defun f (x) (delete 1 (if x `(,x 1) nil)))", "LK1004 1:30")]
    [TestCase("(defmacro w (&body body) `(progn ,body))", "LK1005 1:34")]
    [TestCase("(defmacro w (&rest clauses) `(cond ,clauses))", "LK1005 1:36")]
    [TestCase("(defmacro m (x) `(when ,x (message \"%s\" ,x)))", "LK1002 1:41", "elisp")]
    [TestCase("(defmacro m (&rest b) `(let ((start (point))) ,@b (goto-char start)))", "LK1003 1:31", "elisp")]
    [TestCase("(define-macro (swap! a b) `(let ((t ,a)) (display (list t ,b))))", "LK1003 1:35", "guile")]
    [TestCase("(define-macro m (lambda (x . b) `(begin ,x ,x ,b)))", "LK1002 1:44, LK1005 1:47", "r7rs")]
    [TestCase("(define (f x) (append! `(,x end) x))", "LK1004 1:24", "r7rs")]
    public void A_mistake_is_found_where_it_is(string program, string found, string dialect = "cl") =>
        Linter.Find(program, In(dialect)).Brief().ShouldBe(found);

    [TestCase("(defmacro m (list) `(list (car ,list) (the list 'list) #'list (typecase 1 (list 2))))")]
    [TestCase("(defmacro m (x) `(let ((x ,x)) (* x x)))")]
    [TestCase("(defmacro m (bindings x) `(let ,bindings x))")]
    [TestCase("(defmacro m (test x) `(if ,test (list ,x) (case 1 (1 ,x) (t ,x))))")]
    [TestCase("(defmacro m (a x) (if a `(f ,x) `(list ,x ',x)))")]
    [TestCase("(defmacro m (x) `(block nil (when (f) (return ,x)) ,x))")]
    [TestCase("(defmacro m (var &body b) `(let ((,var 0)) ,@b (setq ,var (1+ ,var)) ,var))")]
    [TestCase("(defmacro m (name) `(progn (defvar ,name 1) (print ,name) ,name))")]
    [TestCase("(defmacro m (x) (once-only (x) `(let ((y 1)) (* y ,x ,x))))")]
    [TestCase("(defmacro m (x) (if (atom x) `(* ,x ,x) x))")]
    [TestCase("(defmacro m (test &body b) `(do () ((not ,test)) ,@b))")]
    [TestCase("(defmacro m (v next) `(do ((,v ,next ,next)) ((null ,v))))")]
    [TestCase("(defmacro m (x) `(unknown ((a ,x) (b ,x)) x))")]
    [TestCase("(defmacro m (x) `(define-thing ,x ,x))")]
    [TestCase("(defmacro m (x) (with-unknown (x) `(* ,x ,x)))")]
    [TestCase("(defmacro m (x) (unknown (x) `(* ,x ,x)))")]
    [TestCase("(defmacro m (a b) `(let ((left ,a) (right ,b)) (+ left right)))")]
    [TestCase("(defmacro m (&body b) `(let ((*out* 1) (depth 2) (it 3)) ,@b)) (defvar depth)")]
    [TestCase("(defmacro m (&body b) \"Binds SELF.\" `(let ((self 1)) ,@b))")]
    [TestCase("(defmacro m (&body b) `(let ((x 1) (y 2)) (declare (special x) (ignorable y)) ,@b))")]
    [TestCase("(defun f (x l) (list (nconc l `(,x end)) (nconc `(end ,x) l) (rplaca `(,x end) 1) (sort `(1 ,@l) '<)))")]
    [TestCase("(defun f (x) (let ((l `(,x end))) (setq l (copy-list l)) (nreverse l)))")]
    [TestCase("(defmacro m (&rest b) `(list ',b (lambda ,b 1)))")]
    [TestCase("(defmacro m (&rest b) `(let ((inhibit-read-only t)) ,@b))", "elisp")]
    [TestCase("(define-macro (m list) `(map list ,list))", "r7rs")]
    [TestCase("(defmacro m (x) `(* ,x ,x) #1=(a . #1#) `(,x")]
    public void Sound_code_has_no_finding(string program, string dialect = "cl") =>
        Linter.Find(program, In(dialect)).Brief().ShouldBeEmpty();

    [TestCase("(defmacro m (lock) `(progn (acquire ,lock) (release ,lock)))", "LK1002")]
    [TestCase("(defmacro m (x) `(w (f ,x ,x))) (defmacro w (&body b) `(unwind-protect (progn ,@b)))", "LK1002")]
    [TestCase("(defmacro m (x &body body) `(with-lock (*lock*) (f ,x) (g ,x) ,@body))", "LK1002")]
    [TestCase("(defmacro m (x) (let ((test `(f ,x))) `(if ,test ,x)))", "LK1002")]
    [TestCase("(defmacro m (x) `(when ,x ,(h x))) (defun h (form) `(print ,form))", "LK1002")]
    [TestCase("(defmacro m (x &rest cs) `(or ,@(mapcar (lambda (c) `(eq ,x ,c)) cs)))", "LK1002")]
    [TestCase("(defmacro m (x &rest cs) `(cond ,@(loop for (k v) in cs collect `((eq ,x ,k) ,v))))", "LK1002")]
    [TestCase("(defmacro m (b) `(call-with ,b (lambda () (g ,b))))", "LK1002")]
    [TestCase("(defmacro swap (a b) `(let ((tmp ,a)) (setq ,a ,b) (setq ,b tmp)))", "LK1003")]
    [TestCase("(defmacro m (x) `(progn (#_getpid) (f #$SIZE ,x ,x)))", "LK1002")]
    [TestCase("(defmacro d (name) `(defmacro ,name (x) `(* ,x ,x)))", "LK1002")]
    [TestCase("(defmacro m (&body b) (with-gensyms (k) `(flet ((,k () ,@b)) (f #'k))))", "LK1001")]
    [TestCase("(defmacro :* (place n) `(setf ,place (* ,place ,n)))", "LK1002")]
    [TestCase("(defmacro m (data) `(deflate ,data (length ,data)))", "LK1002")]
    [TestCase("(defmacro m (v) `(progn (when *log* (print ,v)) (when *keep* (push ,v *kept*))))", "LK1002")]
    [TestCase("(defmacro m (n) (if (integerp n) `(* 2 ,n) `(+ ,n ,n)))", "LK1002")]
    [TestCase("(defmacro m (n) (when (stringp n) (warn \"text\")) `(+ ,n ,n))", "LK1002")]
    [TestCase("(defmacro d (name hook) `(defmacro ,name (&body b) `(progn (funcall ,hook) ,@b)))", "LK1001")]
    [TestCase("(defmacro m (f &rest cs) `(or ,@(mapcar (lambda (c) `(funcall ,f ,c)) cs))) (m (pop l) 1 2)", "LK1002")]
    public void A_mistake_is_found_through_what_stands_around_it(string program, string code) =>
        Linter.Find(program).Select(found => found.Code).ShouldBe([code]);

    [TestCase("(defmacro m (x) `(progn (when (f) (print ,x) (error \"no\")) ,x))")]
    [TestCase("(defmacro m (x) `(block nil (unless (f) (print ,x) (return)) ,x))")]
    [TestCase("(defmacro m (a b) `(pcase-let ((x ,a) (y ,b)) (+ x y)))", "elisp")]
    [TestCase("(define-macro (m a b) `(let-values (((x) ,a) ((y) ,b)) (+ x y)))", "guile")]
    [TestCase("(defmacro m (name &rest b) `(and-let* (,name) (f ,@b)))", "elisp")]
    [TestCase("(defmacro m (e) `(and-let* (found) (f found ,e)))", "elisp")]
    [TestCase("(defmacro m (a) `(loop with x = ,a repeat 2 do (print x)))")]
    [TestCase("(defmacro m (next) `(dotimes (%i 3) (f ,next) (go next) next))")]
    [TestCase("(defmacro m (x &body b) `(defmethod f :around ((x thing)) (print x) ,@b))")]
    [TestCase("(define (f x) (sort `(,x 2 1) <))", "guile")]
    [TestCase("(define (f x) (sort `(,x 2 1) <))", "racket")]
    [TestCase("(defmacro d (name doc) `(defmacro ,name (x) ,doc (list x)))")]
    [TestCase("(defmacro m (&body b) `(progn (add-hook 'h (lambda () ,@b)) ,@b))")]
    [TestCase("(defmacro m (&body b) `(progn ,@(loop for f in b if (stringp f) collect `(print ,f) else collect f)))")]
    [TestCase("(defmacro m (n) (if (integerp n) `(+ ,n ,n) `(* 2 ,n)))")]
    [TestCase("(defmacro m (a b) (cond ((and (numberp a) (numberp b)) `(+ ,a ,a ,b ,b)) (t `(f ,a ,b))))")]
    [TestCase("(define-macro (m n) (if (or (number? n) (char? n)) `(list ,n ,n) n))", "guile")]
    [TestCase("(defmacro m (v) `(progn (when *log* (print ,v)) (unless *log* (f ,v))))")]
    [TestCase("(defmacro m (k v) (once-only (k) `(progn (when (eq ,k 1) (f ,v)) (when (eq ,k 2) (g ,v)))))")]
    [TestCase("(defmacro d (name hook) `(defmacro ,name (&body b) `(progn (funcall ,',hook) hook ,@b)))")]
    [TestCase("(defmacro d (name x) `(defmacro ,name (x) `(f ,x ,',x)))")]
    [TestCase("(cl-defmacro m (a () &rest b) `(cl-macrolet ((k (f) `(g ,f))) (h ,a (lambda () nil ,@b))))", "elisp")]
    public void What_only_looks_like_a_mistake_is_none(string program, string dialect = "cl") =>
        Linter.Find(program, In(dialect)).Brief().ShouldBeEmpty();

    [TestCase("(defun f (y) (macrolet ((m (x) `(+ ,x ,x))) (m 1) (m y) (m (car y))))")]
    [TestCase("(defun f (y) (macrolet ((m (x) `(let ((v 1)) (+ v ,x)))) (m y)))")]
    [TestCase("(defmacro m (&body b) `(let ((self (f))) (g self) ,@b)) (defun h () (m (print self)))")]
    [TestCase("(defmacro rnd (a b) `(progn (setf ,a (+ ,a ,b)) (setf ,b (logxor ,a ,b)) (setf ,a (- ,a))))")]
    [TestCase("(defvar depth) (defmacro m (&body b) `(let ((depth (1+ depth))) ,@b)) (m (print depth))")]
    [TestCase("(defmacro m (test &rest cs) `(or ,@(mapcar (lambda (c) `(funcall ,test ,c)) cs))) (m #'f 1 2)")]
    public void A_macro_is_judged_by_how_it_is_called(string program) => Linter.Find(program).Brief().ShouldBeEmpty();

    [TestCase("(defvar tmp 1) (swap tmp y)")]
    [TestCase("(defparameter tmp 1) (defun f () (swap y tmp))")]
    [TestCase("(setq y 2 tmp 1) (swap tmp y)")]
    [TestCase("(defun f () (setf tmp 1) (swap tmp y))")]
    public void A_name_that_the_caller_has_defined_or_assigned_is_the_callers(string caller) =>
        Linter
            .Find($"(defmacro swap (a b) `(let ((tmp ,a)) (setq ,a ,b) (setq ,b tmp)))\n{caller}")
            .Single(found => found.Code == "LK1003")
            .Note.ShouldStartWith("at 2:");

    [TestCase("(defmacro d (n hook) `(defmacro ,n () `(f ,hook)))", "cl", "LK1001 1:44")]
    [TestCase("(defmacro d (n hook) `(defmacro ,n () `(f ,(car hook))))", "elisp", "LK1001 1:49")]
    [TestCase("(define-macro (d n hook) `(define-macro (,n) `(f ,hook)))", "guile", "LK1001 1:51")]
    public void A_comma_is_missed_in_an_inner_template(string program, string dialect, string found) =>
        Linter.Find(program, In(dialect)).Brief().ShouldBe(found);

    [TestCase("(defmacro s (x) `(* ,x ,x))\n(s 1)\n(s (pop l))", "at 3:1, (s (pop l)) becomes (* (pop l) (pop l))")]
    [TestCase(
        "(defmacro m (e) `(let ((v 1)) (+ v ,e)))\n(defun f (v) (m v))",
        "at 2:14, (m v) becomes (let ((v 1)) (+ v v)), where the caller's v is hidden"
    )]
    public void A_call_of_the_project_that_goes_wrong_is_the_one_shown(string program, string note) =>
        Linter.Find(program).Single().Note.ShouldBe(note);

    [TestCase("cl", "get-setf-expansion", "gv-letplace")]
    [TestCase("elisp", "gv-letplace", "get-setf-expansion")]
    public void The_cure_is_that_of_the_dialect(string dialect, string own, string foreign)
    {
        string cure = Linter.Find("(defmacro toggle (p) `(setf ,p (not ,p)))", In(dialect)).Single().Help!;
        cure.ShouldContain(own);
        cure.ShouldNotContain(foreign);
    }

    [Test]
    public void The_note_on_a_long_macro_is_short()
    {
        string filler = Repeat("(print \"some words to make it long\") ", 40);
        string note = Linter.Find($"(defmacro m (x) `(progn {filler} (f ,x ,x) {filler}))").Single().Note!;
        note.ShouldBe("(m (next)) becomes ... (f (next) (next)) ...");
    }

    [Test]
    public void An_undeclared_reader_macro_is_told_once_and_the_run_ends_with_totals()
    {
        using var folder = new TemporaryFolder();
        string first = folder.Write("a.lisp", "(#_one) (#_two)");
        string second = folder.Write("b.lisp", "(#_three) (defmacro s (x) `(* ,x ,x))");

        string[] lines = Programs.Lispkit("lint", first, second).Errors.TrimEnd().Split('\n');
        lines.Where(line => line.Contains("LK0401")).ShouldHaveSingleItem().ShouldContain("3 times in 2 files");
        lines.ShouldContain(line => line.Contains("--macro '#_="));
        lines[^1].ShouldBe("1 warning and 3 errors in 2 files");

        string json = Programs.Lispkit("lint", "--format", "json", first, second).Output;
        json.Split("\"LK0401\"").Length.ShouldBe(4);
    }

    [Test]
    public void A_macro_with_an_empty_list_among_its_parameters_is_read() =>
        Linter
            .Find("(defmacro w (() &body b) `(progn ,@b)) (defmacro m (x) `(w nil (w (a) (f ,x ,x))))")
            .Select(found => found.Code)
            .ShouldBe(["LK1002"]);

    [TestCase(
        "(defmacro m ((v &optional (n 1) e) &key k) `(* ,n ,e ,e))",
        "(m (v n (next))) becomes (* n (next) (next))"
    )]
    [TestCase("(defmacro m (&key k (j 2)) `(* ,j ,k ,k ,(f)))", "(m :k (next)) becomes (* 2 (next) (next) ...)")]
    [TestCase("(defmacro w (&body body) `(progn ,body))", "(w (one) (two)) becomes (progn ((one) (two)))")]
    public void A_finding_shows_a_call_that_goes_wrong(string program, string note) =>
        Linter.Find(program).Single().Note.ShouldBe(note);

    [TestCase("; lispkit: allow LK1002\n; and more\n{0} {0}", 1)]
    [TestCase("(defmacro m (x) ; lispkit: allow LK1001, LK1002\n `(* ,x ,x)) {0}", 1)]
    [TestCase("(progn {0} ; lispkit: allow LK1002\n {0})", 1)]
    [TestCase("; lispkit: allow LK1003\n{0} \"; lispkit: allow LK1002\" {0}", 2)]
    public void A_comment_turns_a_kind_off_for_one_form(string text, int left) =>
        Linter.Find(string.Format(null, text, "(defmacro square (x) `(* ,x ,x))")).Count.ShouldBe(left);

    [TestCase("{0} ; lispkit: allow LK1002\n{0}")]
    [TestCase("(progn {0} ; lispkit: allow LK1002\n{0})")]
    public void A_comment_after_a_form_is_about_that_form(string text) =>
        Linter.Find(string.Format(null, text, "(defmacro square (x) `(* ,x ,x))")).Brief().ShouldBe("LK1002 2:29");

    [TestCase("lint", "(defmacro s (x) `(* ,x ,x))", 1, "LK1002")]
    [TestCase("lint --ignore LK1002", "(defmacro s (x) `(* ,x ,x))", 0, "")]
    [TestCase("lint", "(a ,b)", 1, "LK0201")]
    [TestCase("lint --ignore twice", "a", 2, "--ignore takes")]
    [TestCase("lint --ignore LK0103", "a", 0, "--ignore LK0103 has no effect")]
    [TestCase("check", "(defmacro s (x) `(* ,x ,x))", 0, "")]
    public void The_tool_fails_on_any_finding(string command, string input, int status, string report)
    {
        Outcome outcome = Programs.LispkitOn(System.Text.Encoding.UTF8.GetBytes(input), command.Split(' '));
        (outcome.Status, outcome.Errors.Length > 0).ShouldBe((status, report.Length > 0));
        outcome.Errors.ShouldContain(report);
    }

    [Test]
    public void A_file_is_judged_by_what_the_others_define()
    {
        const string Macro = "(defmacro m (x &body body) `(let ((depth 1)) (quietly depth (f ,x ,x) ,@body)))";
        var project = new LispProject();
        StudiedFile file = project.Study(Macro);
        project.Study("(defvar depth) (defun f (a b)) (defmacro quietly (&body body) `(progn ,@body))");
        file.Lint().Brief().ShouldBe("LK1002 1:67");
    }

    [Test]
    public void A_form_that_is_too_deep_is_said_to_be_passed_over() =>
        Linter.Find($"a (defmacro m (x) `{Repeat("(f ", 1100)},x ,x{Repeat(")", 1101)}").Brief().ShouldBe("LK0010 1:3");

    [Test]
    public void A_comma_in_the_place_of_a_macros_name_is_no_header() =>
        Linter.Find("(define (d x) `(defmacro ,x (y) `(* ,y ,y)))", In("guile")).Single().Code.ShouldBe("LK1002");

    [Test]
    public void A_deep_or_wide_macro_is_no_trouble()
    {
        string deep = $"(defmacro m (x) `{Repeat("(let ((v 1)) ", 300)}(* v ,x ,x){Repeat(")", 301)}";
        OnSmallStack(() => Linter.Find(deep))
            .Select(found => found.Code)
            .ShouldBe(["LK1003", "LK1002"], ignoreOrder: true);
        Linter.Find($"(defmacro m (x) `(cond {Repeat("((f) ,x) ", 20_000)}))").ShouldBeEmpty();
    }
}
