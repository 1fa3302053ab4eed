;; What each special form and macro evaluates and binds. An entry is (names role...), with a role for each operand.
;; A list of roles takes an operand apart. A * repeats what stands before it.
;;
;;   value       evaluated, outside the variables that the form binds
;;   sequential  evaluated, inside those before the last
;;   inner       evaluated, inside all of them
;;   result      the same; of several, the last gives the form's value
;;   branch      the same, and nothing later in the form runs if it does
;;   exit        evaluated, and then control leaves
;;   repeated    evaluated in each round of a loop
;;   step        the same, for a loop variable's next value
;;   deferred    the body of a function
;;   variable    is bound.  counter: by a loop.  fresh: to a gensym.  parameters: a lambda list.
;;   public      a lambda list that others are meant to see
;;   assigned    a variable that is set.  place: a place that is set.  Each takes the next operand as its value.
;;   updated     a place that is read and set
;;   name        names something
;;   data        is not looked at
;;   macro       a macro's name, lambda list and body
;;   clauses     those of Common Lisp's loop

(every-lisp
 ((quote declare declaim go) data *)
 ((function) name)
 ((progn begin locally and or ignore-errors) result *)
 ((prog1 prog2 multiple-value-prog1 multiple-value-call multiple-value-list time begin0 unwind-protect) value *)
 ((eval-when block the) data result *)
 ((catch) value result *)
 ((if) value branch branch *)
 ((when unless) value result *)
 ((cond) (value branch *) *)
 ((case ecase typecase etypecase cl-case cl-ecase cl-typecase) value (data branch *) *)
 ((return cl-return throw) exit *)
 ((return-from cl-return-from) data exit *)
 ((let) ((variable value) *) result *)
 ((let* letrec letrec*) ((variable sequential) *) result *)
 ((lambda) parameters deferred *)
 ((setq psetq set!) assigned *)
 ((setf psetf) place *)
 ((incf decf pop cl-incf cl-decf) updated value)
 ((push pushnew cl-pushnew) value updated data *)
 ((rotatef cl-rotatef) updated *)
 ((dolist dotimes cl-dolist cl-dotimes) (counter value inner) repeated *)
 ((do cl-do) ((counter value step) *) (repeated inner *) repeated *)
 ((do* cl-do*) ((counter sequential step) *) (repeated inner *) repeated *)
 ((loop cl-loop) clauses)
 ((destructuring-bind multiple-value-bind cl-destructuring-bind cl-multiple-value-bind receive)
  parameters value result *)
 ((flet labels cl-flet cl-labels) ((name parameters deferred *) *) result *)
 ((defun defsubst cl-defun) name public deferred *)
 ((defvar defparameter defconstant defconst) name value data)
 ((defmacro cl-defmacro define-macro define-compiler-macro) macro)
 ((macrolet cl-macrolet) ((macro) *) result *)
 ((with-gensyms with-unique-names cl-with-gensyms once-only cl-once-only) ((fresh data) *) result *))

(cl
 ((assert) value data *)
 ((check-type) name data *)
 ((nth-value) value *)
 ((progv) value value result *)
 ((print-unreadable-object) (value data *) value *)
 ((defmethod) name public deferred *)
 ((handler-case restart-case) value (data parameters deferred *) *)
 ((handler-bind) ((data value) *) result *)
 ((multiple-value-setq) (name *) value)
 ((with-open-file with-open-stream with-input-from-string with-output-to-string) (variable value *) result *)
 ((with-slots with-accessors) ((variable data) *) value result *)
 ((with-standard-io-syntax) result *)
 ((do-symbols do-external-symbols) (counter value inner) repeated *))

(elisp
 ((while) repeated *)
 ((interactive) data *)
 ((cl-block) data result *)
 ((condition-case condition-case-unless-debug) variable value (data deferred *) *)
 ((eval-when-compile eval-and-compile save-excursion save-restriction save-current-buffer save-match-data
   save-window-excursion save-selected-window with-temp-buffer with-no-warnings with-silent-modifications)
  result *)
 ((with-current-buffer with-selected-window with-selected-frame with-syntax-table with-temp-file) value result *)
 ((pcase pcase-exhaustive) value (parameters branch *) *)
 ((pcase-let pcase-let*) ((parameters sequential) *) result *)
 ((when-let* and-let*) ((variable sequential) *) result *)
 ((gv-letplace) parameters value result *)
 ((macroexp-let2*) data ((fresh value) *) result *)
 ((macroexp-let2) data fresh value result *))

(scheme
 ((define define-public) public deferred *)
 ((named-let) name ((counter value) *) repeated *)
 ((delay) deferred)
 ((let-values let*-values) ((parameters sequential) *) result *))
