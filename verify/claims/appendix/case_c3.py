"""Case C3: road 3 stops the fluxes on the priority line, and a ρ-wave comes on road 3."""

from verify.claims.appendix.cells import RHO, ROAD_1_FIRST, C, down, solution, up
from verify.claims.appendix.passage import Passage, Premise, misprint
from verify.claims.appendix.vocabulary import FACTOR, INDEX

_PAST_THE_CORNER = solution(
    "road 1 meets its demand first, and Q* is where the priority line meets q1 = d1",
    "qt > p2*d1/p1",
    "qh1 == d1",
    ROAD_1_FIRST,
)
_TV_Q = "(1 + a31 + a41)*abs(qh1 - q1) + (1 + a32 + a42)*abs(qh2 - q2)"
_FILLED = Premise("C3.i.tv_q_after.any", "qh3 == qt")

PASSAGES = (
    Passage(
        "C3.i",
        "Case C3 i)",
        C & up(3) & RHO,
        {
            "q1": "q1 <= qh1",
            "q2": "q2 <= qh2",
            "q3": "a31*qh1 + a32*qh2 >= q3",
            "q4": "a41*qh1 + a42*qh2 >= q4",
            "tv_q_after.any": _FILLED.gives(f"tv_q_after <= {_TV_Q}", f"d_tv_q <= {_TV_Q}"),
        },
    ),
    Passage(
        "C3.i",
        "Case C3 i)",
        C & up(3) & RHO & _PAST_THE_CORNER,
        {
            "qstar": misprint("p2*qh1/p1 == qstar", "qt > ap3*qh1/p1 == qstar", FACTOR),
            "old1": "q1 == p1*q3/ap3",
            "qh1": "qh1 == p1*qstar/ap3",
            "old2": "q2 == p2*q3/ap3",
            "qh2": "qh2 == (qh3 - a31*qh1)/a32 == qh3/a32 - a31*p1*qstar/(a32*ap3)",
            "hbar_after": "hbarh == qh1/p1",
            "hbar_before": "hbar == q1/p1",
            "hbar.1": "d_hbar == (qh1 - q1)/p1",
            "hbar.2": misprint("d_hbar == p1*(qstar - q3)/ap3", "d_hbar == (qstar - q3)/ap3", FACTOR),
            "hbar.3": misprint("d_hbar <= p1/ap3*dq", "d_hbar <= 1/ap3*dq", FACTOR),
            # The "possible solution" may have q̂3 = q̃3, which this line needs.
            "tv_q_after.1": f"tv_q_after <= {_TV_Q} given qh3 == qt",
            "tv_q_after.2": f"{_TV_Q}"
            " == 2*abs(qh1 - q1) + 2*abs(d_gamma - (qh1 - q1)) <= 4*abs(d_gamma + d_hbar)",
            "tv_q": "d_tv_q <= 4*abs(d_gamma + d_hbar)",
            "w3": "abs(wh3 - w3) <= a31*a32*(d1 + d2)*w12/q3**2*gh",
            "w4": "abs(wh4 - w4) <= a41*a42*(d1 + d2)*w12/q4**2*gh",
            "tv_w": "d_tv_w <= (a31*a32/q3**2 + a41*a42/q4**2)*(d1 + d2)*w12*gh",
        },
        cites="config2.rho",
        definitions=(("qstar", "ap3*d1/p1"),),
    ),
    Passage(
        "C3.ii",
        "Case C3 ii)",
        C & down(3) & RHO,
        {
            "q1": "q1 >= qh1",
            "q2": "q2 >= qh2",
            "q3": "a31*qh1 + a32*qh2 == qt <= q3",
            "q4": "a41*qh1 + a42*qh2 <= q4",
            "w3": "wh3 == w3 == (a31*p1*w1 + a32*p2*w2)/ap3",
            "w4.1": "wh4 == w4",
            "w4.2": misprint("w4 == (a41*p1*w1 + a42*p2*w2)/ap3", "w4 == (a41*p1*w1 + a42*p2*w2)/ap4", INDEX),
            "tv_w": "d_tv_w == 0",
        },
    ),
)
