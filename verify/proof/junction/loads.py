"""A road at its supply cannot take more, nor a road that comes to it less, but by an exchange of drivers.

Cauchy's mean value theorem gives a weight 1 - rate·(w - ξ) for each w, such that the weighted supply is the
same before and after the wave. The weighted load is linear in the streams, and the weights lie between
`slope_low` and `slope_high`. Nothing here assumes that the step equation has one root.
"""

from verify.claims.notation import extreme, total
from verify.proof.deduction import Lemma, Step
from verify.proof.junction import mean_values
from verify.proof.junction.interaction import Interaction, both
from verify.proof.solver import roads
from verify.proof.solver.merging import PRODUCT, TIMES

_WEIGHT = Lemma(
    "the weight of a stream",
    "0 <= rate <= mu and (wR - xi)*rate <= kappa and w <= wR and abs(w - xi) <= spread",
    "max(1 - kappa, 1 - mu*spread) <= 1 - rate*(w - xi) <= 1 + mu*spread",
)
_STREAM = Lemma(
    "one stream, weighted",
    "slope_low <= weight <= slope_high and more >= 0 and less >= 0 and change == more - less",
    "slope_low*more - slope_high*less <= weight*change <= slope_high*more - slope_low*less",
)
_CAPPED = Lemma(
    "a weighted change",
    "0 <= weight <= slope_high and change <= cap and cap >= 0",
    "weight*change <= slope_high*cap",
)
_NEW_DRIVERS = Lemma(
    "a change of w, weighted",
    "0 <= rate <= mu and 0 <= a <= 1 and q >= 0 and (change == 0 or q == q_road and change <= cap)"
    " and cap >= 0"
    " and q_road >= 0",
    "rate*a*q*change <= (0 if change == 0 else mu*q_road*cap)",
)
_KNOWN = f"shares, signs, wave, flux, speeds, supplies are, new drivers, arrival, {both('data, bounds')}"


def loads(proof: Interaction) -> dict[str, Step]:
    capacity = [mean_values.TOP_FLUX.at(), roads.SUPPLY.at(w="w_road", v="v_road"), *proof.arrives]
    found = {"top flux": Step("q_road <= q_top", proof.arrival, capacity)}
    return found | {name: step for j in proof.outs for name, step in _load(proof, j).items()}


def _load(proof: Interaction, j: int) -> dict[str, Step]:
    ins, at = proof.ins, {"w": f"w{j}", "x": f"wh{j}", "v": f"vd{j}"}
    rate, xi, old = f"rate(w{j}, wh{j}, vd{j})", f"xi(w{j}, wh{j}, vd{j})", f"supply(w{j}, vd{j})"
    chord, idle = mean_values.CHORD.at(**at), f"q{j} == 0 and road != {j}"

    def weight(w: str) -> str:
        return f"(1 - {rate}*({w} - {xi}))"

    ws, drivers = [f"w{j}", f"wh{j}", *(f"wh{i}" for i in ins)], ["wt", *(f"w{i}" for i in ins)]
    hull = {"a": f"a{j}#", "low": extreme("min", *drivers), "high": extreme("max", *drivers)}
    weights = [chord, *(_WEIGHT.at(rate=rate, xi=xi, w=w) for w in ws)]
    weights += [proof.merging.between.at(q=f"q{h}#", w=f"w{h}#", **hull) for h in ("", "h")]

    streams, new = total(f"{weight('wh#')}*a{j}#*(qh# - q#)", ins), total(f"{rate}*a{j}#*q#*(wh# - w#)", ins)
    balance = [chord, TIMES.at(a=f"sh{j}", b=f"supply(wh{j}, vd{j})", c=weight(f"wh{j}"))]
    for h in ("", "h"):
        balance.append(TIMES.at(a=f"q{h}{j}", b=total(f"a{j}#*q{h}#", ins), c=f"{rate}*{xi}"))
        balance.append(TIMES.at(a=f"q{h}{j}*w{h}{j}", b=total(f"a{j}#*q{h}#*w{h}#", ins), c=rate))
    slack = f"{weight(f'wh{j}')}*(qh{j} - sh{j}) + {weight(f'w{j}')}*({old} - q{j})"

    bounds = []
    for i in ins:
        parts = {"more": f"a{j}{i}*up{i}", "less": f"a{j}{i}*down{i}", "change": f"a{j}{i}*(qh{i} - q{i})"}
        bounds += [
            _STREAM.at(weight=weight(f"wh{i}"), **parts),
            TIMES.at(a=f"qh{i} - q{i}", b=f"up{i} - down{i}", c=f"a{j}{i}"),
        ]
        bounds += [
            PRODUCT.at(x=f"a{j}{i}", y=y) for y in (f"up{i}", f"down{i}", f"qh{i} - up{i}", f"q{i} - down{i}")
        ]
    for name, part in ((f"gain{j}", "up#"), (f"loss{j}", "down#")):
        for slope in ("slope_low", "slope_high"):
            bounds += [TIMES.at(a=name, b=b, c=slope) for b in (total(f"a{j}#*{part}", ins), "0")]
        bounds.append(PRODUCT.at(x="slope_high", y=name))
    bounds += [chord, *(roads.SUPPLY.at(w=w, v=f"vd{j}") for w in ws[:2]), PRODUCT.at(x="mu", y="spread")]

    def cannot(move: str, binds: str, ahead: str, behind: str, wave: str, sign: str, drivers: str) -> Step:
        cites = [PRODUCT.at(x="slope_high", y=wave), *bounds]
        cites += [_CAPPED.at(weight=weight(f"wh{j}"), change=f"{sign}(qh{j} - sh{j})", cap="0")]
        cites += [_CAPPED.at(weight=weight(f"w{j}"), change=f"{sign}({old} - q{j})", cap=wave)]
        cap = "max(wt - w_road, 0)" if move == "rise" else "max(w_road - wt, 0)"
        for i in ins:
            cites.append(
                _NEW_DRIVERS.at(rate=rate, a=f"a{j}{i}", q=f"q{i}", change=f"{sign}(wh{i} - w{i})", cap=cap)
            )
        return Step(
            f"not ({binds}) or slope_low <= 0 or slope_low*{ahead}{j} <= slope_high*({behind}{j} +"
            f" {wave}) + W",
            f"weights on road {j}, weighted load {j}, {_KNOWN}, turning, parts, up, down, gain{j},"
            f" loss{j}, rise, fall,"
            f" shift, constants, slope_high, spread of drivers, W covers {drivers} drivers",
            cites,
        )

    return {
        f"weights on road {j}": Step(
            f"{idle} or " + " and ".join(f"slope_low <= {weight(w)} <= slope_high" for w in ws),
            f"{_KNOWN}, drivers, spread, slope_low, slope_high, {both('merging')}",
            weights,
        ),
        f"weighted load {j}": Step(
            f"{streams} - ({new}) == {slack}", f"{_KNOWN}, mix {j}, new mix {j}", balance
        ),
        f"load {j} cannot rise": cannot("rise", f"q{j} == s{j}", "gain", "loss", "rise", "", "faster"),
        f"load {j} cannot fall": cannot("fall", f"qh{j} == sh{j}", "loss", "gain", "fall", "-", "slower"),
    }
