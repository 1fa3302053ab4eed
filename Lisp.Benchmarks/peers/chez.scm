;; Chez Scheme's side of the benchmarks, with the tasks survey and read of sbcl.lisp.
(define (slurp path) (call-with-input-file path get-string-all))

(define (count-forms text)
  (let ((in (open-string-input-port text)))
    (do ((count 0 (+ count 1))) ((eof-object? (read in)) count))))

(define (now)
  (let ((time (current-time 'time-monotonic)))
    (+ (* (time-second time) 1000000000) (time-nanosecond time))))

(let ((task (car (command-line-arguments))) (paths (cdr (command-line-arguments))))
  (if (string=? task "survey")
      (for-each (lambda (path) (printf "~a~%" (guard (problem (#t -1)) (count-forms (slurp path))))) paths)
      (let* ((text (slurp (car paths)))
             (count (count-forms text))
             (times (map (lambda (round) (let ((start (now))) (count-forms text) (- (now) start))) (iota 31))))
        (printf "~a ~a~%" count (list-ref (sort < times) 15)))))
