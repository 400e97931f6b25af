"""The contract: what is true of every answer of APRSOM, for any n × m, p and A.

The fluxes follow the path q_i = min(p_i x, d_i) from x = 0 to the first x, `top`, at which an outgoing road
is full or the demands end the run. The first step ends at `first`. Road r alone would end that step at
`l<r>`. `verify.proof.solver.code_proof` proves all this from the code. The names are those of the subject
`junction`.
"""

from typing import NamedTuple

from model.shape import Shape
from verify.claims.notation import each
from verify.proof.solver.merging import Streams
from verify.proof.solver.roads import at_demand

ACTIVE = "p# > 0 and d# > 0"
RATE = "(p# if d# > 0 else 0)"


class Contract(NamedTuple):
    shape: Shape
    strict: bool = False

    def inflow(self, j: int, q: str) -> str:
        return Streams(self.shape.n).inflow(q, f"a{j}#")

    def mix(self, j: int, q: str) -> str:
        return Streams(self.shape.n).mix(q, f"a{j}#")

    def fed(self, j: int) -> str:
        return f"({each(f'a{j}# > 0 and {ACTIVE}', self.shape.incoming, ' or ')})"

    def load(self, j: int, x: str) -> tuple[str, str]:
        """ψ_j and its supply, at the point x of the path."""
        q = f"along(p#, d#, {x})"
        return self.inflow(j, q), f"supply({self.mix(j, q)}, v{j})"

    def full(self, j: int, x: str) -> str:
        psi, supply = self.load(j, x)
        return f"({self.fed(j)} and (v{j} == 0 or {psi} > 0 and {psi} >= {supply}))"

    def fits(self, j: int, x: str) -> str:
        psi, supply = self.load(j, x)
        return f"({psi} == 0 or {psi} <= {supply})"

    def ends(self, x: str) -> str:
        """All demands are met; in strict mode, any one."""
        ins = self.shape.incoming
        one = f" or {each(f'{ACTIVE} and l# <= {x}', ins, ' or ')}" * self.strict
        return f"({each(f'not ({ACTIVE}) or l# <= {x}', ins)}{one})"

    def room(self, top: str) -> str:
        """For every x."""
        full = " or ".join(self.full(j, "x") for j in self.shape.outgoing)
        return f"x < 0 or x >= {top} or not ({self.ends('x')} or {full})"

    def first_step(self, first: str, top: str) -> str:
        ins, outs = self.shape.incoming, self.shape.outgoing
        roads = {i: each(ACTIVE, [i]) for i in ins} | {j: self.fed(j) for j in outs}
        below = " and ".join(f"(not {counts} or {first} <= l{r})" for r, counts in roads.items())
        met = " or ".join(f"{counts} and {first} == l{r}" for r, counts in roads.items())
        single = self.strict or self.shape.n == 1
        more = "" if single else f" or {each(f'{ACTIVE} and {first} == l#', ins, ' or ')}"
        return f"{below} and ({met}) and 0 <= {first} <= {top} and ({first} == {top}{more})"

    @property
    def flowing(self) -> str:
        return f"({each(ACTIVE, self.shape.incoming, ' or ')})"

    @property
    def starved(self) -> str:
        return f"({each('p# > 0 and d# == 0', self.shape.incoming, ' or ')})"

    @property
    def given(self) -> str:
        """What is asked of the data."""
        ins, outs = self.shape.incoming, self.shape.outgoing
        signs = [each("p# >= 0", ins), *(each(f"a{j}# >= 0", ins) for j in outs)]
        return " and ".join([*signs, each("admissible(rho#, w#)", [*ins, *outs])])

    @property
    def definitions(self) -> str:
        ins, outs = self.shape.incoming, self.shape.outgoing
        limits = (f"l{j} == supply({self.mix(j, RATE)}, v{j})/{self.inflow(j, RATE)}" for j in outs)
        roads = each("d# == demand(rho#, w#) and l# == d#/p#", ins), each("v# == V(rho#, w#)", outs)
        return " and ".join([*roads, *limits])

    def flag(self, j: int) -> str:
        return f"(1 if {self.full(j, 'top')} else 0)"

    @property
    def promises(self) -> dict[str, str]:
        ins, outs = self.shape.incoming, self.shape.outgoing
        merged = (
            f"qh{j} == {self.inflow(j, 'qh#')} and wh{j} == ({self.mix(j, 'qh#')} if qh{j} > 0 else w{j})"
            for j in outs
        )
        sent = (f"rhoh{j} == rho_out(rho{j}, w{j}, qh{j}, wh{j}, {self.flag(j)})" for j in outs)
        full = (
            f"{self.full(j, 'top')} == (qh{j} == supply(wh{j}, v{j}) and (v{j} > 0 or {self.fed(j)}))"
            for j in outs
        )
        return {
            "data": f"{each('d# >= 0', ins)} and {each('v# >= 0', outs)}"
            f" and {each('wL <= w# <= wR and wL <= wh# <= wR', [*ins, *outs])}",
            "path": f"top >= 0 and {each('qh# == along(p#, d#, top) and wh# == w#', ins)}",
            "merging": " and ".join(merged),
            "bounds": f"{each('0 <= qh# <= d#', ins)} and {each('0 <= qh# <= supply(wh#, v#)', outs)}",
            "full": " and ".join(full),
            "stop": " or ".join([self.ends("top"), *(self.full(j, "top") for j in outs)]),
            "room": self.room("top"),
            "first": f"({self.first_step('first', 'top')}) if {self.flowing} else top == 0",
            "hbar": f"hbar == (first if {self.flowing} and not {self.starved} else 0)",
            "states": " and ".join(
                [
                    each("admissible(rhoh#, wh#) and Q(rhoh#, wh#) == qh#", [*ins, *outs]),
                    each(f"rhoh# == rho_in(rho#, w#, qh#, {at_demand('qh#', 'd#')})", ins),
                    *sent,
                ]
            ),
        }
