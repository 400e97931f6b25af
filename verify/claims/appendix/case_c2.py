"""Case C2: road 3 stops the fluxes on the priority line, and a wave comes on road 2."""

from verify.claims.appendix.cells import RHO, ROAD_2_FIRST, C, both, down, no_effect, up
from verify.claims.appendix.passage import Passage, Premise, omission
from verify.claims.appendix.vocabulary import TAKEN_UP

_FALLS = Premise("C2.ii.rho.q1", "q1 >= qh1")

PASSAGES = (
    *no_effect("C2", C & up(2)),
    Passage(
        "C2.ii.rho",
        "Case C2 ii), ρ-wave",
        C & down(2) & RHO,
        {
            "q1": omission("q1 >= qh1", "q1 <= qh1 given w2 <= w1", TAKEN_UP),
            "q2": "q2 >= qh2 == qt",
            "q3.1": "qh3 == a31*qh1 + a32*qt",
            "q3.2": _FALLS.gives("a31*qh1 + a32*qt <= q3", "a31*qh1 + a32*qt <= q3 given w1 <= w2"),
            "q4.1": "qh4 == a41*qh1 + a42*qt",
            "q4.2": _FALLS.gives(
                "a41*qh1 + a42*qt <= q4", "qh4 <= q4 + (a41*a32/a31 - a42)*dq given w1 <= w2"
            ),
            "floor3": "qh3 >= a32*qt",
            "floor4": "qh4 >= a42*qt",
            "gamma_after": "gammah == qh1 + qt",
            "gamma.1": "d_gamma == (qh1 - q1) + (qt - q2)",
            "gamma.2": _FALLS.gives("d_gamma < 0", "d_gamma <= (a32/a31 - 1)*dq given w1 <= w2"),
            "hbar_after": "hbarh == qt/p2",
            "hbar_before": "hbar == q2/p2",
            "hbar": "d_hbar == (qt - q2)/p2 < 0",
            "tv_q_after": "tv_q_after <= 2*abs(qh1 - q1) + dq == 2*abs(d_gamma - (qt - q2)) + dq"
            " <= 2*abs(d_gamma) + 3*dq",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": _FALLS.gives(
                "abs(wh3 - w3) <= a31*(q1 + qt)*w12/(qt*q3)*gh",
                "abs(wh3 - w3) <= a31*(d1 + qt)*w12/(qt*q3)*gh",
            ),
            "w4": _FALLS.gives(
                "abs(wh4 - w4) <= a41*(q1 + qt)*w12/(qt*q4)*gh",
                "abs(wh4 - w4) <= a41*(d1 + qt)*w12/(qt*q4)*gh",
            ),
            "tv_w": _FALLS.gives(
                "d_tv_w <= (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "d_tv_w <= (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
            ),
        },
        cites="config2.rho",
    ),
    Passage(
        "C2.ii.both",
        "Case C2 ii), wave in ρ and w",
        C & down(2) & both(2, "qh2 == qt", ROAD_2_FIRST),
        {
            "gamma": _FALLS.gives("d_gamma < 0", "d_gamma <= d1 - q1 - dq"),
            "hbar": "d_hbar < 0",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": _FALLS.gives(
                "abs(wh3 - w3) <= dw + a31*(q1 + qt)*w12/(qt*q3)*gh",
                "abs(wh3 - w3) <= dw + a31*(d1 + qt)*w12/(qt*q3)*gh",
            ),
            "w4": _FALLS.gives(
                "abs(wh4 - w4) <= dw + a41*(q1 + qt)*w12/(qt*q4)*gh",
                "abs(wh4 - w4) <= dw + a41*(d1 + qt)*w12/(qt*q4)*gh",
            ),
            "tv_w_after": _FALLS.gives(
                "tv_w_after <= 2*dw + (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "tv_w_after <= 2*dw + (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
            ),
            "tv_w": _FALLS.gives(
                "d_tv_w <= dw + (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "d_tv_w <= dw + (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
            ),
        },
        cites="config2.both",
    ),
)
