"""The contract is proved of the code that is there: a fault in any function of `model.aprsom` breaks it."""

import ast
import inspect
from fractions import Fraction
from itertools import product

import pytest

from model import aprsom
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.diagram import Diagram
from model.flux.spec import BUILT_IN
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.verify.proof.support import NEWELL, arz, claim_of, new_prover
from verify.proof.smt.prover import Unproved
from verify.proof.solver.definition_3_2 import derive

MERGE = Shape(2, 1)


def mutate(monkeypatch, name, old, new):
    *owners, function = name.split(".")
    owner = getattr(aprsom, owners[0]) if owners else aprsom
    source = inspect.getsource(getattr(owner, function))
    assert source.count(old) == 1
    made = {}
    exec("if True:\n" * bool(owners) + source.replace(old, new), vars(aprsom), made)
    monkeypatch.setattr(owner, function, made[function])


def prove():
    return derive(new_prover(shape=MERGE), claim_of("solver.waves_incoming", MERGE))


def test_a_harmless_change_keeps_the_proof(monkeypatch):
    mutate(monkeypatch, "Growth.step", "not self.growing", "len(self.growing) == 0")
    assert prove().lemmas == ("APRSOM's code meets its contract at 2x1",)


MUTANTS = [
    ("aprsom", "while not", "if not"),
    ("aprsom", "    return", "    growth.full = ()\n    return"),
    ("Growth.__init__", "demand / self.p[i]", "demand * self.p[i]"),
    ("Growth.__init__", "self.starved or bool", "bool"),
    ("Growth.step", "bool(self.full) or ", ""),
    ("Growth.step", '== "strict"', '!= "strict"'),
    ("Growth.step", "self.served[i] = self.demand[i]", "self.served[i] = h"),
    ("Growth.limit", "self.inflow(j, self.served)", "self.inflow(j, {})"),
    ("Growth.inflow", "self.states[i].w", "self.states[j].w"),
    ("Growth.hbar", "steps[0]", "steps[-1]"),
    ("Growth.solution", "j in self.full", "False"),
    ("Growth.solution", "self.hbar(steps)", "self.h if steps and steps[0].binding else self.hbar(steps)"),
    ("supply_limit", "(w_base - w_limit))", "(w_limit - w_base))"),
    ("supply_limit", " or diagram.numbers.compare(w_base, w_limit) == 0", " or True"),
    ("mixture", "sum(q * w for q, w in parts) / total", "sum(w for _, w in parts) / len(parts)"),
    ("mixture", "if not numbers.is_zero(q)", ""),
    ("incoming_state", "diagram.congested_state", "diagram.free_state"),
    ("outgoing_state", "diagram.supply_state(w, state.v)", "diagram.state(diagram.sigma(w), w)"),
]


@pytest.mark.parametrize(("name", "old", "new"), MUTANTS)
def test_a_fault_in_the_solvers_code_breaks_its_proof(monkeypatch, name, old, new):
    mutate(monkeypatch, name, old, new)
    with pytest.raises(Unproved, match="counter-model"):
        prove()


def test_each_function_of_the_solver_has_a_mutant():
    """The function `hbar` serves other solvers only."""
    tree = ast.parse(inspect.getsource(aprsom))
    names = {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
    assert names == {name.rpartition(".")[2] for name, *_ in MUTANTS}


@pytest.mark.parametrize("spec", [*BUILT_IN.values(), arz(4, NEWELL)], ids=lambda spec: spec.name)
def test_a_diagrams_shortcuts_agree_with_the_methods_that_are_run_on_symbols(spec):
    (low, high), shares = spec.w_range, [Fraction(k, 10) for k in (0, 1, 5, 9, 12)]
    for numbers, w, share in product((FLOAT, rigorous_numbers(spec)), (low, (low + high) / 2), shares):
        diagram, w = diagram_of(spec, numbers), numbers.number(w)
        v = numbers.number(share) * diagram.v_max(w)
        ours, plain = diagram.supply_state(w, v), Diagram.supply_state(diagram, w, v)
        found = (diagram.q_max(w), diagram.supply(w, v), ours.rho, ours.v, ours.q)
        expected = (Diagram.q_max(diagram, w), Diagram.supply(diagram, w, v), plain.rho, plain.v, plain.q)
        assert list(map(float, found)) == pytest.approx(list(map(float, expected)), abs=1e-9)
