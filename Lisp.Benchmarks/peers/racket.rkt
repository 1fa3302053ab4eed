#lang racket/base
;; Racket's side of the benchmarks, with the tasks survey and read of sbcl.lisp.
(require racket/file)

(define (count-forms bytes)
  (for/sum ([_ (in-port read (open-input-bytes bytes))]) 1))

(define (now) (inexact->exact (round (* (current-inexact-monotonic-milliseconds) 1000000))))

(define arguments (vector->list (current-command-line-arguments)))
(if (equal? (car arguments) "survey")
    (for ([path (cdr arguments)])
      (displayln (with-handlers ([exn:fail? (lambda (_) -1)]) (count-forms (file->bytes path)))))
    (let* ([bytes (file->bytes (cadr arguments))]
           [count (count-forms bytes)]
           [times (for/list ([_ 15]) (let ([start (now)]) (count-forms bytes) (- (now) start)))])
      (printf "~a ~a\n" count (list-ref (sort times <) 7))))
