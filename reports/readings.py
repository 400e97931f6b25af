"""Where the paper can be read in more than one way: the reading that the verdicts rest on."""

from typing import NamedTuple


class Reading(NamedTuple):
    title: str
    text: str


READINGS = {
    1: Reading(
        "The matrix A",
        "Each row of A belongs to one incoming road and sums to 1. That is how (4.1) is printed; Def. 4.2 "
        "multiplies by its transpose.",
    ),
    2: Reading(
        "An outgoing road at its supply",
        "APRSOM can give a congested outgoing road its whole supply, but none of the states that Prop. 3.7 "
        "(i).2 lists carries that flux. We add U† to the list. A w-wave may then leave the junction without "
        "a ρ-wave, which Remark 3.9 rules out.",
    ),
    3: Reading(
        "The step equation",
        "The load ψ(h) of an outgoing road can equal its supply s(ŵ(h)) at several h. APRSOM uses the first "
        "of them from the previous step on. If an outgoing road and an incoming one bind at the same h, the "
        "outgoing road counts, and there is no further step.",
    ),
    4: Reading(
        "Roads that take no part",
        "An incoming road is left out if its priority or its demand is zero. An outgoing road limits a step "
        "only if a flux that is still growing turns into it. One that receives nothing keeps its own w.",
    ),
    5: Reading(
        "The functional h̄",
        "h̄ is where Step 1 ends, with each supply taken at the w that the priorities mix. It is zero if some "
        "road has a positive priority and no demand.",
    ),
    6: Reading(
        "Waves that count",
        "Only a wave that can arrive at the junction counts: a shock that moves toward it, a rarefaction "
        "whose whole fan does, and on an incoming road a w-wave, by itself or together with one of those. "
        "A statement about a cell that has no such wave is vacuous.",
    ),
    7: Reading(
        "The constant C",
        "C may depend on the model, on A and on p, whose entries lie strictly between 0 and 1. A large ratio "
        "therefore refutes nothing. It takes either one case with a positive left side and a right side of "
        "exactly zero, or a family of cases with the same model, A and p along which the ratio is shown to "
        "be unbounded. Strict mode and zeros in A are checked as claims of their own.",
    ),
    8: Reading(
        "TV_Q on an outgoing road",
        "The appendix counts the jump |q̂ − q|. The profile goes by way of U†, so the definition in §5 gives "
        "|q̂ − q†| + |q† − q|. Both are checked; ΔTV_Q with a dagger is the second.",
    ),
    9: Reading(
        "Good data in (P1)",
        "Whether an outgoing datum is good depends on a value w̄. We take the ŵ of the solution on that road, "
        "and check the choice of the road's own w as a separate claim.",
    ),
    10: Reading(
        "The flow is maximized",
        "The abstract does not promise the largest Γ of all, since the priorities come first. We ask only "
        "what any such promise implies: if the exits can take all the demands at once, each at its supply "
        "for the mix that these bring, then all demands are met. No road then waits, so no priority is at "
        "stake.",
    ),
}
