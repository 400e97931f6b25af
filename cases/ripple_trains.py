"""N copies of a ripple, each N times shorter and N² times lower, and the variation that they cause."""

from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from cases.fields import optional, required, table
from cases.model_file import find_model
from cases.network import read_problem
from cases.network_ripples import Case, at_a_jump, members, rippled_road
from cases.paths import Direction, changed, value_at
from model.aprsom import aprsom
from model.errors import InputError
from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.functionals import conserved_variation, total_variation
from model.junction import Solver
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from model.tracking.history import History
from model.tracking.series import samples

_CASE = ("incoming", "outgoing", "junction", "track")
_NEEDED = "--ripples needs a witness against `existence`, or a junction's data at which the solver jumps"
_STEEP = 100
"""A ripple across a jump moves Γ by over this many times its own change of flux."""


class Growth(NamedTuple):
    """The variation of ρ and y in the data and at the end; that of w at the end, and of Γ in time."""

    tv_data: float
    tv: float
    tv_w: float
    tv_gamma: float


def in_floats(model: ModelSpec, case: Case, solver: Solver = aprsom) -> History:
    return read_problem(case | {"model": model}).track(diagram_of(model, FLOAT), solver)


def growth(history: History) -> Growth:
    return Growth(
        sum(float(conserved_variation(road.data.states)) for road in history.network.roads),
        sum(float(conserved_variation(profile.states)) for profile in history.profiles),
        sum(total_variation([float(state.w) for state in profile.states]) for profile in history.profiles),
        total_variation([sample.gamma[0] for sample in samples(history, float)]),
    )


def train(model: ModelSpec, family: Direction, count: int, solver: Solver = aprsom) -> Case:
    """Each copy arrives once the junction is done with the one before. All have passed by one time."""
    case = family.at(Fraction(1, count**2))
    one, road = in_floats(model, case, solver), rippled_road(case)
    speed = max((front.speed for front in one.fronts if front.origin == "data"), default=0)
    if speed <= 0 or not one.passages:
        raise InputError("the ripple does not reach the junction")
    pieces = case["incoming"][road]["further"]
    gap = simplest_near(
        1.1 * (speed * one.passages[-1].time + float(read_number(pieces[-1]["distance"]))), 0.05
    )
    further = [
        piece | {"distance": (read_number(piece["distance"]) + k * gap) / count}
        for k in range(count)
        for piece in pieces
    ]
    until = simplest_near(1.05 * gap / speed, 0.04)
    return changed(case, {f"incoming.{road + 1}.further": further, "track.until": until})  # type: ignore[no-any-return]


def _ends(family: object) -> dict[str, Any]:
    return required(table(family, ("limit",)), "limit", lambda limit: table(limit, limit))


def family_of(witness: Case) -> Direction:
    """Of a witness that is a ripple."""
    case, limit = {key: witness[key] for key in _CASE if key in witness}, {}
    ends = required(witness, "family", _ends)
    for path, end in ends.items():
        try:
            case, limit[path] = changed(case, {path: read_number(value_at(case, path))}), read_number(end)
        except (LookupError, TypeError, ValueError):
            raise InputError("the family moves a number that the witness does not have", path) from None
    return Direction("", case, limit)


def train_from(witness: dict[str, Any], folder: Path, count: int, solver: Solver = aprsom) -> Case:
    """The scenario, from a witness that is a ripple, or from a witness or a scenario that shows a jump."""
    if "junction" not in witness:
        raise InputError(_NEEDED)
    model = required(witness, "model", lambda reference: find_model(reference, folder))
    if "track" in witness and "family" in witness:
        read_problem(witness, folder)  # it names any field at fault
        return train(model, family_of(witness), count, solver) | {"model": model}
    optional(witness, "family", _ends)
    for family in at_a_jump(model, witness, solver):
        family = family._replace(start=list(members(family))[2])
        one = in_floats(model, family.start, solver)
        own = total_variation([s.q for s in one.network.roads[rippled_road(family.start)].data.states])
        if not one.stopped and growth(one).tv_gamma > _STEEP * own:
            return train(model, family, count, solver) | {"model": model}
    raise InputError(_NEEDED)
