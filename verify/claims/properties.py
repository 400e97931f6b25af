"""Thm. 5.3: properties (P2), (P3) and (P4), one claim for each inequality.

With S = min(dq, |ΔΓ| + |Δh̄|): a ρ-wave raises TV_Q and TV_w by at most C·S and h̄ by at most C·dq (P2); one
that lowers the flux does not raise h̄, and raises Γ by at most C·|Δh̄| (P3); a wave that also changes w keeps
the flux estimates, and raises TV_w by at most C·(dw + S) (P4). `P4.single` is (P4) for one front.
"""

from dataclasses import replace
from functools import partial

from model.shape import Shape
from verify.claim import INTERACTION_SEARCHES, Claim
from verify.claims.catalogue import with_variants
from verify.claims.notation import STRENGTH

RHO_WAVE = "dw == 0"
FLUX_FALLS = "qt < q_road"

SINGLE = "dw == 0 or vt == v_road"
"""A ρ-wave or a w-wave alone. A ρ-wave is slower than the w-wave ahead of it, so they arrive apart."""

FASTER = "faster drivers can raise the supply by as much as they add to the load, or by more"
JUMP = "APRSOM is discontinuous: faster drivers can raise the supply by more than they add to the load"
DOUBLE_ROOT = "near a double root of the step equation, the fluxes move by more than any multiple of the wave"
PAIR = (
    "a ρ-wave and a w-wave, taken as one jump, cancel in flux while w moves the supply; "
    "the two travel at different speeds, and cannot arrive together"
)
LOW_FLUX = "near zero flux a vanishing wave changes the mix of drivers by a finite amount"
W_WAVE = "a change of w moves the supply, even when it carries no change of flux"
THREE_ROADS = "with three incoming roads, two fluxes can move while h̄ misses it"
EMPTY_ROAD = "in strict mode a nearly empty road holds up the others, and an empty one does not"
CLOSED_TURN = "a road at its supply stops every incoming road, even one that does not feed it"

_JOINT = (
    "As (P4) is worded, the wave may be a ρ-wave and a w-wave taken as one jump. These travel at different "
    "speeds, so wave-front tracking never brings them to the junction together; P4.single leaves them out."
)


def claims(shape: Shape) -> list[Claim]:
    def group(name: str, *hypotheses: str) -> partial[Claim]:
        return partial(
            Claim,
            source=f"Thm. 5.3, ({name})",
            subject="interaction",
            relation="<=",
            hypotheses=hypotheses,
            constant=True,
            engines=(*INTERACTION_SEARCHES, "z3_search", "constructions", "junction_lemma"),
            readings=(1, 2, 3, 4, 5, 6, 7),
            rests_on=("appendix",),
        )

    p2, p3 = group("P2", RHO_WAVE), group("P3", RHO_WAVE, FLUX_FALLS)
    # Where w stays, a witness would only repeat (P2) or (P3).
    p4 = partial(
        group("P4", "incoming"),
        focus=("dw > 0 or wL == wR",),
        note=_JOINT,
    )
    p4_falling = partial(p4, hypotheses=("incoming", FLUX_FALLS))
    with_8 = (1, 2, 3, 4, 5, 6, 7, 8)
    found = [
        p2(
            "P2.tv_q",
            "A ρ-wave raises TV_Q boundedly",
            lhs="d_tv_q",
            rhs=STRENGTH,
            readings=with_8,
            cause=JUMP,
        ),
        p2(
            "P2.tv_q_profile",
            "A ρ-wave raises TV_Q boundedly, counted through U†",
            lhs="d_tv_q_profile",
            rhs=STRENGTH,
            readings=with_8,
            cause=LOW_FLUX,
        ),
        p2("P2.hbar", "A ρ-wave raises h̄ boundedly", lhs="d_hbar", rhs="dq"),
        p2("P2.tv_w", "A ρ-wave raises TV_w boundedly", lhs="d_tv_w", rhs=STRENGTH, cause=LOW_FLUX),
        p3(
            "P3.gamma",
            "A fall in flux raises Γ no more than it moves h̄",
            lhs="d_gamma",
            rhs="abs(d_hbar)",
            cause=JUMP,
        ),
        p3("P3.hbar", "A fall in flux does not raise h̄", lhs="d_hbar", rhs="0", constant=False),
    ]
    joint = [
        p4(
            "P4.tv_w",
            "A wave in ρ and w raises TV_w boundedly",
            lhs="d_tv_w",
            rhs=f"dw + {STRENGTH}",
            cause=LOW_FLUX,
        ),
        p4(
            "P4.flux",
            "A wave in ρ and w keeps (P2)'s bound on TV_Q",
            lhs="d_tv_q",
            rhs=STRENGTH,
            readings=with_8,
            cause=W_WAVE,
        ),
        p4("P4.hbar", "A wave in ρ and w keeps (P2)'s bound on h̄", lhs="d_hbar", rhs="dq", cause=W_WAVE),
        p4_falling(
            "P4.gamma",
            "A wave in ρ and w keeps (P3)'s bound on Γ",
            lhs="d_gamma",
            rhs="abs(d_hbar)",
            cause=W_WAVE,
        ),
        p4_falling(
            "P4.hbar_falls",
            "A wave in ρ and w keeps (P3)'s sign of Δh̄",
            lhs="d_hbar",
            rhs="0",
            constant=False,
            cause=W_WAVE,
        ),
    ]
    return with_variants([*found, *map(_single, joint), *joint], shape)


def _single(claim: Claim) -> Claim:
    return replace(
        claim,
        id=claim.id.replace("P4.", "P4.single."),
        title=claim.title.replace("A wave in ρ and w", "A single front"),
        hypotheses=(*claim.hypotheses, SINGLE),
        note="The wave is one front, as in wave-front tracking. Across a w-wave alone, the speed stays.",
    )
