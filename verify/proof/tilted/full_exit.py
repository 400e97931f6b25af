"""What the tilt is for: past a full exit, the held roads can gain only what others give up.

One answer has the fluxes `q#` and the drivers `w#`, and fills an exit with the flux psi and the mix x. Any
other fluxes `r#`, with the drivers `y#`, send it phi with the mix z. `over` and `under` allow for a change in
the exit's speed. The supply grows from x to z at a rate m of at most `fastest`, and all rests on
m·(w − x) ≤ 1 − margin for the held roads. The tilt sees to that, and so does transversality.
"""

from functools import cache, partial

from verify.claims.notation import each, total
from verify.claims.tilted import MARGIN
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Lemma, Step, granted, renamed, theorem
from verify.proof.junction import mean_values
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.merging import PRODUCT, TIMES
from verify.proof.tilted.code_proof import BOUND, EXCESS, EXCESS_IS

_RATE = "mu_t/(1 + nu_t*(x - wL))"
LOCAL_GROWTH = theorem(
    "The mean value theorem for log s, whose slope is at most mu_t/(1 + nu_t·(w - wL)) at w and above.",
    f"wL <= x <= z <= wR and v >= 0 and m == {_RATE}",
    "supply(z, v) - supply(x, v) <= m*supply(z, v)*(z - x)",
    "mu_t",
    "nu_t",
)
_COVERS = Lemma(
    "the excess covers the gap",
    f"nu_t >= 0 and wL <= fast and e == {EXCESS}",
    "e >= 0 and (1 + e)*(1 + nu_t*(fast - wL)) >= steep*(fast - slow)",
)
_PULLED = Lemma(
    "one stream pulls the mix down by no more than its priority allows",
    "a >= 0 and 0 <= q <= p*top and e >= 0 and u >= 0 and (1 + e)*u >= gap",
    "a*q*(gap - u) <= a*p*top*e*u",
)
_NEAR = Lemma(
    "a mix that is near the driver",
    f"{BOUND} and wL <= x and m == {_RATE} and steep*(w - x) <= 1 + nu_t*(w - wL)",
    f"m*(w - x) <= 1 - {MARGIN}",
)
_RATE_IS_SMALL = Lemma(
    "the rate is at most mu_t", f"mu_t >= 0 and nu_t >= 0 and wL <= x and m == {_RATE}", "0 <= m <= mu_t"
)
TRANSVERSAL_MARGIN = "(1 - kappa)/(1 + mu*(wR - wL))"
_CHORD = "rate/(1 + rate*(xi - x))"
_CHORD_RATE = Lemma(
    "the rate of a chord",
    f"0 <= rate <= mu and x <= xi and m == {_CHORD} and new - old == rate*(new*(z - xi) - old*(x - xi))",
    "0 <= m <= mu and new - old == m*new*(z - x)",
)
_CHORD_MARGIN = Lemma(
    "the margin of a chord",
    "kappa < 1 and 0 <= part <= most and reach <= kappa + part and c*(1 + part) == reach",
    "c <= 1 - (1 - kappa)/(1 + most)",
)
_IS_A_MARGIN = Lemma(
    "the size of that margin", "0 <= kappa < 1 and most >= 0", "0 < (1 - kappa)/(1 + most) <= 1"
)
_TIMES_A_QUOTIENT = Lemma(
    "a chord's rate over a gap", "part >= 0 and m == rate/(1 + part)", "m*gap*(1 + part) == rate*gap"
)
_SPAN = Lemma(
    "a rate over a gap",
    "0 <= m <= fastest and wL <= x <= wR and wL <= w <= wR",
    "abs(m*(w - x)) <= fastest*(wR - wL)",
)
_ROOM = Lemma(
    "the room that faster drivers make",
    "0 <= phi <= new + over and old <= psi + under and psi >= 0 and over >= 0 and under >= 0"
    " and (new <= old or t >= 0 and new - old <= t*new)",
    "phi - psi - over - under <= max(0, t*phi)",
)
_STREAM = Lemma(
    "one stream, weighted",
    "0 < a_min <= a <= 1 and 0 < margin <= 1 and abs(c) <= Z and (served >= up or c <= 1 - margin)"
    " and served >= 0 and up == max(change, 0) and down == max(-change, 0)",
    "a*change*(1 - c) >= margin*a_min*up - (1 + Z)*(down + served)"
    " and a*change >= margin*a_min*up - (1 + Z)*(down + served)",
)
_FROM_NOTHING = Lemma(
    "a stream into an empty exit",
    "0 < a_min <= a and 0 < margin <= 1 and r >= 0 and q >= 0 and a*q <= 0 and up == max(r - q, 0)",
    "margin*a_min*up <= a*r",
)
_SOLVED = Lemma(
    "solving for the gains",
    "a_min > 0 and margin > 0 and K*margin*a_min == 1 + Z and margin*a_min*gains <= (1 + Z)*lack",
    "gains <= K*lack",
)
_Z = "fastest*(wR - wL)"


def _setting(n: int) -> str:
    ins = range(1, n + 1)
    given = [
        f"K*margin*a_min == 1 + {_Z} and R >= 1 and a_min > 0 and top >= 0 and dw >= 0",
        each("a_min <= a# <= 1 and 0 <= q# <= p#*top and (q# == d# or q# == p#*top) and r# >= 0", ins),
        each("wL <= w# <= wR and y# - w# <= dw", ins),
        f"psi == {total('a#*q#', ins)} and psi*x == {total('a#*q#*w#', ins)} and wL <= x <= wR",
        f"phi == {total('a#*r#', ins)} and phi*z == {total('a#*r#*y#', ins)} and wL <= z <= wR",
        "v >= 0 and over >= 0 and under >= 0 and supply(x, v) <= psi + under",
        "phi <= supply(z, v) + over and phi <= q_top",
        f"lack >= {total('max(q# - r#, 0) + (max(r# - q#, 0) if q# == d# else 0)', ins)}"
        " + over + R*under + fastest*q_top*dw",
    ]
    return " and ".join(given)


def _goal(n: int) -> str:
    return f"{total('max(r# - q#, 0)', range(1, n + 1))} <= K*lack"


def _near(k: int, margin: str = "margin") -> str:
    return f"(psi <= 0 or q{k} == d{k} or m*(w{k} - x) <= 1 - {margin})"


@cache
def _at_a_rate(n: int) -> Lemma:
    rate = "0 <= m <= fastest and (z <= x or supply(z, v) - supply(x, v) <= m*supply(z, v)*(z - x))"
    given = " and ".join([_setting(n), "0 < margin <= 1", rate, *map(_near, range(1, n + 1))])
    return Lemma("a full exit bounds the gains by the losses", given, _goal(n), proof=partial(_proof, n))


@cache
def when_tilted(n: int) -> Lemma:
    ins, names = range(1, n + 1), {"margin": MARGIN, "fastest": "mu_t"}
    given = [BOUND, renamed(_setting(n), names), *(f"a{k}*p{k} >= {_pull(k, n)}" for k in ins)]

    def proof(prover: Prover, lemma: Lemma) -> Known:
        steps = {f"road {k} is served or near the mix": _held(k, n) for k in ins}
        cites = [_at_a_rate(n).at(**names), LOCAL_GROWTH.at(), _RATE_IS_SMALL.at()]
        deduction = Deduction(prover, {"given": lemma.given, "rate": f"m == {_RATE}", **steps})
        return deduction.check(lemma.title, Step(lemma.goal, ", ".join(deduction.entries), cites))

    return Lemma("the tilt keeps the held roads near the mix", " and ".join(given), _goal(n), proof=proof)


@cache
def when_transversal(n: int) -> Lemma:
    names = {"margin": TRANSVERSAL_MARGIN, "fastest": "mu"}
    given = f"0 <= kappa < 1 and mu >= 0 and {renamed(_setting(n), names)}"
    rate, part, most = "rate(x, z, v)", "rate(x, z, v)*(xi(x, z, v) - x)", "mu*(wR - wL)"
    m = f"({rate}/(1 + {part}) if x < z else 0)"
    cites = [
        _at_a_rate(n).at(m=m, **names),
        mean_values.CHORD.at(w="x", x="z"),
        _CHORD_RATE.at(m=m, rate=rate, xi="xi(x, z, v)", new="supply(z, v)", old="supply(x, v)"),
        _SPAN.at(m=rate, fastest="mu", w="xi(x, z, v)"),
        *(PRODUCT.at(x=x, y=y) for x, y in ((rate, "xi(x, z, v) - x"), ("mu", "wR - wL"))),
        _IS_A_MARGIN.at(most=most),
    ]
    for k in range(1, n + 1):
        gap = f"(w{k} - x)"
        cites += [_CHORD_MARGIN.at(part=part, most=most, reach=f"{rate}*{gap}", c=f"{m}*{gap}")]
        cites += [_TIMES_A_QUOTIENT.at(m=m, rate=rate, part=part, gap=gap), TIMES.at(a=m, b="0", c=gap)]
        cites += [PRODUCT.at(x=rate, y=f"wR - w{k}")]
    return Lemma("on a transversal model every road is near the mix", given, _goal(n), tuple(cites))


def _pull(k: int, n: int) -> str:
    return total(f"a#*p#*excess(w{k}, w#)", (i for i in range(1, n + 1) if i != k)) or "0"


def _held(k: int, n: int) -> Step:
    u = f"1 + nu_t*(w{k} - wL)"
    cites = [PRODUCT.at(x="nu_t", y=f"w{k} - wL"), PRODUCT.at(x="top", y=u), _NEAR.at(w=f"w{k}")]
    for i in (i for i in range(1, n + 1) if i != k):
        e, at = f"excess(w{k}, w{i})", {"fast": f"w{k}", "slow": f"w{i}"}
        cites += [EXCESS_IS.at(**at), _COVERS.at(e=e, **at)]
        cites.append(_PULLED.at(a=f"a{i}", q=f"q{i}", p=f"p{i}", e=e, u=u, gap=f"steep*(w{k} - w{i})"))
    ins = range(1, n + 1)
    cites += [
        PRODUCT.at(x=f"top*({u})", y=f"a{k}*p{k} - ({_pull(k, n)})"),
        TIMES.at(a=f"q{k}", b=f"p{k}*top", c=f"a{k}*({u})"),
        TIMES.at(a="psi", b=total("a#*q#", ins), c=f"steep*w{k} - ({u})"),
        TIMES.at(a="psi*x", b=total("a#*q#*w#", ins), c="steep"),
        PRODUCT.at(x="psi", y=f"steep*(w{k} - x) - ({u})"),
    ]
    return Step(_near(k, MARGIN), "given, rate", cites, linear=True)


def _proof(n: int, prover: Prover, lemma: Lemma) -> Known:
    ins = range(1, n + 1)
    parts = each("up# == max(r# - q#, 0) and down# == max(q# - r#, 0)", ins)
    parts += " and " + each("served# == (up# if q# == d# else 0)", ins)
    gains, weighted = total("up#", ins), total("a#*(r# - q#)*m*(w# - x)", ins)
    slack = "over + R*under + fastest*q_top*dw"
    flows = [PRODUCT.at(x=f"a{i}", y=f"{q}{i}") for i in ins for q in "qr"]
    rates = [_SPAN.at(w=f"w{i}") for i in ins]
    supplies = [roads.SUPPLY_BY_W.at(w="z"), mean_values.GROWTH.at(w="x", x="z")]
    supplies += [PRODUCT.at(x="m", y="z - x"), PRODUCT.at(x="R - 1", y="under")]
    supplies += [PRODUCT.at(x="R", y="under - supply(x, v)")]
    supplies += [_ROOM.at(new="supply(z, v)", old="supply(x, v)", t="m*(z - x)")]
    drivers = [
        *(TIMES.at(a=a, b=total(b, ins), c="m*x") for a, b in (("psi", "a#*q#"), ("phi", "a#*r#"))),
        *(TIMES.at(a=a, b=total(b, ins), c="m") for a, b in (("psi*x", "a#*q#*w#"), ("phi*z", "a#*r#*y#"))),
        TIMES.at(a="phi", b=total("a#*r#", ins), c="m*dw"),
        *(PRODUCT.at(x="m", y=y) for y in ("dw", *(f"a{i}*r{i}" for i in ins))),
        *(PRODUCT.at(x=f"m*a{i}*r{i}", y=f"dw - y{i} + w{i}") for i in ins),
        *(
            PRODUCT.at(x=x, y=y)
            for x, y in (("m*dw", "q_top - phi"), ("q_top", "dw"), ("fastest - m", "q_top*dw"))
        ),
        PRODUCT.at(x="fastest", y="q_top*dw"),
    ]
    last = [
        PRODUCT.at(x="fastest", y="wR - wL"),
        PRODUCT.at(x="R", y="under"),
        PRODUCT.at(x=_Z, y=slack),
        PRODUCT.at(x=f"1 + {_Z}", y=f"lack - ({total('down# + served#', ins)} + {slack})"),
        _SOLVED.at(Z=_Z, gains=gains),
    ]
    for i in ins:
        own = {name: f"{name}{i}" for name in ("a", "up", "down", "served", "q", "r")}
        last += [_STREAM.at(change=f"r{i} - q{i}", c=f"m*(w{i} - x)", Z=_Z, **own), _FROM_NOTHING.at(**own)]
        last.append(PRODUCT.at(x=f"1 + {_Z}", y=f"down{i} + served{i}"))
    steps = {
        "the supply grows little": Step(
            "phi - psi - over - R*under <= (max(0, m*phi*(z - x)) if psi > 0 else 0)",
            "given",
            [*flows, *rates, *supplies],
        ),
        "the mix moves with the streams": Step(
            f"m*phi*(z - x) <= {weighted} + fastest*q_top*dw and fastest*q_top*dw >= 0",
            "given",
            [*flows, *rates, *drivers],
        ),
    }
    proof = Deduction(prover, {"given": lemma.given, **steps})
    uses = ", ".join(proof.entries)
    return proof.check(lemma.title, Step(lemma.goal, uses, [*flows, *rates, *last]), granted(parts))
