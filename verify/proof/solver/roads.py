"""What the solver's code does on one road, for a general V.

Each function in these lemmas is the code of `model` itself, run on symbols. Proofs about the junction see the
functions as unknown, and know of them only what they cite from here.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from model import aprsom, interaction
from model.flux.diagram import Diagram, State
from verify.judge.evidence import Known
from verify.proof.deduction import Lemma, Terms, cited, definition, of_the_model, together
from verify.proof.model.assumptions import FACTS, STRICT
from verify.proof.model.general_diagram import AnyModel
from verify.proof.model.point_terms import Scope
from verify.proof.smt import term as smt
from verify.proof.smt.diagram import DiagramTerms
from verify.proof.smt.prover import Prover
from verify.proof.solver.symbols import RAISES, SymbolicDiagram
from verify.subjects.junction import wrong_waves

FIELDS = ("rho", "w", "v", "q")
STANDING = "standing"
"""The need that the model meets the paper's standing assumptions."""
STRICTLY = "no flat speed and no flat top"


def on_one_road(diagram: Diagram) -> dict[str, Callable[..., Any]]:
    """The functions that the lemmas speak of."""
    state = diagram.state

    def incoming(rho: Any, w: Any, q: Any, at_demand: Any) -> State:
        return aprsom.incoming_state(diagram, state(rho, w), q, bool(at_demand))

    def outgoing(rho: Any, w: Any, q: Any, mix: Any, at_supply: Any) -> State:
        return aprsom.outgoing_state(diagram, state(rho, w), q, mix, bool(at_supply))

    def field(answer: Callable[..., State], name: str, *arguments: Any) -> Any:
        return getattr(answer(*arguments), name)

    def obstacles(incoming: bool, rho: Any, w: Any, rhot: Any, wt: Any) -> int:
        return int(bool(interaction.obstacle(diagram, state(rho, w), state(rhot, wt), incoming)))

    def sent(rho: Any, w: Any, q: Any) -> Any:
        return incoming(rho, w, q, q == diagram.demand(state(rho, w))).rho

    def received(rho: Any, w: Any, q: Any, mix: Any) -> Any:
        return outgoing(rho, w, q, mix, q == diagram.supply(mix, state(rho, w).v)).rho

    return {
        "sent": sent,
        "received": received,
        "demand": lambda rho, w: diagram.demand(state(rho, w)),
        "supply": diagram.supply,
        "carried": lambda w, v: diagram.state_at_speed(w, v).q,
        "congestion": lambda rho, w: diagram.congestion(state(rho, w)),
        "congestion_at": lambda w, v: diagram.congestion(diagram.state_at_speed(w, v)),
        "obstacles_in": partial(obstacles, True),
        "obstacles_out": partial(obstacles, False),
        "wrong_in": lambda rho, w, rhoh, wh: wrong_waves(diagram, state(rho, w), state(rhoh, wh), True),
        "wrong_out": lambda rho, w, rhoh, wh: wrong_waves(diagram, state(rhoh, wh), state(rho, w), False),
        **{f"{name}_in": partial(field, incoming, name) for name in FIELDS},
        **{f"{name}_out": partial(field, outgoing, name) for name in FIELDS},
    }


def _failure(name: str, *arguments: Any) -> Any:
    return smt.Function(f"{name}_fails")(*arguments)


def meanings(model: DiagramTerms, unknown: Callable[..., Any] = _failure) -> Scope:
    """Each function in terms of the model. Where its code raises, it has an `unknown` value."""
    primitives, scope = Scope(model), Scope(model)
    for table in (primitives, scope):
        table.update(free_density=model.free_density, congested_density=model.congested_density)
    diagram = SymbolicDiagram(primitives.__getitem__)

    def call(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        failure = unknown(name, *arguments)
        found = diagram.numbers.merged(lambda: {name: function(*map(diagram.numbers.number, arguments))})
        return smt.If(found[RAISES], failure, found.get(name, failure))

    scope.update({name: partial(call, name, function) for name, function in on_one_road(diagram).items()})
    return scope


def _by_the_code(prover: Prover, lemma: Lemma, strict: bool = False) -> Known:
    model = AnyModel(FACTS + STRICT if strict else FACTS)
    known, terms = cited(prover, lemma.cites), Terms(functions=meanings(model).__getitem__)
    formulas = [terms[text] for text in (lemma.given, *known.formulas, f"not ({lemma.goal})")]
    query = model.rules_out(prover, lemma.title, formulas)
    return together(known, Known(queries=(query,), needs=(STRICTLY if strict else STANDING,)))


road = partial(Lemma, proof=_by_the_code)
strict_road = partial(Lemma, proof=partial(_by_the_code, strict=True))


def _answer(side: str, arguments: str, w: str) -> str:
    rho, *rest = (f"{name}_{side}({arguments})" for name in FIELDS)
    return f"{rho} == rhoh and {rest[0]} == {w} and {rest[1]} == V(rhoh, {w}) and {rest[2]} == q"


def at_demand(q: str, d: str) -> str:
    return f"(1 if {q} == {d} else 0)"


_SENT = f"rho, w, q, {at_demand('q', 'demand(rho, w)')}"
_IN = f"admissible(rho, w) and 0 <= q <= demand(rho, w) and rhoh == rho_in({_SENT})"
_OUT = (
    "admissible(rho, w) and wL <= mix <= wR and 0 <= q <= supply(mix, V(rho, w)) and (q > 0 or mix == w)"
    " and (V(rho, w) == 0 or (flag != 0) == (q == supply(mix, V(rho, w))))"
    " and rhoh == rho_out(rho, w, q, mix, flag)"
)
"""A jam takes no notice of whether the solver holds it to be full."""
_ALSO = definition("one more state at which the assumptions are used", "", "V(rho, w) == V(rho, w)")
_DRIVERS = "wL <= w <= wR and v >= 0"

STATE = road(
    "a state has a speed, and a flux that is within its demand and its own supply",
    "admissible(rho, w)",
    "wL <= w <= wR and V(rho, w) >= 0 and 0 <= Q(rho, w) <= demand(rho, w) <= Q_max(w)"
    " and Q(rho, w) <= supply(w, V(rho, w))",
)
OWN_DAGGER = strict_road(
    "a state is the U† of its own speed, and is critical if it carries the capacity",
    STATE.given,
    "Q(rho, w) == carried(w, V(rho, w)) and (Q(rho, w) < Q_max(w) or congestion_at(w, V(rho, w)) == 0)",
)
SUPPLY = road(
    "the supply lies between 0 and the capacity, and is 0 just in a jam",
    _DRIVERS,
    "0 <= supply(w, v) <= Q_max(w) <= Q_max(wR) and (supply(w, v) == 0) == (v == 0)",
)
SUPPLY_BY_V = road(
    "the supply does not fall as v grows", f"{_DRIVERS} and v <= u", "supply(w, v) <= supply(w, u)"
)
SUPPLY_BY_W = road(
    "the supply does not fall as w grows",
    f"{_DRIVERS} and w <= x <= wR",
    "supply(w, v) <= supply(x, v) and carried(w, v) <= carried(x, v)",
    (_ALSO.at(rho="sigma(w)", w="x"),),
)
TOP_SPEED = "V(0, wR)"
CAPACITY = road(
    "the capacity is the supply at the top speed",
    "wL <= w <= wR",
    f"{TOP_SPEED} > 0 and Q_max(w) == supply(w, {TOP_SPEED})",
)
CRITICAL = road(
    "a critical U† carries the capacity",
    f"{_DRIVERS} and congestion_at(w, v) == 0",
    "carried(w, v) == Q_max(w) > 0",
)
_WAVE = (
    "admissible(rho, w) and admissible(rhot, wt) and q == Q(rho, w) and qt == Q(rhot, wt) and v == V(rho, w)"
)
_ARRIVES_IN = (
    f"{_WAVE} and d == demand(rho, w) and dt == demand(rhot, wt) and obstacles_in(rho, w, rhot, wt) == 0"
)
_QUEUE = road(
    "a wave that arrives on an incoming road brings its flux as the demand, unless it is a w-wave in a queue",
    _ARRIVES_IN,
    "(wt != w or qt < q or q == d) and (dt == qt or wt != w and V(rhot, wt) == v > 0 and qt < dt == Q_max(wt)"
    " and congestion_at(wt, v) > 0 and qt == supply(wt, v) and q <= supply(w, v) and wL <= min(w, wt)"
    " and max(w, wt) <= wR and (q == d or d == Q_max(w) and 0 < q == supply(w, v))"
    " and (q < d or supply(w, v) == Q_max(w) and (q == Q_max(w) or congestion_at(w, v) <= 0)))",
)
_SLOWER = road(
    "slower drivers in a queue bring no more demand",
    f"{_ARRIVES_IN} and wt < w and V(rhot, wt) == v and qt < dt",
    "dt <= d",
    (_ALSO.at(rho="sigma(wt)", w="w"),),
)
CAPACITY_BY_W = road("the capacity does not fall as w grows", "wL <= w <= x <= wR", "Q_max(w) <= Q_max(x)")
ARRIVES_IN = Lemma(
    "how far a wave that arrives on an incoming road can raise its demand",
    _ARRIVES_IN,
    f"{_QUEUE.goal} and (dt == qt or (qt >= q or wt < w and dt <= d)"
    " and dt <= max(d, qt) + max(Q_max(wt) - Q_max(w), 0))",
    (_QUEUE.at(), _SLOWER.at(), SUPPLY_BY_W.at(x="wt"), CAPACITY_BY_W.at(x="wt")),
)
ARRIVES_OUT = road(
    "a wave that arrives on an outgoing road is a queue, and raises the flux only where there is one already",
    f"{_WAVE} and vt == V(rhot, wt) and obstacles_out(rho, w, rhot, wt) == 0",
    "wt == w and supply(w, vt) == qt and (qt < q and vt < v or qt > q and vt > v and q == supply(w, v))",
)
CARRIES_IN = road(
    "on an incoming road, Û is a state with the assigned flux and the road's w",
    _IN,
    f"admissible(rhoh, w) and Q(rhoh, w) == q and {_answer('in', _SENT, 'w')}",
)
CARRIES_OUT = road(
    "on an outgoing road, Û is a state with the assigned flux and w",
    _OUT,
    f"admissible(rhoh, mix) and Q(rhoh, mix) == q and {_answer('out', 'rho, w, q, mix, flag', 'mix')}",
)
LEAVES_IN = road("on an incoming road, each wave leaves the junction", _IN, "wrong_in(rho, w, rhoh, w) == 0")
LEAVES_OUT = road(
    "on an outgoing road, each wave leaves the junction", _OUT, "wrong_out(rho, w, rhoh, mix) == 0"
)
AGAIN_IN = road(
    "on an incoming road, Û has no less demand, the same if it binds, and is its own answer",
    _IN,
    "(demand(rhoh, w) == q if q == demand(rho, w) else demand(rhoh, w) >= demand(rho, w))"
    f" and rho_in(rhoh, w, q, {at_demand('q', 'demand(rhoh, w)')}) == rhoh",
)
AGAIN_OUT = road(
    "on an outgoing road, Û is a jam or full just when U was, and is its own answer",
    _OUT,
    "(V(rhoh, mix) == 0) == (V(rho, w) == 0) and q <= supply(mix, V(rhoh, mix))"
    " and (q == supply(mix, V(rhoh, mix))) == (q == supply(mix, V(rho, w)))"
    " and (V(rhoh, mix) == V(rho, w) or congestion(rhoh, mix) <= 0)"
    " and rho_out(rhoh, mix, q, mix, flag) == rhoh",
)
GOOD_IN = road(
    "on an incoming road, two good data have one demand and one answer",
    f"{_IN} and admissible(other, w) and congestion(rho, w) >= 0 and congestion(other, w) >= 0",
    f"demand(other, w) == demand(rho, w) and rho_in(other, w, q, {at_demand('q', 'demand(rho, w)')}) == rhoh",
)
GOOD_SUPPLY = road(
    "a good datum on an outgoing road supplies the capacity",
    f"{_DRIVERS} and congestion_at(w, v) <= 0",
    "supply(w, v) == Q_max(w) > 0",
)
GOOD_OUT = road(
    "on an outgoing road, two good data have one answer",
    f"{_OUT} and admissible(other, w) and congestion_at(mix, V(rho, w)) <= 0"
    " and congestion_at(mix, V(other, w)) <= 0",
    "rho_out(other, w, q, mix, flag) == rhoh",
)

# H1 to H6 do not give consistency. An answer that is free for its mix ŵ may be congested for the lower w that
# enters first, and solving again may then stop early. That is ruled out if the mix cannot rise so late.
NO_LATE_MIX = of_the_model(
    "no late mix",
    "admissible(rhoh, mix) and admissible(rho, early) and rhoh > 0 and rho > 0 and early < mix"
    " and V(rho, early) == V(rhoh, mix) and slope_below(rhoh, mix) >= 0",
    "slope_below(rho, early) >= 0 or rho*(wR - early) > rhoh*(wR - mix)",
)
_IN_FLUXES = Lemma(
    "the same in fluxes",
    "psi*(wR - early) <= rhoh*v*(wR - mix) and rho*(wR - early) > rhoh*(wR - mix) and v > 0 and wR > early",
    "psi < rho*v",
)
_FREE = "admissible(rhoh, mix) and congestion(rhoh, mix) <= 0 and q == Q(rhoh, mix) and wL <= early <= wR"
_DAGGER = {"rho": "rho_dagger(early, V(rhoh, mix))"}
ROOM = road(
    "a free Û has room for more than its flux, up to the capacity",
    f"{_FREE} and early == mix and v >= 0 and psi < supply(early, v)",
    "psi < supply(early, V(rhoh, mix))",
)
ROOM_WHILE_MIXING = road(
    "an earlier inflow that had room under U has room under a free Û",
    f"{_FREE} and v >= 0 and 0 < psi <= q and psi < supply(early, v) and (psi < q or early == mix)"
    " and psi*(wR - early) <= q*(wR - mix)",
    ROOM.goal,
    (NO_LATE_MIX.at(**_DAGGER), _IN_FLUXES.at(v="V(rhoh, mix)", **_DAGGER)),
)
