namespace Lisp.Tests;

/// <summary>In Emacs Lisp, a template is rewritten only if every form around it is known to evaluate it.</summary>
internal sealed class KnownFormTests
{
    private const string Template = "`(,t1)";

    [TestCase("(pcase x (`(,a) `(,a)) ((or `(1) b) '`(,b)))", "(pcase x (`(,a) (list a)) ((or `(1) b) '`(,b)))")]
    [TestCase(
        "(pcase-let ((`(,a) `(,b))) (pcase-setq `(,a) `[,@a]))",
        "(pcase-let ((`(,a) (list b))) (pcase-setq `(,a) (vconcat a)))"
    )]
    [TestCase(
        "(pcase-lambda (`(,a)) (cond (`(,a) `(nil ,a . ,b))))",
        "(pcase-lambda (`(,a)) (cond ((list a) (cons nil (cons a b)))))"
    )]
    [TestCase(
        "(defmacro m (a b) `(list ',a ,b)) (m `(,x) `(,y))",
        "(defmacro m (a b) (list 'list (list 'quote a) b)) (m `(,x) (list y))"
    )]
    [TestCase("`[a ,'b] `[,a ,'b]", "`[a ,'b] (vector a 'b)")]
    [TestCase("(cl-flet ((list (x) x)) `(,a))", "(cl-flet ((list (x) x)) `(,a))")]
    [TestCase("`(a `(b ,(c ,x)))", "(list 'a (list '\\` (list 'b (list '\\, (list 'c x)))))")]
    public void Emacs_Lisp_is_expanded_only_where_it_is_evaluated(string text, string expanded) =>
        LispSource.Expand(text, Dialect.EmacsLisp).Text.ShouldBe(expanded);

    [TestCase("(defun f (x) (interactive (list {0})) (let* ((y {0})) (when y (push {0} x))))")]
    [TestCase("(mapcar #'(lambda (x) {0}) (cl-loop for x in {0} when {0} collect {0}))")]
    [TestCase("(when-let (x {0}) (if-let* (x ({0}) (y {0})) {0} {0}))")]
    [TestCase("(setf (alist-get {0} table) {0})")]
    [TestCase("(cl-defmethod f :around ((x list)) {0})")]
    [TestCase("(define-minor-mode m \"Doc.\" :global t {0})")]
    [TestCase("(f {0}) (progn (defun f (x) x))")]
    [TestCase("(cl-defstruct (point (:constructor new)) x) (new {0}) (point-x {0})")]
    [TestCase("(defalias 'f #'list) (f {0})")]
    [TestCase("(cl-labels ((f (x) (f {0}))) (f {0}))")]
    [TestCase("(defmacro m (&rest body) \"Doc.\" (declare (indent 0)) (cons 'progn body)) (m {0} {0})")]
    [TestCase("(defmacro m (x) (let ((v (make-symbol \"v\"))) `(let ((,v ,x)) ,v))) (m {0})")]
    [TestCase("(defmacro m (&rest xs) `(list ,@(mapcar (lambda (x) `(car ,x)) xs))) (m {0})")]
    [TestCase("(defmacro n (x) `(car ,x)) (defun helper (x) `(n ,x)) (defmacro m (x) (helper x)) (m {0})")]
    [TestCase("(cl-defmacro m ((name value) &key test) `(let ((,name ,value)) ,test)) (m (a {0}) :test {0})")]
    [TestCase("(cl-macrolet ((m (x) `(car ,x))) (m {0}))")]
    public void What_is_known_to_be_evaluated_is_rewritten(string program) =>
        LispSource.Expand(string.Format(null, program, Template), Dialect.EmacsLisp).Text.ShouldNotContain(Template);

    [TestCase("(unheard-of (list {0}))", "unheard-of")]
    [TestCase("(define-skeleton s \"Doc.\" nil {0})", "define-skeleton")]
    [TestCase("(map-let ({0}) table)", "map-let")]
    [TestCase("(backquote (a {0}))", "backquote")]
    [TestCase("(defcustom v {0} \"Doc.\")", "defcustom")]
    [TestCase("(define-minor-mode m \"Doc.\" nil {0})", "define-minor-mode")]
    [TestCase("(when-let (x (unheard-of {0})) x)", "unheard-of")]
    [TestCase("(cl-flet ((f (x) (f {0}))) 1)", "f")]
    [TestCase("(defun f (x) x) (setf (f {0}) 1)", "f")]
    [TestCase("'(defun f (x) x) (f {0})", "f")]
    [TestCase("(defalias 'message (cons 'macro #'ignore)) (message {0})", "message")]
    [TestCase("(unless (fboundp 'rx) (defun rx (x) x)) (rx {0})", "rx")]
    [TestCase("(defmacro defcustom (n v) `(defvar ,n ,v)) (defcustom n {0})", "defcustom")]
    [TestCase("(defmacro when (x) `',x) (when {0})", "when")]
    [TestCase("(cl-macrolet ((car (x) `',x)) (car {0}))", "car")]
    [TestCase("(defmacro m (x) `(car ,x)) (cl-macrolet ((car (x) `',x)) (m {0}))", "m")]
    [TestCase("(if a (defun m (x) x) (defmacro m (x) `',x)) (m {0})", "m")]
    [TestCase("(defmacro m (x) `(list '(was ,x) ,x)) (m {0})", "m")]
    [TestCase("(defmacro m (x) `(list [,x] ,x)) (m {0})", "m")]
    [TestCase("(defmacro m (x) (message \"%S\" x) x) (m {0})", "m")]
    [TestCase("(defmacro m (x) (if (eq (car x) 'list) 1 x)) (m {0})", "m")]
    [TestCase("(defmacro m (x) (setq last-form x) x) (m {0})", "m")]
    [TestCase("(defmacro m (x) (let ((f (list 'progn x))) (setcar f 'quote) f)) (m {0})", "m")]
    [TestCase("(defmacro m (x) `(progn ,x (funcall ,(lambda () x)))) (m {0})", "m")]
    [TestCase("(defmacro m (x) `(unheard-of ,x)) (m {0})", "m")]
    [TestCase("(defmacro m (op x) `(,op ,x)) (m quote {0})", "m")]
    [TestCase("(defmacro m (a x) `(cl-case ,@a ,x)) (m (1) {0})", "m")]
    [TestCase("(defmacro m (x) `(m ,x)) (m {0})", "m")]
    [TestCase("(defmacro m (x) `(cl-flet ((list (a) a)) ,x)) (m {0})", "m")]
    [TestCase("(cl-defmacro m (&whole form x) (print form) x) (m {0})", "m")]
    [TestCase("(cl-defmacro m (x &optional (y x)) `(list ,x ',y)) (m {0})", "m")]
    [TestCase("(defmacro n (p) `(pcase 1 (,p))) (defmacro m (p) `(n ,p)) (m {0})", "m")]
    [TestCase("(defun helper (p) `(pcase 1 (,p))) (defmacro m (p) (helper p)) (m {0})", "m")]
    public void Anything_else_stays_and_the_warning_names_the_operator(string program, string name)
    {
        SourceExpansion result = LispSource.Expand(string.Format(null, program, Template), Dialect.EmacsLisp);
        result.Text.ShouldContain(Template);
        result.Diagnostics[^1].Message.ShouldMatch($"because (the macro {name} may take|{name} is not known)");
    }

    [TestCase("elisp", "(defmacro car (x) `',x)", "(car `(,a))")]
    [TestCase("elisp", "(defmacro m (x) `(car ,x))", "(m (list a))")]
    [TestCase("elisp", "(defun m (x) x)", "(m (list a))")]
    [TestCase("elisp", "(defmacro when (test &rest body) `(if ,test (progn ,@body)))", "(when b (list a))")]
    [TestCase("r7rs", "(define-syntax m (syntax-rules () ((_ x) 'x)))", "(m `(,a))")]
    [TestCase("guile", "(define-macro (m x) x)", "(m `(,a))")]
    [TestCase("r7rs", "(define-rule (m x) 'x)", "(m `(,a))")]
    [TestCase("r7rs", "(define (m x) x)", "(m (list a))")]
    [TestCase("guile", "(defmacro d (n) `(defmacro ,n (x) 1))", "(car (list a))")]
    [TestCase("guile", "(define-macro (d . r) `(define-macro . ,r))", "(car (list a))")]
    [TestCase("guile", "(define-macro (d . r) `(define-macro ,@r 1))", "(car (list a))")]
    [TestCase("elisp", "(defmacro d (n) `(defmacro ,n (x) 1))", "(car (list a))")]
    [TestCase("cl", "(defmacro m (x) `',x)", "(m (list a))")]
    public void What_another_file_defines_counts(string dialect, string other, string expanded)
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("a", expanded.Replace("(list a)", "`(,a)", StringComparison.Ordinal));
        Programs
            .Lispkit("expand", "--in-place", "--dialect", dialect, path, folder.Write("b", other))
            .Status.ShouldBe(0);
        File.ReadAllText(path).ShouldBe(expanded);
    }

    [Test]
    public void Emacs_own_definition_of_a_standard_macro_does_not_hide_the_table() =>
        LispSource
            .Expand("(defmacro when (a &rest b) (f a b)) (when a `(,b))", In("elisp") with { SourceName = "subr.el" })
            .Text.ShouldEndWith("(when a (list b))");

    [Test]
    public void A_definition_that_unfolds_without_end_is_no_trouble()
    {
        string doublings = string.Concat(
            Enumerable.Range(0, 60).Select(i => $"(a{i + 1} `(list ,a{i} ,@(list a{i})))")
        );
        string program = $"(defmacro m (a0) (let* ({doublings}) a60)) #1=(progn #1# . #1#) (m {Template})";
        OnSmallStack(() => LispSource.Expand(program, Dialect.EmacsLisp)).Text.ShouldEndWith($"(m {Template})");
        OnSmallStack(() => Linter.Find(program, Dialect.EmacsLisp)).ShouldHaveSingleItem().Code.ShouldBe("LK1002");
    }

    [Test]
    public void The_table_describes_only_macros_that_the_implementation_has([Values("cl", "elisp")] string dialect)
    {
        OperatorTable table = Language.Of(DialectNamed(dialect)).Operators;
        table.OperatorNames.Where(name => !table.Standard.IsMacro(name)).Except(["declare", "quote"]).ShouldBeEmpty();
    }
}
