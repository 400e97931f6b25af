"""Case B3: road 1 meets its demand and road 2 queues, and a ρ-wave comes on road 3."""

from verify.claims.appendix.cells import ON_LINE, RHO, B, down, solution, up
from verify.claims.appendix.passage import Passage, Premise, omission
from verify.claims.appendix.vocabulary import OTHER_MIX

_FALLS_TO_THE_LINE = solution(
    "road 3 binds before the wave and stops the fluxes on the priority line after it, and Q* is where that"
    " line meets q1 = d1",
    "q3 == s3",
    "qh3 == sh3",
    ON_LINE,
)
_STILL = Premise("B3.ii.q3.1", "qh3 == qt")

PASSAGES = (
    Passage(
        "B3.i",
        "Case B3 i)",
        B & up(3) & RHO,
        {
            "q1": "q1 == qh1",
            "q2": "q2 <= qh2",
            "q3": "qh3 == a31*q1 + a32*qh2 >= q3",
            "q4": "qh4 == a41*q1 + a42*qh2 >= q4",
            "qh2": "qh2 == (qh3 - a31*q1)/a32",
            "old2": "q2 == (q3 - a31*q1)/a32",
            "old4": "q4 == a41*q1 + a42/a32*(q3 - a31*q1)",
            "qh4": "qh4 == a41*q1 + a42/a32*(qh3 - a31*q1)",
            "gamma_after": "gammah == q1 + qh2",
            "gamma": "d_gamma == qh2 - q2 == (qh3 - q3)/a32",
            "hbar_after": "hbarh == hbar == q1/p1",
            "hbar": "d_hbar == 0",
            "tv_q_after": "tv_q_after == abs(qh2 - q2) + abs(qh3 - qt) + a42*abs(qh2 - q2)"
            " == (1 + a42)/a32*abs(qh3 - q3) + abs(qh3 - qt)",
            "tv_q": "d_tv_q == (1 + a42)/a32*abs(qh3 - q3) + abs(qh3 - qt) - dq <= 2/a32*abs(qh3 - q3)",
            "w3": "abs(wh3 - w3) == a31*q1*w12*abs(q3 - qh3)/(qh3*q3) <= a31*a32*q1*w12/q3**2*abs(d_gamma)",
            "w4": "abs(wh4 - w4) == a41*q1*w12*abs(q4 - qh4)/(qh4*q4) <= a41*a42*q1*w12/q4**2*abs(d_gamma)",
            "tv_w": "d_tv_w <= (a31*a32/q3**2 + a41*a42/q4**2)*q1*w12*abs(d_gamma)",
        },
        cites="config1.rho",
    ),
    Passage(
        "B3.ii",
        "Case B3 ii)",
        B & down(3) & RHO & _FALLS_TO_THE_LINE,
        {
            "q1": "q1 >= qh1",
            "q2": "q2 >= qh2",
            "q3.1": omission("qh3 == qt", "qh3 == qt given w1 == w2", OTHER_MIX),
            "q3.2": "a31*qh1 + a32*qh2 <= q3",
            "q4": "a41*qh1 + a42*qh2 <= q4",
            "qh1": _STILL.gives("qh1 == p1*qt/ap3", "qh1 == p1*qh3/ap3"),
            "old1": "q1 == p1*qstar/ap3",
            "qh2": _STILL.gives("qh2 == p2*qt/ap3", "qh2 == p2*qh3/ap3"),
            "old2": "q2 == (q3 - a31*q1)/a32",
            "qh4": _STILL.gives("qh4 == ap4/ap3*qt", "qh4 == ap4/ap3*qh3"),
            "gamma": _STILL.gives(
                "d_gamma == (qt - qstar)/ap3 + (qstar - q3)/a32",
                "d_gamma == (qh3 - qstar)/ap3 + (qstar - q3)/a32",
            ),
            "hbar.1": "d_hbar == (qh1 - q1)/p1",
            "hbar.2": _STILL.gives("(qh1 - q1)/p1 == (qt - qstar)/ap3", "(qh1 - q1)/p1 == (qh3 - qstar)/ap3"),
            "w3": "abs(wh3 - w3) <= a31*a32*p1*w12/(ap3*q3)*gh",
            "w4": "abs(wh4 - w4) <= a41*a42*p1*w12/(ap4*q4)*gh",
            "tv_w": "d_tv_w <= (a31*a32/(q3*ap3) + a41*a42/(q4*ap4))*p1*w12*gh",
        },
        cites="config2.rho",
        definitions=(("qstar", "ap3*d1/p1"),),
    ),
)
