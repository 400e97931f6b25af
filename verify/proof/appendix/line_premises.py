"""All that a proof of a line may take for granted, at 2 × 2 and with positive fluxes; and its proof.

Nothing here assumes that the step equation has one root.
"""

from model.shape import Shape
from verify.claim import Claim
from verify.claims.appendix.cells import FLOWING
from verify.judge.evidence import Known
from verify.proof.deduction import Lemma, Step, granted, together
from verify.proof.junction.derivation import junction_lemma
from verify.proof.junction.interaction import Interaction, both
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import column
from verify.proof.solver.merging import PRODUCT, SHARE, TIMES

INCOMING, OUTGOING = (1, 2), (3, 4)
_SIDES = ("", "h")

EQUATIONS = {
    **{f"q{h}{j}": f"a{j}1*q{h}1 + a{j}2*q{h}2" for h in _SIDES for j in OUTGOING},
    **{f"w{h}{j}": f"(a{j}1*q{h}1*w{h}1 + a{j}2*q{h}2*w{h}2)/q{h}{j}" for h in _SIDES for j in OUTGOING},
    "gamma": "q1 + q2",
    "gammah": "qh1 + qh2",
    "hbar": "min(q1/p1, q2/p2)",
    "hbarh": "min(qh1/p1, qh2/p2)",
    "d_gamma": "gammah - gamma",
    "d_hbar": "hbarh - hbar",
    "d_tv_q": " + ".join(f"abs(qh{r} - (qt if road == {r} else q{r}))" for r in range(1, 5)) + " - dq",
    "d_tv_w": "abs(wh3 - w3) + abs(wh4 - w4) - dw",
}
POSITIVE = tuple(f"{share} > 0" for share in ("p1", "p2", "a31", "a32", "a41", "a42"))
SHARES = ("p1 + p2 == 1", "a31 + a41 == 1", "a32 + a42 == 1")
WAVE_FLUX = (
    "road == 1 or road == 2 or road == 3 or road == 4",
    *(f"road != {r} or dq == abs(qt - q{r})" for r in INCOMING + OUTGOING),
)
WAVE_W = (
    "road != 1 or wh1 == wt and wh2 == w2 and dw == abs(wt - w1)",
    "road != 2 or wh1 == w1 and wh2 == wt and dw == abs(wt - w2)",
    "road == 1 or road == 2 or dw == 0",
    "dw != 0 or wh1 == w1 and wh2 == w2",
)


def _on_path(q: str, d: str) -> str:
    """The fluxes q are min(p h, d) for some h."""
    return (
        f"{q}1 <= {d}1 and {q}2 <= {d}2 and ({q}1 == {d}1 or p1*{q}2 <= p2*{q}1)"
        f" and ({q}2 == {d}2 or p2*{q}1 <= p1*{q}2)"
    )


def _stops(h: str) -> tuple[str, ...]:
    return (
        _on_path(f"q{h}", f"d{h}"),
        f"q{h}3 <= s{h}3 and q{h}4 <= s{h}4",
        f"q{h}1 == d{h}1 and q{h}2 == d{h}2 or q{h}3 == s{h}3 or q{h}4 == s{h}4",
    )


def _passed(first: str, then: str, j: int, slower: str) -> str:
    """One run passes the point at which the other stops, so road j, if no slower there, has room."""
    earlier = f"q{first}1 <= q{then}1 and q{first}2 <= q{then}2 and (q1 != qh1 or q2 != qh2)"
    passes = f"dw == 0 and {earlier} and {_on_path(f'q{first}', f'd{then}')}"
    return f"not ({passes}) or road == {j} and {slower} or q{first}{j} < s{first}{j}"


def _supply(j: int) -> tuple[str, ...]:
    at_old_w = f"(qt if road == {j} else s{j})"
    return f"wh{j} < w{j} or sh{j} >= {at_old_w}", f"wh{j} > w{j} or sh{j} <= {at_old_w}"


_WAVES = (
    *(f"road == {i} or dh{i} == d{i}" for i in INCOMING),
    *(f"road != {i} or dw != 0 or dh{i} == qt and (qt < q{i} or q{i} == d{i})" for i in INCOMING),
    *(f"road != {j} or qt < q{j} or q{j} == s{j}" for j in OUTGOING),
)
_PASSED = {
    first: tuple(_passed(first, then, j, f"qt {sign} q{j}") for j in OUTGOING)
    for first, then, sign in (("h", "", "<"), ("", "h", ">"))
}
_LEAVES_THE_LINE = "road != 3 or p2*q1 != p1*q2 or p2*qh1 == p1*qh2 or (a31*p1 + a32*p2)*hbarh < qt"
SOLVER_FACTS = (
    *(*_stops(""), *_stops("h"), *_WAVES, *_supply(3), *_supply(4)),
    *(*_PASSED["h"], *_PASSED[""], _LEAVES_THE_LINE),
)
FACTS = (
    *(f"{name} == {formula}" for name, formula in EQUATIONS.items()),
    *(*POSITIVE, *SHARES, *WAVE_FLUX, *WAVE_W, *SOLVER_FACTS),
)
SMALL_CAPACITY = "small capacity"
SMALL = Known(("q3 <= 1", "q4 <= 1"), needs=(SMALL_CAPACITY,))
"""Two lines have wrong units, and hold only on a model with Qmax(wR) ≤ 1."""

_CROSSED = Lemma(
    "levels, without quotients",
    "p1 > 0 and p2 > 0",
    "(p2*q1 <= p1*q2) == (q1/p1 <= q2/p2) and (p1*q2 <= p2*q1) == (q2/p2 <= q1/p1)",
)
_LEVEL = "max(q1/p1, q2/p2)"
_ON_PATH = Lemma(
    "fluxes on the path",
    f"p1 > 0 and p2 > 0 and q1 >= 0 and q2 >= 0 and {_on_path('q', 'd')}",
    f"{_LEVEL} >= 0 and q1 == min(p1*{_LEVEL}, d1) and q2 == min(p2*{_LEVEL}, d2)",
)
_QUOTIENT = Lemma("a mean as a quotient", "q > 0 and q*w == y", "w == y/q")
_KNOWN = "priorities, shares, arrival, wave, size of the wave, supplies are, speeds, "
_KNOWN += both("definitions, data, path")


def _all(*formulas: str) -> str:
    return " and ".join(f"({formula})" for formula in formulas)


def _room(proof: Interaction, first: str) -> tuple[Step, Known]:
    """The other answer has room at the level of this one's fluxes."""
    then, other = ("", proof.before) if first else ("h", proof.after)
    level = f"max(q{first}1/p1, q{first}2/p2)"
    cites = [_ON_PATH.at(q=f"q{first}#", d=f"d{then}#"), *other.along(level), *other.along(f"top{then}")]
    cites += [PRODUCT.at(x=f"p{i}", y=f"{level} - top{then}") for i in INCOMING]
    for j in OUTGOING:
        speeds = (f"v{j}", f"vd{j}") if first else (f"vd{j}", f"v{j}")
        cites += [roads.SUPPLY_BY_V.at(w=f"w{first}{j}", v=speeds[0], u=speeds[1])]
        cites += [column(proof.merging.flows, j, q=f"q{first}#")]
    return Step(_all(*_PASSED[first]), f"{_KNOWN}, {both('merging, bounds')}", cites), other.promise(
        "room", x=level
    )


def _leaves_the_line(proof: Interaction) -> tuple[Step, Known]:
    """Then the first step ends before the last, with room on the priority line."""
    q = "along(p#, dh#, firsth)"
    cites = [
        *proof.after.along("firsth"),
        *proof.after.along("toph"),
        *(_CROSSED.at(q=f"q{h}#") for h in ("", "h")),
    ]
    cites += [SHARE.at(p=f"p{i}", d=f"dh{i}", q=f"qh{i}", x="toph") for i in INCOMING]
    cites += [column(lemma, 3, q="p#") for lemma in (proof.merging.conserves, proof.merging.flows)]
    cites += [column(proof.merging.scaled, 3, q=q, r="p#", x="firsth"), column(proof.merging.flows, 3, q=q)]
    cites += [TIMES.at(a=proof.contract.inflow(3, "p#"), b="a31*p1 + a32*p2", c="firsth")]
    cites += [TIMES.at(a="firsth", b="hbarh", c="a31*p1 + a32*p2"), column(proof.merging.flows, 3)]
    uses = (
        f"{_KNOWN}, supplies, level, levelh, lowest level, first after, hbar after, {both('merging, bounds')}"
    )
    return Step(_LEAVES_THE_LINE, uses, cites), proof.after.promise("room", x="firsth")


def prove_facts(prover: Prover) -> Known:
    proof, flowing = prover.once(junction_lemma, Shape(2, 2), ""), granted(*FLOWING.hypotheses)
    means = [
        lemma
        for h in _SIDES
        for j in OUTGOING
        for lemma in (
            column(proof.merging.flows, j, q=f"q{h}#"),
            _QUOTIENT.at(q=f"q{h}{j}", w=f"w{h}{j}", y=f"a{j}1*q{h}1*w{h}1 + a{j}2*q{h}2*w{h}2"),
        )
    ]
    by_w = [
        roads.SUPPLY_BY_W.at(w=f"{w}{j}", x=f"{x}{j}", v=f"vd{j}")
        for j in OUTGOING
        for w, x in (("w", "wh"), ("wh", "w"))
    ]
    capacities = [roads.SUPPLY.at(w=f"w{j}", v=f"v{j}") for j in OUTGOING]
    equations = FACTS[: len(EQUATIONS)]
    steps = {
        "no flux is above the capacity": Step(
            "max(q3, q4) <= Q_max(wR)", "data before, bounds before", capacities
        ),
        "conservation, and the variations": Step(
            _all(*equations, *POSITIVE, *SHARES, *WAVE_FLUX, *WAVE_W),
            f"{_KNOWN}, {both('merging')}, mix 3, mix 4, new mix 3, new mix 4, lowest level, level, levelh, "
            "d_gamma, d_hbar, d_tv_q, d_tv_w, sums of the fluxes",
            means,
        ),
        "APRSOM moves along q = min(p h, d), and stops where both demands or one supply are met": Step(
            _all(*_stops(""), *_stops("h")),
            f"priorities, order, stop, level, levelh, supplies are, {both('bounds')}",
            [_CROSSED.at(q=f"q{h}#") for h in _SIDES],
        ),
        "a ρ-wave sets a demand or a supply, and raises the flux only on a road that binds": Step(
            _all(*_WAVES, *_supply(3), *_supply(4)), f"{_KNOWN}, {proof.arrival}", [*proof.arrives, *by_w]
        ),
    }
    proof.entries["sums of the fluxes"] = "gamma == q1 + q2 and gammah == qh1 + qh2"
    parts = [proof.check(name, step, flowing) for name, step in steps.items()]
    for step, room in (_room(proof, "h"), _room(proof, ""), _leaves_the_line(proof)):
        parts.append(
            proof.check("at each earlier point of the path the outgoing roads have room", step, room, flowing)
        )
    return prover.shared("The facts that the appendix's proofs use", together(*parts)._replace(formulas=()))


def derive(prover: Prover, claim: Claim) -> Known:
    """The part of a line's proof that is the same for all lines."""
    return prover.once(prove_facts)
