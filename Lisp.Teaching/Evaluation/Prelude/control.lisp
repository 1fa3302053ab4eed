;; Common Lisp's control macros, and what it can tell about forms and types.

(defmacro prog1 (first &body forms)
  (let ((value (temporary))) `(let ((,value ,first)) (progn ,@forms ,value))))
(defmacro prog2 (first &body forms) `(progn ,first (prog1 ,@forms)))
(defmacro prog (bindings &body body)
  (let ((statements (member-if-not #'declarationp body)))
    `(block nil (let ,bindings ,@(ldiff body statements) (tagbody ,@statements)))))
(defun identity (x) x)
(defun constantly (value) (lambda (&rest arguments) value))
(defun complement (function) (lambda (&rest arguments) (not (apply function arguments))))

(defun temporaries (forms) (loop repeat (length forms) collect (temporary)))
(defun named-one-of (names x) (member x names :test (flipped #'named)))
(defun declarationp (form) (and (consp form) (named "declare" (car form))))

;;; Several values

(defmacro multiple-value-list (form) `(multiple-value-call #'list ,form))
(defmacro multiple-value-bind (variables form &body body)
  `(multiple-value-call (lambda (&optional ,@variables &rest ,(temporary)) ,@body) ,form))
(defmacro multiple-value-prog1 (first &body forms) `(values-list (prog1 (multiple-value-list ,first) ,@forms)))
(defmacro multiple-value-setq (variables form)
  (if variables `(values (setf (values ,@variables) ,form)) `(values ,form)))
(defmacro nth-value (n form) `(nth ,n (multiple-value-list ,form)))
(defun values-list (list) (apply #'values list))

;;; Errors. There are no restarts, so the places that a user could mend make no difference.

(defmacro ignore-errors (&body body) `(handler-case (progn ,@body) (error (condition) (values nil condition))))
(defmacro assert (test &optional places &rest message)
  (declare (ignore places))
  `(unless ,test ,(if message `(error ,@message) `(fail-as 'simple-error "the assertion ~s failed" ',test))))
(defmacro check-type (place type &optional description)
  `(unless (typep ,place ',type)
     (fail-as 'type-error "the value of ~s is not ~a" ',place (or ,description (format nil "of type ~s" ',type)))))

;;; The compiler and packages

;; The evaluator is no file compiler, so only :execute counts (CLHS 3.2.3.1).
(defmacro eval-when (situations &body body)
  (when (or (member :execute situations) (member "eval" situations :test #'named))
    `(progn ,@body)))
(defmacro declaim (&rest specifiers) `(progn ,@(mapcar (lambda (specifier) `(proclaim ',specifier)) specifiers)))
;; A Lisp is free never to use a compiler macro (CLHS 3.2.2.1.3).
(defmacro define-compiler-macro (name &rest definition) (declare (ignore definition)) `',name)
(defmacro in-package (name) `(enter-package ',name))
(defmacro defpackage (name &rest options)
  (dolist (option options)
    (unless (or (member (car option) '(:export :documentation :nicknames :size))
                (and (eq (car option) :use) (every #'find-package (cdr option))))
      (refuse "defpackage with ~s" option)))
  `(apply #'define-package ',name ',(cdr (assoc :nicknames options))))

;;; What macroexpand shows for the macros that are run by C#

(defun one-form (forms) (if (cdr forms) `(progn ,@forms) (car forms)))
(defmacro expansion-of-when (test &body body) `(if ,test ,(one-form body)))
(defmacro expansion-of-unless (test &body body) `(if ,test nil ,(one-form body)))
(defmacro expansion-of-return (&optional value) `(return-from nil ,value))
(defmacro expansion-of-lambda (&rest definition) `#'(lambda ,@definition))
(defmacro expansion-of-and (&rest forms)
  (if (cdr forms)
      (reduce (lambda (test form) `(if ,test ,form)) forms)
      (or (null forms) `(the t ,(car forms)))))
(defmacro expansion-of-or (&rest forms)
  (let ((value (temporary)))
    (and forms (reduce (lambda (form later) `(let ((,value ,form)) (if ,value ,value ,later))) forms :from-end t))))
(defmacro expansion-of-cond (&rest clauses)
  (reduce (lambda (clause later)
            (cond ((null (cdr clause)) `(or ,(car clause) ,later))
                  ((eq (car clause) t) `(the t ,(one-form (cdr clause))))
                  (t `(if ,(car clause) ,(one-form (cdr clause)) ,later))))
          clauses :from-end t :initial-value nil))

;;; Symbols and types

(defun set (name value) (setf (symbol-value name) value))
(defun copy-symbol (symbol &optional copies-properties)
  (when copies-properties (refuse "copy-symbol with properties"))
  (make-symbol (symbol-name symbol)))
(defun gentemp (&optional (prefix "T"))
  (loop for number from 1
        for name = (format nil "~a~d" (need prefix 'string) number)
        unless (find-symbol name) return (values (intern name))))
(defun constantp (form &optional environment)
  (let ((code (expand-place form environment)))
    (cond ((not (eq code form)) (constantp code environment))
          ((symbolp form) (or (typep form '(or keyword boolean)) (constant-variable-p form)))
          ((atom form) t)
          ((named "quote" (car form)) t)
          ;; A compiler may or may not work out a form such as (+ 1 2).
          ((and (standard-operator-p (car form)) (notany #'variablep (cdr form))) (refuse "constantp for ~s" form)))))
(defun variablep (form) (and (symbolp form) (not (constantp form))))
(defun type-of (object)
  (flet ((type (name) (values (intern name))))
    (typecase object
      ((and (integer 2) fixnum) (list (type "INTEGER") 0 (largest-fixnum)))
      ((integer 2) (list (type "INTEGER") (1+ (largest-fixnum))))
      (simple-vector (list (type "SIMPLE-VECTOR") (length object)))
      (string (list (type "SIMPLE-ARRAY") (type "CHARACTER") (list (length object))))
      (function (type "COMPILED-FUNCTION"))
      (t (type (symbol-name (or (find object '(null boolean keyword symbol cons bit fixnum bignum ratio single-float
                                               double-float standard-char hash-table)
                                      :test #'typep)
                                (refuse "type-of for ~s" object))))))))
(defun largest-fixnum () (1- (expt 2 62)))
(defun same-kind-p (object copy type)
  (or (and (named "vector" type) (vectorp object))
      (some (lambda (kind) (and (typep object kind) (typep copy kind))) '(string simple-vector))))
(defun coerce (object type)
  (cond ((and (listp object) (named "list" type)) object)
        ((sequence-model type)
         (let ((copy (sequence-of-type type (elements object)))) (if (same-kind-p object copy type) object copy)))
        ((typep object type) object)
        ((named-one-of '("float" "single-float" "short-float") type) (float object 1f0))
        ((named-one-of '("double-float" "long-float") type) (float object 1d0))
        ((and (named "character" type) (= (length (string object)) 1)) (char (string object) 0))
        ((and (named "function" type) (consp object)) (eval `#',object))
        ((and (named "function" type) (not (macro-function object))) (symbol-function object))
        (t (refuse "a way to coerce ~s to ~s" object type))))
