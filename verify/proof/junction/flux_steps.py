"""How far the fluxes move, and with them Γ and TV_Q."""

from model.shape import Shape
from verify.claims.notation import each, total
from verify.proof.deduction import Step, named
from verify.proof.junction.sign_steps import PARTS

_REGIMES = f"order, stop, no road drops out, levels follow fluxes, demands, {PARTS}"
_LEVELS = f"{_REGIMES}, lowest level, d_gamma, d_hbar, G"
_STRENGTH = "S, G, shift, K is large enough"


def fluxes(shape: Shape, variant: str) -> dict[str, Step]:
    found = _exchange(shape) | _movement(shape, variant) | _variation(shape)
    return found | _strict(shape) if variant == "strict" else found


def _exchange(shape: Shape) -> dict[str, Step]:
    """With a road at its supply, what some incoming roads gain is bounded by what the others lose."""
    found: dict[str, Step] = {}
    for j in shape.outgoing:
        common = f"road {j} takes its share, least share, signs, sums, shift, K is large enough"
        found |= {
            f"road {j} takes its share": Step(
                f"gain{j} >= a_min*U and loss{j} >= a_min*D", f"signs, a_min, U, D, gain{j}, loss{j}"
            ),
            f"road {j} limits gains": Step(
                f"q{j} != s{j} or U <= K*(D + rise + W)", f"load {j} cannot rise, {common}"
            ),
            f"road {j} limits losses": Step(
                f"qh{j} != sh{j} or D <= K*(U + fall + W)", f"load {j} cannot fall, {common}"
            ),
        }
    return found


def _movement(shape: Shape, variant: str) -> dict[str, Step]:
    """Roads that the wave does not touch all move one way, since they follow the one level h."""
    outs = shape.outgoing
    before, after = (f"({each(f'q{h}# == s{h}#', outs, ' or ')})" for h in ("", "h"))
    gains = f"{named('road # limits gains', outs)}, K is large enough, shift, signs, size of the wave"
    limits = f"{gains}, {named('road # limits losses', outs)}"
    moves = f"{_REGIMES}, binding demands rise little, shift, rise, fall"
    strict = variant == "strict"
    at_rest = "others == 0 or incoming and U + D - others <= dq + W" if strict else "others == 0"
    return {
        "why other roads move": Step(
            f"{at_rest} or {before} and others <= U and D + rise <= dq"
            f" or {after} and others <= D and U + fall <= dq + W",
            moves,
        ),
        "why the wave's road overshoots": Step(
            f"overshoot <= W or {before} and overshoot <= U and D + rise == 0"
            f" or {after} and overshoot <= D and U + fall == 0",
            moves,
        ),
        "why Γ rises after a fall": Step(
            f"qt >= q_road or d_gamma <= 0 or {before} and d_gamma <= U and D + rise <= abs(d_hbar)",
            f"{_LEVELS}, rise",
        ),
        "the wave's road": Step("0 <= others <= U + D <= others + dq + overshoot and overshoot >= 0", PARTS),
        "other roads": Step(
            "others <= K*(dq + 2*W)",
            f"why other roads move, the wave's road, {limits}" + ", one road pulls the rest" * strict,
        ),
        "overshoot is small": Step("overshoot <= K*W", f"why the wave's road overshoots, {limits}"),
        "stability": Step("U + D <= (1 + K)*dq + 3*K*W", "other roads, overshoot is small, the wave's road"),
        "Γ after a fall": Step(
            "qt >= q_road or d_gamma <= K*(abs(d_hbar) + W)", f"why Γ rises after a fall, {gains}"
        ),
    }


def _strict(shape: Shape) -> dict[str, Step]:
    ins = shape.incoming
    return {
        "all on the line": Step(
            each("level# == hbar and levelh# == hbarh", ins), "stop, no road drops out, lowest level"
        ),
        "all move in proportion": Step(
            each("qh# - q# == p#*d_hbar", ins), "all on the line, priorities, level, levelh, d_hbar"
        ),
        "so do the sizes": Step(
            each("up# + down# == p#*abs(d_hbar)", ins), "all move in proportion, priorities, up, down"
        ),
        "each road pulls the rest": Step(
            each("U + D <= K*(up# + down#)", ins), "so do the sizes, priorities, K is large enough, U, D"
        ),
        "one road pulls the rest": Step(
            "not incoming or U + D <= K*(U + D - others)", "each road pulls the rest, wave, U, D, others"
        ),
    }


def _variation(shape: Shape) -> dict[str, Step]:
    outflow = total("abs(qh# - q#)", shape.outgoing)
    merge = ", net change, sums" if shape.m == 1 else ""
    return {
        "Γ after a fall into one road": Step(
            "wL != wR or qt >= q_road or d_gamma <= 0",
            f"{_REGIMES}, d_gamma, net change, sums, speeds, supplies are, drivers, data after, bounds after",
        ),
        "outflow": Step(f"{outflow} <= U + D", "net change, sums"),
        "TV_Q by parts": Step(
            f"d_tv_q <= {outflow} + others + 2*overshoot - (U + D - others)", f"d_tv_q, {PARTS}"
        ),
        "TV_Q by the fluxes": Step("d_tv_q <= 2*(others + overshoot)", f"TV_Q by parts, outflow, {PARTS}"),
        "TV_Q by Γ and h̄": Step("d_tv_q <= 2*(G + overshoot)", f"TV_Q by parts, outflow, {_LEVELS}{merge}"),
        "fluxes by Γ and h̄": Step("U + D <= 2*G", _LEVELS),
        "TV_Q by the wave": Step(
            "d_tv_q <= 2*K*(dq + 3*W)", "TV_Q by the fluxes, other roads, overshoot is small"
        ),
        "TV_Q by Γ and h̄ alone": Step("d_tv_q <= 4*G", f"TV_Q by parts, outflow, fluxes by Γ and h̄, {PARTS}"),
        "TV_Q by the strength": Step(
            "d_tv_q <= 2*K*(S + 3*W)", f"TV_Q by the wave, TV_Q by Γ and h̄, overshoot is small, {_STRENGTH}"
        ),
        "fluxes by the strength": Step(
            "U + D <= (1 + K)*S + 3*K*W", f"stability, fluxes by Γ and h̄, {_STRENGTH}"
        ),
    }
