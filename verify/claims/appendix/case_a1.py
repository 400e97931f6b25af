"""Case A1: both demands are met, and a wave comes on road 1."""

from verify.claims.appendix.cells import NONE_BINDS, RHO, A, both, down, up
from verify.claims.appendix.passage import Passage, misprint
from verify.claims.appendix.vocabulary import INDEX

PASSAGES = (
    Passage(
        "A1.i.rho",
        "Case A1 i), ρ-wave",
        A & up(1) & RHO,
        {
            "q1": "q1 <= qh1 <= qt",
            "q2": "q2 == qh2",
            "q3": "qh3 == a31*qh1 + a32*q2 >= q3",
            "q4": "qh4 == a41*qh1 + a42*q2 >= q4",
            "w3": "abs(wh3 - w3) <= a31*a32*q2*w12/q3**2*dq",
            "w4": "abs(wh4 - w4) <= a41*a42*q2*w12/q4**2*dq",
            "tv_w": "d_tv_w <= (a31*a32/q3**2 + a41*a42/q4**2)*q2*w12*dq",
        },
        cites="config1.rho",
    ),
    Passage(
        "A1.i.both",
        "Case A1 i), wave in ρ and w",
        A & up(1) & both(1, "q1 <= qh1", "qh2 == q2"),
        {
            "w3": "abs(wh3 - w3) <= a31*qt/q3*dw + a31*a32*q2*w12/q3**2*dq",
            "w4": misprint(
                "abs(wh4 - w4) <= a31*qt/q4*dw + a41*a42*q2*w12/q4**2*dq",
                "abs(wh4 - w4) <= a41*qt/q4*dw + a41*a42*q2*w12/q4**2*dq",
                INDEX,
            ),
            "tv_w_after": "tv_w_after <= (a31/q3 + a41/q4)*qt*dw + (a31*a32/q3**2 + a41*a42/q4**2)*q2*w12*dq",
            "tv_w": "d_tv_w <= ((a31/q3 + a41/q4)*qt - 1)*dw + (a31*a32/q3**2 + a41*a42/q4**2)*q2*w12*dq",
        },
        cites="config1.both",
    ),
    Passage(
        "A1.ii.rho",
        "Case A1 ii), ρ-wave",
        A & down(1) & RHO & NONE_BINDS,
        {
            "q1": "q1 > qh1 == qt",
            "q2": "q2 == qh2",
            "q3": "qh3 == a31*qt + a32*q2 <= q3",
            "q4": "qh4 == a41*qt + a42*q2 <= q4",
            "floor3": "qh3 >= a32*q2",
            "floor4": "qh4 >= a42*q2",
            "w3": "abs(wh3 - w3) <= a31*w12/q3*dq",
            "w4": "abs(wh4 - w4) <= a41*w12/q4*dq",
            "tv_w": "d_tv_w <= (a31/q3 + a41/q4)*w12*dq",
        },
        cites="config1.rho",
    ),
    Passage(
        "A1.ii.both",
        "Case A1 ii), wave in ρ and w",
        A & down(1) & both(1) & NONE_BINDS,
        {
            "w3": misprint(
                "abs(wh3 - w3) <= a31*qt/q3*dw + a31*w12/q3*dq",
                "abs(wh3 - w3) <= a31*qt/qh3*dw + a31*w12/q3*dq",
                INDEX,
            ),
            "w4": misprint(
                "abs(wh4 - w4) <= a31*qt/q4*dw + a41*w12/q4*dq",
                "abs(wh4 - w4) <= a41*qt/qh4*dw + a41*w12/q4*dq",
                INDEX,
            ),
            "tv_w_after": misprint(
                "tv_w_after <= (a31/q3 + a41/q4)*qt*dw + (a31/q3 + a41/q4)*w12*dq",
                "tv_w_after <= (a31/qh3 + a41/qh4)*qt*dw + (a31/q3 + a41/q4)*w12*dq",
                INDEX,
            ),
            "tv_w": "d_tv_w <= ((a31/a32 + a41/a42)*qt/q2 - 1)*dw + (a31/q3 + a41/q4)*w12*dq",
        },
        cites="config1.both",
    ),
)
