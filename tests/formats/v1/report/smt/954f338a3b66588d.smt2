(set-info :status unsat)
(set-logic QF_UFNRA)
(declare-fun rho_max (Real) Real)
(declare-fun w () Real)
(declare-fun rho () Real)
(declare-fun wR () Real)
(declare-fun wL () Real)
(declare-fun V_rho_rho (Real Real) Real)
(declare-fun V_rho (Real Real) Real)
(assert
 (let ((?t0 (>= rho 0.0)))
 (and (and (<= wL w) (<= w wR)) ?t0 (<= rho (rho_max w)))))
(assert
 (< 0.0 rho))
(assert
 (let ((?t1 (* rho (+ (* 2.0 (V_rho rho w)) (* (V_rho_rho rho w) rho)))))
(let ((?t2 (+ (* (* 2.0 (V_rho rho w)) rho) (* (V_rho_rho rho w) (* (* 1.0 rho) rho)))))
(not (= ?t2 ?t1)))))
(check-sat)
