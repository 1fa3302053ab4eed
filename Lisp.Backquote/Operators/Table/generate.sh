#!/usr/bin/env bash
# Makes the lists of standard names beside this file, by asking Emacs, SBCL and Guile what they define.
# A line starts with "function", with "variable", or with "macro" and the library that defines it. The names follow.
# zcat shows a list.
set -euo pipefail
cd "$(dirname "$0")"
export LC_ALL=C

# Turns lines of a heading, a tab and one name into few long lines, compressed.
pack() {
  grep -P '^[^\t]+\t[!-~]+$' | sort -u | awk -F '\t' '
    $1 != heading || length(line) + length($2) >= 120 { if (line) print line; heading = line = $1 }
    { line = line " " $2 }
    END { print line }' | gzip -9n
}

# What every Emacs has loaded or can autoload, and the libraries that most programs use.
emacs -Q --batch --eval '
  (let ((libraries (quote (cl-lib cl-macs cl-extra cl-seq subr-x seq map pcase gv rx macroexp inline eieio ert
                           easy-mmode derived let-alist ring json url-util wid-edit comint compile thingatpt cl))))
    (mapc (function require) libraries)
    (mapatoms
     (lambda (name)
       (cond ((special-form-p name) (princ (format "macro C\t%s\n" (symbol-name name))))
             ((macrop name)
              (let ((file (symbol-file name (quote defun))))
                (princ (format "macro %s\t%s\n" (if file (file-name-base file) "C") (symbol-name name)))))
             ((functionp name) (princ (format "function\t%s\n" (symbol-name name)))))
       (when (and (special-variable-p name) (not (keywordp name)))
         (princ (format "variable\t%s\n" (symbol-name name)))))))' | pack > elisp-names.gz

sbcl --noinform --non-interactive --no-userinit --eval '
  (do-external-symbols (name :common-lisp)
    (flet ((say (heading) (format t "~a~c~(~a~)~%" heading #\Tab name)))
      (cond ((or (special-operator-p name) (macro-function name)) (say "macro cl"))
            ((fboundp name) (say "function")))
      (when (boundp name) (say "variable"))))' | pack > cl-names.gz

guile-3.0 -c '
  (for-each
   (lambda (library)
     (module-for-each
      (lambda (name variable)
        (let ((value (and (variable-bound? variable) (variable-ref variable))))
          (cond ((procedure? value) (format #t "function\t~a\n" (symbol->string name)))
                ((macro? value) (format #t "macro scheme\t~a\n" (symbol->string name))))))
      (resolve-interface library)))
   (quote ((scheme base) (scheme char) (scheme cxr) (scheme file) (scheme inexact) (scheme read) (scheme write)
           (rnrs base) (rnrs lists) (rnrs sorting) (rnrs hashtables) (srfi srfi-1))))' | pack > scheme-names.gz
