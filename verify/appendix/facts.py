"""The abstraction of APRSOM: what holds at each 2 × 2 interaction of any model under H1-H6.

Nothing here assumes that the step equation has one root. All of it assumes positive fluxes. The arguments
are on paper (docs/appendix.md), so each run also checks every formula on the model's own interactions.
"""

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
DEFINED = (
    "APRSOM conserves ρ and y and keeps the w of each incoming road, h̄ is its first step, and Γ and the "
    "variations are as defined. A wave on an outgoing road does not change w."
)
SETTING = "All priorities and all entries of A are positive (reading 7)."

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


SOLVER = {
    "APRSOM moves along q = min(p h, d), and stops where both demands or one supply are met.": (
        *_stops(""),
        *_stops("h"),
    ),
    "A ρ-wave arrives in free flow on an incoming road, and raises the flux only on a road that binds.": (
        *(f"road == {i} or dh{i} == d{i}" for i in INCOMING),
        *(f"road != {i} or dw != 0 or dh{i} == qt and (qt < q{i} or q{i} == d{i})" for i in INCOMING),
        *(f"road != {j} or qt < q{j} or q{j} == s{j}" for j in OUTGOING),
    ),
    "The supply does not fall as w grows, and behind a wave on an outgoing road it is q̃ at the wave's w.": (
        *_supply(3),
        *_supply(4),
    ),
    "APRSOM takes the smallest root, so at each earlier point of its path both outgoing roads have room.": (
        *(_passed("h", "", j, f"qt < q{j}") for j in OUTGOING),
        *(_passed("", "h", j, f"qt > q{j}") for j in OUTGOING),
        "road != 3 or p2*q1 != p1*q2 or p2*qh1 == p1*qh2 or (a31*p1 + a32*p2)*hbarh < qt",
    ),
}
"""Why each group of facts is true, and its formulas."""

SOLVER_FACTS = tuple(formula for formulas in SOLVER.values() for formula in formulas)

FACTS = (
    *(f"{name} == {formula}" for name, formula in EQUATIONS.items()),
    *POSITIVE,
    *SHARES,
    *WAVE_FLUX,
    *WAVE_W,
    *SOLVER_FACTS,
)
"""All that a proof may take for granted, apart from `capacity`."""


def capacity(bound: str) -> tuple[str, ...]:
    """The one fact that depends on the model: by H3, no flux is above Qmax(wR), which is at most `bound`."""
    return tuple(f"q{j} <= {bound}" for j in OUTGOING)
