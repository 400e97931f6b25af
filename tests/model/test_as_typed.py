"""The model that is judged is the one that was typed."""

import math
import os
from fractions import Fraction as F

import pytest
import sympy

from cases.model_file import find_model
from model.errors import InputError, Undecided
from model.flux import symbolic, vacuum
from model.flux.algebraic import AlgebraicDiagram
from model.flux.choice import defect_of, diagram_of, rigorous_numbers
from model.flux.general import GeneralDiagram
from model.flux.spec import ModelSpec
from model.flux.supply_growth import Branch
from model.flux.symbolic import symbolic_model
from model.flux.typed import Misread
from model.flux.variables import RHO
from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from model.shape import Shape
from model.tracking.c_star import c_star
from tests.inputs import arz
from tests.model.generated import Oracle, generate
from tests.verify.runs import claim_of, evidence, job_on, weighed
from verify.claims.hypotheses import claims
from verify.job import Profile
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed
from verify.proof.constants import supply_slopes as slopes
from verify.proof.constants.kappa_range import lower_bound
from verify.subjects import Setting, supply

EFFORT = int(os.environ.get("FUZZ_EFFORT", "1"))
BRIEF = Profile("brief", 0.15, 1_000_000, 30)
TWO_KINKS = ModelSpec(
    "m", (1, 3), flux="rho*(10 - rho)/9 if rho^2 <= 1 else (16 - rho^2)/15 - max(rho - w, 0)/100"
)


def decided(spec, names="H1 H2 H3 H4 H5 H6"):
    found = weighed(evidence(job_on(spec, BRIEF), [c for c in claims(Shape(2, 2)) if c.id in names]))
    return {name: found[name] for name in names.split()}


def verdicts(spec, names="H1 H2 H3 H4 H5 H6"):
    return " ".join(found.verdict for found in decided(spec, names).values())


def replay(claim, model, **point):
    return read_witness({"format": 1, "claim": claim, "model": model, "point": point}).confirm()


@pytest.mark.parametrize("seed", [2, 3, 6, 10, *range(100, 100 + 10 * (EFFORT - 1))])
def test_equal_formulas_never_get_opposite_verdicts_nor_one_that_the_oracle_denies(seed):
    spellings = generate(seed)
    oracle, found = Oracle(spellings[0]), [decided(spec) for spec in spellings]
    for name in found[0]:
        seen = {each[name].verdict for each in found}
        assert not ("refuted" in seen and seen & {"proved", "vacuous"}), name
        assert "proved" not in seen or oracle.breach(name) is None, name
        for witness in filter(None, (each[name].witness for each in found)):
            numbers = {key: read_number(x) for key, x in witness["point"].items()}
            point = {key: x if isinstance(x, F) else x.approximation(100) for key, x in numbers.items()}
            assert oracle.refutes(name, point), name
    assert seed >= 100 or all(x.verdict in ("proved", "refuted") for each in found for x in each.values())


@pytest.mark.parametrize("velocity", ["max(0, w - rho)", "w - rho if rho < w else 0"])
def test_a_cut_off_counts_up_to_the_stated_jam_density(velocity):
    model = {"velocity": velocity, "rho_max": "4", "w_range": [1, 4]}
    assert verdicts(find_model(model), "H1 H2 H4 H5") == "proved refuted proved refuted"
    with pytest.raises(NotConfirmed, match="holds here"):
        replay("H4", model, rho="2", w="1")


@pytest.mark.parametrize("rho_max", [None, "w"])
def test_a_cut_off_at_the_jam_changes_nothing(rho_max):
    spec = ModelSpec("m", (1, 4), velocity="max(0, w - rho)", rho_max=rho_max)
    assert defect_of(spec) is None and set(verdicts(spec).split()) == {"proved"} and c_star(spec) == (8, 8)


def test_a_cut_off_in_the_vacuum_is_not_dropped():
    assert verdicts(ModelSpec("m", (1, 4), velocity="max(0, w - 2 - rho)"), "H4 H5").split()[0] != "refuted"
    assert verdicts(ModelSpec("m", (1, 4), velocity="max(0, w - 2 - rho)", rho_max="1/2"), "H5") == "refuted"


def test_a_speed_that_drops_to_zero_has_its_jam_there():
    spec = ModelSpec("m", (1, 4), velocity="w - rho if rho < 1/2 else 0")
    assert not {"refuted"} & set(verdicts(spec, "H1 H5").split())


def test_a_flux_that_does_not_tend_to_zero_breaks_h1():
    spec = ModelSpec("m", (2, 3), velocity="1 - 2*rho + rho/rho^w", rho_max="1")
    assert symbolic_model(spec).vacuum_speed is None
    assert decided(spec, "H1")["H1"].witness["point"] == {"w": "2"}


@pytest.mark.parametrize(
    ("velocity", "limit"),
    [
        ("1 - rho^w/rho", 1),
        ("1 - rho^(4 - w)", 1),
        ("1 - rho^(w - 2)", None),
        ("1 - rho/(rho + w - 2)", None),
    ],
)
def test_a_limit_holds_for_every_w_or_is_not_used(velocity, limit):
    assert symbolic_model(ModelSpec("m", (2, 3), velocity=velocity)).vacuum_speed == limit


@pytest.mark.parametrize(
    "formula",
    [
        {"velocity": "w - rho if rho > 0 else 0"},
        {"velocity": "2*w if rho <= 0 else w - rho"},
        {"flux": "rho*(w - rho) if rho*w > 0 else 1"},
    ],
)
def test_a_value_for_the_vacuum_alone_is_refused(formula):
    with pytest.raises(InputError, match="single points only"):
        find_model({**formula, "w_range": [1, 4]})


def test_a_guard_that_gives_the_limit_is_welcome():
    spec = ModelSpec("m", (1, 4), velocity="min(w, 1/rho - 1) - rho/9 if rho > 0 else w")
    assert defect_of(spec) is None and verdicts(spec, "H1 H5") == "proved proved"


@pytest.mark.parametrize(
    "velocity",
    [
        "w - rho*(3*rho - 1)/(3*rho - 1)",
        "w - 1/3 - sqrt(rho - 1/3)^2",
        "w + 1 - exp(rho)*(3*rho - 1)/(3*rho - 1)",
        "w - rho if rho + abs(w - 1.1) > 0 else 0",
    ],
)
def test_what_sympy_cancels_is_not_proved_away(velocity):
    assert verdicts(ModelSpec("m", (1, 4), velocity=velocity), "H5") != "proved"


def test_a_slight_convex_kink_is_found_where_z3_does_not_apply():
    assert (
        verdicts(ModelSpec("m", (1, 2), velocity="max(1 - rho^w/4, w - sqrt(rho))", rho_max="1"), "H2")
        == "refuted"
    )


def test_a_formula_that_sympy_cannot_take_apart_is_refused():
    with pytest.raises(InputError, match="without abs"):
        symbolic_model(generate(101)[1])


def test_h1_does_not_survive_a_w_at_which_no_jam_density_is_found():
    spec = ModelSpec("m", (1, 4), velocity="max(1 - rho^w/4, (w - rho)*(5*w/4 - rho)*exp(-rho/9))")
    assert verdicts(spec, "H1") == "undecided"


def test_no_witness_lies_past_the_first_zero():
    """Doubling the density steps over the zeros 1.1 and 1.2, and finds 3."""
    model = {"velocity": "w*(1.1 - rho)*(1.2 - rho)*(3 - rho)*exp(-rho)", "w_range": [1, 2]}
    with pytest.raises(Undecided, match="a zero before"):
        replay("H4", model, rho="1.15", w="1")


def test_a_kink_that_sigma_only_crosses_does_not_move_it():
    high = slopes.constant(TWO_KINKS, "kappa")
    assert 0.017 < lower_bound(TWO_KINKS)[0] <= high < 0.0176
    assert (
        0 < float(Oracle(ModelSpec("m", (1, 3), velocity=f"({TWO_KINKS.flux})/rho")).kappa_at(1, 0.9)) <= high
    )
    with pytest.raises(NotConfirmed, match="holds here"):
        replay("transversal", {"flux": TWO_KINKS.flux, "w_range": [1, 3]}, w="1", v="10/9")


def test_c_star_ignores_a_pole_past_the_jam():
    """V_w ≤ 1, and V(0, w)/|V_ρ| peaks at the jam, with 3w/2."""
    low, high = c_star(ModelSpec("m", (1, 2), velocity="(w - rho)*(3*w - rho)/(3*w)"))
    assert low == 6 <= high < 7


@pytest.mark.parametrize(("velocity", "queries"), [("w - rho^2", True), ("w*(1 - exp(1 - 1/rho))", False)])
def test_an_infinite_c_star_comes_with_its_states(velocity, queries):
    (found,) = evidence(
        job_on(ModelSpec("m", (1, 4), velocity=velocity)), [claim_of("returning.crossing.bound")], "fronts"
    )
    assert found.vacuous and bool(found.proof.queries) == queries
    assert [name for name, value in found.proof.constants.items() if value == "∞"] == [
        "V(0, w)/|V_ρ| towards rho = 0, w = 1"
    ]


def test_what_a_proof_leaves_out_is_stated():
    (lemma,) = evidence(job_on(arz(1, "5/4")), [claim_of("lemma.hyperbolic")])
    (kappa,) = evidence(job_on(arz(1, "5/4")), [claim_of("transversal")])
    assert "kink" in lemma.proof.hypotheses[0] and kappa.proof.hypotheses == list(supply.LEFT_OUT)


class TestAFaultInTheAlgebraGivesNoVerdict:
    """Each test has a model of its own name, so that no cache holds the fault for another."""

    @pytest.mark.parametrize("velocity", ["w - rho", "w + 1 - exp(rho)"])
    def test_in_the_pieces(self, velocity, monkeypatch):
        pieces = symbolic._pieces
        monkeypatch.setattr(symbolic, "_pieces", lambda formula, flux: pieces(formula - RHO / 9, flux))
        spec = ModelSpec("pieces", (1, 4), velocity=velocity)
        assert "as typed" in defect_of(spec) and verdicts(spec, "H5") == "undecided"
        with pytest.raises(Misread):
            diagram_of(spec, rigorous_numbers(spec)).state(F(1, 2), F(2))

    def test_in_the_limit(self, monkeypatch):
        monkeypatch.setattr(vacuum, "_limit", lambda *_: sympy.S.One)
        assert symbolic_model(ModelSpec("limit", (1, 4), velocity="w - rho")).vacuum_speed is None

    @pytest.mark.parametrize("velocity", ["w - rho", "w + 1 - exp(rho)"])
    @pytest.mark.parametrize(
        ("name", "arguments"),
        [("sigma", [2]), ("rho_max", [2]), ("rho_dagger", [2, 1]), ("lambda1", [F(1, 4), 2])],
    )
    def test_in_a_derived_number(self, velocity, name, arguments, monkeypatch):
        spec = ModelSpec(name, (1, 4), velocity=velocity)
        diagram = diagram_of(spec, rigorous_numbers(spec))
        kind = AlgebraicDiagram if diagram.numbers is EXACT else GeneralDiagram
        right = getattr(kind, name)

        def wrong(self, *values):
            return right(self, *values) * (1 + F(self is diagram, 10**9))

        monkeypatch.setattr(kind, name, wrong)
        with pytest.raises(Misread):
            getattr(diagram, name)(*map(F, arguments))

    def test_in_the_rate_of_the_supply(self, monkeypatch):
        spec = ModelSpec("rate", (1, 4), velocity="w - rho")
        monkeypatch.setattr(supply, "rate", lambda *_: F(3))
        with pytest.raises(Misread):
            supply.observe({"point": {"w": "2", "v": "3"}}, Setting(spec, EXACT))
        monkeypatch.setattr(slopes, "supply_rate", lambda _: [Branch("queue", sympy.S.Zero, sympy.S.One)])
        monkeypatch.setattr(slopes, "_guess", lambda *_: 0.5)
        with pytest.raises(Undecided, match="grows faster"):
            slopes.constant(spec, "kappa")

    def test_in_c_star(self, monkeypatch):
        monkeypatch.setattr("model.tracking.suprema._value", lambda *_: math.inf)
        assert c_star(ModelSpec("c star", (1, 4), velocity="w - rho")) == (0, 8)
