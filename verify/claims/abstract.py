"""The abstract's promise that the flow is maximized, in the weakest form that it can take (reading 10)."""

from model.shape import Shape
from verify.claim import Claim
from verify.claims.notation import each, least_share, total

FIRST_FULL = "APRSOM stops at the first full exit, although more of the faster drivers would make room there"


def claims(shape: Shape) -> list[Claim]:
    ins = shape.incoming
    fit = (f"{total(f'a{j}#*d#', ins)} <= s_all{j}" for j in shape.outgoing)
    return [
        Claim(
            "abstract.max_flow",
            "The flow is maximized: if the exits can take all demands at once, all are met",
            "Abstract",
            "junction",
            total("d#", ins),
            "<=",
            total("f#", ins),
            hypotheses=(each("p# > 0", ins), f"{least_share(shape)} > 0", *fit),
            engines=("overflows", "junctions", "requirements"),
            readings=(1, 3, 10),
            cause=FIRST_FULL,
            note="A supply marked all is that for the mix of drivers that all the demands together bring.",
        )
    ]
