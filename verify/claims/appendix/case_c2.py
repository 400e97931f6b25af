"""Case C2: road 3 stops the fluxes on the priority line, and a wave comes on road 2."""

from verify.claims.appendix.cells import ANY_W, RHO, ROAD_2_FIRST, C, both, down, up
from verify.claims.appendix.passage import Doubt, Passage
from verify.claims.appendix.vocabulary import SUPPLY, TAKEN_UP
from verify.claims.properties import W_WAVE

PASSAGES = (
    Passage("C2.i.rho", "Case C2 i)", C & up(2) & RHO, {"nothing": "moved == 0"}),
    Passage("C2.i.both", "Case C2 i)", C & up(2) & ANY_W, {"nothing": Doubt("moved == 0", "", W_WAVE)}),
    Passage(
        "C2.ii.rho",
        "Case C2 ii), ρ-wave",
        C & down(2) & RHO,
        {
            "q1": Doubt("q1 >= qh1", "q1 <= qh1 given w2 <= w1", TAKEN_UP),
            "q2": "q2 >= qh2 == qt",
            "q3.1": "qh3 == a31*qh1 + a32*qt",
            "q3.2": Doubt("a31*qh1 + a32*qt <= q3", "a31*qh1 + a32*qt <= q3 given w1 <= w2", SUPPLY),
            "q4.1": "qh4 == a41*qh1 + a42*qt",
            "q4.2": Doubt(
                "a41*qh1 + a42*qt <= q4", "qh4 <= q4 + (a41*a32/a31 - a42)*dq given w1 <= w2", TAKEN_UP
            ),
            "floor3": "qh3 >= a32*qt",
            "floor4": "qh4 >= a42*qt",
            "gamma_after": "gammah == qh1 + qt",
            "gamma.1": "d_gamma == (qh1 - q1) + (qt - q2)",
            "gamma.2": Doubt("d_gamma < 0", "d_gamma <= (a32/a31 - 1)*dq given w1 <= w2", TAKEN_UP),
            "hbar_after": "hbarh == qt/p2",
            "hbar_before": "hbar == q2/p2",
            "hbar": "d_hbar == (qt - q2)/p2 < 0",
            "tv_q_after": "tv_q_after <= 2*abs(qh1 - q1) + dq == 2*abs(d_gamma - (qt - q2)) + dq"
            " <= 2*abs(d_gamma) + 3*dq",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": Doubt(
                "abs(wh3 - w3) <= a31*(q1 + qt)*w12/(qt*q3)*gh",
                "abs(wh3 - w3) <= a31*(d1 + qt)*w12/(qt*q3)*gh",
                TAKEN_UP,
            ),
            "w4": Doubt(
                "abs(wh4 - w4) <= a41*(q1 + qt)*w12/(qt*q4)*gh",
                "abs(wh4 - w4) <= a41*(d1 + qt)*w12/(qt*q4)*gh",
                TAKEN_UP,
            ),
            "tv_w": Doubt(
                "d_tv_w <= (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "d_tv_w <= (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
                TAKEN_UP,
            ),
        },
        cites="config2.rho",
    ),
    Passage(
        "C2.ii.both",
        "Case C2 ii), wave in ρ and w",
        C & down(2) & both(2, "qh2 == qt", ROAD_2_FIRST),
        {
            "gamma": Doubt("d_gamma < 0", "d_gamma <= d1 - q1 - dq", TAKEN_UP),
            "hbar": "d_hbar < 0",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": Doubt(
                "abs(wh3 - w3) <= dw + a31*(q1 + qt)*w12/(qt*q3)*gh",
                "abs(wh3 - w3) <= dw + a31*(d1 + qt)*w12/(qt*q3)*gh",
                TAKEN_UP,
            ),
            "w4": Doubt(
                "abs(wh4 - w4) <= dw + a41*(q1 + qt)*w12/(qt*q4)*gh",
                "abs(wh4 - w4) <= dw + a41*(d1 + qt)*w12/(qt*q4)*gh",
                TAKEN_UP,
            ),
            "tv_w_after": Doubt(
                "tv_w_after <= 2*dw + (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "tv_w_after <= 2*dw + (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
                TAKEN_UP,
            ),
            "tv_w": Doubt(
                "d_tv_w <= dw + (a31/q3 + a41/q4)*(q1 + qt)*w12/qt*gh",
                "d_tv_w <= dw + (a31/q3 + a41/q4)*(d1 + qt)*w12/qt*gh",
                TAKEN_UP,
            ),
        },
        cites="config2.both",
    ),
)
