import json
from fractions import Fraction
from itertools import product

import pytest

from cases.model_file import find_model
from model.errors import Undecided
from model.flux.choice import diagram_of
from model.junction import Junction
from model.numbers.algebraic import EPSILON
from model.numbers.exact import EXACT
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import FLOAT, with_digits
from model.shape import Shape
from tests.inputs import EXAMPLES
from tests.verify.runs import AWKWARD
from verify import api
from verify.claims.catalogue import catalogue
from verify.cli.commands import replay, solve
from verify.judge.evidence import Evidence
from verify.judge.verdicts import weigh
from verify.judge.witness import Counterexample, NotConfirmed, certify, confirm, outcomes
from verify.solvers.registry import foreign
from verify.subjects import Setting

ONE = Junction((Fraction(1),), ((Fraction(1),),))
TRANSCENDENTAL = EXAMPLES / "newell-franklin.model.toml"


def case(*densities, w=1):
    first, *rest = ({"rho": Fraction(rho), "w": Fraction(w)} for rho in densities)
    shares = [Fraction(1, len(rest))] * len(rest)
    return {"incoming": [first], "outgoing": rest, "junction": {"priority": [1], "distribution": [shares]}}


def broken(name, data, model="greenshields"):
    """The claims of Def. 3.2, and the comparison with APRSOM, that this case refutes."""
    setting, found = Setting(find_model(model), FLOAT, f"{AWKWARD}:{name}"), set()
    for claim in catalogue(Shape(1, len(data["outgoing"]))):
        if claim.id.startswith("solver.") and not claim.variant:
            try:
                if any(outcome.violated for outcome in outcomes(claim, data, setting)):
                    confirm(claim, Counterexample(data), setting)
                    found.add(claim.id.removeprefix("solver."))
            except NotConfirmed:
                continue
    return found


@pytest.mark.parametrize(
    ("model", "numbers", "nudge"),
    [
        *product(["arz", TRANSCENDENTAL], [FLOAT, with_digits(30)], [0]),
        *(("arz", EXACT, nudge) for nudge in (0, EPSILON)),
        *((TRANSCENDENTAL, INTERVAL, nudge) for nudge in (0, EPSILON)),
    ],
    ids=lambda x: getattr(x, "name", None) or ("" if isinstance(x, int) else str(x)[:9]),
)
def test_all_that_the_manual_allows_works_in_every_back_end(model, numbers, nudge):
    diagram = diagram_of(find_model(model), numbers)
    w = diagram.w_high
    data = [diagram.state(diagram.rho_max(w) * numbers.number(Fraction(1, k) + nudge), w) for k in (7, 9)]
    wanted = {
        "with_all_that_is_allowed": data[0].q / 2,
        "a_fraction": Fraction(1, 100),
        "fractions_as_states": diagram.flux(numbers.number(Fraction(1, 100)), w),
    }
    for name, gamma in wanted.items():
        solver = foreign(f"{AWKWARD}:{name}")
        assert solver.floats is None
        assert numbers.compare(solver(diagram, ONE, data).gamma, gamma) == 0


JAM = case("1/2", 1, "1/10")
EXCEEDS = "the flux 0.125 on road 2 exceeds a supply of 0"


@pytest.mark.parametrize(
    ("name", "claim", "fault"),
    [
        ("jam_blind", "waves_outgoing", EXCEEDS),
        ("jam_blind_in_single", "waves_outgoing", EXCEEDS),
        ("jam_blind_states", "conservation_rho", "a flux of 0.25 enters the junction, and 0.125 leaves it"),
    ],
)
def test_flux_that_is_sent_into_a_jam_does_not_vanish(tmp_path, capsys, name, claim, fault):
    solver, file = f"{AWKWARD}:{name}", tmp_path / "witness.json"
    (claim,) = (c for c in catalogue(Shape(1, 2)) if c.id == f"solver.{claim}")
    setting = Setting(find_model("greenshields"), FLOAT, solver)
    witness = certify(claim, Counterexample(JAM), setting, Shape(1, 2))
    assert fault in weigh([Evidence(claim=claim.id, engine="", witness=witness)]).summary
    file.write_text(json.dumps(witness))
    for command in (replay.replay, solve.solve):
        command(file, solver=solver)
        assert fault in capsys.readouterr().out
    scenario = JAM | {"model": "greenshields"}
    assert fault in api.track(scenario | {"track": {"until": 1, "step": 0.5}}, solver=solver).stopped.message
    wave = {"road": 1, "rho": "1/10", "w": 1}
    assert api.interact(scenario | {"wave": wave}, solver=solver).before.fault == fault


def test_no_excess_is_too_small_for_an_exact_solver():
    def solved(*densities):
        return api.solve(case(*densities) | {"model": "greenshields"}, solver=f"{AWKWARD}:drips")

    assert solved(0, 0).fault == "the flux 1e-400 on road 1 exceeds a demand of 0"
    assert solved("1/2", 1).fault == "the flux 1e-400 on road 2 exceeds a supply of 0"
    with pytest.raises(Undecided, match=r"q1 = 0\.250{397}1, but the road admits only \[0, 0\.25\]"):
        solved("1/2", 0)


DENSITIES = [0, Fraction(1, 10**50), Fraction(1, 10**6), "2/7", "1/2", "5/7", 1 - Fraction(1, 10**8), 1]


@pytest.mark.parametrize(
    ("name", "rounding"),
    [
        ("single", "single precision"),
        ("single_as_floats", "single precision"),
        ("single_as_fractions", "single precision"),
        ("single_states", "single precision"),
        ("half", "half precision"),
        ("half_through_states", "half precision"),
        ("four_decimals", "4 decimals"),
        ("six_digits", "6 digits"),
    ],
)
def test_a_right_solver_that_rounds_is_recognised_and_not_refuted(name, rounding):
    assert foreign(f"{AWKWARD}:{name}").floats.reason.endswith(rounding)
    for densities in product(DENSITIES, repeat=2):
        assert not broken(name, case(*densities, w=Fraction(7, 3))), densities


def test_rounded_states_are_excused_in_the_units_of_the_model():
    assert not broken("half_states", case("1/6", "1/2", w=1143), "cgarz")


@pytest.mark.parametrize(
    ("name", "densities", "claim"),
    [
        ("two_decimals", ("2/7", 0), "agrees"),
        ("single_and_slow", ("2/7", 0), "consistency"),
        ("single_and_leaky", ("2/7", 0), "agrees"),
        ("single_with_a_least_flow", ("1/1000000", 0), "waves_incoming"),
    ],
)
def test_rounding_is_no_excuse_for_a_fault(name, densities, claim):
    assert claim in broken(name, case(*densities, w=4))
