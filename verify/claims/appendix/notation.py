"""The appendix up to (A.6): conservation, the variations, and the formulas for ŵ.

The cases repeat (A.1), Γ(t̄±), TV_Q(t̄-) and TV_w(t̄-) word for word. They are claimed here, once for all.
"""

from verify.claims.appendix.cells import FLOWING, RHO, on
from verify.claims.appendix.passage import Cell, Doubt, Passage, misprint
from verify.claims.appendix.vocabulary import INDEX, THROUGH_DAGGER

_PLACE = "before Configuration 1"


def _incoming(i: int, k: int) -> Passage:
    """Here and in the Configurations, k is the paper's ℓ = 3 - i."""
    rest = f"abs(qh{k} - q{k}) + abs(qh3 - q3) + abs(qh4 - q4)"
    lines = {
        "tv_q_before": f"dq == abs(qt - q{i})",
        "tv_q": f"d_tv_q == abs(qh{i} - qt) + {rest} - abs(qt - q{i})",
        "tv_w_before": f"dw == abs(wt - w{i})",
        "tv_w": f"d_tv_w == abs(wh3 - w3) + abs(wh4 - w4) - abs(wt - w{i})",
        "A6.w3": f"wh3 == w{k} + qh{i}/qh3*a3{i}*(wt - w{k})",
        "A6.w4": f"wh4 == w{k} + qh{i}/qh4*a4{i}*(wt - w{k})",
    }
    return Passage(f"notation.road{i}", _PLACE, FLOWING & Cell((), "Any wave") & on(i), lines)


def _outgoing(j: int, k: int) -> Passage:
    rest = f"abs(qh{j} - qt) + abs(qh{k} - q{k})"
    lines = {
        "tv_q_before": f"dq == abs(qt - q{j})",
        "tv_q": f"d_tv_q == abs(qh1 - q1) + abs(qh2 - q2) + {rest} - abs(qt - q{j})",
    }
    return Passage(f"notation.road{j}", _PLACE, FLOWING & Cell((), "Any wave") & on(j), lines)


def _mixtures(i: int, k: int) -> dict[str, str]:
    return {
        f"A5.{name}{j}.i{i}": f"{name}{j} == w{k} + {q}{i}/{q}{j}*a{j}{i}*(w{i} - w{k})"
        for j in (3, 4)
        for name, q in (("wh", "qh"), ("w", "q"))
    }


PASSAGES = (
    Passage(
        "notation",
        _PLACE,
        FLOWING & Cell((), "Any wave"),
        {
            "A1.qh3": "a31*qh1 + a32*qh2 == qh3",
            "A1.qh4": "a41*qh1 + a42*qh2 == qh4",
            "A1.q3": "a31*q1 + a32*q2 == q3",
            "A1.q4": "a41*q1 + a42*q2 == q4",
            "gamma_before": "gamma == q1 + q2",
            "gamma_after": "gammah == qh1 + qh2",
            "gamma": "d_gamma == (qh1 - q1) + (qh2 - q2)",
            "tv_q.profile": Doubt("d_tv_q_profile == d_tv_q", "", THROUGH_DAGGER),
        },
    ),
    _incoming(1, 2),
    _incoming(2, 1),
    _outgoing(3, 4),
    _outgoing(4, 3),
    Passage(
        "notation.rho",
        _PLACE,
        FLOWING & Cell((), "Any equilibrium") & RHO,
        {
            "A4": "d_tv_w == abs(wh3 - w3) + abs(wh4 - w4)",
            "w3.after": "wh3 == w2 + qh1/qh3*a31*(w1 - w2) == w1 + qh2/qh3*a32*(w2 - w1)",
            "w3.before.1": "w3 == w2 + q1/q3*a31*(w1 - w2)",
            "w3.before.2": misprint(
                "w3 == w1 + q2/q3*a31*(w2 - w1)", "w3 == w1 + q2/q3*a32*(w2 - w1)", INDEX
            ),
            **_mixtures(1, 2),
            **_mixtures(2, 1),
        },
    ),
)
