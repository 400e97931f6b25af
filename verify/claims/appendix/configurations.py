"""Configurations 1 and 2, equations (A.7) to (A.18), for i = 1 and i = 2. k is the paper's ℓ = 3 - i."""

from verify.claims.appendix.cells import ANY_W, FLOWING, RHO, on
from verify.claims.appendix.passage import Cell, Doubt, Passage, misprint
from verify.claims.appendix.vocabulary import EQUALS, INDEX

_ONE, _TWO = "Configuration 1", "Configuration 2"
_BOTH_MOVE = FLOWING & Cell(("qh1 != q1", "qh2 != q2"), _TWO)
_PROPORTIONAL = "Δh̄ ∝ q̂ - q is read as Δh̄ = (q̂ - q)/p, as in each case that uses it."


def _one_rho(i: int, k: int) -> Passage:
    lines: dict[str, str | Doubt] = {
        "q3": f"abs(qh3 - q3) == a3{k}*abs(qh{k} - q{k})",
        "A7": f"abs(wh3 - w3) == a3{i}*q{i}*w12*abs(q3 - qh3)/(qh3*q3)"
        f" == a31*a32*q{i}*w12/(qh3*q3)*abs(qh{k} - q{k})",
        "A8.1": misprint(
            f"abs(wh4 - w4) == a4{k}*q{i}*w12*abs(q4 - qh4)/(qh4*q4)",
            f"abs(wh4 - w4) == a4{i}*q{i}*w12*abs(q4 - qh4)/(qh4*q4)",
            INDEX,
        ),
        "A8.2": f"abs(wh4 - w4) == a41*a42*q{i}*w12/(qh4*q4)*abs(qh{k} - q{k})",
    }
    cell = FLOWING & Cell((f"qh{i} == q{i}",), f"{_ONE}, q̂{i} = q{i}") & RHO
    return Passage(f"config1.rho.i{i}", f"{_ONE}, i = {i}", cell, lines)


def _triangle(i: int, k: int) -> str:
    """The first three lines of (A.9), which are those of (A.15) too."""
    return (
        f"abs(wh3 - w3) == a3{i}*abs(qh{i}*q3*(wt - w{k}) - q{i}*qh3*(w{i} - w{k}))/(qh3*q3)"
        f" == a3{i}*abs(qh{i}*q3*(wt - w{i} + w{i} - w{k}) - q{i}*qh3*(w{i} - w{k}))/(qh3*q3)"
        f" <= a3{i}*qh{i}*dw/qh3 + a3{i}*w12*abs(qh{i}*q3 - q{i}*qh3)/(qh3*q3)"
    )


def _one_both(i: int, k: int) -> Passage:
    lines = {
        "A9": f"{_triangle(i, k)} == a3{i}*qh{i}*dw/qh3 + a31*a32*q{k}*w12/(qh3*q3)*abs(qh{i} - q{i})",
        "A10": f"abs(wh4 - w4) <= a4{i}*qh{i}*dw/qh4 + a41*a42*q{k}*w12/(qh4*q4)*abs(qh{i} - q{i})",
    }
    favour = "The flux that stays is the other road's, as in each case that uses these lines."
    cell = FLOWING & Cell((f"qh{k} == q{k}",), _ONE, favour) & ANY_W & on(i)
    return Passage(f"config1.both.i{i}", f"{_ONE}, i = {i}", cell, lines)


def _expansion(i: int, k: int) -> str:
    """The first three lines of (A.11)."""
    return (
        f"abs(wh3 - w3) == a3{i}*w12*abs(qh{i}*q3 - q{i}*qh3)/(qh3*q3)"
        f" == a3{i}*w12*abs(qh{i}*(a3{i}*q{i} + a3{k}*q{k}) - q{i}*(a3{i}*qh{i} + a3{k}*qh{k}))/(qh3*q3)"
        " == a31*a32*w12/(qh3*q3)*abs(qh1*q2 - q1*qh2)"
    )


_HBAR_FOLLOWS = Cell(("p1*d_hbar == qh1 - q1 or p2*d_hbar == qh2 - q2",), favour=_PROPORTIONAL)


def _two_both(i: int, k: int) -> tuple[Passage, Passage]:
    cell, place = _BOTH_MOVE & ANY_W & on(i), f"{_TWO}, i = {i}"
    by_cross = {
        "A15": f"{_triangle(i, k)} == a3{i}*qh{i}*dw/qh3 + a31*a32*w12/(qh3*q3)*cross",
        "A16": f"abs(wh4 - w4) <= a4{i}*qh{i}*dw/qh4 + a41*a42*w12/(qh4*q4)*cross",
    }
    by_hbar: dict[str, str | Doubt] = {
        "A17": misprint(
            f"abs(wh3 - w3) == a3{i}*qh{i}*dw/qh3 + a31*a32*w12/(qh3*q3)*abs(qh1 + qh2)*gh",
            f"abs(wh3 - w3) <= a3{i}*qh{i}*dw/qh3 + a31*a32*w12/(qh3*q3)*abs(qh1 + qh2)*gh",
            EQUALS,
        ),
        "A18": f"abs(wh4 - w4) <= a4{i}*qh{i}*dw/qh4 + a41*a42*w12/(qh4*q4)*abs(qh1 + qh2)*gh",
    }
    name = f"config2.both.i{i}"
    return Passage(name, place, cell, by_cross), Passage(name, place, cell & _HBAR_FOLLOWS, by_hbar)


PASSAGES = (
    _one_rho(1, 2),
    _one_rho(2, 1),
    _one_both(1, 2),
    _one_both(2, 1),
    Passage(
        "config2.rho",
        _TWO,
        _BOTH_MOVE & RHO,
        {
            "A11.i1": _expansion(1, 2),
            "A11.i2": _expansion(2, 1),
            "A11.end": "a31*a32*w12/(qh3*q3)*abs(qh1*q2 - q1*qh2)"
            " == a31*a32*w12/(qh3*q3)*abs(qh1*q2 - qh1*qh2 + qh1*qh2 - q1*qh2)"
            " == a31*a32*w12/(qh3*q3)*cross",
            "A12": "abs(wh4 - w4) == a41*a42*w12/(qh4*q4)*cross",
        },
    ),
    Passage(
        "config2.rho",
        _TWO,
        _BOTH_MOVE & RHO & _HBAR_FOLLOWS,
        {
            "A13": "abs(wh3 - w3) == a31*a32*w12/(qh3*q3)*abs((qh1 + qh2)*(qh1 - q1) - qh1*d_gamma)"
            " <= a31*a32*w12/(qh3*q3)*abs(qh1 + qh2)*gh",
            "A14": "abs(wh4 - w4) <= a41*a42*w12/(qh4*q4)*abs(qh1 + qh2)*gh",
        },
    ),
    *_two_both(1, 2),
    *_two_both(2, 1),
)
