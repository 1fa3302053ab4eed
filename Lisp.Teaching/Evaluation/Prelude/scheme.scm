;; What the evaluator has of Scheme beyond the folder Builtins.

;;; Lists

(define (for-each procedure items . more) (apply map procedure items more) (if #f #f))
(define (fold-left combine total items)
  (if (null? items) total (fold-left combine (combine total (car items)) (cdr items))))
(define (fold-right combine total items) (fold-left (lambda (rest x) (combine x rest)) total (reverse items)))
(define (filter keeps? items) (reverse (fold-left (lambda (kept x) (if (keeps? x) (cons x kept) kept)) '() items)))
(define (append-map procedure items . more) (apply append (apply map procedure items more)))
(define (reverse! items) (append-reverse! items '()))
(define (list-tail items count) (if (eqv? count 0) items (list-tail (cdr items) (- count 1))))
(define (list-ref items index) (car (list-tail items index)))
(define (iota count)
  (if (negative? (whole count)) (error "iota needs a natural number, but got" count))
  (do ((n (- count count) (+ n 1)) (all '() (cons n all))) ((= n count) (reverse all))))
(define (find-tail holds? items)
  (cond ((null? items) #f) ((holds? (car items)) items) (else (find-tail holds? (cdr items)))))
(define (find holds? items) (cond ((find-tail holds? items) => car) (else #f)))
(define (memq x items) (find-tail (lambda (y) (eq? x y)) items))
(define (memv x items) (find-tail (lambda (y) (eqv? x y)) items))
(define (member x items) (find-tail (lambda (y) (equal? x y)) items))
(define (assq key pairs) (find (lambda (pair) (eq? key (car pair))) pairs))
(define (assv key pairs) (find (lambda (pair) (eqv? key (car pair))) pairs))
(define (assoc key pairs) (find (lambda (pair) (equal? key (car pair))) pairs))

;;; Numbers

(define (whole n) (if (integer? n) n (error "an integer is needed, but this is" n)))
;; Floats are divided exactly, since a rounded quotient would spoil the remainder.
(define (divide operation a b)
  (let ((result (operation (exact (whole a)) (exact (whole b)))))
    (if (and (eqv? a (exact a)) (eqv? b (exact b))) result (inexact result))))
(define (truncated ratio) (if (negative? ratio) (- (floor (- ratio))) (floor ratio)))
(define (quotient a b) (truncated (/ (whole a) (whole b))))
(define (modulo a b) (divide (lambda (a b) (- a (* b (floor (/ a b))))) a b))
(define (remainder a b) (divide (lambda (a b) (- a (* b (quotient a b)))) a b))
(define (even? n) (zero? (modulo n 2)))
(define (odd? n) (not (even? n)))
(define (positive? x) (> x 0))
(define (negative? x) (< x 0))

;;; Strings

(define (string=? a b) (equal? (string->list a) (string->list b)))
