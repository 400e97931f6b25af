"""Prove an inequality on the states of a model that z3 cannot take, box by box in ball arithmetic."""

from fractions import Fraction
from typing import Any

import flint

from model.errors import Undecided
from model.flux.balls import BallFormulas
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.algebraic import rational_ball
from model.numbers.simplest import simplest_near
from verify.proof.model.assumption_proofs import density_bound
from verify.proof.model.sign_reasoning import Span, ball_of, halves

_MAX_BOXES = 4_000


def holds_on_boxes(spec: ModelSpec, below: Any, margin: Any, top: Fraction, congested: bool) -> bool:
    """Whether below > 0 and margin ≥ 0 is shown for w up to `top`, on all states or for ρ ≥ σ."""
    model = symbolic_model(spec)
    if model.kinks:
        raise Undecided("neither z3 nor ball arithmetic bounds a model that is piecewise and not algebraic")
    balls, inside, beyond = BallFormulas(model), _inside(spec), density_bound(spec)
    (speed,), (slope,) = balls.velocities, balls.slopes
    positive, non_negative = balls.each([below, margin])

    def settled(densities: Span, ws: Span) -> bool:
        (low, high), rho, w = map(rational_ball, densities), ball_of(densities), ball_of(ws)
        if densities[1] == beyond and not speed(high, w) <= 0:
            return False
        # Q is concave, so its slope at the right edge will do. That avoids ρ = 0, where V may be a limit.
        free = congested and slope(high if densities[1] <= inside else rho, w) > 0
        jammed = low > 0 and speed(low, w) <= 0
        return bool(free or jammed or (positive(rho, w) > 0 and non_negative(rho, w) >= 0))

    whole = ((Fraction(0), beyond), (model.w_low, top))
    boxes = [whole]
    with flint.ctx.workprec(64):
        for _ in range(_MAX_BOXES):
            if not settled(*(box := boxes.pop())):
                boxes += _split(box, whole)
            elif not boxes:
                return True
    return False


def _inside(spec: ModelSpec) -> Fraction:
    """A density that no ρmax is below, since ρmax does not fall as w grows."""
    diagram = diagram_of(spec, rigorous_numbers(spec))
    jam = diagram.rho_max(diagram.w_low)
    guess = simplest_near(0.9 * float(jam), 0.05)
    return guess if diagram.numbers.compare(diagram.numbers.number(guess), jam) <= 0 else Fraction(0)


def _split(box: tuple[Span, Span], whole: tuple[Span, Span]) -> list[tuple[Span, Span]]:
    (a, b), (c, d) = box
    if (b - a) * (whole[1][1] - whole[1][0]) >= (d - c) * whole[0][1]:
        return [(half, (c, d)) for half in halves(a, b)]
    return [((a, b), half) for half in halves(c, d)]
