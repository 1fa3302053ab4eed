;;; survivors.el --- Judges what expand has rewritten  -*- lexical-binding: t -*-

;; (survivors-judge ORIGINAL REWRITTEN) expands the macros in each form of the file ORIGINAL, and prints a line for each
;; template that is gone from REWRITTEN: "evaluated" if Emacs's backquote expanded it and no copy of it is left,
;; "data" if one is left, "unused" if it was dropped, and "unjudged" if the form's macros signalled an error.

(require 'cl-lib)

;; These two run their bodies while they expand, and give the value. That would hide what the bodies evaluate.
(defconst survivors-in-place
  (mapcar (lambda (name) (cons name (lambda (&rest body) (cons 'progn body)))) '(eval-when-compile eval-and-compile)))

(defun survivors-forms (path)
  (with-temp-buffer
    (insert-file-contents path)
    (let (forms)
      (condition-case nil
          (while t (push (read (current-buffer)) forms))
        (end-of-file (nreverse forms))))))

(defun survivors-lexical-p (path)
  (with-temp-buffer
    (insert-file-contents path)
    (search-forward "lexical-binding: t" (line-end-position) t)))

(defun survivors-templates (form)
  "Every backquote form in FORM."
  (let ((pending (list form)) (seen (make-hash-table :test 'eq)) found)
    (while pending
      (let ((part (pop pending)))
        (unless (gethash part seen)
          (puthash part t seen)
          (cond ((consp part)
                 (when (and (eq (car part) '\`) (consp (cdr part))) (push part found))
                 (push (car part) pending)
                 (push (cdr part) pending))
                ((vectorp part) (setq pending (append part pending)))))))
    found))

(defun survivors-rewritten (old new)
  "The outermost templates in OLD that have something else in their place in NEW."
  (let (found)
    (while (and (consp old) (consp new) (not (equal old new)) (eq (eq (car old) '\`) (eq (car new) '\`)))
      (setq found (nconc found (survivors-rewritten (pop old) (pop new)))))
    (cond ((equal old new) found)
          ((eq (car-safe old) '\`) (cons old found))
          ((vectorp old) (nconc found (survivors-rewritten (append old nil) (append new nil))))
          (t found))))

(defun survivors-judge (original rewritten)
  (cl-loop
   with lexical = (survivors-lexical-p original)
   for old in (survivors-forms original)
   for new in (survivors-forms rewritten)
   for templates = (survivors-rewritten old new)
   when templates do
   (let* ((expanded nil)
          (note (lambda (structure &rest _) (push structure expanded)))
          (kept (survivors-templates new))
          (expansion
           (progn (advice-add 'backquote-process :before note)
                  (unwind-protect
                      (condition-case nil
                          (let ((lexical-binding lexical)) (macroexpand-all old survivors-in-place))
                        (error :error))
                    (advice-remove 'backquote-process note))))
          (left (survivors-templates expansion)))
     (dolist (template templates)
       (princ (format "\n%s %s %s\n"
                      (cond ((eq expansion :error) "unjudged")
                            ((or (memq template left) (and (member template left) (not (member template kept)))) "data")
                            ((member (cadr template) expanded) "evaluated")
                            (t "unused"))
                      (file-name-nondirectory original)
                      (truncate-string-to-width (let ((print-escape-newlines t)) (prin1-to-string template)) 60)))))))
