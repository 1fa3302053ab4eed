;;; SBCL's side of the benchmarks: sbcl --script sbcl.lisp TASK FILE...
;;; A timed task prints a count, which must equal LispKit's, and its median time in nanoseconds.
(defpackage :corpus (:use :cl))
(mapc #'sb-ext:unlock-package (list-all-packages))

(defvar *table* (copy-readtable nil))
(setf (sb-ext:readtable-normalization *table*) nil)
(set-dispatch-macro-character #\# #\. (lambda (in char n) (declare (ignore char n)) (list :eval (read in t nil t))) *table*)

(defmacro with-corpus-syntax (&body body)
  `(let ((*readtable* *table*) (*package* (find-package :corpus)) (*print-pretty* nil))
     ,@body))

(defun slurp (path)
  (with-open-file (in path :external-format :utf-8)
    (let ((text (make-string (file-length in))))
      (subseq text 0 (read-sequence text in)))))

(defun invent-package (condition)
  "Makes the package, or exports the symbol, that a file expects, so that the timed passes signal nothing."
  (let ((package (package-error-package condition)))
    (cond ((not (typep condition 'reader-error)))
          ((not (find-package package))
           (make-package package :use nil)
           (invoke-restart (find "RETRY" (compute-restarts condition) :key #'restart-name :test #'string=)))
          (t (export (list (intern (first (simple-condition-format-arguments condition)) package)) package)
             (continue condition)))))

(defun read-forms (text)
  (handler-bind ((package-error #'invent-package) (warning #'muffle-warning))
    (with-input-from-string (in text)
      (with-corpus-syntax (loop for form = (read in nil in) until (eq form in) collect form)))))

(defun count-forms (in)
  (with-corpus-syntax (loop until (eq (read in nil in) in) count t)))

(defun now ()
  (multiple-value-bind (seconds microseconds) (sb-ext:get-time-of-day)
    (* 1000 (+ (* seconds 1000000) microseconds))))

(defun report (work)
  (let ((count (funcall work))
        (times (loop repeat 7 collect (let ((start (now))) (funcall work) (- (now) start)))))
    (format t "~d ~d~%" count (nth 3 (sort times #'<)))))

(defun take-turns (work)
  "One pass for each line of input, so that LispKit's passes can come in between."
  (loop for line = (read-line *standard-input* nil) while line
        do (let* ((start (now)) (count (funcall work line)))
             (format t "~d ~d~%" count (- (now) start))
             (finish-output))))

(defun outermost-templates (forms)
  (let ((seen (make-hash-table :test #'eq)) (found '()))
    (labels ((walk (x)
               (cond ((simple-vector-p x) (map nil #'walk x))
                     ((or (atom x) (shiftf (gethash x seen) t)))
                     ((eq (car x) 'sb-int:quasiquote) (push x found))
                     (t (walk (car x)) (walk (cdr x))))))
      (mapc #'walk forms))
    (nreverse found)))

(defvar *last-text* nil "Keeps the compiler from dropping the printing.")

(defun print-forms (forms circle)
  (let ((*print-circle* circle))
    (with-corpus-syntax (loop for form in forms count (setf *last-text* (prin1-to-string form))))))

(destructuring-bind (task &rest paths) (rest sb-ext:*posix-argv*)
  (let* ((task (intern (string-upcase task) :keyword))
         (text (unless (member task '(:features :survey)) (slurp (first paths))))
         (forms (and text (read-forms text))))
    (ecase task
      (:features (format t "~{~a~%~}" (remove-if-not #'keywordp *features*)))
      (:survey (dolist (path paths)
                 (format t "~d~%" (handler-case (length (read-forms (slurp path))) (serious-condition () -1)))))
      (:read (setf forms nil)
       (report (lambda () (with-input-from-string (in text) (count-forms in)))))
      (:turns (setf forms nil)
       (take-turns (lambda (line)
                     (cond ((string= line "keep") (length (read-forms text)))
                           ((string= line "often")
                            (with-corpus-syntax (loop repeat 100000 count (consp (read-from-string text)))))
                           (t (with-input-from-string (in text) (count-forms in)))))))
      (:expand (let ((templates (outermost-templates forms)))
                 (take-turns (lambda (line)
                               (declare (ignore line))
                               (loop for template in templates do (macroexpand-1 template) count t)))))
      (:print (report (lambda () (print-forms forms nil))))
      (:print-shared (report (lambda () (print-forms forms t))))
      ;; The first file has only taught it the packages.
      (:file (setf forms nil text nil)
       (let* ((start (now))
              (count (with-open-file (in (second paths) :external-format :utf-8) (count-forms in))))
         (format t "~d ~d~%" count (- (now) start)))))))
