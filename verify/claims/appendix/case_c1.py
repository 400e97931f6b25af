"""Case C1: road 3 stops the fluxes on the priority line, and a wave comes on road 1."""

from verify.claims.appendix.case_b1 import FALL_BOTH, FALL_RHO, TAN_BETA
from verify.claims.appendix.cells import ANY_W, RHO, ROAD_1_FIRST, C, both, down, up
from verify.claims.appendix.passage import Doubt, Passage
from verify.claims.properties import JUMP, W_WAVE

PASSAGES = (
    Passage("C1.i.rho", "Case C1 i)", C & up(1) & RHO, {"nothing": "moved == 0"}),
    Passage("C1.i.both", "Case C1 i)", C & up(1) & ANY_W, {"nothing": Doubt("moved == 0", "", W_WAVE)}),
    Passage(
        "C1.ii.rho",
        "Case C1 ii), ρ-wave",
        C & down(1) & RHO,
        {"q1": "q1 > qh1 == qt", "q2": Doubt("q2 <= qh2", "q2 <= qh2 given w1 <= w2", JUMP), **FALL_RHO},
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
