import random
from fractions import Fraction as F
from itertools import permutations

import pytest

from model.aprsom import aprsom
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT, with_digits
from model.riemann import riemann

ARZ = diagram_of(BUILT_IN["arz"], EXACT)
HALVES = (F(1, 2), F(1, 2))
each_model = pytest.mark.parametrize("model", BUILT_IN.values(), ids=list(BUILT_IN))


def fluxes(junction, states):
    return [state.q for state in aprsom(ARZ, junction, states).states]


def merge(*priority):
    return Junction(priority, ((F(1),),) * len(priority))


def demanding(q, w=F(4)):
    return ARZ.free_state(F(q), w)


def supplying(q, w=F(4)):
    return ARZ.congested_state(F(q), w)


def random_problem(model, chance, n, m):
    def shares(count):
        weights = [chance.randint(1, 9) for _ in range(count)]
        return tuple(F(weight, sum(weights)) for weight in weights)

    low, high = model.w_range
    ws = [low + (high - low) * F(chance.randint(1, 20), 20) for _ in range(n + m)]
    points = [(diagram_of(model, EXACT).rho_max(w) * F(chance.randint(0, 20), 20), w) for w in ws]
    return Junction(shares(n), tuple(shares(m) for _ in range(n))), points


def solve(model, numbers, junction, points):
    diagram = diagram_of(model, numbers)
    return aprsom(diagram, junction, [diagram.state(*map(numbers.number, point)) for point in points])


def test_with_equal_w_a_merge_is_daganzos_priority_merge():
    chance = random.Random(1)
    for _ in range(60):
        d1, d2, s = (F(chance.randint(1, 40), 10) for _ in range(3))
        p = F(chance.randint(1, 9), 10)
        middle = [sorted([d1, s - d2, p * s])[1], sorted([d2, s - d1, (1 - p) * s])[1]]
        expected = [d1, d2] if d1 + d2 <= s else middle
        assert fluxes(merge(p, 1 - p), [demanding(d1), demanding(d2), supplying(s)])[:2] == expected


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_three_roads_share_what_the_smallest_leaves_in_any_order(order):
    demands, shares = [F(1, 10), F(1), F(1)], [F(1, 10), F(9, 20), F(9, 20)]
    states = [*(demanding(demands[i]) for i in order), supplying(1)]
    assert fluxes(merge(*[F(1, 3)] * 3), states) == [*(shares[i] for i in order), 1]


@each_model
def test_permuting_the_roads_permutes_the_result(model):
    chance = random.Random(2)
    for _ in range(4):
        junction, points = random_problem(model, chance, 3, 2)
        ins, outs = chance.sample(range(3), 3), [1, 0]
        rows = tuple(tuple(junction.distribution[i][j] for j in outs) for i in ins)
        order = [*ins, *(3 + j for j in outs)]
        moved = solve(
            model, EXACT, Junction(tuple(junction.priority[i] for i in ins), rows), [points[r] for r in order]
        )
        original = solve(model, EXACT, junction, points)
        assert list(moved.states) == [original.states[r] for r in order]


@each_model
def test_the_back_ends_agree(model):
    chance, precise = random.Random(3), with_digits(40)
    for _ in range(25):
        problem = random_problem(model, chance, chance.randint(1, 3), chance.randint(1, 3))
        exact, rounded, floats = (
            solve(model, numbers, *problem).states for numbers in (EXACT, precise, FLOAT)
        )
        for a, b, c in zip(exact, rounded, floats, strict=True):
            assert abs(precise.number(a.rho) - b.rho) + abs(precise.number(a.w) - b.w) < 1e-38
            assert float(a.q) == pytest.approx(c.q, rel=1e-8, abs=1e-9)


@each_model
def test_no_outgoing_road_is_overloaded_before_the_solver_stops(model):
    """The smallest-root rule, by walking the path in small steps."""
    chance, diagram = random.Random(4), diagram_of(model, FLOAT)
    for _ in range(60):
        junction, points = random_problem(model, chance, 2, 2)
        states = [diagram.state(float(rho), float(w)) for rho, w in points]
        steps = aprsom(diagram, junction, states).steps
        for k in range(1, 40 if steps and steps[-1].h else 0):
            q = [
                min(diagram.demand(s), p * steps[-1].h * k / 40)
                for s, p in zip(states, junction.priority, strict=False)
            ]
            for j in (0, 1):
                parts = [row[j] * flux for row, flux in zip(junction.distribution, q, strict=True)]
                w = (parts[0] * states[0].w + parts[1] * states[1].w) / sum(parts)
                assert sum(parts) < diagram.supply(w, states[2 + j].v)


@pytest.mark.parametrize("numbers", [EXACT, with_digits(30), FLOAT], ids=lambda numbers: numbers.name)
def test_of_several_roots_the_smallest_is_taken(numbers):
    """With v = 1/10 and ŵ = 4 - (9/25)/ψ, ψ = v(ŵ - v) has the roots 3/20 and 6/25."""
    diagram, number = diagram_of(BUILT_IN["arz"], numbers), numbers.number
    roots = [
        diagram.saturation(*map(number, (F(1, 10), start, F(4), F(-9, 25)))) for start in (F(7, 50), F(1, 5))
    ]
    assert [
        numbers.compare(root, number(x)) for root, x in zip(roots, (F(3, 20), F(6, 25)), strict=True)
    ] == [0, 0]


def test_in_a_tie_the_outgoing_road_wins_and_the_solver_stops():
    solution = aprsom(ARZ, merge(*HALVES), [demanding(1), demanding(3), supplying(2)])
    assert [step.binding for step in solution.steps] == [(0, 2)]
    assert [state.q for state in solution.states] == [1, 1, 2]


def test_an_empty_road_drops_out_and_makes_hbar_zero():
    solution = aprsom(ARZ, merge(*HALVES), [demanding(0, F(1)), demanding(3), supplying(2)])
    assert ([s.q for s in solution.states], solution.hbar, solution.states[2].w) == ([0, 2, 2], 0, 4)


def test_a_road_without_priority_is_jammed():
    solution = aprsom(ARZ, merge(F(0), F(1)), [demanding(1), demanding(1), supplying(3)])
    assert (solution.states[0].rho, solution.states[1].q, solution.hbar) == (4, 1, 1)


def test_a_jam_stops_everything_and_keeps_its_w():
    jam = ARZ.state(F(2), F(2))
    solution = aprsom(
        ARZ, Junction(HALVES, (HALVES, HALVES)), [demanding(1), demanding(1), jam, demanding(1, F(3))]
    )
    assert [(s.rho, s.w) for s in solution.states] == [(4, 4), (4, 4), (2, 2), (0, 3)]
    assert solution.adapted_priority is None


def test_a_jam_that_no_road_feeds_sets_no_bound():
    junction = Junction((F(1),), ((F(0), F(1)),))
    assert fluxes(junction, [demanding(1), supplying(0), demanding(0)]) == [1, 0, 1]


def test_a_queue_before_a_free_road_discharges_at_the_critical_density():
    solution = aprsom(ARZ, merge(F(1)), [supplying(1), demanding(0)])
    assert [(state.rho, state.q) for state in solution.states] == [(2, 4), (2, 4)]


def test_the_adapted_priority_is_each_roads_share():
    solution = aprsom(ARZ, merge(*HALVES), [demanding(1), demanding(4), supplying(3)])
    assert solution.adapted_priority == (F(1, 3), F(2, 3))


def test_slow_drivers_behind_fast_ones_leave_a_vacuum():
    fan, contact = riemann(ARZ, ARZ.state(F(1, 2), F(1)), ARZ.state(F(1), F(4)))
    assert (fan.kind, fan.right.rho, fan.slowest, fan.fastest) == ("rarefaction", 0, 0, 1)
    assert (contact.kind, contact.slowest) == ("contact", 3)


def test_fast_drivers_behind_slow_ones_brake_in_a_shock():
    shock, contact = riemann(ARZ, ARZ.state(F(1), F(4)), ARZ.state(F(1, 2), F(1)))
    assert (shock.kind, shock.right.rho, shock.slowest, contact.slowest) == (
        "shock",
        F(7, 2),
        F(-1, 2),
        F(1, 2),
    )


def test_cgarz_peaks_on_its_kink_for_slow_drivers_and_beyond_it_for_fast_ones():
    diagram = diagram_of(BUILT_IN["cgarz"], EXACT)
    assert (diagram.sigma(F(1150)), diagram.q_max(F(1150))) == (19, 1140)
    assert (diagram.sigma(F(4655, 2)), diagram.q_max(F(4655, 2))) == (F(133, 2), F(4655, 2))
    assert [diagram.lambda1(F(19), F(1140), side) for side in (-1, 1)] == [50, -10]
