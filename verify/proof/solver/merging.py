"""The arithmetic of streams that merge, for n incoming roads with the shares a, fluxes q and drivers w."""

from functools import cache
from typing import NamedTuple

from verify.claims.notation import each, total
from verify.proof.deduction import Instance, Lemma, definition, renamed

ALONG_IS = definition("the path of §4", "", "along(p, d, x) == min(p*x, d)")
_ALONG = Lemma(
    "a flux grows until it meets its demand, at x = l",
    "p >= 0 and d >= 0 and x >= 0 and (p == 0 or l == d/p) and q == min(p*x, d)",
    "0 <= q <= d and (q > 0) == (p > 0 and d > 0 and x > 0) and (q == d) == (d == 0 or p > 0 and l <= x)"
    " and (q == p*x or d == 0 or p > 0 and l < x) and (p == 0 or (l > 0) == (d > 0) and l >= 0)",
)
ALONG = Lemma(
    "the fluxes along the path",
    _ALONG.given.partition(" and q ==")[0],
    renamed(_ALONG.goal, {"q": "along(p, d, x)"}),
    (ALONG_IS.at(), _ALONG.at(q="along(p, d, x)")),
)
PRODUCT = Lemma("the sign of a product", "x >= 0 and y >= 0", "x*y >= 0 and (x*y > 0) == (x > 0 and y > 0)")
TIMES = Lemma("equal factors give equal products", "a == b", "a*c == b*c")
QUOTIENT = Lemma("a quotient", "b != 0", "b*(a/b) == a")
CANCEL = Lemma("a common factor", "a == b > 0 and a*x == b*y", "x == y")
SHARE = Lemma(
    "a flux as a multiple of its priority",
    "p > 0 and d >= 0 and x >= 0 and q == min(p*x, d)",
    "q/p == min(x, d/p) >= 0 and (q == d) == (d/p <= x) and (d == 0) == (d/p == 0) and q == p*(q/p)",
)


class Streams(NamedTuple):
    n: int

    @property
    def roads(self) -> range:
        return range(1, self.n + 1)

    def inflow(self, q: str = "q#", a: str = "a#") -> str:
        """ψ, with `#` for the number of an incoming road."""
        return f"inflow({each(a, self.roads, ', ')}, {each(q, self.roads, ', ')})"

    def mix(self, q: str = "q#", a: str = "a#", w: str = "w#") -> str:
        """ŵ, wherever ψ > 0."""
        return f"mix({', '.join(each(vector, self.roads, ', ') for vector in (a, q, w))})"

    def signs(self, *fluxes: str) -> str:
        return " and ".join(each(f"{vector} >= 0", self.roads) for vector in ("a#", *fluxes))


class Merging(NamedTuple):
    conserves: Lemma
    flows: Lemma
    between: Lemma
    linear: Lemma
    balance: Lemma
    shifted: Lemma
    scaled: Lemma
    grown: Lemma


@cache
def merging(n: int) -> Merging:
    s, roads = Streams(n), Streams(n).roads
    psi, mix = s.inflow(), s.mix()
    flux, carried = total("a#*q#", roads), total("a#*q#*w#", roads)
    conserves = definition(
        "equations (4.2) and (4.4)",
        s.signs("q#"),
        f"{psi} == {flux} and {psi}*{mix} == ({flux})*{mix} == {carried}",
    )
    products = tuple(PRODUCT.at(x=f"a{i}", y=f"q{i}") for i in roads)
    flows = Lemma(
        "an inflow is positive just if one of its streams is",
        s.signs("q#"),
        f"{psi} >= 0 and ({psi} > 0) == ({each('a# > 0 and q# > 0', roads, ' or ')})",
        (conserves.at(), *products),
    )

    def mean(title: str, value: str, mean: str, *cites: Instance) -> Lemma:
        gaps = [
            PRODUCT.at(x=f"a{i}*q{i}", y=each(y, [i]))
            for i in roads
            for y in (f"{value} - low", f"high - ({value})")
        ]
        beyond = [PRODUCT.at(x=flux, y=gap) for gap in (f"low - ({mean})", f"{mean} - high")]
        given = f"{s.signs('q#')} and {psi} > 0 and {each(f'low <= {value} <= high', roads)}"
        return Lemma(
            title, given, f"low <= {mean} <= high", (conserves.at(), *cites, *products, *gaps, *beyond)
        )

    between = mean("ŵ lies between the w that merge", "w#", mix)
    shifted = mean(
        "ŵ moves no further than the w that merge",
        "x# - w#",
        f"{s.mix(w='x#')} - {mix}",
        conserves.at(w="x#"),
    )
    balance = Lemma(
        "ρ and y are conserved",
        f"{s.signs('q#')} and psi == {psi} and (psi <= 0 or m == {mix})",
        f"psi == {flux} and psi*m == ({flux})*m == {carried}",
        (
            conserves.at(),
            *products,
            *(TIMES.at(a=a, b=b, c=c) for a, b, c in (("psi", flux, "m"), ("m", mix, flux))),
            *(TIMES.at(a=flux, b="0", c=c) for c in ("m", mix)),
        ),
    )
    both, base, slope = "(b# + r#*x)", s.inflow("b#"), s.inflow("r#")
    linear = Lemma(
        "ρ and y are linear in the fluxes",
        s.signs(both, "b#", "r#"),
        f"{s.inflow(both)} == {base} + {slope}*x"
        f" and {s.inflow(both)}*{s.mix(both)} == {base}*{s.mix('b#')} + {slope}*x*{s.mix('r#')}",
        (
            *(conserves.at(q=vector) for vector in (both, "b#", "r#")),
            TIMES.at(a=slope, b=total("a#*r#", roads), c="x"),
            TIMES.at(a=f"{slope}*{s.mix('r#')}", b=total("a#*r#*w#", roads), c="x"),
        ),
    )
    other, other_mix, along = s.inflow("r#"), s.mix("r#"), "(r#*x)"
    scaled = Lemma(
        "fluxes in the same ratio have the same ŵ",
        f"{s.signs('r#')} and x >= 0 and {each('r# == p# and q# == p#*x or r# == 0 and q# == 0', roads)}",
        f"{psi} == {other}*x and ({psi} <= 0 or {mix} == {other_mix})",
        (
            *(conserves.at(q=vector) for vector in (along, "r#")),
            *(TIMES.at(a=f"r{i}", b=b, c="x") for i in roads for b in (f"p{i}", "0")),
            *(PRODUCT.at(x=f"r{i}", y="x") for i in roads),
            TIMES.at(a=other, b=total("a#*r#", roads), c="x"),
            TIMES.at(a=f"{other}*{other_mix}", b=total("a#*r#*w#", roads), c="x"),
            CANCEL.at(a=s.inflow(along), b=f"{other}*x", x=s.mix(along), y=other_mix),
        ),
    )
    more = [f"a{i}*(r{i} - q{i})" for i in roads]
    grown = Lemma(
        "as the fluxes grow, ψ(wR - ŵ) does not fall",
        f"{s.signs('q#')} and {each('q# <= r# and w# <= wR', roads)}",
        f"{psi} <= {other} and {psi}*(wR - {mix}) <= {other}*(wR - {other_mix})"
        f" and ({psi} < {other} or {psi} <= 0 or {mix} == {other_mix})",
        (
            *(conserves.at(q=vector) for vector in ("q#", "r#")),
            *(PRODUCT.at(x=f"a{i}", y=f"r{i} - q{i}") for i in roads),
            *(PRODUCT.at(x=x, y=f"wR - w{i}") for i, x in zip(roads, more, strict=True)),
            *(TIMES.at(a=s.inflow(q), b=total(f"a#*{q}", roads), c="wR") for q in ("q#", "r#")),
            CANCEL.at(a=psi, b=other, x=f"wR - {mix}", y=f"wR - {other_mix}"),
        ),
    )
    return Merging(conserves, flows, between, linear, balance, shifted, scaled, grown)
