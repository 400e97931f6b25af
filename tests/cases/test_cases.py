from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings

from cases.batch.space import Space
from cases.cells import cells, regimes
from cases.enumerator import interactions
from cases.equilibria import equilibrium
from cases.w_range import regular_range
from cases.waves import reaching_wave
from model.aprsom import aprsom
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.interaction import obstacle
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.shape import Shape
from reports.cell_list import plain_draw
from tests.strategies import draws

SQUARE = Shape(2, 2)
ARZ = diagram_of(BUILT_IN["arz"], EXACT)
each_model = pytest.mark.parametrize("model", BUILT_IN.values(), ids=list(BUILT_IN))


def some_draws(shape, count):
    """By the tests' own strategy, and from the space that the searches draw from."""
    space, rng = Space(shape), np.random.default_rng(1)
    found = [space.exact(tuple(rungs)) for rungs in space.random(rng, count).rungs.T]

    @settings(max_examples=count, derandomize=True, database=None, deadline=None)
    @given(draws(shape))
    def collect(draw):
        found.append(draw)

    collect()
    return found


def test_mirror_images_and_boundaries_are_all_there():
    counts = Counter(regime.case for regime in regimes(SQUARE))
    assert counts == {"A": 3, "B": 6, "C": 3, "AB": 6, "BC": 6, "ABC": 3, "empty": 6, "jam": 2}


@pytest.mark.parametrize("regime", regimes(SQUARE), ids=lambda regime: regime.name)
def test_each_regime_has_an_exact_equilibrium_whose_tight_roads_are_the_named_ones(regime):
    draw = plain_draw(SQUARE)
    states = equilibrium(ARZ, regime, draw).states
    assert aprsom(ARZ, draw.junction, states).states == states
    tight = [r for r, s in enumerate(states) if s.q == (ARZ.demand(s) if r < 2 else ARZ.supply(s.w, s.v))]
    assert tight == sorted(regime.early + regime.last + regime.bound)


@each_model
@pytest.mark.parametrize("shape", [SQUARE, Shape(1, 2), Shape(3, 1)], ids=str)
def test_every_draw_gives_an_equilibrium_and_every_built_wave_arrives(model, shape):
    diagram = diagram_of(model, FLOAT)
    for draw in some_draws(shape, 8):
        for regime in regimes(shape):
            states = equilibrium(diagram, regime, draw).states
            for cell in cells(regime, shape):
                state, incoming = states[cell.road], cell.road < shape.n
                wave = reaching_wave(diagram, state, incoming, cell.wave, replace(draw, strength=F(1, 3)))
                assert wave is None or obstacle(diagram, state, wave, incoming) is None, cell.name
                assert wave is None or cell.obstacle is None, cell.name


@each_model
def test_each_cell_has_a_wave_or_a_reason_to_have_none(model):
    diagram, draw = diagram_of(model, FLOAT), plain_draw(SQUARE)
    for regime in (regime for regime in regimes(SQUARE) if not regime.degenerate):
        reached = {cell for cell, _ in interactions(diagram, regime, draw)}
        assert reached == {cell for cell in cells(regime, SQUARE) if cell.obstacle is None}


def test_a_wave_is_of_the_kind_that_its_cell_names():
    for cell, event in interactions(ARZ, regimes(SQUARE)[1], plain_draw(SQUARE)):
        state, (family, trend) = event.before.states[cell.road], cell.wave.split("-")
        assert (event.wave.w == state.w, event.wave.v == state.v) == (family == "rho", family == "w")
        assert EXACT.compare(event.wave.q, state.q) == {"up": 1, "level": 0, "down": -1}[trend]


@pytest.mark.parametrize(
    ("state", "wave", "incoming"),
    [
        ((F(3, 2), 2), (F(9, 10), 2), True),  # a shock that moves back
        ((F(3, 2), 2), (F(1, 2), 2), True),  # a standing shock
        ((F(1, 2), 2), (F(3, 2), 2), True),  # a fan across the sonic point
        ((F(1, 2), 2), (F(1, 4), 2), False),
        ((F(3, 2), 2), (F(5, 2), 3), False),  # a w-wave on an outgoing road
        ((F(2), 2), (F(3), 3), True),  # a w-wave in a jam
    ],
)
def test_a_jump_that_does_not_move_toward_the_junction_is_no_wave(state, wave, incoming):
    assert obstacle(ARZ, ARZ.state(state[0], F(state[1])), ARZ.state(wave[0], F(wave[1])), incoming)


def test_searches_keep_off_the_end_where_cgarz_breaks_h2_and_off_no_other():
    low, high = regular_range(BUILT_IN["cgarz"])
    assert 1140 < low < 1145
    assert high == F(4655, 2)
    assert regular_range(BUILT_IN["arz"]) == (1, 4)
