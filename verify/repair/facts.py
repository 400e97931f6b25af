"""The abstraction: all that the junction lemma knows of APRSOM and of the model.

Each fact is a formula over the quantities of an interaction, so it can be evaluated on a real one. Three more
quantities appear: `sp3` and `sph3`, road 3's supply for the mix of drivers on the priority line before and
after the wave, and `q_dagger3`, the flux of its state U†.
"""

from model.shape import Shape
from verify.repair.vocabulary import SHIFT, STRENGTH, each, extreme, feed, least_share, spread, total


def abbreviations(shape: Shape) -> dict[str, str]:
    """U sums the rises of the incoming fluxes and D the falls; `others` omits the wave's road."""
    ins, outs = shape.incoming, shape.outgoing
    found = {
        "S": STRENGTH,
        "W": SHIFT,
        "reach": "(1 + N)*H**3*dq",
        "room": "H*(dq + W)",
        "G": "abs(d_gamma) + abs(d_hbar)",
        "spread": spread(shape),
        "a_min": least_share(shape),
        "slope_low": "max(1 - kappa, 1 - mu*spread)",
        "slope_high": "1 + mu*spread",
        "rise": "0 if incoming else max(qt - q_road, 0)",
        "fall": "0 if incoming else max(q_road - qt, 0)",
    }
    for i in ins:
        found |= {f"up{i}": f"max(qh{i} - q{i}, 0)", f"down{i}": f"max(q{i} - qh{i}, 0)"}
        found |= {f"level{i}": f"q{i}/p{i}", f"levelh{i}": f"qh{i}/p{i}"}
        found |= {f"limit{i}": f"d{i}/p{i}", f"limith{i}": f"dh{i}/p{i}"}
    for j in outs:
        found |= {f"gain{j}": total(f"a{j}#*up#", ins), f"loss{j}": total(f"a{j}#*down#", ins)}
        found |= {f"feed{j}": feed(j, shape), f"jump{j}": f"abs(wh{j} - w{j})"}
        found |= {f"arriving{j}": f"qt if road == {j} else q{j}"}
        found |= {f"limit{j}": f"sp{j}/feed{j}", f"limith{j}": f"sph{j}/feed{j}"}
        found |= {f"drift{j}{i}": f"a{j}{i}*(qh{i} - q{i})*(w{i} - w{j})" for i in ins}
        found |= {f"cap{j}{i}": f"(wR - wL)*a{j}{i}*(up{i} + down{i})" for i in ins}
        found |= {f"caps{j}": f"(wR - wL)*(gain{j} + loss{j})"}
        found |= {f"novelty{j}": total(f"a{j}#*qh#*(wh# - w#)", ins)}
    return found | {
        "U": total("up#", ins),
        "D": total("down#", ins),
        "others": total("0 if road == # else up# + down#", ins),
        "overshoot": total("max(qh# - max(q#, qt), min(q#, qt) - qh#, 0) if road == # else 0", ins),
    }


def facts(shape: Shape, variant: str = "") -> dict[str, str]:
    before, after = (solution_facts(shape, variant, hat) for hat in ("", "h"))
    both = {name: f"({before[name]}) and ({after[name]})" for name in before}
    return _setting(shape, variant) | both | _wave(shape) | _likeness(shape) | _loads(shape)


def _setting(shape: Shape, variant: str) -> dict[str, str]:
    ins, outs = shape.incoming, shape.outgoing
    sign = ">=" if variant == "zeros" else ">"
    rows = (f"{each(f'a#{i} {sign} 0', outs)} and {total(f'a#{i}', outs)} == 1" for i in ins)
    return {
        "constants": "kappa >= 0 and mu >= 0 and q_top > 0 and R >= 1",
        "priorities": f"{each('p# > 0', ins)} and {total('p#', ins)} == 1",
        "shares": " and ".join(rows),
        "feeders": each("feed# > 0", outs),
        "drivers": f"wL <= wt <= wR and {each('wL <= w# <= wR', [*ins, *outs])}",
        "flux": "q_road >= 0",
        "floor": each("q_least <= qh#", outs),
    }


def solution_facts(shape: Shape, variant: str, h: str) -> dict[str, str]:
    """What holds of any answer of APRSOM, whichever roads bind. An equilibrium is its own answer."""
    ins, outs = shape.incoming, shape.outgoing
    highest, lowest = (extreme(which, *(f"level{h}{i}" for i in ins)) for which in ("max", "min"))
    bound = each(f"q{h}# == s{h}#", outs, " or ")
    stop = f"{each(f'q{h}# == d{h}#', ins)} or {bound}"
    if variant == "strict":
        on_line = f"{highest} == {lowest} and ({each(f'q{h}# == d{h}#', ins, ' or ')} or {bound})"
        stop = f"{each(f'd{h}# == 0', ins, ' or ')} or {on_line}"
    return {
        "order": each(f"0 <= q{h}# <= d{h}# and (q{h}# == d{h}# or level{h}# == {highest})", ins),
        "stop": stop,
        "lowest level": f"hbar{h} == {lowest}",
        "first step": f"hbar{h} == {extreme('min', *(f'limit{h}{r}' for r in [*ins, *outs]))}",
        "turning": " and ".join(f"q{h}{j} == {total(f'a{j}#*q{h}#', ins)}" for j in outs),
    }


def _wave(shape: Shape) -> dict[str, str]:
    """Only a w-wave through a queue arrives with more demand than flux."""
    ins, outs = shape.incoming, shape.outgoing
    on_road = each("road == # and q_road == q# and w_road == w#", [*ins, *outs], " or ")
    side = f"(road <= {shape.n} if incoming else road > {shape.n} and wt == w_road)"
    queue = "dw > 0 and qt < dh# and (qt >= q# or dh# <= d# and wt < w#)"
    on_line = each("level# == level1", ins)
    return {
        "wave": f"({on_road}) and {side} and qt >= 0",
        "new drivers": each("wh# == (wt if road == # else w#)", ins),
        "demands": each(f"(dh# == qt or {queue}) if road == # else dh# == d#", ins),
        "demands rise little": each("road != # or dh# <= max(d#, qt) + W", ins),
        "binding demands rise little": each("road != # or q# < d# or dh# <= max(d#, qt) + W", ins),
        "a w-wave's flux follows w": "vt != v_road or wt <= w_road or qt >= q_road",
        "a w-wave carries flux": "M >= 0 and (vt != v_road or max(q_road, qt)*dw <= M*dq)",
        "supplies": each(
            f"(qt > q# or sph# <= sp#) and (sph# == qt or q# == 0 or not ({on_line})) if road == #"
            " else sph# == sp# or wt > w_road or wt < w_road and sph# <= sp#",
            outs,
        ),
        "supplies rise little": each("sph# <= R*qt if road == # else sph# <= sp# + W", outs),
    }


def _likeness(shape: Shape) -> dict[str, str]:
    """For a model that has a number N: a w-wave's own change of flux bounds what it does to the limits."""
    ins = shape.incoming
    queued = each("road == # and q# < d# and qt < dh#", ins, " or ")
    return {
        "demands follow the flux": f"N >= 1 and {each('road != # or q# < d# or dh# <= qt + N*dq', ins)}",
        "supplies follow the flux": f"not ({queued}) or q_road > 0"
        f" and {each('sph# <= sp# + N*dq*max(1, sp#/q_road)**2', shape.outgoing)}",
    }


def _loads(shape: Shape) -> dict[str, str]:
    """A road at its supply has load 1, and no load is above 1. That compares the loads before and after."""
    ins, found = shape.incoming, dict[str, str]()
    for j in shape.outgoing:
        found |= {
            f"load {j} cannot rise": f"q{j} != s{j} or slope_low <= 0"
            f" or slope_low*gain{j} <= slope_high*(loss{j} + rise) + W",
            f"load {j} cannot fall": f"qh{j} != sh{j} or slope_low <= 0"
            f" or slope_low*loss{j} <= slope_high*(gain{j} + fall) + W",
            f"mix {j}": f"{total(f'a{j}#*q#*w#', ins)} == ({total(f'a{j}#*q#', ins)})*w{j}",
            f"new mix {j}": f"qh{j} == {total(f'a{j}#*qh#', ins)}"
            f" and qh{j}*wh{j} == {total(f'a{j}#*qh#*wh#', ins)}",
            f"dagger {j}": f"L >= 0 and abs(q_dagger{j} - arriving{j}) <= L*jump{j}",
        }
    return found
