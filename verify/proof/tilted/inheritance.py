"""What is proved of APRSOM for all priorities holds of `tilted`, if p̃ can stand in for p in the claim.

Some claims solve a second time. All but those about a swap of roads keep p, A and the incoming w, and so p̃.
"""

from collections.abc import Callable
from itertools import permutations

from model.shape import Shape
from verify.claim import Claim
from verify.claims.catalogue import catalogue
from verify.claims.notation import each, total
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Instance, Lemma, Step, granted, renamed, together
from verify.proof.junction.routes import FIRST_ORDER
from verify.proof.smt.prover import Prover
from verify.proof.solver import definition_3_2, requirements
from verify.proof.solver.merging import TIMES
from verify.proof.tilted import code_proof

_OF_APRSOM = {"solver_proofs": definition_3_2.derive, "requirement_proofs": requirements.derive}
_SIGN = Lemma(
    "the sign of a share",
    "whole > 0 and P >= 0",
    "P/whole >= 0 and (P/whole > 0) == (P > 0) and (whole != 1 or P/whole == P)",
)
_CANCELLED = Lemma("a positive factor", "a > 0 and a*x <= a*y", "x <= y")


def proof_for_aprsom(claim: Claim, shape: Shape) -> Callable[[Prover, Claim], Known] | None:
    engines = next((ours.engines for ours in catalogue(shape) if ours.id == claim.id), ())
    return next((_OF_APRSOM[name] for name in engines if name in _OF_APRSOM), None)


def _names(claim: Claim) -> set[str]:
    return {*claim.expand(claim.lhs).names(), *claim.expand(claim.rhs).names()}


def reads_p(claim: Claim) -> bool:
    """Such a claim carries over only where p̃ = p."""
    return any(name.rstrip("0123456789") == "p" for name in _names(claim))


def stands_in(prover: Prover, claim: Claim) -> Known:
    shape, ins = prover.job.shape, prover.job.shape.incoming
    about_p = [text for text in claim.hypotheses if renamed(text, {"p": "pt#"}) != text]
    goals = [each("pt# >= 0", ins), *(f"({renamed(text, {'p': 'pt#'})})" for text in about_p)]
    cites = [_SIGN.at(P=f"P{i}", whole=total("P#", ins)) for i in ins]
    given = granted(*about_p)
    if reads_p(claim):
        goals.append(each("pt# == p#", ins))
        cites += [*code_proof.no_pull_from_faster(shape), *_weights_compared(shape, "0")]
        given = together(given, Known((FIRST_ORDER,), needs=(FIRST_ORDER,)))
    known = [_check(prover, "the tilted priorities stand in for p", " and ".join(goals), cites, given)]
    for name in sorted(name for name in _names(claim) if name.startswith("swap_change")):
        known.append(prover.once(_follows_a_swap, int(name.removeprefix("swap_change"))))
    return together(*known)


def _check(prover: Prover, title: str, goal: str, cites: list[Instance], more: Known) -> Known:
    shape = prover.job.shape
    tilt = Known((code_proof.given(shape), code_proof.promise(shape)), needs=("mu_t", "nu_t"))
    premises = prover.once(code_proof.prove_tilt, shape), tilt, more
    return Deduction(prover).check(title, Step(goal, "", cites, linear=True), *premises)._replace(formulas=())


def _weights_compared(shape: Shape, other: str) -> list[Instance]:
    pairs = (
        (f"P{k}", other.replace("#", str(k)), f"a{j}{k}") for k in shape.incoming for j in shape.outgoing
    )
    return [_CANCELLED.at(a=a, x=x, y=y) for *both, a in pairs for x, y in permutations(both)]


def _follows_a_swap(prover: Prover, road: int) -> Known:
    """The weights are settled one by one, from the slowest road on, however the roads are listed."""
    shape, ins = prover.job.shape, prover.job.shape.incoming
    names = {"P": "Ph#", "pt": "pth#"}
    for old, new in permutations((road, road + 1)):
        if road in ins:
            names |= {
                f"{name}{old}": f"{name}{new}" for name in ("p", "w", *(f"a{j}" for j in shape.outgoing))
            }
            names |= {f"{name}{old}": f"{name}h{new}" for name in ("P", "pt")}
        else:
            names |= {f"a{old}{i}": f"a{new}{i}" for i in ins}
    cites = [*code_proof.no_pull_from_faster(shape), *_weights_compared(shape, "Ph#")]
    for j in shape.outgoing:
        for k, i in permutations(ins, 2):
            cites.append(TIMES.at(a=f"Ph{i}", b=f"P{i}", c=f"a{j}{i}*excess(w{k}, w{i})"))
            cites.append(TIMES.at(a=f"excess(w{k}, w{i})", b="0", c=f"a{j}{i}*Ph{i}"))
    given, promise = (renamed(text(shape), names) for text in (code_proof.given, code_proof.promise))
    title, again = f"the tilted priorities follow a swap of road {road}", f"not ({given}) or {promise}"
    return _check(prover, title, each("pth# == pt#", ins), cites, granted(again))
