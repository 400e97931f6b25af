"""§2 before its lemmas: the remark after (H6), and the eigenvalues, eigenvectors and Riemann invariants."""

from functools import partial

from verify.claim import Claim
from verify.claims.lemmas.wording import chord, corrected, iff, lemma, states

_REMARK = "§2, after (H6)"
_STATE = (*states(""), "rho > 0")
_PAIR = ("admissible(rho1, w)", "admissible(rho2, w)")

_any_v = partial(lemma, rests_on=())


def claims() -> list[Claim]:
    return [*_remark(), *_eigenvalues(), *_eigenvectors(), *_wave_speeds()]


def _remark() -> list[Claim]:
    derived = partial(_any_v, derive="verify.claims.lemmas.derivatives:flux_derivatives")
    slope = derived(
        "f_slope",
        "f = ρQ_ρ - Q has the slope -Q_ρρ",
        _REMARK,
        "f_rho | == | -Q_rho_rho",
        *_STATE,
        cause="the slope of f is ρQ_ρρ, and so negative, which is also what the argument needs",
        misprint=True,
    )
    return [
        derived("speed_slope", "V_ρ = f/ρ²", "§2, (2.3)", "V_rho(rho, w) | == | f/rho**2", *_STATE),
        slope,
        corrected(slope, "f = ρQ_ρ - Q has the slope ρQ_ρρ", rhs="rho*Q_rho_rho"),
        _any_v(
            "h5_from_h2",
            "(H5) follows from (H1) and (H2)",
            _REMARK,
            "V(rho1, w) | > | V(rho2, w)",
            *_PAIR,
            "0 < rho1 < rho2",
            "Q(rho1, w) > rho1/rho2*Q(rho2, w)",
            note="The last hypothesis is (H2) on the chord from the origin.",
        ),
        derived("h6_from_h3", "(H6) follows from (H3)", _REMARK, "V_w(rho, w) | >= | 0", *_STATE, "Q_w >= 0"),
        lemma(
            "peak",
            "The flux has a single peak, at σ",
            _REMARK,
            "Q(rho, w) | < | Q_max(w)",
            *states(""),
            "rho != sigma(w)",
        ),
        lemma(
            "conjugate",
            "Just one density across σ carries the same flux",
            _REMARK,
            iff("Q(rho2, w) == Q(rho1, w)", "rho2 == rho1 or rho2 == rho_tilde"),
            *_PAIR,
            definitions=(("rho_tilde", "rho_tilde(rho1, w)"),),
        ),
    ]


def _eigenvalues() -> list[Claim]:
    derived = partial(_any_v, derive="verify.claims.lemmas.derivatives:jacobian")
    return [
        derived(
            "eigenvalues",
            "The Jacobian J of the flux has the eigenvalues V + ρV_ρ and V",
            "§2, (2.8) and (2.9)",
            "abs(J11 + J22 - lambda1 - lambda2) + abs(J11*J22 - J12*J21 - lambda1*lambda2) | == | 0",
            *_STATE,
            note="In (2.8), V_ρ is taken at fixed w, as the paper goes on to say.",
        ),
        derived(
            "hyperbolic",
            "The eigenvalues differ away from the vacuum",
            "§2, after (2.9)",
            "lambda1 | < | lambda2",
            *_STATE,
            "V_rho(rho, w) < 0",
        ),
        lemma(
            "hyperbolic_vacuum",
            "The eigenvalues meet in the vacuum",
            "§2, after (2.9)",
            "slope_above(0, w) | == | V(0, w)",
            "wL <= w <= wR",
        ),
        _any_v(
            "flux_slope",
            "λ1 is the slope of the flux",
            "§2, after (2.10)",
            "V(rho, w) + rho*V_rho(rho, w) | == | Q_rho",
            *_STATE,
            derive="verify.claims.lemmas.derivatives:flux_derivatives",
        ),
    ]


def _eigenvectors() -> list[Claim]:
    derived = partial(_any_v, derive="verify.claims.lemmas.derivatives:characteristics")
    source = "§2, after (2.9)"

    def eigenvector(k: int, title: str, note: str = "") -> Claim:
        rows = (f"abs(J{i}1*r{k}_1 + J{i}2*r{k}_2 - lambda{k}*r{k}_{i})" for i in (1, 2))
        return derived(f"eigenvector{k}", title, source, f"{' + '.join(rows)} | == | 0", *_STATE, note=note)

    def along(function: str, k: int) -> str:
        return f"{function}_rho*r{k}_1 + {function}_y*r{k}_2"

    return [
        eigenvector(1, "r1 = (ρ, y) is an eigenvector for λ1"),
        eigenvector(2, "r2 = (-V_y, V_ρ) is an eigenvector for λ2", "Here V_ρ is taken at fixed y."),
        derived(
            "genuinely_nonlinear",
            "λ1 is genuinely nonlinear wherever Q_ρρ < 0",
            source,
            f"{along('lambda1', 1)} | != | 0",
            *_STATE,
            "Q_rho_rho < 0",
        ),
        derived(
            "linearly_degenerate", "λ2 is linearly degenerate", source, f"{along('z2', 2)} | == | 0", *_STATE
        ),
        derived(
            "invariants",
            "z1 = y/ρ and z2 = V are Riemann invariants",
            "§2, (2.10)",
            f"abs({along('z1', 1)}) + abs({along('z2', 2)}) | == | 0",
            *_STATE,
        ),
    ]


def _wave_speeds() -> list[Claim]:
    source = "§2, after (2.10)"
    return [
        lemma(
            "lambda1_sign",
            "λ1 ≥ 0 up to σ, and λ1 < 0 beyond it",
            source,
            iff("slope_below(rho, w) >= 0", "rho <= sigma(w)"),
            *_STATE,
            note="At a kink, λ1 is the slope from below.",
        ),
        lemma(
            "shock_sign",
            "A shock between free states has non-negative speed, and one between congested states negative",
            source,
            iff(f"{chord('rho1', 'rho2', 'w')} >= 0", "rho2 <= sigma(w)"),
            *_PAIR,
            "rho1 < rho2",
            "rho2 <= sigma(w) or rho1 > sigma(w)",
        ),
        lemma(
            "rarefaction",
            "A fall in density opens into a fan",
            "§2, after Def. 2.4",
            "slope_below(rho1, w) | < | slope_above(rho2, w)",
            *_PAIR,
            "rho1 > rho2",
            "Q((rho1 + rho2)/2, w) > (Q(rho1, w) + Q(rho2, w))/2",
            note="The last hypothesis is (H2) between the two densities.",
        ),
    ]
