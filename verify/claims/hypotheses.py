"""(H1) to (H6) of §2: what the paper asks of a model.

Each is stated as its words have it, without derivatives. So a kink breaks none of them, and nor does a
derivative that vanishes at a single point, as V_ρ does at ρ = 0 for V = w - ρ².
"""

from functools import partial

from model.shape import Shape
from verify.claim import Claim

_TWO_DENSITIES = ("admissible(rho1, w)", "admissible(rho2, w)", "rho1 < rho2")
_TWO_CURVES = ("admissible(rho, w1)", "admissible(rho, w2)", "w1 <= w2")
_SLOWER = "a greater w makes the drivers slower there"
_DOMAIN = (
    "ρmax is the model's `rho_max`, or else the first zero of V; with neither, every ρ ≥ 0 is admissible. "
    "At ρ = 0, V and Q are their limits."
)


def claims(shape: Shape) -> list[Claim]:
    claim = partial(Claim, subject="point", engines=("pointwise",), note=_DOMAIN)
    return [
        claim(
            "H1",
            "The flux vanishes in the vacuum and at a jam density",
            "§2, (H1)",
            lhs="abs(Q(0, w)) + (abs(Q(rho_max(w), w)) if has_jam(w) else 1)",
            relation="==",
            rhs="0",
            hypotheses=("wL <= w <= wR",),
            cause="the model's flux does not vanish at both ends of its densities",
            note=f"The 1 stands for a speed that never falls to zero. {_DOMAIN}",
        ),
        claim(
            "H2",
            "The flux is strictly concave in ρ",
            "§2, (H2)",
            lhs="Q((rho1 + rho2)/2, w)",
            relation=">",
            rhs="(Q(rho1, w) + Q(rho2, w))/2",
            hypotheses=_TWO_DENSITIES,
            cause="the model's flux is straight or convex on a stretch of densities",
            note=f"For a continuous flux, the inequality at midpoints is strict concavity. {_DOMAIN}",
        ),
        claim(
            "H3",
            "The flux does not fall as w grows",
            "§2, (H3)",
            lhs="Q(rho, w1)",
            relation="<=",
            rhs="Q(rho, w2)",
            hypotheses=_TWO_CURVES,
            cause=_SLOWER,
        ),
        claim(
            "H4",
            "The speed is not negative",
            "§2, (H4)",
            lhs="V(rho, w)",
            relation=">=",
            rhs="0",
            hypotheses=("admissible(rho, w)",),
            cause="the model's speed is negative below its jam density",
        ),
        claim(
            "H5",
            "The speed falls strictly as ρ grows",
            "§2, (H5)",
            lhs="V(rho1, w)",
            relation=">",
            rhs="V(rho2, w)",
            hypotheses=_TWO_DENSITIES,
            cause="the model's speed is constant or rising on a stretch of densities",
        ),
        claim(
            "H6",
            "The speed does not fall as w grows",
            "§2, (H6)",
            lhs="V(rho, w1)",
            relation="<=",
            rhs="V(rho, w2)",
            hypotheses=_TWO_CURVES,
            cause=_SLOWER,
        ),
    ]
