"""Def. 3.2, what makes a map a Riemann solver, and (P1): the solution depends on bad data alone."""

from functools import partial

from model.shape import Shape
from verify.claim import Claim
from verify.claims.catalogue import with_variants


def claims(shape: Shape) -> list[Claim]:
    def total(term: str, roads: range) -> str:
        return " + ".join(term.format(r=road) for road in roads)

    ins, outs = shape.incoming, shape.outgoing
    engines = ("junctions", "solver_proofs")
    claim = partial(Claim, subject="junction", relation="==", engines=engines, readings=(1, 2, 3, 4))
    p1 = partial(claim, source="Thm. 5.3, (P1)", lhs="other_distance", rhs="0", readings=(1, 2, 3, 4, 9))

    def per_road(term: str, total_term: str) -> str:
        sums = {j: " + ".join(term.format(j=j, i=i) for i in ins) for j in outs}
        return " + ".join(f"abs({inflow} - {total_term.format(j=j)})" for j, inflow in sums.items())

    found = [
        claim(
            "solver.conservation_rho",
            "Vehicles are conserved",
            "Def. 3.2, 1",
            lhs=total("qh{r}", ins),
            rhs=total("qh{r}", outs),
        ),
        claim(
            "solver.distribution",
            "Each road's vehicles turn as A says",
            "Def. 4.2, (4.2)",
            lhs=per_road("a{j}{i}*qh{i}", "qh{j}"),
            rhs="0",
        ),
        claim(
            "solver.conservation_y",
            "y = ρw is conserved on the way into each outgoing road",
            "Def. 4.2, (4.3)",
            lhs=per_road("a{j}{i}*qh{i}*w{i}", "qh{j}*wh{j}"),
            rhs="0",
        ),
        claim(
            "solver.waves_incoming",
            "Waves on incoming roads have negative speed",
            "Def. 3.2, 2",
            lhs="wrong_waves_incoming",
            rhs="0",
            rests_on=("lemma.incoming",),
        ),
        claim(
            "solver.waves_outgoing",
            "Waves on outgoing roads have positive speed",
            "Def. 3.2, 3",
            lhs="wrong_waves_outgoing",
            rhs="0",
            rests_on=("lemma.outgoing",),
        ),
        claim(
            "solver.consistency",
            "Solving again changes nothing",
            "Def. 3.2, 4",
            lhs="repeat_distance",
            rhs="0",
            cause="the answer on an outgoing road can be congested for drivers who enter it before the rest",
        ),
        p1("P1", "The solution depends on bad data alone", hypotheses=("same_bad_data",)),
        p1(
            "P1_own_w",
            "(P1), with an outgoing datum judged good at its own w",
            hypotheses=("same_bad_data_own_w",),
            engines=("junctions",),
            cause="an outgoing road that is free for its own drivers can be congested for those who enter it",
        ),
    ]
    return with_variants(found, shape)
