(set-info :status sat)
(set-logic QF_NRA)
(declare-fun rho () Real)
(declare-fun w () Real)
(assert
 (let ((?t0 (>= rho 0.0)))
 (and (and (<= 1140.0 w) (>= (/ 4655.0 2.0) w)) ?t0 (>= 133.0 rho))))
(assert
 (< 0.0 rho))
(check-sat)
