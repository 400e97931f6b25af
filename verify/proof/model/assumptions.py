"""What a proof for a general V may assume. Each fact is proved for a model before it is credited with one.

The `FACTS` follow from H1 to H6, and ask less: the flux need only be concave, so a triangle or a trapezoid
meets them. Proofs that follow a wave in w also need the `STRICT` ones. These still allow a straight stretch
of the flux, as `cgarz` has at wL, if it is not level and does not start from the vacuum.
"""

from typing import Literal, NamedTuple

Reach = Literal["curve", "curves", "state", "states", "slope", "tangent"]
"""What a fact speaks of: one or two values of w, one or two states, or a slope, alone or with a state."""


class Fact(NamedTuple):
    name: str
    reach: Reach
    hypotheses: str
    conclusion: str


ONE = "admissible(rho1, w1)"
_TWO = f"{ONE} and admissible(rho2, w2)"
ON_A_CURVE = f"{_TWO} and w1 == w2"

FACTS: tuple[Fact, ...] = (
    Fact(
        "the speed vanishes at ρmax, and σ lies between 0 and ρmax",
        "curve",
        "wL <= w1 <= wR",
        "V(rho_max(w1), w1) == 0 and 0 < sigma(w1) < rho_max(w1) and V(0, w1) > 0",
    ),
    Fact(
        "ρmax and Qmax do not fall as w grows",
        "curves",
        "wL <= w1 <= w2 <= wR",
        "rho_max(w1) <= rho_max(w2) and Q_max(w1) <= Q_max(w2)",
    ),
    Fact("the speed is not negative", "state", ONE, "V(rho1, w1) >= 0"),
    Fact(
        "the speed falls with ρ, strictly once it has begun to, and does not fall with w",
        "states",
        f"{_TWO} and rho1 <= rho2 and w1 >= w2",
        "V(rho1, w1) > V(rho2, w2) or V(rho1, w1) == V(rho2, w2)"
        " and (rho1 == rho2 or V(rho1, w1) == V(0, w1) and rho2 <= sigma(w1))",
    ),
    Fact(
        "the flux rises strictly up to σ, and falls strictly once it has left the capacity",
        "states",
        f"{ON_A_CURVE} and rho1 < rho2",
        "(rho2 > sigma(w1) or Q(rho1, w1) < Q(rho2, w2))"
        " and (rho1 < sigma(w1) or Q(rho1, w1) > Q(rho2, w2) or Q(rho1, w1) == Q(rho2, w2) == Q_max(w1))",
    ),
    Fact(
        "the slope from below has the sign of σ - ρ",
        "slope",
        f"{ONE} and rho1 > 0",
        "slope_below(rho1, w1) >= 0 if rho1 <= sigma(w1) else slope_below(rho1, w1) < 0"
        " or slope_below(rho1, w1) == 0 and Q(rho1, w1) == Q_max(w1)",
    ),
    Fact(
        "the slope from above has the sign of σ - ρ",
        "slope",
        f"{ONE} and rho1 < rho_max(w1)",
        "slope_above(rho1, w1) > 0 if rho1 < sigma(w1) else slope_above(rho1, w1) <= 0",
    ),
    Fact(
        "the slope is at most the speed, and equals it in the vacuum",
        "slope",
        f"{ONE} and rho1 < rho_max(w1)",
        "slope_above(rho1, w1) <= V(rho1, w1) if rho1 > 0 else slope_above(rho1, w1) == V(rho1, w1)",
    ),
    Fact(
        "the flux lies below its tangents",
        "tangent",
        ON_A_CURVE,
        "rho1 == rho2 or Q(rho2, w2) - Q(rho1, w1)"
        " <= (slope_above(rho1, w1) if rho1 < rho2 else slope_below(rho1, w1))*(rho2 - rho1)",
    ),
)

STRICT: tuple[Fact, ...] = (
    Fact(
        "the speed falls strictly with ρ",
        "states",
        f"{_TWO} and rho1 < rho2 and w1 >= w2",
        "V(rho1, w1) > V(rho2, w2)",
    ),
    Fact(
        "the flux falls strictly beyond σ",
        "states",
        f"{ON_A_CURVE} and sigma(w1) <= rho1 < rho2",
        "Q(rho1, w1) > Q(rho2, w2)",
    ),
    Fact(
        "the slope is negative beyond σ, and below the speed",
        "slope",
        f"{ONE} and rho1 > 0",
        "(rho1 <= sigma(w1) or slope_below(rho1, w1) < 0)"
        " and (rho1 == rho_max(w1) or slope_above(rho1, w1) < V(rho1, w1))",
    ),
)
