"""Case A2: both demands are met, and a wave comes on road 2."""

from verify.claims.appendix.cells import (
    NONE_BINDS,
    ON_LINE,
    RHO,
    ROAD_2_FIRST,
    A,
    both,
    down,
    solution,
    up,
)
from verify.claims.appendix.passage import Passage, misprint, omission
from verify.claims.appendix.vocabulary import EQUALS, FACTOR, INDEX, LEFT_OUT

_FIRST = solution("an outgoing road stops the fluxes on the priority line", ON_LINE, "qh1 < d1")
_SECOND = solution(
    "road 2 meets its demand, then an outgoing road stops road 1", ROAD_2_FIRST, "qh2 == dh2", "qh1 < d1"
)

PASSAGES = (
    Passage(
        "A2.i",
        "Case A2 i), ρ-wave",
        A & up(2) & RHO,
        {
            "cases": omission(
                f"{ON_LINE} given qh2 != dh2", f"{ON_LINE} given qh2 != dh2 given qh1 < d1", LEFT_OUT
            )
        },
    ),
    Passage(
        "A2.i.first.rho",
        "Case A2 i), first case, ρ-wave",
        A & up(2) & RHO & _FIRST,
        {
            "q1": "q1 > qh1",
            "q2": "q2 <= qh2 <= qt",
            "floor1": "qh1 >= p1*q2/p2",
            "floor3": "qh3 >= a31*p1*q2/p2",
            "floor4": "qh4 >= a41*p1*q2/p2",
            "hbar": "d_hbar == (qh2 - q2)/p2 <= dq/p2",
            "w3": "abs(wh3 - w3) <= a32*p2*w12*(qt + q1)/(p1*q2*q3)*gh",
            "w4": "abs(wh4 - w4) <= a42*p2*w12*(qt + q1)/(p1*q2*q4)*gh",
            "tv_w": "d_tv_w <= (a32/q3 + a42/q4)*p2*w12*(qt + q1)/(p1*q2)*gh",
        },
        cites="config2.rho",
    ),
    Passage(
        "A2.i.first.both",
        "Case A2 i), first case, wave in ρ and w",
        A & up(2) & both(2, "q2 <= qh2") & _FIRST,
        {
            "hbar": "d_hbar <= dq/p2",
            "w3": misprint(
                "abs(wh3 - w3) <= a32*p2*qt*dw/(a31*p1*q1) + a32*p2*w12*(qt + q1)/(p1*q2*q3)*gh",
                "abs(wh3 - w3) <= a32*p2*qt*dw/(a31*p1*q2) + a32*p2*w12*(qt + q1)/(p1*q2*q3)*gh",
                INDEX,
            ),
            "w4": misprint(
                "abs(wh4 - w3) <= a42*p2*qt*dw/(a41*p1*q1) + a42*p2*w12*(qt + q1)/(p1*q2*q4)*gh",
                "abs(wh4 - w4) <= a42*p2*qt*dw/(a41*p1*q2) + a42*p2*w12*(qt + q1)/(p1*q2*q4)*gh",
                INDEX,
            ),
            "tv_w": misprint(
                "d_tv_w <= (a32/q3 + a42/q4)*p2*qt*dw/(p1*q2)*dw"
                " + (a32/q3 + a42/q4)*p2*w12*(qt + q1)/(p1*q2)*gh",
                "d_tv_w <= (a32/a31 + a42/a41)*p2*qt/(p1*q2)*dw"
                " + (a32/q3 + a42/q4)*p2*w12*(qt + q1)/(p1*q2)*gh",
                FACTOR,
            ),
        },
        cites="config2.both",
    ),
    Passage(
        "A2.i.second.rho",
        "Case A2 i), second case, ρ-wave",
        A & up(2) & RHO & _SECOND,
        {
            "q1": "q1 > qh1",
            "q2": "q2 < qt == qh2",
            "floor3": "qh3 >= a32*qt",
            "floor4": "qh4 >= a42*qt",
            "gamma_after": "gammah == qh1 + qt",
            "gamma": "d_gamma == (qh1 - q1) + (qt - q2)",
            "hbar_after": "hbarh == qt/p2",
            "hbar_before": "hbar == q2/p2",
            "hbar": "d_hbar == (qt - q2)/p2 <= dq/p2",
            "tv_q_after": "tv_q_after == abs(qh1 - q1) + abs(a31*qh1 + a32*qt - a31*q1 - a32*q2)"
            " + abs(a41*qh1 + a42*qt - a41*q1 - a42*q2) <= 2*abs(qh1 - q1) + dq",
            "tv_q": "d_tv_q <= 2*abs(qh1 - q1) <= 2*gh",
            "w3": "abs(wh3 - w3) <= a31*w12*(qt + q1)/(qt*q3)*gh",
            "w4": "abs(wh4 - w4) <= a41*w12*(qt + q1)/(qt*q4)*gh",
            "tv_w": "d_tv_w <= (a31/q3 + a41/q4)*w12*(qt + q1)/qt*gh",
        },
        cites="config2.rho",
    ),
    Passage(
        "A2.i.second.both",
        "Case A2 i), second case, wave in ρ and w",
        A & up(2) & both(2) & _SECOND,
        {
            "hbar": "d_hbar <= dq/p2",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": "abs(wh3 - w3) <= dw + a31*w12*(qt + q1)/(qt*q3)*gh",
            "w4": misprint(
                "abs(wh4 - w3) <= dw + a41*w12*(qt + q1)/(qt*q4)*gh",
                "abs(wh4 - w4) <= dw + a41*w12*(qt + q1)/(qt*q4)*gh",
                INDEX,
            ),
            "tv_w": "d_tv_w <= dw + (a31/q3 + a41/q4)*w12*(qt + q1)/qt*gh",
        },
        cites="config2.both",
    ),
    Passage(
        "A2.ii.rho",
        "Case A2 ii), ρ-wave",
        A & down(2) & RHO & NONE_BINDS,
        {
            "q1": "q1 == qh1",
            "q2": "q2 > qh2 == qt",
            "q3": "qh3 == a31*q1 + a32*qt <= q3",
            "q4": "qh4 == a41*q1 + a42*qt <= q4",
            "floor3": "qh3 >= a31*q1",
            "floor4": "qh4 >= a41*q1",
            "w3": "abs(wh3 - w3) <= a32*w12/q3*dq",
            "w4": "abs(wh4 - w4) <= a42*w12/q4*dq",
            "tv_w": misprint(
                "d_tv_w == (a32/q3 + a42/q4)*w12*abs(qt - q1)",
                "d_tv_w <= (a32/q3 + a42/q4)*w12*abs(qt - q2)",
                EQUALS,
            ),
        },
        cites="config1.rho",
    ),
    Passage(
        "A2.ii.both",
        "Case A2 ii), wave in ρ and w",
        A & down(2) & both(2) & NONE_BINDS,
        {
            "w3": "abs(wh3 - w3) <= a32*qt/(a31*q1)*dw + a32*w12/q3*dq",
            "w4": misprint(
                "abs(wh4 - w4) <= a42*qt/(a31*q1)*dw + a32*w12/q4*dq",
                "abs(wh4 - w4) <= a42*qt/(a41*q1)*dw + a42*w12/q4*dq",
                INDEX,
            ),
            "tv_w_after": "tv_w_after <= (a32/a31 + a42/a41)*qt/q1*dw + (a32/q3 + a42/q4)*w12*dq",
            "tv_w": "d_tv_w <= ((a32/a31 + a42/a41)*qt/q1 - 1)*dw + (a32/q3 + a42/q4)*w12*dq",
        },
        cites="config1.both",
    ),
)
