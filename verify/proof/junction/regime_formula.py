"""An interaction as z3 terms, for finding leads. The unknowns are the fluxes and the speeds.

It proves nothing: it admits any root of the step equation, and takes a free outgoing road to
offer its full capacity. Whatever z3 finds in it goes to the concrete solver.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from cases.cells import Regime
from cases.scenario import scenario_data
from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.functionals import Side, variations
from model.junction import Junction
from model.numbers.rounded import with_digits
from model.numbers.simplest import as_exact
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import minimum, real
from verify.proof.smt.diagram import Z3Diagram
from verify.subjects import Case


class Choice(NamedTuple):
    """What is fixed. A wave on an incoming `road` brings `wave_w`."""

    before: Regime
    after: Regime
    road: int
    junction: Junction
    ws: Sequence[Fraction]
    wave_w: Fraction
    lag: Fraction
    """How far below the priority line the equilibrium's early roads stop."""


class RegimeFormula:
    def __init__(self, model: ModelSpec, choice: Choice) -> None:
        self._model, self._choice = model, choice
        self._diagram = Z3Diagram(model)
        self._p = [real(p) for p in choice.junction.priority]
        self._rates = [
            p * (choice.lag if i in choice.before.early else 1)
            for i, p in enumerate(choice.junction.priority)
        ]
        self._constraints: list[Any] = []
        road, n = choice.road, choice.before.n
        before, demands, speeds = self._equilibrium()
        data = self._send_wave(before, demands, speeds)
        after = self._solution(data.w[:n], demands, speeds)
        change = variations(before, data, after, data.q[n:])._asdict()
        del change["d_tv_q_profile"]  # the formula has no U†
        self.quantities = change | {
            "incoming": smt.term(road < n),
            "road": real(road + 1),
            "qt": data.q[road],
            "q_road": before.q[road],
            "wL": real(model.w_range[0]),
            "wR": real(model.w_range[1]),
        }
        self.constraints = [*self._constraints, *self._diagram.facts]

    def _mix(self, q: Sequence[Any], w: Sequence[Any]) -> list[tuple[Any, Any]]:
        """(ψ_j, ŵ_j) for each outgoing road."""
        streams = (
            [real(alpha) * flux for alpha, flux in zip(column, q, strict=True)]
            for column in zip(*self._choice.junction.distribution, strict=True)
        )
        return [(sum(s), sum(flux * x for flux, x in zip(s, w, strict=True)) / sum(s)) for s in streams]

    def _supply(self, w: Any, v: Any) -> Any:
        return self._diagram.q_max(w) if v is None else self._diagram.supply(w, v)

    def _equilibrium(self) -> tuple[Side, list[Any], list[Any]]:
        """It lies on a fixed ray, so its ŵ are constants. A road that is not at its supply has no speed."""
        regime, h = self._choice.before, smt.Real("h")
        rates, w = [real(u) for u in self._rates], [real(x) for x in self._choice.ws]
        streams = [*zip(rates, w, strict=True), *self._mix(rates, w)]
        q, w = [(u) * h for u, _ in streams], [(x) for _, x in streams]
        capacity = [self._diagram.q_max(x) for x in w]
        self._constraints += [h > 0, *(x < most for x, most in zip(q, capacity, strict=True))]
        speeds = [smt.Real(f"v{j}") if j in regime.bound else None for j in range(regime.n, len(q))]
        for j in regime.bound:
            self._constraints += self._congested(q[j], w[j], speeds[j - regime.n])
        demands = [q[i] if i in regime.early + regime.last else capacity[i] for i in range(regime.n)]
        return Side(q, w, h * real(self._choice.lag if regime.early else 1)), demands, speeds

    def _solution(self, w: Sequence[Any], demands: Sequence[Any], speeds: Sequence[Any]) -> Side:
        regime = self._choice.after
        limits = [d / p for d, p in zip(demands, self._p, strict=True)]
        h = limits[regime.last[0]] if regime.last else smt.Real("h_after")
        q = [demands[i] if i in regime.early else p * h for i, p in enumerate(self._p)]
        self._constraints += [h > 0, *(x < h if i in regime.early else x >= h for i, x in enumerate(limits))]
        outgoing = self._mix(q, w) if regime.early else self._on_priority_line(h, w)
        for j, ((psi, w_j), v) in enumerate(zip(outgoing, speeds, strict=True), regime.n):
            supply = self._supply(w_j, v)
            self._constraints.append(psi == supply if j in regime.bound else psi <= supply)
        hbar = minimum(*(limits[i] for i in regime.early)) if regime.early else h
        return Side([*q, *(psi for psi, _ in outgoing)], [*w, *(w_j for _, w_j in outgoing)], hbar)

    def _on_priority_line(self, h: Any, w: Sequence[Any]) -> list[tuple[Any, Any]]:
        return [((rate) * h, (w_j)) for rate, w_j in self._mix(self._p, w)]

    def _congested(self, q: Any, w: Any, v: Any) -> list[Any]:
        rho = self._diagram.rho_dagger(w, v)
        return [v > 0, rho > self._diagram.sigma(w), q == rho * v]

    def _send_wave(self, before: Side, demands: list[Any], speeds: list[Any]) -> Side:
        """Put the wave's state in the place of its road's, in `demands` or `speeds` too."""
        road, n, flux = self._choice.road, self._choice.before.n, smt.Real("wave")
        q, w = list(before.q), list(before.w)
        may_rise = road in self._choice.before.early + self._choice.before.last + self._choice.before.bound
        changes_w = road < n and self._choice.wave_w != self._choice.ws[road]
        self._constraints += [flux > 0, smt.Or(may_rise, flux <= q[road]), smt.Or(changes_w, flux != q[road])]
        if road < n:
            self._constraints.append(flux < self._diagram.q_max(w[road]))
            demands[road], w[road] = flux, real(self._choice.wave_w)
        else:
            speeds[road - n] = smt.Real("v_wave")
            self._constraints += self._congested(flux, w[road], speeds[road - n])
        q[road] = flux
        return Side(q, w, before.hbar)

    def case(self, values: Mapping[str, Any]) -> Case:
        """The scenario that a model of the formula stands for."""
        diagram, regime, n = (
            diagram_of(self._model, with_digits(30)),
            self._choice.before,
            self._choice.before.n,
        )
        number, tight = diagram.numbers.number, regime.early + regime.last + regime.bound
        streams: list[tuple[Any, Any]] = [
            (values["h"] * u, w) for u, w in zip(self._rates, self._choice.ws, strict=True)
        ]
        for column in zip(*self._choice.junction.distribution, strict=True):
            parts = [(alpha * q, w) for alpha, (q, w) in zip(column, streams[:n], strict=True)]
            total = sum(q for q, _ in parts)
            streams.append((total, sum(q * w for q, w in parts) / total))

        def density(free: bool, q: Fraction, w: Fraction) -> Any:
            return as_exact(
                (diagram.free_density if free else diagram.congested_density)(number(q), number(w))
            )

        states = [(density((r < n) == (r in tight), q, w), w) for r, (q, w) in enumerate(streams)]
        incoming = self._choice.road < n
        w = self._choice.wave_w if incoming else streams[self._choice.road][1]
        wave = {"road": self._choice.road + 1, "rho": density(incoming, values["wave"], w)}
        changes_w = w != streams[self._choice.road][1]
        return scenario_data(self._choice.junction, states) | {"wave": wave | ({"w": w} if changes_w else {})}
