"""Thm. 5.3 repaired: (P2), (P3) and an amended (P4) for a transversal model, each with its constant.

With S = min(dq, |ΔΓ| + |Δh̄|) as in the paper, W = μ·q_top·dw turns a change of w into a flux. A bound on
TV_w, or on the profile through U†, divides by the least outgoing flux, so a floor on that flux makes it
uniform. `verify.claims.notation` has K and H, and `verify.proof.constants.supply_slopes` the model's numbers.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from model.shape import Shape
from verify.claim import INTERACTION_SEARCHES, Claim
from verify.claims import solver
from verify.claims.catalogue import with_variants
from verify.claims.notation import DERIVE, STRENGTH, TRANSVERSAL, definitions, no_empty_road, total
from verify.claims.properties import CLOSED_TURN, FASTER, FLUX_FALLS, JUMP, RHO_WAVE, THREE_ROADS

FLOOR = "q_least > 0"

_ABOUT_APRSOM = ("batch", "junction_lemma")
"""For claims that explain the proof, and so mean nothing for another solver."""


class _Line(NamedTuple):
    id: str
    title: str
    lhs: str
    rhs: str
    hypotheses: tuple[str, ...] = ()
    scale: str = ""
    """The right side without its constants, if these divide by an entry of A."""


_estimate = partial(
    Claim,
    subject="interaction",
    relation="<=",
    derive=DERIVE,
    engines=(*INTERACTION_SEARCHES, "constructions", "junction_lemma"),
    readings=(1, 2, 3, 4, 5, 6, 7, 8),
)


def claims(shape: Shape) -> list[Claim]:
    transversal = Claim(
        "transversal",
        "Each load grows with each incoming flux: κ < 1",
        "the hypothesis that repairs Thm. 5.3",
        "supply",
        "(wR - w)*s_w/s",
        "<",
        "1",
        engines=("transversality",),
        cause=FASTER,
    )
    needed = _estimate(
        "needed.transversality",
        "A floor on the flux alone bounds the rise of TV_w",
        "Thm. 5.3, (P2), with one of the two repairs",
        lhs="d_tv_w",
        rhs=f"{STRENGTH}/q_least",
        hypotheses=(RHO_WAVE, FLOOR),
        constant=True,
        derive="",
        engines=_ABOUT_APRSOM,
        cause=JUMP,
    )
    repaired = [claim for line in _theorem(shape) for claim in _repaired(line, shape)]
    return [transversal, *_junction_lemmas(shape), *_p1(shape), *repaired, needed]


def _p1(shape: Shape) -> list[Claim]:
    printed = next(claim for claim in solver.claims(shape) if claim.id == "P1")
    restated = replace(
        printed,
        id="repaired.P1",
        source="Thm. 5.3, (P1), repaired",
        hypotheses=(TRANSVERSAL, *printed.hypotheses),
        derive=DERIVE,
        engines=("junctions", "restated", "transversality"),
    )
    return with_variants([restated], shape)


def _moved(shape: Shape) -> str:
    return total("abs(qh# - q#)", shape.incoming)


def _tv_w(size: str, contacts: int) -> str:
    return f"(wR - wL)/q_least*({size})" + {0: "", 1: " + dw"}.get(contacts, f" + {contacts}*dw")


def _theorem(shape: Shape) -> list[_Line]:
    rho, falls, floor = (RHO_WAVE,), (FLUX_FALLS,), (FLOOR,)
    by_wave, by_strength = (f"(1 + K)*{size} + 3*K*W" for size in ("dq", "S"))
    tv_w, mixing, m = "(1 + K)*(wR - wL)/q_least", "(S + dw)/q_least", shape.m
    profile = f"2*K*(S + 3*W) + 2*L*({_tv_w(by_strength, m)})"
    # fmt: off
    return [
        _Line("P2.tv_q", "A ρ-wave raises TV_Q boundedly", "d_tv_q", "2*K*S", rho, "S"),
        _Line("P2.tv_q_profile", "A ρ-wave raises TV_Q boundedly, counted through U†",
              "d_tv_q_profile", f"2*(K + L*{tv_w})*S", rho + floor, "S/q_least"),
        _Line("P2.hbar", "A ρ-wave raises h̄ boundedly", "d_hbar", "H*dq", rho),
        _Line("P2.tv_w", "A ρ-wave raises TV_w boundedly", "d_tv_w", f"{tv_w}*S", rho + floor, "S/q_least"),
        _Line("P3.gamma", "A fall in flux raises Γ no more than it moves h̄",
              "d_gamma", "K*abs(d_hbar)", rho + falls, "abs(d_hbar)"),
        _Line("P3.hbar", "A fall in flux does not raise h̄", "d_hbar", "0", rho + falls),
        _Line("P4.flux", "Any wave raises TV_Q boundedly", "d_tv_q", "2*K*(S + 3*W)", (), "S + dw"),
        _Line("P4.tv_q_profile", "Any wave raises TV_Q boundedly, counted through U†",
              "d_tv_q_profile", profile, floor, mixing),
        _Line("P4.hbar", "Any wave raises h̄ boundedly", "d_hbar", "H*(dq + W)"),
        _Line("P4.tv_w", "Any wave raises TV_w boundedly",
              "d_tv_w", _tv_w(by_strength, m - 1), floor, mixing),
        _Line("P4.gamma", "Any fall in flux raises Γ no more than it moves h̄ and w",
              "d_gamma", "K*(abs(d_hbar) + W)", falls, "abs(d_hbar) + dw"),
        _Line("P4.hbar_falls", "No fall in flux raises h̄", "d_hbar", "0", falls),
        _Line("wave.fluxes", "The wave's size bounds the change of the fluxes",
              _moved(shape), by_wave, (), "dq + dw"),
        _Line("wave.tv_q", "The wave's size bounds the rise of TV_Q",
              "d_tv_q", "2*K*(dq + 3*W)", (), "dq + dw"),
        _Line("wave.tv_w", "The wave's size bounds the rise of TV_w",
              "d_tv_w", _tv_w(by_wave, m - 1), floor, "(dq + dw)/q_least"),
    ]
    # fmt: on


def _repaired(line: _Line, shape: Shape) -> list[Claim]:
    group = line.id.partition(".")[0]
    main = _estimate(
        f"repaired.{line.id}",
        line.title,
        "Thm. 5.3, repaired" if group == "wave" else f"Thm. 5.3, ({group}), repaired",
        lhs=line.lhs,
        rhs=line.rhs,
        hypotheses=(TRANSVERSAL, *line.hypotheses),
        corrects="" if line.id == "P4.tv_q_profile" or group == "wave" else line.id,
        cause=THREE_ROADS,
    )
    found = []
    for claim in with_variants([replace(main, engines=(*main.engines, "transversality"))], shape):
        if line.scale and claim.variant == "strict":
            claim = replace(claim, hypotheses=(*claim.hypotheses, no_empty_road(shape)))
        elif line.scale and claim.variant == "zeros":
            claim = replace(claim, rhs=line.scale, constant=True, cause=CLOSED_TURN)
        elif claim.variant == "lanes":  # L, like W, bounds a change in the supply of one lane
            claim = replace(claim, rhs=claim.rhs.replace("L*", "L*widest*"))
        found.append(replace(claim, definitions=definitions(shape, claim.variant, claim.rhs)))
    return found


def _junction_lemmas(shape: Shape) -> list[Claim]:
    """What the junction lemma gives for every model, transversal or not."""
    moved = _moved(shape)
    lines = [
        _Line(
            "stability",
            "Where the drivers who meet are alike, the wave's size bounds the change of the fluxes",
            moved,
            "(1 + K)*dq + 3*K*W",
            ("mu*spread < 1",),
        ),
        _Line("hbar", "The wave's size bounds the rise of h̄", "d_hbar", "H*(dq + W)"),
        _Line(
            "tv_w",
            "The change of the fluxes bounds the rise of TV_w",
            "d_tv_w",
            _tv_w(moved, shape.m - 1),
            (FLOOR,),
        ),
    ]
    if shape.n <= 2:
        title = "With two incoming roads, Γ and h̄ tell how far the fluxes move"
        lines.append(_Line("strength", title, moved, "2*(abs(d_gamma) + abs(d_hbar))"))
    return [
        _estimate(
            f"lemma.junction.{line.id}",
            line.title,
            "toward the repair of Thm. 5.3",
            lhs=line.lhs,
            rhs=line.rhs,
            hypotheses=line.hypotheses,
            definitions=definitions(shape, "", line.rhs, local=True),
            engines=_ABOUT_APRSOM,
        )
        for line in lines
    ]
