"""Every admissible input of a shape, as symbols; and the case that some values of them stand for."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal

from cases.scenario import scenario_data
from model.junction import Junction
from model.numbers.backend import Exact
from model.numbers.reading import read_rational
from model.shape import Shape
from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.symbolic.diagram import PathDiagram
from verify.proof.symbolic.signs import ANY, OF_RELATION, Signs, of_product, sign_of
from verify.proof.symbolic.solving import AnyJunction
from verify.proof.symbolic.unknowns import Unknowns
from verify.subjects import Case

Pair = tuple[Term, Term]
"""ρ and w."""


class Domain:
    """Shares may be 0. `other` is a second set of data, and `waves` has a further state for each road."""

    def __init__(self, shape: Shape, unknowns: Unknowns, diagram: PathDiagram) -> None:
        self.shape, self._unknowns, self.diagram = shape, unknowns, diagram
        self.signs: Signs = {}
        self.priority = self._shares([f"p{i}" for i in shape.incoming])
        self.distribution = [self._shares([f"a{j}{i}" for j in shape.outgoing]) for i in shape.incoming]
        self.data, self.other, self.waves = (
            [self._state(f"{mark}{road + 1}", road) for road in range(sum(shape))] for mark in ("", "o", "t")
        )
        self.states, self.other_states, self.wave_states = (
            tuple(diagram.state(diagram.numbers.number(rho), diagram.drivers(w)) for rho, w in pairs)
            for pairs in (self.data, self.other, self.waves)
        )
        self.shares = [x for row in (self.priority, *self.distribution) for x in row if x.op == "unknown"]

    def _require(self, value: Term, relation: str) -> None:
        coefficient, ((polynomial, _),) = self._unknowns.ratios.of(value)
        signs = of_product(OF_RELATION[relation], sign_of(coefficient))
        self.signs[polynomial] = self.signs.get(polynomial, ANY) & signs

    def _shares(self, names: list[str]) -> list[Term]:
        if len(names) == 1:
            return [smt.term(1)]
        shares = list(map(smt.Real, names))
        for share in shares:
            self._require(share, ">=")
        self._require(sum(shares[1:], shares[0]) - 1, "=")
        return shares

    def _state(self, mark: str, road: int) -> Pair:
        low, high = self._unknowns.w_low, self._unknowns.w_high
        w = low if low is high else self._unknowns.drivers(f"w{mark}", road)
        return self._unknowns.datum(f"rho{mark}", w, road), w

    def junction(self, mode: Literal["adaptive", "strict"]) -> Junction:
        priority, *rows = (
            tuple(map(self.diagram.numbers.number, row)) for row in (self.priority, *self.distribution)
        )
        return AnyJunction(priority, tuple(rows), mode)  # type: ignore[arg-type]

    def case(
        self, value: Callable[[Term], Exact], mode: Any, other: bool = False, wave: int | None = None
    ) -> Case:
        """Raises `InputError` unless the shares are fractions."""

        def shares(row: list[Term]) -> tuple[Fraction, ...]:
            return tuple(read_rational(value(share)) for share in row)

        junction = Junction(shares(self.priority), tuple(map(shares, self.distribution)), mode)
        case, second = (
            scenario_data(junction, [(value(rho), value(w)) for rho, w in states])
            for states in (self.data, self.other if other else self.data)
        )
        if wave is not None:
            case["wave"] = {"road": wave + 1} | dict(
                zip(("rho", "w"), map(value, self.waves[wave]), strict=True)
            )
        return case | ({"other": {side: second[side] for side in ("incoming", "outgoing")}} if other else {})
