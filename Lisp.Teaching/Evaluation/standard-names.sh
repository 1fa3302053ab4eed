#!/bin/sh
# Makes Prelude/standard-names.txt by asking SBCL and Emacs.
set -eu
cd "$(dirname "$0")"

section() {
    echo "[$1]"
    LC_ALL=C sort -u | tr '\n' ' ' | fold -s -w 120 | sed 's/ *$//'
    echo
}

# Prints the names that a form gives for each symbol s of Common Lisp.
common_lisp() {
    sbcl --noinform --no-userinit --non-interactive \
        --eval "(do-external-symbols (s :cl) (format t \"~{~a~%~}\" $2))" | section "$1"
}

common_lisp_if() { common_lisp "$1" "(and $2 (list s))"; }

emacs_lisp() {
    emacs -Q --batch -l cl-lib -l cl-macs -l cl-extra -l cl-seq -l subr-x \
        --eval "(mapatoms (lambda (s) (let ((name $2)) (when name (princ name) (terpri)))))" | section "$1"
}

{
    echo "; Made by standard-names.sh from $(sbcl --version) and $(emacs --version | head -n 1)."
    common_lisp_if Function '(fboundp s) (not (macro-function s)) (not (special-operator-p s))'
    common_lisp_if Macro '(macro-function s) (not (special-operator-p s))'
    common_lisp_if SpecialOperator '(special-operator-p s)'
    common_lisp_if Variable '(boundp s) (not (constantp s))'
    common_lisp_if Constant 's (constantp s)'
    common_lisp_if Type 's (sb-ext:defined-type-name-p s)'
    common_lisp_if Other '(not (or (fboundp s) (boundp s) (sb-ext:defined-type-name-p s)))'
    common_lisp Keyword "(and (fboundp s) (not (macro-function s)) (not (special-operator-p s))
        (loop for key in (cdr (member '&key (sb-kernel:%fun-lambda-list (fdefinition s))))
              until (member key lambda-list-keywords)
              collect (loop while (consp key) do (setq key (car key)) finally (return key))))"
    emacs_lisp EmacsMacro '(and (macrop s) (not (string-match-p "--" (symbol-name s))) (symbol-name s))'
    emacs_lisp EmacsPrefix '(and (or (fboundp s) (boundp s)) (not (keywordp s))
        (string-match "\\`[^- ]*\\(-\\|\\'"'"'\\)" (symbol-name s)) (match-string 0 (symbol-name s)))'
} > Prelude/standard-names.txt
