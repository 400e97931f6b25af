"""Where calculus comes in: from the bounds on a model's derivatives to finite changes.

`verify.proof.constants` proves those bounds for each model. V is continuous and piecewise smooth, so at a
kink the mean value theorem gives a slope between the two that are bounded there.
"""

from verify.proof.deduction import Lemma, of_the_model, theorem
from verify.proof.solver import roads
from verify.proof.solver.merging import PRODUCT

_RANGE = "wL <= w <= wR and wL <= x <= wR and v >= 0"
_RISING = f"{_RANGE} and w <= x"
_OLD, _NEW = "supply(w, v)", "supply(x, v)"

TOP_FLUX = of_the_model("q_top", "", "Q_max(wR) <= q_top")
GROWTH = theorem(
    "The mean value theorem for log s, whose slope in w is at most μ.",
    _RISING,
    f"{_NEW} - {_OLD} <= mu*{_NEW}*(x - w) and {_NEW} <= R*{_OLD}",
    "mu",
    "R",
)
CHORD = theorem(
    "Cauchy's mean value theorem for s and w·s, at whose point ξ the rate s_w/s is at most μ and κ/(wR - ξ).",
    _RANGE,
    "min(w, x) <= xi(w, x, v) <= max(w, x) and 0 <= rate(w, x, v) <= mu"
    " and (wR - xi(w, x, v))*rate(w, x, v) <= kappa"
    f" and {_NEW} - {_OLD} == rate(w, x, v)*({_NEW}*(x - xi(w, x, v)) - {_OLD}*(w - xi(w, x, v)))",
    "kappa",
    "mu",
)
DAGGER = theorem(
    "The mean value theorem for the flux ρ†v, whose slope in w is at most L.",
    _RANGE,
    "L >= 0 and abs(carried(x, v) - carried(w, v)) <= L*abs(x - w)",
    "L",
)
CROSSING = theorem(
    "The intermediate value theorem: at one speed, between a free U† and a congested one lies a critical "
    "one.",
    f"{_RANGE} and congestion_at(w, v) <= 0 <= congestion_at(x, v)",
    "min(w, x) <= crossing(w, x, v) <= max(w, x) and congestion_at(crossing(w, x, v), v) == 0",
    roads.STRICTLY,
)
CARRIED = theorem(
    "The mean value theorem for the flux q = ρ†v, whose slope in w is at least q/(M - wR + wL).",
    _RISING,
    "M >= wR - wL and (M - wR + wL)*(carried(x, v) - carried(w, v)) >= carried(w, v)*(x - w)",
    "M",
)


def _power(flux: str) -> str:
    return f"({flux} if is_k_one else 1)"


ALIKE = theorem(
    "The mean value theorem for log s or 1/s, and for ρ†v. For k = 0 or 1, a flux q grows with w at a rate "
    "between q^k/slow and fast·q^k, and N ≥ R·fast·slow.",
    _RISING,
    "N >= 1 and fast >= 0 and slow >= 0 and N >= R*fast*slow"
    f" and {_NEW} - {_OLD} <= fast*{_power(_OLD)}*{_NEW}*(x - w)"
    f" and slow*(carried(x, v) - carried(w, v)) >= carried(w, v)*{_power('carried(w, v)')}*(x - w)",
    "N",
)
N_IS_LARGE = Lemma("N is at least 1", _RISING, "N >= 1", (ALIKE.at(),))
_PER_FLUX = Lemma(
    "a change of supply, for each unit of w",
    f"0 <= s and 0 <= new <= R*s and fast >= 0 and 0 <= gap <= dw and new - s <= fast*{_power('s')}*new*gap",
    f"new - s <= R*fast*s*{_power('s')}*dw",
)
_PER_WAVE = Lemma(
    "a change of supply, for each unit of the wave's flux",
    f"s >= 0 and q > 0 and c >= 0 and slow >= 0 and N >= c*slow and dw >= 0 and 0 <= moved <= dq"
    f" and slow*moved >= q*{_power('q')}*dw and more <= c*s*{_power('s')}*dw",
    "more <= N*dq*max(1, s/q)**2 and (s != q or more <= N*dq)",
)
_WAVE = {"w": "low", "x": "high", "v": "u"}
FOLLOWS = Lemma(
    "a supply follows the flux of a w-wave from `low` to `high` at the speed u",
    f"{_RISING} and R >= 1 and wL <= low <= high <= wR and u >= 0 and x - w <= high - low and s == {_OLD}"
    " and q == carried(low, u) > 0 and carried(high, u) - q <= dq",
    f"{_NEW} - s <= N*dq*max(1, s/q)**2 and (s != q or {_NEW} - s <= N*dq)",
    (
        *(lemma.at(**at) for lemma in (ALIKE, roads.SUPPLY_BY_W) for at in ({}, _WAVE)),
        *(GROWTH.at(), roads.SUPPLY.at(), PRODUCT.at(x="R", y="fast")),
        _PER_FLUX.at(s=_OLD, new=_NEW, gap="x - w", dw="high - low"),
        _PER_WAVE.at(
            s=_OLD,
            q="carried(low, u)",
            c="R*fast",
            dw="high - low",
            moved="carried(high, u) - carried(low, u)",
            more=f"{_NEW} - {_OLD}",
        ),
    ),
)
_SMALLER = Lemma(
    "a product of smaller factors", "mu >= 0 and 0 <= s <= top and 0 <= gap <= dw", "mu*s*gap <= mu*top*dw"
)
RISE = Lemma(
    "a supply of at most `top` rises by at most μ·top for each unit of w",
    f"{_RANGE} and mu >= 0 and dw >= 0 and x - w <= dw and {_NEW} <= top",
    f"{_NEW} <= {_OLD} + mu*top*dw",
    (
        *(GROWTH.at(), roads.SUPPLY_BY_W.at(w="x", x="w"), roads.SUPPLY.at(w="x")),
        *(_SMALLER.at(s=_NEW, gap=gap) for gap in ("x - w", "0")),
    ),
)
