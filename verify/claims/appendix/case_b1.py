"""Case B1: road 1 meets its demand and road 2 queues, and a wave comes on road 1."""

from verify.claims.appendix.cells import ON_LINE, RHO, ROAD_1_FIRST, B, both, down, solution, up
from verify.claims.appendix.passage import Doubt, Passage, misprint, omission
from verify.claims.appendix.vocabulary import FACTOR, INDEX, LEFT_OUT, SUPPLY
from verify.claims.properties import DOUBLE_ROOT, FASTER, W_WAVE

_ROAD_4 = solution("road 4 binds before the wave and after it", "q4 == s4", "qh4 == sh4")
_FIRST = _ROAD_4 & solution("the fluxes stop on the priority line", ON_LINE)
_SECOND = _ROAD_4 & solution("road 1 meets its demand first", ROAD_1_FIRST, "qh1 == dh1")

TAN_BETA = (("tan_beta", "abs(d2 - q2)/abs(qt - q1)"),)

# Case C1 ii) repeats these lines of Case B1 ii) word for word.
FALL_RHO: dict[str, str | Doubt] = {
    "q3": "qh3 == a31*qt + a32*qh2",
    "q4": misprint("qh4 == a41*qt + a42*q2", "qh4 == a41*qt + a42*qh2", INDEX),
    "floor3": "qh3 >= a31*qt",
    "floor4": "qh4 >= a41*qt",
    "angle": "qh2 - q2 == abs(qh2 - q2) <= tan_beta*dq given qh2 >= q2",
    "gamma_after": "gammah == qt + qh2",
    "gamma.1": "d_gamma == (qt - q1) + (qh2 - q2)",
    # Case C1 prints <, which says the same: dq is positive, and C is free.
    "gamma.2": Doubt("d_gamma <= C*dq", "d_gamma < tan_beta*dq", DOUBLE_ROOT),
    "hbar_after": "hbarh == qt/p1",
    "hbar_before": "hbar == q1/p1",
    "hbar": "d_hbar == (qt - q1)/p1 < 0",
    "tv_q_after.1": "tv_q_after <= 2*abs(qh2 - q2) + dq",
    "tv_q_after.2": misprint(
        "2*abs(qh2 - q2) + dq <= 2*(abs(d_gamma) + dq)",
        "2*abs(qh2 - q2) + dq <= 2*abs(d_gamma) + 3*dq",
        FACTOR,
    ),
    "tv_q": "d_tv_q <= 2*gh",
    "w3": "abs(wh3 - w3) <= a32*w12/(qt*q3)*(qt + d2)*gh",
    "w4": "abs(wh4 - w4) <= a42*w12/(qt*q4)*(qt + d2)*gh",
    "tv_w": "d_tv_w <= (a32/q3 + a42/q4)*w12/qt*(qt + d2)*gh",
}
FALL_BOTH: dict[str, str | Doubt] = {
    "gamma": Doubt("d_gamma <= C*dq", "d_gamma < tan_beta*dq", W_WAVE),
    "hbar": "d_hbar < 0",
    "tv_q": "d_tv_q <= 2*gh",
    "w3": "abs(wh3 - w3) <= dw + a32*w12/(qt*q3)*(qt + d2)*gh",
    "w4": "abs(wh4 - w4) <= dw + a42*w12/(qt*q4)*(qt + d2)*gh",
    "tv_w_after": "tv_w_after <= 2*dw + (a32/q3 + a42/q4)*w12/qt*(qt + d2)*gh",
    "tv_w": "d_tv_w <= dw + (a32/q3 + a42/q4)*w12/qt*(qt + d2)*gh",
}

PASSAGES = (
    Passage(
        "B1.i",
        "Case B1 i), ρ-wave",
        B & up(1) & RHO,
        {
            "cases": omission(
                f"{ON_LINE} given qh1 != dh1", f"{ON_LINE} given qh1 != dh1 given w1 <= w2", LEFT_OUT
            )
        },
    ),
    Passage(
        "B1.i.first.rho",
        "Case B1 i), first case, ρ-wave",
        B & up(1) & RHO & _FIRST,
        {
            "q1": "q1 <= qh1 <= qt",
            "q2": Doubt("q2 >= qh2", "q2 >= qh2 given w1 <= w2", FASTER),
            "q4": Doubt("qh4 == q4", "qh4 == q4 given w1 == w2", SUPPLY),
            "hbar": "d_hbar == (qh1 - q1)/p1 <= dq/p1",
            "floor2": "qh2 >= p2*q1/p1",
            "floor3": "qh3 >= a32*p2*q1/p1",
            "floor4": "qh4 >= a42*p2*q1/p1",
            "w3": "abs(wh3 - w3) <= a31*p1*w12*(qt + q2)/(p2*q1*q3)*gh",
            "w4": "abs(wh4 - w4) <= a41*p1*w12*(qt + q2)/(p2*q1*q4)*gh",
            "tv_w": "d_tv_w <= (a31/q3 + a41/q4)*p1*w12*(qt + q2)/(p2*q1)*gh",
        },
        cites="config2.rho",
    ),
    Passage(
        "B1.i.first.both",
        "Case B1 i), first case, wave in ρ and w",
        B & up(1) & both(1, "q1 <= qh1", "q2 >= qh2") & _FIRST,
        {
            "hbar": "d_hbar <= dq/p1",
            "w3": "abs(wh3 - w3) <= a31*p1*qt*dw/(a32*p2*q1) + a31*p1*w12*(qt + q2)/(p2*q1*q3)*gh",
            "w4": misprint(
                "abs(wh4 - w3) <= a41*p1*qt*dw/(a42*p2*q1) + a41*p1*w12*(qt + q2)/(p2*q1*q4)*gh",
                "abs(wh4 - w4) <= a41*p1*qt*dw/(a42*p2*q1) + a41*p1*w12*(qt + q2)/(p2*q1*q4)*gh",
                INDEX,
            ),
            "tv_w": misprint(
                "d_tv_w <= (a31/q3 + a41/q4)*p1*qt/(p1*q1)*dw"
                " + (a31/q3 + a41/q4)*p1*w12*(qt + q2)/(p2*q1)*gh",
                "d_tv_w <= (a31/a32 + a41/a42)*p1*qt/(p2*q1)*dw"
                " + (a31/q3 + a41/q4)*p1*w12*(qt + q2)/(p2*q1)*gh",
                FACTOR,
            ),
        },
        cites="config2.both",
    ),
    Passage(
        "B1.i.second.rho",
        "Case B1 i), second case, ρ-wave",
        B & up(1) & RHO & _SECOND,
        {
            "q1": "q1 <= qh1 == qt",
            "q4": Doubt("qh4 == q4", "qh4 == q4 given w1 == w2", SUPPLY),
            "floor2": "qh2 >= p2*qt/p1",
            "floor3": "qh3 >= a32*p2*qt/p1",
            "floor4": "qh4 >= a42*p2*qt/p1",
            "gamma_after": "gammah == qt + qh2",
            "gamma": "d_gamma == (qt - q1) + (qh2 - q2)",
            "hbar_after": "hbarh == qt/p1",
            "hbar_before": "hbar == q1/p1",
            "hbar": "d_hbar == (qt - q1)/p1 <= dq/p1",
            "tv_q_after": "tv_q_after == abs(qh2 - q2) + abs(a31*qt + a32*qh2 - a31*q1 - a32*q2)"
            " + abs(a41*qt + a42*qh2 - a41*q1 - a42*q2) <= dq + 2*abs(qh2 - q2)",
            "tv_q": "d_tv_q <= 2*abs(qh2 - q2) <= 2*gh",
            "w3": "abs(wh3 - w3) <= a31*p1*w12*(qt + d2)/(p2*qt*q3)*gh",
            "w4": "abs(wh4 - w4) <= a41*p1*w12*(qt + d2)/(p2*qt*q4)*gh",
            "tv_w": "d_tv_w <= (a31/q3 + a41/q4)*p1*w12*(qt + d2)/(p2*qt)*gh",
        },
        cites="config2.rho",
    ),
    Passage(
        "B1.i.second.both",
        "Case B1 i), second case, wave in ρ and w",
        B & up(1) & both(1) & _SECOND,
        {
            "hbar": "d_hbar <= dq/p1",
            "tv_q": "d_tv_q <= 2*gh",
            "w3": "abs(wh3 - w3) <= a31*p1*dw/(a32*p2) + a31*p1*w12*(qt + d2)/(p2*qt*q3)*gh",
            "w4": misprint(
                "abs(wh4 - w3) <= a41*p1*dw/(a42*p2) + a41*p1*w12*(qt + d2)/(p2*qt*q4)*gh",
                "abs(wh4 - w4) <= a41*p1*dw/(a42*p2) + a41*p1*w12*(qt + d2)/(p2*qt*q4)*gh",
                INDEX,
            ),
            "tv_w": misprint(
                "d_tv_w <= (a31/(a32*q3) + a41/(a42*q4))*p1/p1*dw"
                " + (a31/q3 + a41/q4)*p1*w12*(qt + d2)/(p2*qt)*gh",
                "d_tv_w <= (a31/a32 + a41/a42)*p1/p2*dw + (a31/q3 + a41/q4)*p1*w12*(qt + d2)/(p2*qt)*gh",
                FACTOR,
            ),
        },
        cites="config2.both",
    ),
    Passage(
        "B1.ii.rho",
        "Case B1 ii), ρ-wave",
        B & down(1) & RHO,
        {"q1": "q1 > qh1 == qt", **FALL_RHO},
        cites="config2.rho",
        definitions=TAN_BETA,
    ),
    Passage(
        "B1.ii.both",
        "Case B1 ii), wave in ρ and w",
        B & down(1) & both(1, "qh1 == qt", ROAD_1_FIRST),
        FALL_BOTH,
        cites="config2.both",
        definitions=TAN_BETA,
    ),
)
