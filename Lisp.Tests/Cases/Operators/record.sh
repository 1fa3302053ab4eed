#!/bin/sh
# Records the value of each example in this folder anew. To add an example, write its program on a line and run this.
set -eu
cd "$(dirname "$0")"
export LC_ALL=C.UTF-8
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# record EXAMPLES COMMAND... reads definitions from standard input. Their (show "program") prints the last value and,
# as a string, any output, and ends with a tab.
record() {
    examples=$1
    shift
    sed 's/  => .*//' "$examples" > "$work/programs"
    { cat; sed 's/["\\]/\\&/g; s/.*/(show "&")/' "$work/programs"; } > "$work/script"
    "$@" "$work/script" < /dev/null > "$work/printed"
    sed -z 's/\\n/|/g; s/\n/|/g; s/ ""\t/\t/g; s/\t/\n/g' "$work/printed" | sed 's/^/ => /' > "$work/values"
    paste -d ' ' "$work/programs" "$work/values" > "$examples"
}

record sbcl.txt sbcl --script <<'END'
(defun show (program)
  (let* ((*readtable* (copy-readtable nil))
         (*package* *package*)
         (*error-output* (make-broadcast-stream))
         (in (make-string-input-stream program))
         (value nil)
         (output (with-output-to-string (*standard-output*)
                   (loop for form = (read in nil in) until (eq form in) do (setq value (eval form)))))
         (*print-pretty* nil))
    (format t "~s ~s~c" value output #\Tab)))
END

record emacs.txt emacs -Q --batch -l <<'END'
;;; -*- lexical-binding: t -*-
(require 'cl-lib)
(require 'subr-x)
(defun show (program)
  (let* ((value nil)
         (output (with-output-to-string
                   (dolist (form (read (concat "(" program ")")))
                     (setq value (eval (macroexpand-all form) t))))))
    (princ (format "%S %S\t" value output))))
END

scheme='
(define (show program)
  (let* ((in (open-input-string program))
         (value #f)
         (output (with-output-to-string
                   (lambda () (do ((form (read in) (read in))) ((eof-object? form)) (set! value (run form)))))))
    (write value) (display " ") (write output) (display "\t")))'

record chez.txt chezscheme --script <<END
(define (run form) (guard (problem (#t '!error)) (eval form))) $scheme
END

record guile.txt guile-3.0 --no-auto-compile -s <<END
(use-modules ((srfi srfi-1) #:select (first second third fourth fifth sixth seventh eighth ninth tenth
                                      append-map find find-tail)))
(define (run form) (catch #t (lambda () (primitive-eval form)) (lambda _ '!error))) $scheme
END

record racket.txt racket -f <<END
(require compatibility/defmacro)
(define (run form) (with-handlers ((exn:fail? (lambda (problem) '!error))) (eval form))) $scheme
END

# These operators are Gauche's, and Debian has no Gauche. So Chez Scheme runs the examples with these definitions.
record extensions.txt chezscheme --script <<END
(define-syntax define-constant (syntax-rules () ((_ name value) (define name value))))
(define-syntax defmacro (syntax-rules () ((_ name parameters . body) (define-macro (name . parameters) . body))))
(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . parameters) . body)
     (begin (putprop 'name 'expander (lambda parameters . body))
            (define-syntax (name call)
              (syntax-case call () ((head . _) (datum->syntax #'head (macroexpand-1 (syntax->datum call))))))))))
(define (expander form) (and (pair? form) (symbol? (car form)) (getprop (car form) 'expander)))
(define (macroexpand-1 form) (if (expander form) (apply (expander form) (cdr form)) form))
(define (macroexpand form) (if (expander form) (macroexpand (macroexpand-1 form)) form))
(define run eval) $scheme
END
