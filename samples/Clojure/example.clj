(defmacro either [a b]
  `(let* [found# ~a] (if found# found# ~b)))

(def ^:private xs [1/2, \a "b\n" #_ignored nil])
(prn (either nil 2) `(f ~'x {:k [~@xs]} #{true}) `(~@[]))
