#!/usr/bin/env bash
# Makes the lists of standard names beside this file, by asking Emacs, SBCL, Guile, Chez and Racket what they define.
# A line starts with "function", with "variable", or with "macro" and the library that defines it. The names follow.
# For Scheme it may also start with "library", before some libraries, or "imported", before names that those export.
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

scheme_standard() {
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
             (rnrs base) (rnrs lists) (rnrs sorting) (rnrs hashtables) (srfi srfi-1))))'
}

# The libraries that Scheme programs mostly import. expand trusts their macros to leave a template its meaning, so one
# such as (sxml match) or syntax/parse must not be listed.
scheme_libraries() {
  guile-3.0 -c '
    (for-each
     (lambda (library)
       (format #t "library\t~a\n" (string-join (map symbol->string library) "/"))
       (module-for-each (lambda (name variable) (format #t "imported\t~a\n" (symbol->string name)))
                        (resolve-interface library)))
     (append
      (quote ((guile) (rnrs) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs) (rnrs eval) (oop goops)))
      (map (lambda (name) (list (quote scheme) name))
           (quote (base case-lambda char complex cxr eval file inexact lazy process-context read time write)))
      (map (lambda (name) (list (quote ice-9) name))
           (quote (binary-ports control exceptions format ftw getopt-long hash-table iconv match optargs popen
                   pretty-print q rdelim receive regex string-fun textual-ports threads vlist)))
      (map (lambda (number) (list (quote srfi) (string->symbol (format #f "srfi-~a" number))))
           (quote (1 2 4 6 8 9 11 13 14 16 19 26 27 28 31 34 35 37 38 39 41 43 60 69 98)))))'
  echo '(for-each (lambda (name) (printf "imported\t~a\n" (symbol->string name))) (library-exports (quote (chezscheme))))
        (printf "library\tchezscheme\n")' | chezscheme -q
  racket -e '
    (for ([library (quote (racket racket/base racket/bool racket/bytes racket/class racket/cmdline racket/contract
                           racket/contract/base racket/date racket/dict racket/file racket/fixnum racket/flonum
                           racket/format racket/function racket/list racket/match racket/math racket/path racket/port
                           racket/pretty racket/promise racket/runtime-path racket/sequence racket/set racket/stream
                           racket/string racket/syntax racket/system racket/vector syntax/stx))])
      (printf "library\t~a\n" library)
      (dynamic-require library (void))
      (define-values (variables macros) (module->exports library))
      (for* ([phase (append variables macros)] #:when (eqv? (car phase) 0) [export (cdr phase)])
        (printf "imported\t~a\n" (car export))))'
}

{ scheme_standard; scheme_libraries | sed 's|srfi/srfi-|srfi/|'; } | pack > scheme-names.gz
