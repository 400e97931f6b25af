"""How far the w of an outgoing road moves, from the conservation of y."""

from model.shape import Shape
from verify.claims.notation import each, total
from verify.proof.deduction import Step, named


def drivers(shape: Shape) -> dict[str, Step]:
    ins, outs = shape.incoming, shape.outgoing
    found = {
        "fluxes are not negative": Step(each("qh# >= 0", ins), "order"),
        "change of drivers": Step(each("-dw <= wh# - w# <= dw", ins), "new drivers, wave, size of the wave"),
        "TV_w by the jumps": Step(
            f"d_tv_w == {total('jump#', outs)} - dw", "d_tv_w, wave, size of the wave, jump"
        ),
        "TV_w by the fluxes": Step(
            f"q_least <= 0 or d_tv_w <= (wR - wL)*(U + D)/q_least + {shape.m - 1}*dw",
            f"TV_w by the jumps, sums, caps, {named('jump # is small', outs)}",
        ),
        "TV_w by the wave": Step(
            f"q_least <= 0 or d_tv_w <= (wR - wL)/q_least*((1 + K)*dq + 3*K*W) + {shape.m - 1}*dw",
            "TV_w by the fluxes, stability, spread of drivers",
        ),
        "TV_w by the strength": Step(
            f"q_least <= 0 or d_tv_w <= (wR - wL)/q_least*((1 + K)*S + 3*K*W) + {shape.m - 1}*dw",
            "TV_w by the fluxes, fluxes by the strength, spread of drivers",
        ),
        "the way through U†": Step(
            f"d_tv_q_profile <= d_tv_q + 2*({total('abs(q_dagger# - arriving#)', outs)})",
            "d_tv_q, d_tv_q_profile, arriving",
        ),
        "the profile by TV_w": Step(
            "L >= 0 and d_tv_q_profile <= d_tv_q + 2*L*(d_tv_w + dw)",
            f"the way through U†, TV_w by the jumps, {named('dagger #', outs)}",
        ),
    }
    for j in outs:
        drifts = total(f"drift{j}#", ins)
        found |= {
            f"shifted mix {j}": Step(
                f"qh{j}*(wh{j} - w{j}) == {total(f'a{j}#*qh#*(wh# - w{j})', ins)}", f"new mix {j}"
            ),
            f"balance of y on road {j}": Step(
                f"qh{j}*(wh{j} - w{j}) == {drifts} + novelty{j}",
                f"mix {j}, shifted mix {j}, {named(f'drift{j}#', ins)}, novelty{j}",
            ),
            f"caps on road {j}": Step(
                f"{total(f'cap{j}#', ins)} == caps{j}", f"{named(f'cap{j}#', ins)}, caps{j}, gain{j}, loss{j}"
            ),
            f"drift on road {j}": Step(
                f"abs({drifts}) <= caps{j}", f"{named(f'drift from # to {j}', ins)}, caps on road {j}"
            ),
            f"new drivers on road {j}": Step(
                f"abs(novelty{j}) <= qh{j}*dw",
                f"novelty{j}, new mix {j}, shares, fluxes are not negative, change of drivers",
            ),
            f"jump {j} is small": Step(
                f"q_least <= 0 or jump{j} <= caps{j}/q_least + dw",
                f"balance of y on road {j}, drift on road {j}, new drivers on road {j}, floor, jump{j}",
            ),
        }
        for i in ins:
            found[f"drift from {i} to {j}"] = Step(
                f"abs(drift{j}{i}) <= cap{j}{i}",
                f"drift{j}{i}, cap{j}{i}, drivers, shares, parts, signs",
            )
    return found
