"""Case C1: road 3 stops the fluxes on the priority line, and a wave comes on road 1."""

from verify.claims.appendix.case_b1 import FALL_BOTH, FALL_RHO, TAN_BETA
from verify.claims.appendix.cells import RHO, ROAD_1_FIRST, C, both, down, no_effect, up
from verify.claims.appendix.passage import Passage, omission
from verify.claims.appendix.vocabulary import HELD_BACK

PASSAGES = (
    *no_effect("C1", C & up(1)),
    Passage(
        "C1.ii.rho",
        "Case C1 ii), ρ-wave",
        C & down(1) & RHO,
        {
            "q1": "q1 > qh1 == qt",
            "q2": omission("q2 <= qh2", "q2 <= qh2 given w1 <= w2", HELD_BACK),
            **FALL_RHO,
        },
        cites="config2.rho",
        definitions=TAN_BETA,
    ),
    Passage(
        "C1.ii.both",
        "Case C1 ii), wave in ρ and w",
        C & down(1) & both(1, "qh1 == qt", ROAD_1_FIRST),
        FALL_BOTH,
        cites="config2.both",
        definitions=TAN_BETA,
    ),
)
