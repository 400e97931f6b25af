"""Case B2: road 1 meets its demand and road 2 queues, and a wave comes on road 2."""

from verify.claims.appendix.cells import NONE_BINDS, RHO, B, both, down, no_effect, up
from verify.claims.appendix.passage import Passage, misprint
from verify.claims.appendix.vocabulary import EQUALS, INDEX

PASSAGES = (
    *no_effect("B2", B & up(2)),
    Passage(
        "B2.ii.rho",
        "Case B2 ii), ρ-wave",
        B & down(2) & RHO & NONE_BINDS,
        {
            "q1": "q1 == qh1",
            "q2": "q2 >= qh2 == qt",
            "q3": "qh3 == a31*q1 + a32*qt <= q3",
            "q4": "qh4 == a41*q1 + a42*qt <= q4",
            "floor3": "qh3 >= a31*q1",
            "floor4": "qh4 >= a41*q1",
            "w3": "abs(wh3 - w3) <= a32*w12/q3*dq",
            "w4": misprint("abs(wh4 - w4) <= a32*w12/q4*dq", "abs(wh4 - w4) <= a42*w12/q4*dq", INDEX),
            "tv_w": misprint(
                "d_tv_w == (a32/q3 + a42/q4)*w12*dq", "d_tv_w <= (a32/q3 + a42/q4)*w12*dq", EQUALS
            ),
        },
        cites="config1.rho",
    ),
    Passage(
        "B2.ii.both",
        "Case B2 ii), wave in ρ and w",
        B & down(2) & both(2) & NONE_BINDS,
        {
            "w3": "abs(wh3 - w3) <= a32*qt/(a31*q1)*dw + a32*w12/q3*dq",
            "w4": misprint(
                "abs(wh4 - w4) <= a32*qt/(a31*q1)*dw + a32*w12/q4*dq",
                "abs(wh4 - w4) <= a42*qt/(a41*q1)*dw + a42*w12/q4*dq",
                INDEX,
            ),
            "tv_w_after": "tv_w_after <= (a32/a31 + a42/a41)*qt/q1*dw + (a32/q3 + a42/q4)*w12*dq",
            "tv_w": "d_tv_w <= ((a32/a31 + a42/a41)*qt/q1 - 1)*dw + (a32/q3 + a42/q4)*w12*dq",
        },
        cites="config1.both",
    ),
)
