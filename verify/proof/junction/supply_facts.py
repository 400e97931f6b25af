"""What a wave does to the demands, and to the supplies on the priority line."""

from verify.claims.notation import each
from verify.proof.deduction import Lemma, Step
from verify.proof.junction import mean_values
from verify.proof.junction.interaction import Interaction, both
from verify.proof.solver import roads
from verify.proof.solver.code_proof import column
from verify.proof.solver.merging import PRODUCT, SHARE, TIMES

_CARRIES = Lemma(
    "the larger flux of a w-wave",
    "0 <= low <= high and 0 <= dw <= wR - wL and (M - wR + wL)*(high - low) >= low*dw",
    "high*dw <= M*(high - low)",
)


def supply_facts(proof: Interaction) -> dict[str, Step]:
    ins, outs, c, lemmas = proof.ins, proof.outs, proof.contract, proof.merging
    known = f"supplies are, speeds, wave, arrival, size of the wave, priorities, shares, {both('data')}"
    on_line = each("level# == level1", ins)
    line = [SHARE.at(p=f"p{i}", d=f"d{i}", q=f"q{i}", x="top") for i in ins] + proof.before.along("top")
    line += [TIMES.at(a=f"q{i}/p{i}", b="level1", c=f"p{i}") for i in ins]
    signs = proof.priority_line() + proof.after.cite(proof.priority_line())
    rises, follows, daggers = [], [], {}
    for j in outs:
        old, new = c.mix(j, "p#"), proof.after(c.mix(j, "p#"))
        shift = {"low": "min(wt - w_road, 0)", "high": "max(wt - w_road, 0)"}
        signs += [lemmas.shifted.at(a=f"a{j}#", q="p#", x="wd#", **shift)]
        signs += [
            roads.SUPPLY_BY_V.at(w=old, v=f"vd{j}", u=f"v{j}"),
            roads.SUPPLY_BY_W.at(w=new, x=old, v=f"v{j}"),
        ]
        line.append(column(lemmas.scaled, j, r="p#", x="level1"))
        rises += [
            mean_values.RISE.at(w=old, x=new, v=f"v{j}", top="q_top"),
            roads.SUPPLY.at(w=f"w{j}", v=f"vd{j}"),
        ]
        rises += [mean_values.GROWTH.at(w=f"w{j}", x=old, v=f"vd{j}"), PRODUCT.at(x="R - 1", y="qt")]
        rises += [
            roads.SUPPLY_BY_W.at(w=old, x=f"w{j}", v=f"vd{j}"),
            TIMES.at(a=f"supply(w{j}, vd{j})", b="qt", c="R"),
        ]
        wave = {"low": "w_road", "high": "wt", "u": "v_road", "q": "q_road"}
        follows.append(mean_values.FOLLOWS.at(w=old, x=new, v=f"v{j}", s=f"sp{j}", **wave))
        daggers[f"dagger {j}"] = Step(
            f"L >= 0 and abs(q_dagger{j} - arriving{j}) <= L*jump{j}",
            f"{proof.arrival}, supplies are, speeds, arriving{j}, jump{j}",
            [
                *proof.arrives,
                *proof.daggers,
                mean_values.DAGGER.at(w=f"w{j}", x=f"wh{j}", v=f"vd{j}"),
                TIMES.at(a=f"jump{j}", b=f"abs(wh{j} - w{j})", c="L"),
            ],
        )
    known += ", feeders, feed"
    queued = each("road == # and q# < d# and qt < dh#", ins, " or ")
    follows += [
        *proof.arrives,
        *proof.daggers,
        *(PRODUCT.at(x="N*dq", y=f"max(1, sp{j}/q_road)**2") for j in outs),
    ]
    follows += [PRODUCT.at(x="N", y="dq"), mean_values.N_IS_LARGE.at(w="wt", x="wt", v="0")]
    follows += [PRODUCT.at(**dict.fromkeys("xy", f"max(1, sp{j}/q_road)")) for j in outs]
    return daggers | {
        "supplies": Step(
            each(
                f"(qt > q# or sph# <= sp#) and (sph# == qt or q# == 0 or not ({on_line})) if road == #"
                " else sph# == sp# or wt > w_road or wt < w_road and sph# <= sp#",
                outs,
            ),
            f"{known}, level, definitions before, path before, merging before, bounds before",
            [*signs, *line],
        ),
        "supplies rise little": Step(
            each("sph# <= R*qt if road == # else sph# <= sp# + W", outs),
            f"{known}, constants, W covers any supply",
            [*signs, *rises, mean_values.TOP_FLUX.at()],
        ),
        "supplies follow the flux": Step(
            f"not ({queued}) or q_road > 0 and {each('sph# <= sp# + N*dq*max(1, sp#/q_road)**2', outs)}",
            f"{known}, {proof.arrival}, constants",
            [*signs, *follows],
        ),
    }


def demand_facts(proof: Interaction) -> dict[str, Step]:
    """A w-wave that makes a free road queue passes a critical state, which carries its capacity."""
    known = f"{proof.arrival}, wave, size of the wave, drivers, constants"
    middle, fast = "crossing(w_road, wt, v_road)", roads.TOP_SPEED
    capacities = [
        *proof.arrives,
        *(roads.CAPACITY.at(w=w) for w in ("wt", "w_road")),
        mean_values.TOP_FLUX.at(),
    ]
    capacities += [
        roads.SUPPLY.at(w="wt", v=fast),
        PRODUCT.at(x="mu", y="dw"),
        PRODUCT.at(x="mu*dw", y="q_top"),
    ]
    crossing = [*capacities, mean_values.CROSSING.at(w="w_road", x="wt", v="v_road")]
    crossing += [roads.CAPACITY.at(w=middle), roads.CRITICAL.at(w=middle, v="v_road")]
    pairs = [pair for w in ("wt", "w_road") for pair in ((w, middle), (middle, w))]
    crossing += [roads.SUPPLY_BY_W.at(w=w, x=x, v=v) for w, x in pairs for v in ("v_road", fast)]
    by_w = [roads.SUPPLY_BY_W.at(w=w, x=x, v="v_road") for w, x in (("wt", "w_road"), ("w_road", "wt"))]
    own = "R*max(q_road, qt)"
    binding = [mean_values.RISE.at(w="w_road", x="wt", v=fast, top=top) for top in ("q_top", own)]
    binding += [
        *by_w,
        roads.SUPPLY_BY_W.at(w="wt", x="w_road", v=fast),
        mean_values.GROWTH.at(w="w_road", x="wt", v=fast),
        PRODUCT.at(x="R - 1", y="max(q_road, qt)"),
    ]
    binding += [PRODUCT.at(x="R", y=f"max(q_road, qt) - supply(w_road, {fast})")]
    flux = f"carried({middle}, v_road)"
    follows = mean_values.FOLLOWS.at(
        w=middle, x="wt", v=fast, low=middle, high="wt", u="v_road", s=flux, q=flux
    )
    carries = [mean_values.CARRIED.at(w=w, x=x, v="v_road") for w, x in (("wt", "w_road"), ("w_road", "wt"))]
    for w, x in (("w_road", "wt"), ("wt", "w_road")):
        gap = f"{x} - {w}"
        carries.append(_CARRIES.at(low=f"carried({w}, v_road)", high=f"carried({x}, v_road)", dw=gap))
        carries += [TIMES.at(a="dq", b=f"carried({x}, v_road) - carried({w}, v_road)", c="M")]
        carries += [TIMES.at(a="max(q_road, qt)", b=f"carried({x}, v_road)", c=gap)]
        carries += [TIMES.at(a="dw", b=gap, c="max(q_road, qt)")]
    return {
        "demands rise little": Step(
            each("road != # or dh# <= max(d#, qt) + W", proof.ins),
            f"{known}, W covers any supply",
            [*capacities, mean_values.RISE.at(w="w_road", x="wt", v=fast, top="q_top")],
        ),
        "binding demands rise little": Step(
            each("road != # or q# < d# or dh# <= max(d#, qt) + W", proof.ins),
            f"{known}, shift, W covers a capacity",
            [*capacities, *binding],
        ),
        "demands follow the flux": Step(
            f"N >= 1 and {each('road != # or q# < d# or dh# <= qt + N*dq', proof.ins)}",
            f"{known}, carried",
            [
                *crossing,
                *proof.daggers,
                follows,
                mean_values.N_IS_LARGE.at(w="wt", x="wt", v="0"),
                PRODUCT.at(x="N - 1", y="dq"),
            ],
        ),
        "a w-wave's flux follows w": Step("vt != v_road or wt <= w_road or qt >= q_road", "carried", by_w),
        "a w-wave carries flux": Step(
            "M >= 0 and (vt != v_road or max(q_road, qt)*dw <= M*dq)",
            "carried, wave, flux, size of the wave",
            [*by_w, *carries],
        ),
    }
