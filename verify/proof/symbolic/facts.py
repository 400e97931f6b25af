"""What is known of a model's functions, for a general V. Each lemma is proved before a verdict rests on it.

`sent` and `received` are the densities of Def. 4.2 that carry a flux out of, and into, a road.
"""

from typing import NamedTuple

from verify.proof.deduction import Lemma
from verify.proof.solver import roads
from verify.proof.solver.roads import road

_W = "wL <= w <= wR"
_STATE = "admissible(rho, w)"
_SPEED = f"{_W} and v >= 0"
_FLUX = f"{_W} and 0 <= q <= Q_max(w)"
_SENT = f"{_STATE} and 0 <= q <= demand(rho, w)"
_RECEIVED = f"{_STATE} and wL <= mix <= wR and 0 <= q <= supply(mix, V(rho, w)) and (mix == w or q > 0)"
_WAVE = f"{_STATE} and admissible(rhot, wt)"
_IN, _OUT = "sent(rho, w, q)", "received(rho, w, q, mix)"

_CURVE = road("σ lies between the vacuum and the jam", _W, "0 < sigma(w) < rho_max(w)")
DENSITY = road(
    "the density says which of demand and supply is the flux",
    _STATE,
    "(rho == 0) == (demand(rho, w) == 0)"
    " and Q(rho, w) == (demand(rho, w) if rho <= sigma(w) else supply(w, V(rho, w)))"
    " and (rho >= sigma(w)) == (demand(rho, w) == Q_max(w)) and (rho == rho_max(w)) == (V(rho, w) == 0)",
)
SPEED = road("no speed is negative", _STATE, "V(rho, w) >= 0")


class Function(NamedTuple):
    parameters: str
    domain: str
    """The code may ask for it only here. Elsewhere it is taken at the nearest place that is."""
    bounds: Lemma | None = None
    """It has the arguments only inside functions, and so holds outside the domain too."""
    lemmas: tuple[Lemma, ...] = ()
    """The first of a density says which flux it carries."""
    details: tuple[Lemma, ...] = ()
    """Seldom needed."""


def _carries(name: str, side: str) -> Function:
    rho = f"{name}(q, w)"
    goal = f"admissible({rho}, w) and Q({rho}, w) == q and {rho} {side} sigma(w)"
    return Function("q w", _FLUX, lemmas=(road(f"`{name}` carries its flux", _FLUX, goal),))


FUNCTIONS = {
    "sigma": Function("w", _W, _CURVE),
    "rho_max": Function("w", _W, _CURVE),
    "q_max": Function("w", _W, road("the capacity is positive", _W, "Q_max(w) > 0")),
    "v": Function("rho w", _STATE, SPEED),
    "demand": Function(
        "rho w",
        _STATE,
        road("the demand lies between 0 and the capacity", _STATE, "0 <= demand(rho, w) <= Q_max(w)"),
    ),
    "supply": Function(
        "w v",
        _SPEED,
        road("the supply lies between 0 and the capacity", _SPEED, "0 <= supply(w, v) <= Q_max(w)"),
        details=(road("the supply is 0 just in a jam", _SPEED, "(supply(w, v) == 0) == (v == 0)"),),
    ),
    "q": Function(
        "rho w",
        _STATE,
        road(
            "of a state's demand and supply, one is its flux and the other the capacity",
            _STATE,
            "Q(rho, w) == demand(rho, w) and supply(w, V(rho, w)) == Q_max(w)"
            " or Q(rho, w) == supply(w, V(rho, w)) and demand(rho, w) == Q_max(w)",
        ),
    ),
    "rho_dagger": Function(
        "w v",
        _SPEED,
        road(
            "U† is congested just if the supply is below the capacity",
            _SPEED,
            "0 <= rho_dagger(w, v) <= rho_max(w)"
            " and (rho_dagger(w, v) > sigma(w) or supply(w, v) == Q_max(w))",
        ),
        details=(
            road(
                "a congested U† carries the supply",
                _SPEED,
                "rho_dagger(w, v) <= sigma(w) or supply(w, v) == rho_dagger(w, v)*v",
            ),
        ),
    ),
    "free_density": _carries("free_density", "<="),
    "congested_density": _carries("congested_density", ">="),
    "slope_below": Function("rho w", f"{_STATE} and rho > 0"),
    "slope_above": Function("rho w", f"{_STATE} and rho < rho_max(w)"),
    "sent": Function(
        "rho w q",
        _SENT,
        lemmas=(
            road(
                "an incoming road that is held then has its capacity as its demand",
                _SENT,
                f"admissible({_IN}, w) and Q({_IN}, w) == q"
                f" and demand({_IN}, w) == (q if q == demand(rho, w) else Q_max(w))",
            ),
        ),
        details=(
            road(
                "an incoming road keeps its state if it keeps its flux, and else has a queue",
                _SENT,
                f"{_IN} == (sigma(w) if q == Q_max(w) else rho if q == Q(rho, w)"
                " else congested_density(q, w))"
                f" and (q == Q_max(w) or q < demand(rho, w) or q == Q(rho, w))"
                f" and (q == demand(rho, w) or {_IN} == congested_density(q, w))",
            ),
        ),
    ),
    "received": Function(
        "rho w q mix",
        _RECEIVED,
        lemmas=(
            road(
                "an outgoing road that is not full then has its capacity as its supply",
                _RECEIVED,
                f"admissible({_OUT}, mix) and Q({_OUT}, mix) == q"
                f" and supply(mix, V({_OUT}, mix)) == (q if q == supply(mix, V(rho, w)) else Q_max(mix))",
            ),
        ),
        details=(
            road(
                "an outgoing road has a queue if it is full, and else flows freely",
                _RECEIVED,
                f"(mix != w or q != Q(rho, w) or {_OUT} == rho) and {_OUT} == ("
                "max(rho_dagger(mix, V(rho, w)), sigma(mix)) if q == Q_max(mix) else"
                " congested_density(q, mix) if q == supply(mix, V(rho, w)) else free_density(q, mix))",
            ),
        ),
    ),
    "obstacles_in": Function(
        "rho w rhot wt",
        _WAVE,
        lemmas=(
            road(
                "a wave that arrives on an incoming road is free, or is a w-wave",
                f"{_WAVE} and obstacles_in(rho, w, rhot, wt) == 0",
                "(Q(rhot, wt) == demand(rhot, wt) or wt != w and V(rhot, wt) == V(rho, w))"
                " and (wt != w or Q(rhot, wt) < Q(rho, w) or Q(rho, w) == demand(rho, w))",
            ),
        ),
    ),
    "obstacles_out": Function(
        "rho w rhot wt",
        _WAVE,
        lemmas=(
            road(
                "a wave that arrives on an outgoing road is a queue of the same drivers",
                f"{_WAVE} and obstacles_out(rho, w, rhot, wt) == 0",
                "wt == w and Q(rhot, wt) == supply(wt, V(rhot, wt))"
                " and (Q(rhot, wt) < Q(rho, w) or Q(rho, w) == supply(w, V(rho, w)))",
            ),
        ),
    ),
}

LEAVES = {
    "sent": road("the waves on an incoming road leave", _SENT, f"wrong_in(rho, w, {_IN}, w) == 0"),
    "received": road(
        "the waves on an outgoing road leave", _RECEIVED, f"wrong_out(rho, w, {_OUT}, mix) == 0"
    ),
}
SUPPLY_BY_W = roads.SUPPLY_BY_W._replace(goal="supply(w, v) <= supply(x, v)")
CAPACITY_BY_W, SUPPLY_BY_V = roads.CAPACITY_BY_W, roads.SUPPLY_BY_V

AT_LANDMARKS = road(
    "the demand at σ and the supply at the top speed are the capacity",
    _W,
    f"demand(sigma(w), w) == Q_max(w) and supply(w, {roads.TOP_SPEED}) == Q_max(w)",
)

LEMMAS = {
    lemma.title: lemma
    for lemma in (
        *(
            x
            for function in FUNCTIONS.values()
            for x in (function.bounds, *function.lemmas, *function.details)
        ),
        *(DENSITY, CAPACITY_BY_W, SUPPLY_BY_W, SUPPLY_BY_V, AT_LANDMARKS, *LEAVES.values()),
    )
    if lemma
}
