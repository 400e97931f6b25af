"""§4: that the step equation has a root (Remark 4.1), and the formulas for a merge (§4.1)."""

from verify.claim import Claim
from verify.claims.lemmas.wording import corrected, iff, lemma

_DRIVERS = "wL <= w1 <= wR and wL <= w2 <= wR"
_MERGE = (_DRIVERS, "0 < p1 < 1", "d1 > 0", "d2 > 0")
_PRIORITY = (("p2", "1 - p1"), ("h1", "d1/p1"), ("h2", "d2/p2"))


def claims() -> list[Claim]:
    return [*_step_root(), *_first_step(), *_second_step(1, 2), *_second_step(2, 1)]


def _step_root() -> list[Claim]:
    printed = lemma(
        "step_root",
        "The step equation has a root for every outgoing road",
        "Remark 4.1",
        "psi + q_more | >= | supply((psi*w1 + q_more*w2)/(psi + q_more), v_plus)",
        _DRIVERS,
        "v_plus >= 0 and slope >= 0",
        "0 < psi < supply(w1, v_plus)",
        definitions=(("q_more", "Q_max(wR) if slope > 0 else 0"),),
        cause="§4 allows zeros in A, and ψ_j stays constant once no growing road feeds road j",
        misprint=True,
        note="The step starts with the flux ψ of drivers w1, and adds drivers w2 at the rate `slope`. "
        "If the load overtakes the supply, there is a root by continuity. Without a slope, nothing changes.",
    )
    hypotheses = (*printed.hypotheses, "slope > 0")
    title = "The step equation has a root for every outgoing road that a growing road feeds"
    return [printed, corrected(printed, title, hypotheses=hypotheses, readings=(4,), note=printed.note)]


def _merge(name: str, title: str, source: str, statement: str, *given: str, **named: str) -> Claim:
    definitions = (*_PRIORITY, *named.items())
    return lemma(
        f"merge.{name}", title, source, statement, *_MERGE, *given, definitions=definitions, rests_on=()
    )


def _first_step() -> list[Claim]:
    return [
        lemma(
            "merge.mix",
            "Conservation of ρ and y makes ŵ3 the flux-weighted mean",
            "§4.1, (4.18)",
            iff("q1*w1 + q2*w2 == (q1 + q2)*w3", "w3 == (q1*w1 + q2*w2)/(q1 + q2)"),
            _DRIVERS,
            "q1 >= 0 and q2 >= 0 and q1 + q2 > 0",
            rests_on=(),
        ),
        _merge(
            "limits",
            "The priority line leaves Ω at h1 = d1/p1 or at h2 = d2/p2, and meets the supply at h3 = s3",
            "§4.1, (4.19), (4.20) and (4.22)",
            iff("p1*h <= d1 and p2*h <= d2 and p1*h + p2*h <= s3", "h <= min(h1, h2, s3)"),
            "h >= 0 and s3 >= 0",
        ),
        _merge(
            "first_mix",
            "On the priority line, ŵ3 = p1 w1 + p2 w2",
            "§4.1, (4.21)",
            "(p1*h*w1 + p2*h*w2)/(p1*h + p2*h) | == | p1*w1 + p2*w2",
            "h > 0",
        ),
    ]


def _second_step(i: int, k: int) -> list[Claim]:
    """Road i has reached its demand, and road k grows."""
    source, mix = f"§4.1, case h = h{i}", f"(d{i}*w{i} + h*p{k}*w{k})/(d{i} + h*p{k})"
    gap = "abs(w1 - w2)"
    return [
        _merge(
            f"side{i}.start",
            f"The side q{i} = d{i} starts with the flux and the ŵ3 at which Step 1 ended",
            source,
            f"abs(d{i} + h*p{k} - h{i}) + abs(w_hat - p1*w1 - p2*w2) | == | 0",
            h=f"h{i}",
            w_hat=mix,
        ),
        _merge(
            f"side{i}.limits",
            f"Along q{i} = d{i}, ŵ3 tends to w{i} as h → 0, and to w{k} as h → ∞",
            source,
            f"max(abs(w_hat - w{i})*d{i}/(h*p{k}), abs(w_hat - w{k})*h*p{k}/d{i}) | <= | {gap}",
            "h > 0",
            w_hat=mix,
        ),
        _merge(
            f"side{i}.solution",
            f"Along q{i} = d{i}, the solution stays in Ω and road {i} gains no priority",
            source,
            f"max(p{k}*min(h{k}, h3) - d{k}, d{i}/(d{i} + p{k}*min(h{k}, h3)) - p{i}) | <= | 0",
            f"h{i} <= min(h{k}, h3)",
        ),
    ]
