"""How far h̄ moves. It is the least of the first step's limits, so this needs no transversality."""

from model.shape import Shape
from verify.claims.notation import each
from verify.proof.deduction import Step, named
from verify.proof.junction.sign_steps import PARTS

_FIRST = "first step, lowest level, order, wave, demands, levels and limits, d_hbar"
_ROOM = "room, wave, size of the wave, shift, constants, H is large enough"


def hbar(shape: Shape) -> dict[str, Step]:
    return _limits(shape) | _without_dw(shape) | (_one_road_in(shape) if shape.n == 1 else {})


def _limits(shape: Shape) -> dict[str, Step]:
    ins, outs = shape.incoming, shape.outgoing
    off_line = each("level# != level1", ins[1:] or ins, " or ")
    compared = "(q# != d# or level# == limit#) and (dh# > d# or limith# <= limit#)"
    found = {
        "levels and limits": Step(
            each(f"{compared} and (dh# > q# or limith# <= level#)", ins), "priorities, level, limit, limith"
        ),
        "supplies and limits": Step(each("sph# > sp# or limith# <= limit#", outs), "feeders, limit, limith"),
        "h̄ after a fall": Step("qt >= q_road or d_hbar <= 0", f"{_FIRST}, supplies, supplies and limits"),
        "inflow on the line": Step(
            f"{off_line} or {each('q# == hbar*p#', ins)}", "lowest level, priorities, level"
        ),
        "outflow on the line": Step(
            f"{off_line} or {each('q# == hbar*feed#', outs)}", "inflow on the line, turning, feed"
        ),
        "h̄ rises little": Step(
            "d_hbar <= room", f"{_FIRST}, {named('limit # rises little', range(1, sum(shape) + 1))}"
        ),
    }
    for i in ins:
        found[f"limit {i} rises little"] = Step(
            f"limith{i} <= limit{i} + room",
            f"{_ROOM}, order, demands, demands rise little, priorities, limit{i}, limith{i}",
        )
    for j in outs:
        found[f"limit {j} rises little"] = Step(
            f"limith{j} <= max(limit{j}, hbar) + room or road == {j} and ({off_line})",
            f"{_ROOM}, supplies, supplies rise little, outflow on the line, feeders, limit{j}, limith{j}",
        )
    return found


def _without_dw(shape: Shape) -> dict[str, Step]:
    """Only the limit that sets h̄ matters, and its flux is at most that of the wave's road over a priority."""
    ins, outs = shape.incoming, shape.outgoing
    sizes = "reach, demands follow the flux, size of the wave, H is at least 1"
    found = {
        "H is at least 1": Step("H >= 1", "H is large enough, priorities"),
        "feeds are at most 1": Step(each("feed# <= 1", outs), "feed, priorities, shares"),
        "reach is enough": Step("dq >= 0 and reach >= H*(1 + N)*dq >= 0 and reach >= N*dq*H**3", sizes),
        "queues": Step(each("q# == d# or level# < limit#", ins), "order, priorities, level, limit"),
    }
    for i in ins:
        queued = f"road == {i} and q{i} < d{i} and qt < dh{i}"
        found[f"the demand of road {i}"] = Step(
            f"road != {i} or {queued} or limith{i} <= level{i} + reach",
            f"reach is enough, demands follow the flux, size of the wave, wave, H is large enough, "
            f"priorities, level{i}, limith{i}",
        )
        for j in outs:
            found[f"supply {j} against flux {i}"] = Step(
                f"limit{j} > level{i} or q{i} <= 0 or sp{j}/q{i} <= H",
                f"feeds are at most 1, feeders, priorities, H is large enough, limit{j}, level{i}",
            )
            found[f"supply {j} after a w-wave on road {i}"] = Step(
                f"not ({queued}) or limit{j} > level{i} or limith{j} <= limit{j} + reach",
                f"supply {j} against flux {i}, supplies follow the flux, demands follow the flux, wave, "
                f"reach is enough, H is at least 1, H is large enough, constants, feeders, "
                f"limit{j}, limith{j}",
            )
    cases = [
        named("the demand of road #", ins),
        *(named(f"supply {j} after a w-wave on road #", ins) for j in outs),
    ]
    uses = f"{_FIRST}, queues, reach is not negative, {', '.join(cases)}"
    return found | {
        "reach is not negative": Step("reach >= 0", "reach is enough"),
        "h̄ follows the flux": Step("not incoming or d_hbar <= reach", uses),
    }


def _one_road_in(shape: Shape) -> dict[str, Step]:
    """With no drivers to mix, Γ is h̄."""
    found = {
        "Γ is h̄": Step(
            "d_gamma == d_hbar and U + D == abs(d_hbar) and hbar >= 0 and hbarh >= 0 and limith1 == dh1",
            "lowest level, order, priorities, level, levelh, limith1, d_gamma, d_hbar, up, down, U, D",
        ),
        "limit 1 falls little": Step(
            "limith1 >= hbar - room",
            f"{_ROOM}, Γ is h̄, order, demands, lowest level, level, priorities",
        ),
        "h̄ falls little": Step(
            "dw > 0 or -d_hbar <= room",
            f"first step, d_hbar, Γ is h̄, {named('limit # falls little', range(1, sum(shape) + 1))}",
        ),
        "TV_Q by h̄": Step("d_tv_q <= 2*abs(d_hbar)", f"TV_Q by parts, outflow, Γ is h̄, {PARTS}"),
    }
    for j in shape.outgoing:
        found[f"limit {j} falls little"] = Step(
            f"dw > 0 or hbar == 0 and room >= 0 or limith{j} >= min(limit{j}, hbar) - room",
            f"{_ROOM}, supplies, outflow on the line, feeders, limit{j}, limith{j}",
        )
    return found
