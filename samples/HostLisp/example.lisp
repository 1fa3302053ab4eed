;; A program that gives itself new syntax, and uses it inside a template.
(set-macro-character #\[
  (lambda (stream char) (cons 'list (read-delimited-list #\] stream t))))
(set-syntax-from-char #\] #\))

(defmacro pair-up (form) `[',form ,form])
(print (macroexpand-1 '(pair-up (+ 1 2))))
(print (pair-up (+ 1 2)))

(setq *print-circle* t)
(print '#1=[again #1#])
