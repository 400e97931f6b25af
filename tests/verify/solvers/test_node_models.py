"""`soft` and `max-flux` against a published table, and against their definitions worked out another way."""

from fractions import Fraction as F
from itertools import combinations
from random import Random

import flint
import pytest

from cases.model_file import find_model
from cases.scenario import load_scenario
from model.aprsom import aprsom
from model.flux.choice import diagram_of
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from tests.inputs import EXAMPLES
from verify.solvers.flows import flows_of
from verify.solvers.problem import Problem
from verify.solvers.registry import load_solver

TAMPERE = load_scenario(EXAMPLES / "scenarios/tampere.toml")
LWR, ARZ = (diagram_of(find_model(name), EXACT) for name in (EXAMPLES / "lwr.model.toml", "arz"))


def flows(name, problem):
    return flows_of(load_solver(name), problem.diagram, problem.junction, problem.data)


def problems(diagram, count, weights=(0, 0, 1, 1, 2, 5), most=4):
    """Few values, so that ties, empty roads and jams are common."""
    random = Random(0)

    def shares(size):
        found = [random.choice(weights) for _ in range(size)]
        found[random.randrange(size)] += 1
        return tuple(F(x, sum(found)) for x in found)

    def state():
        w = diagram.w_low + (diagram.w_high - diagram.w_low) * F(random.randint(0, 3), 3)
        return diagram.state(diagram.rho_max(w) * F(random.randint(0, 8), 8), w)

    for _ in range(count):
        n, m = random.randint(1, most), random.randint(1, most)
        junction = Junction(shares(n), tuple(shares(m) for _ in range(n)))
        yield Problem(diagram, junction, tuple(state() for _ in range(n + m)))


def test_soft_gives_tamperes_table_and_aprsom_holds_road_3_back():
    diagram = diagram_of(TAMPERE.model, EXACT)
    problem = Problem(diagram, TAMPERE.junction, tuple(TAMPERE.states(diagram)))
    assert problem.demands == (500, 2000, 800, 1700)
    assert problem.capacities == (1000, 2000, 1000, 2000) * 2
    found = flows("soft", problem)
    assert found.incoming == [500, F(289000, 211), 800, F(289000, 211)]
    assert [[round(float(found.turn(i, j)), 1) for j in range(4)] for i in range(4)] == [
        [0, 50, 150, 300],
        [68.5, 0, 205.5, 1095.7],
        [100, 100, 0, 600],
        [80.6, 644.5, 644.5, 0],
    ]
    assert flows("aprsom", problem).incoming[2] == F(144500, 211)


@pytest.mark.parametrize("diagram", [LWR, ARZ], ids=["lwr", "arz"])
def test_soft_is_aprsom_where_all_turns_are_open(diagram):
    for problem in problems(diagram, 60, weights=(1, 2, 9), most=3):
        ours = load_solver("soft")(diagram, problem.junction, problem.data).states
        assert all(map(diagram.same, ours, aprsom(diagram, problem.junction, problem.data).states))


@pytest.mark.parametrize("diagram", [LWR, ARZ], ids=["lwr", "arz"])
def test_under_soft_a_held_road_leads_at_a_full_exit_that_it_feeds(diagram):
    held = 0
    for problem in problems(diagram, 150, most=4 if diagram is LWR else 3):
        found, p, alpha = flows("soft", problem), problem.priority, problem.distribution
        q, exits = found.incoming, range(len(problem.outgoing))
        assert all(found.outgoing[j] <= found.supply(j) for j in exits)
        for i in (i for i, demand in enumerate(problem.demands) if q[i] != demand and p[i]):
            held += 1
            assert 0 <= q[i] < problem.demands[i]
            assert any(
                all(q[i] * p[k] >= q[k] * p[i] for k in range(len(p)) if alpha[k][j])
                for j in exits
                if alpha[i][j] and found.outgoing[j] == found.supply(j)
            )
    assert held > 50


def vertices(problem):
    n = len(problem.incoming)
    limits = [
        ([s * (k == i) for k in range(n)], d * (s > 0))
        for i, d in enumerate(problem.demands)
        for s in (1, -1)
    ]
    limits += [(row, problem.supply(j, 1)) for j, row in enumerate(zip(*problem.distribution, strict=True))]

    def matrix(rows):
        return flint.fmpq_mat([[flint.fmpq(*F(x).as_integer_ratio()) for x in row] for row in rows])

    for chosen in combinations(limits, n):
        if (rows := matrix(row for row, _ in chosen)).det():
            q = [F(int(x.p), int(x.q)) for x in rows.solve(matrix([b] for _, b in chosen)).entries()]
            if all(sum(a * x for a, x in zip(row, q, strict=True)) <= bound for row, bound in limits):
                yield q


def test_max_flux_has_the_largest_flux_and_no_other_such_point_is_fairer():
    ties = 0
    for problem in problems(LWR, 120):
        found, corners = flows("max-flux", problem), list(vertices(problem))
        q = found.incoming
        assert sum(q) == max(map(sum, corners))
        assert all(0 <= x <= demand for x, demand in zip(q, problem.demands, strict=True))
        assert all(x <= found.supply(j) for j, x in enumerate(found.outgoing))

        def levels(fluxes, p=problem.priority):
            return sorted(x / share for x, share in zip(fluxes, p, strict=True) if share)

        for other in (corner for corner in corners if sum(corner) == sum(q) and corner != q):
            ties += 1
            assert levels(q) >= levels([a + (b - a) / 10**6 for a, b in zip(q, other, strict=True)])
    assert ties > 20


def test_into_one_road_max_flux_is_the_priority_merge():
    for problem in problems(LWR, 80, weights=(1, 2, 5)):
        if len(problem.outgoing) == 1:
            assert flows("max-flux", problem).incoming == flows("soft", problem).incoming


@pytest.mark.parametrize("name", ["soft", "max-flux"])
def test_floats_agree_with_exact_numbers_at_ties_too(name):
    floats = diagram_of(ARZ.model.spec, FLOAT)
    for problem in problems(ARZ, 80, most=3):
        data = tuple(floats.state(float(s.rho), float(s.w)) for s in problem.data)
        exact = list(map(float, flows(name, problem).incoming))
        assert flows(name, Problem(floats, problem.junction, data)).incoming == pytest.approx(exact, abs=1e-7)
