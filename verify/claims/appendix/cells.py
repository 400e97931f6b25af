"""The hypotheses of the appendix's cells. A road binds when its flux equals its demand or its supply."""

from verify.claims.appendix.passage import Cell, Passage, omission
from verify.claims.appendix.vocabulary import NO_W_WAVE

# §4 sets roads without demand aside, and the appendix divides by the fluxes.
FLOWING = Cell(("q1 > 0", "q2 > 0", "qh1 > 0", "qh2 > 0"))

_NO_TIE = "Equilibria on the boundary between two cases are left out."

A = FLOWING & Cell(("q1 == d1", "q2 == d2", "q3 < s3", "q4 < s4", "p1*q2 < p2*q1"), "Case A", _NO_TIE)
B = FLOWING & Cell(("q1 == d1", "q2 < d2", "p2*q1 < p1*q2"), "Case B", _NO_TIE)
C = FLOWING & Cell(("q1 < d1", "q2 < d2", "q3 == s3", "q4 < s4"), "Case C", _NO_TIE)

RHO = Cell(("dw == 0",), "ρ-wave")
ANY_W = Cell(("dw > 0",), "wave in ρ and w")


def on(road: int) -> Cell:
    return Cell((f"road == {road}",), f"road {road}")


def up(road: int) -> Cell:
    return Cell((f"road == {road}", f"qt > q{road}"), f"more flux on road {road}")


def down(road: int) -> Cell:
    return Cell((f"road == {road}", f"qt < q{road}"), f"less flux on road {road}")


def both(road: int, *picture: str) -> Cell:
    """A wave in ρ and w, for which the paper keeps the solution of the ρ-wave."""
    favour = "The wave's demand is its flux, and the solution is taken to lie as it does for the ρ-wave."
    return ANY_W & Cell((f"dh{road} == qt", *picture), favour=favour)


def solution(words: str, *hypotheses: str) -> Cell:
    """The paper shows "a possible solution". Only solutions at which the same roads bind are held to it."""
    return Cell(hypotheses, favour=f"We infer from the paper's formulas that {words}.")


def no_effect(case: str, cell: Cell) -> tuple[Passage, Passage]:
    """The paper says "nothing happens", and does not go on to a wave in ρ and w as it does elsewhere."""
    unprinted = Cell(
        (),
        "not printed",
        "The paper does not print this. It omits waves in ρ and w here, though (P4) covers them, and this "
        "claim asks whether what it says of a ρ-wave would carry over.",
    )
    place, line = f"Case {case} i)", "moved == 0"
    return (
        Passage(f"{case}.i.rho", place, cell & RHO, {"nothing": line}),
        Passage(
            f"{case}.i.both",
            f"{place}, wave in ρ and w (not printed)",
            cell & ANY_W & unprinted,
            {"nothing": omission(line, "", NO_W_WAVE)},
        ),
    )


ON_LINE = "p2*qh1 == p1*qh2"
ROAD_1_FIRST = "p2*qh1 < p1*qh2"
ROAD_2_FIRST = "p1*qh2 < p2*qh1"
NONE_BINDS = solution("no outgoing road binds after the wave", "qh3 < sh3", "qh4 < sh4")
