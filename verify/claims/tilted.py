"""Thm. 5.3 for the solver `tilted`: the repaired estimates on every model, with h̄ along its own priorities.

A w-wave moves those priorities, so here even the sign of Δh̄ after a fall gains a term in dw.
docs/tilted.md says what each constant bounds.
"""

import re

from model.shape import Shape
from verify.claim import Claim
from verify.claims.notation import STRENGTH, extreme, least_share, total
from verify.claims.properties import FLUX_FALLS, RHO_WAVE
from verify.claims.repaired import FLOOR

GROUP = "tilted"
MARGIN = "1/10"
"""1 − κ0. The proof runs the solver's code, so it fails if that has another."""


def constants(shape: Shape) -> dict[str, str]:
    """From the junction and the model's numbers. Each may use those before it."""
    n = shape.n
    return {
        "a_min": least_share(shape),
        "p_min": extreme("min", *(f"p{i}" for i in shape.incoming)),
        "steep": f"mu_t/(1 - {MARGIN}) + nu_t",
        "B": "steep*(wR - wL)/a_min",
        "T": f"(1 + B)**{n - 1}",
        "Y": "T/p_min",
        "J": f"{4 * n}*steep*T**2/a_min",
        "E": f"(mu + mu_t + {n}*Y**2*J)*q_top",
        "K": f"(1 + mu_t*(wR - wL))/({MARGIN}*a_min)",
        "W": "E*dw",
        "S": STRENGTH,
    }


def definitions(shape: Shape, formula: str) -> tuple[tuple[str, str], ...]:
    """Those that `formula` uses."""
    known, used = constants(shape), set(re.findall(r"\w+", formula))
    for name, meaning in reversed(known.items()):
        used.update(re.findall(r"\w+", meaning) if name in used else ())
    return tuple((name, meaning) for name, meaning in known.items() if name in used)


def moved(size: str) -> str:
    """The bound on Σ|Δq_i| for a wave of this size."""
    return f"(1 + K)*(R*{size} + 3*W)"


def claims(shape: Shape) -> list[Claim]:
    rho, falls, floor, m = (RHO_WAVE,), (FLUX_FALLS,), (FLOOR,), shape.m
    by_rho, by_any, mixing = "(1 + K)*R*S", moved("S"), "(wR - wL)/q_least"
    # fmt: off
    lines = [
        ("P2.tv_q", "A ρ-wave raises TV_Q boundedly", "d_tv_q", f"2*{by_rho}", rho),
        ("P2.tv_q_profile", "A ρ-wave raises TV_Q boundedly, counted through U†",
         "d_tv_q_profile", f"2*(1 + L*{mixing})*{by_rho}", rho + floor),
        ("P2.hbar", "A ρ-wave raises h̄ boundedly", "d_hbar", "Y*(1 + K)*R*dq", rho),
        ("P2.tv_w", "A ρ-wave raises TV_w boundedly", "d_tv_w", f"{mixing}*{by_rho}", rho + floor),
        ("P3.gamma", "A fall in flux raises Γ no more than it moves h̄",
         "d_gamma", "K*abs(d_hbar)", rho + falls),
        ("P3.hbar", "A fall in flux does not raise h̄", "d_hbar", "0", rho + falls),
        ("P4.flux", "Any wave raises TV_Q boundedly", "d_tv_q", f"2*{by_any}", ()),
        ("P4.tv_q_profile", "Any wave raises TV_Q boundedly, counted through U†",
         "d_tv_q_profile", f"2*(1 + L*{mixing})*{by_any} + {2 * m}*L*dw", floor),
        ("P4.hbar", "Any wave raises h̄ boundedly", "d_hbar", f"Y*{moved('dq')} + W", ()),
        ("P4.tv_w", "Any wave raises TV_w boundedly", "d_tv_w", f"{mixing}*{by_any} + {m - 1}*dw", floor),
        ("P4.gamma", "Any fall in flux raises Γ no more than it moves h̄ and w",
         "d_gamma", "K*(abs(d_hbar) + 3*W)", falls),
        ("P4.hbar_falls", "Any fall in flux raises h̄ no more than it moves w",
         "d_hbar", "(1 + 3*Y*K)*W", falls),
        ("wave.fluxes", "The wave's size bounds the change of the fluxes",
         total("abs(qh# - q#)", shape.incoming), moved("dq"), ()),
    ]
    # fmt: on
    return [
        Claim(
            f"{GROUP}.{name}",
            title,
            "Thm. 5.3, repaired, for the tilted solver",
            "interaction",
            lhs,
            "<=",
            rhs,
            hypotheses,
            definitions=definitions(shape, rhs),
            derive="verify.proof.constants.tilt_constants:constants",
            engines=("interactions", "constructions"),
            readings=(1, 2, 3, 4, 5, 6, 7, 8),
        )
        for name, title, lhs, rhs, hypotheses in lines
    ]
