"""Case A3: both demands are met, and a ρ-wave comes on road 3."""

from verify.claims.appendix.cells import ON_LINE, RHO, A, down, solution, up
from verify.claims.appendix.passage import Cell, Doubt, Passage, Premise, misprint
from verify.claims.appendix.vocabulary import EQUALS, SUPPLY, SUPPLY_AND_FACTOR

_FIRST = solution(
    "road 3 stops the fluxes on the priority line, and Q* is where that line meets q2 = d2",
    ON_LINE,
    "qh3 == sh3",
    "qh2 < d2",
)
_STILL = Premise("A3.ii.first.q3.1", "qh3 == qt")

PASSAGES = (
    Passage("A3.i", "Case A3 i)", A & up(3) & RHO, {"nothing": "moved == 0"}),
    Passage(
        "A3.ii",
        "Case A3 ii)",
        A & down(3) & RHO,
        {
            "cases.line": f"{ON_LINE} given qh2 != q2",
            "cases.road3": "qh3 == sh3 given qh2 != q2",
            "cases.side": "q2*p1/p2 <= qh1 given qh2 == q2",
        },
    ),
    Passage(
        "A3.ii.first",
        "Case A3 ii), first case",
        A & down(3) & RHO & _FIRST,
        {
            "q1": "q1 >= qh1",
            "q2": "q2 >= qh2",
            "q3.1": Doubt("qh3 == qt", "qh3 == qt given w1 == w2", SUPPLY),
            "q3.2": "a31*qh1 + a32*qh2 <= q3",
            "q4": "a41*qh1 + a42*qh2 <= q4",
            "qh1": _STILL.gives("qh1 == p1*qt/ap3", "qh1 == p1*qh3/ap3"),
            "qh2": _STILL.gives("qh2 == p2*qt/ap3", "qh2 == p2*qh3/ap3"),
            "qh4": _STILL.gives("qh4 == ap4/ap3*qt", "qh4 == ap4/ap3*qh3"),
            "old1": misprint("q1 == p1*qstar/ap3", "q1 >= p1*qstar/ap3", EQUALS),
            "old2": "q2 == p2*qstar/ap3",
            "qstar": "qstar <= q3",
            "w3.1": _STILL.gives(
                "abs(wh3 - w3) <= a31*a32*w12/(qt*q3)*cross", "abs(wh3 - w3) <= a31*a32*w12/(qh3*q3)*cross"
            ),
            # These lack a factor too, which q̂3 = q̃3 would hide: it holds only where ŵ does not move.
            "w3.2": Doubt(
                "abs(wh3 - w3) <= a31*a32*w12/(ap3*q3)*dq",
                "abs(wh3 - w3) <= p2/a31*a31*a32*w12/(ap3*q3)*abs(qh3 - q3)",
                SUPPLY_AND_FACTOR,
            ),
            "w4": Doubt(
                "abs(wh4 - w4) <= a41*a42*w12/(ap4*q4)*dq",
                "abs(wh4 - w4) <= p2/a31*a41*a42*w12/(ap4*q4)*abs(qh3 - q3)",
                SUPPLY_AND_FACTOR,
            ),
            "tv_w": Doubt(
                "d_tv_w <= (a31*a32/(ap3*q3) + a41*a42/(ap4*q4))*w12*dq",
                "d_tv_w <= p2/a31*(a31*a32/(ap3*q3) + a41*a42/(ap4*q4))*w12*abs(qh3 - q3)",
                SUPPLY_AND_FACTOR,
            ),
        },
        cites="config2.rho",
        definitions=(("qstar", "ap3*d2/p2"),),
    ),
    Passage(
        "A3.ii.second",
        "Case A3 ii), second case",
        A & down(3) & RHO & Cell(("qh2 == q2",)),
        {
            "q1": "q1 >= qh1",
            "q3": "qh3 == a31*qh1 + a32*q2 <= q3",
            "q4": "qh4 == a41*qh1 + a42*q2 <= q4",
            "floor3": "qh3 >= a32*q2",
            "floor4": "qh4 >= a42*q2",
            "qh1": "qh1 == (qh3 - a32*q2)/a31",
            "old1": "q1 == (q3 - a32*q2)/a31",
            "gamma_after": "gammah == qh1 + q2",
            "gamma": "d_gamma == qh1 - q1 == (qh3 - q3)/a31 < 0",
            "hbar_after": "hbarh == hbar == q2/p2",
            "hbar": "d_hbar == 0",
            "tv_q_after": "tv_q_after == abs(qh1 - q1) + abs(qh3 - qt) + a41*abs(qh1 - q1)"
            " == (1 + a41)/a31*abs(qh3 - q3) + abs(qh3 - qt)",
            "tv_q": "d_tv_q <= (1 + a31 + a41)/a31*abs(qh3 - q3) == 2*abs(d_gamma)",
            "w3": "abs(wh3 - w3) <= a31*a32*q2*w12/(qh3*q3)*abs(qh1 - q1) <= a31*w12/q3*abs(d_gamma)",
            "w4": "abs(wh4 - w4) <= a41*w12/q4*abs(d_gamma)",
            "tv_w": "d_tv_w <= (a31/q3 + a41/q4)*w12*abs(d_gamma)",
        },
        cites="config1.rho",
    ),
)
