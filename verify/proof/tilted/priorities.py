"""The tilted priorities for two sets of drivers, `w#` and `wd#`, that differ by at most dw.

The second set's weights are `Ph#`, and its priorities `pth#`. All of p and A is positive.
"""

from functools import partial

from model.shape import Shape
from verify.claims.notation import each, total
from verify.claims.tilted import MARGIN, constants
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Entry, Instance, Lemma, Step, linearly, renamed, together
from verify.proof.solver.merging import PRODUCT, QUOTIENT, TIMES
from verify.proof.tilted import code_proof
from verify.proof.tilted.code_proof import EXCESS, EXCESS_IS, pull

_NAMES: dict[str, dict[str, str]] = {"": {}, "h": {"w": "wd#", "P": "Ph#", "pt": "pth#"}}
_RANGE = "steep >= 0 and nu_t >= 0 and wL <= slow <= wR and wL <= fast <= wR"
_SMALL = Lemma(
    "the excess is bounded, and only over slower drivers",
    f"{_RANGE} and e == {EXCESS}",
    "0 <= e <= steep*(wR - wL) and (slow < fast or e == 0)",
)
_T, _TH = (f"((x{h} - y{h})/(1 + nu_t*x{h}))" for h in ("", "h"))
_GAP = Lemma(
    "the gap between two drivers moves little",
    "nu_t >= 0 and 0 <= y <= x and xh >= 0 and abs(xh - x) <= dw and abs(yh - y) <= dw",
    f"{_T} - {_TH} <= 2*dw",
    (
        Lemma("a gap is below its scale", "nu_t >= 0 and 0 <= y <= x", f"0 <= nu_t*{_T} <= 1").at(),
        *(QUOTIENT.at(a=f"x{h} - y{h}", b=f"1 + nu_t*x{h}") for h in ("", "h")),
        *(PRODUCT.at(x="nu_t", y=y) for y in ("x", "xh")),
        PRODUCT.at(x=f"1 - nu_t*{_T}", y="dw + xh - x"),
        PRODUCT.at(x=f"nu_t*{_T}", y="dw"),
        PRODUCT.at(x="nu_t*xh", y=f"{_T} - {_TH}"),
    ),
    linearly,
)
_SCALED = Lemma(
    "a scaled gap",
    "steep >= 0 and u > 0 and uh > 0 and gap/u - gaph/uh <= 2*dw",
    "steep*gap/u - steep*gaph/uh <= 2*steep*dw",
)
_PULL = Lemma(
    "one road's pull, before and after",
    "0 <= a <= 1 and 0 <= e <= most and Q >= 0 and e - f <= g and g >= 0 and x >= 0"
    " and (e == 0 or P - Q <= x)",
    "a*P*e - a*Q*f <= most*x + g*Q",
)
_DIVIDED = Lemma("dividing by a share", "0 < a_min <= a and z >= 0 and a*y <= a_min*z", "y <= z")
_SHARE = Lemma(
    "a weight's share of the whole",
    "0 < p_min <= P <= whole <= T and Y == T/p_min and pt == P/whole",
    "0 < pt <= 1 and Y*pt >= 1",
)
_PART = Lemma(
    "a share moves no further than its weight and the whole",
    "whole >= 1 and 0 <= Q <= other and other > 0 and P - Q <= x and other - whole <= x and x >= 0",
    "P/whole - Q/other <= 2*x",
)
_RESCALED = Lemma("a share is a multiple of its weight", "whole > 0 and pt == P/whole", "pt == P*(1/whole)")
_INVERSE = Lemma("the sign of an inverse", "whole > 0", "1/whole > 0")


def _others(k: int, shape: Shape) -> list[int]:
    return [i for i in shape.incoming if i != k]


def _slower(k: int, shape: Shape, x: str, w: str = "w") -> str:
    return total(f"{x} if {w}# < {w}{k} else 0", _others(k, shape)) or "0"


def _chain(shape: Shape) -> Lemma:
    ins = shape.incoming
    rows = " and ".join(f"x{k} <= y{k} + B*({_slower(k, shape, 'x#')})" for k in ins)
    return Lemma(
        "each road adds at most B times what the slower ones have",
        f"B >= 0 and T == {constants(shape)['T']} and {each('x# >= 0 and y# >= 0', ins)} and {rows}",
        f"{total('x#', ins)} <= T*({total('y#', ins)})",
    )


def tilt_of(proof: Deduction, shape: Shape, h: str) -> Known:
    """What the code promises. The entry `tiltable` shows that it is given a junction and drivers."""
    proved = together(proof.prover.once(code_proof.prove_tilt, shape), proof[f"tiltable{h}"])
    return proved._replace(formulas=(renamed(code_proof.promise(shape), _NAMES[h]),))


def priority_facts(proof: Deduction, shape: Shape) -> dict[str, Entry]:
    """The proof must have the entries `junction`, `constants` and `close drivers`."""
    found = _constants(proof, shape)
    for h, other in (("", "h"), ("h", "")):
        given = renamed(code_proof.given(shape), _NAMES[h])
        found[f"tiltable{h}"] = Step(given, "junction, own bound, steep, close drivers")
        found[f"tilt{h}"] = partial(tilt_of, proof, shape, h)
        found |= _one_tilt(shape, h) | _two_tilts(shape, h, other)
    whole, later = (total(f"P{h}#", shape.incoming) for h in ("", "h"))
    parts = [
        _PART.at(P=f"P{a}{i}", Q=f"P{b}{i}", whole=first, other=second, x="J*dw/2")
        for i in shape.incoming
        for a, b, first, second in (("", "h", whole, later), ("h", "", later, whole))
    ]
    found["the priorities move little"] = Step(
        each("abs(pth# - pt#) <= J*dw", shape.incoming),
        "junction, weights, weightsh, weights fall little, weights fall littleh",
        parts,
        linear=True,
    )
    return found


def _constants(proof: Deduction, shape: Shape) -> dict[str, Entry]:
    found: dict[str, Entry] = {name: f"{name} == ({text})" for name, text in constants(shape).items()}
    n, signs = shape.n, "least entries, steep is not negative, range"
    return found | {
        "own bound": partial(Known, ("mu_t >= 0 and nu_t >= 0",), needs=("mu_t", "nu_t")),
        "turn": "turn == 2*steep*dw/a_min",
        "eta": "eta == q_top*Y**2*J*dw",
        "steep is not negative": Step("steep >= 0", "own bound, steep"),
        "B is large enough": Step("B >= 0 and a_min*B == steep*(wR - wL)", f"B, {signs}"),
        "turn is large enough": Step(
            "turn >= 0 and a_min*turn == 2*steep*dw and steep*dw >= 0", f"turn, {signs}"
        ),
        "T is at least 1": Step("T >= 1", "T, B is large enough"),
        "J is large enough": Step(f"J >= 0 and J*dw == {2 * n}*turn*T**2", f"J, turn, {signs}"),
        "K is large enough": Step(
            f"K >= 1 and K*{MARGIN}*a_min == 1 + mu_t*(wR - wL)", "K, least entries, own bound, range"
        ),
        "the rate": proof.all_of("own bound, steep"),
        "J is not negative": Step("J >= 0", "J is large enough"),
        "shift": Step(
            f"eta >= 0 and W >= {n}*eta and W >= mu_t*q_top*dw >= 0 and W >= mu*q_top*dw"
            " and (dw > 0 or W == 0)",
            "W, E, eta, constants, own bound, range, J is not negative",
        ),
    }


def _one_tilt(shape: Shape, h: str) -> dict[str, Entry]:
    ins, outs, names = shape.incoming, shape.outgoing, _NAMES[h]
    whole, pairs = total("P#", ins), [(k, i) for k in ins for i in _others(k, shape)]

    def step(statement: str, uses: str, cites: list[Instance]) -> Step:
        own = [Instance(lemma, renamed(formula, names)) for lemma, formula in cites]
        return Step(renamed(statement, names), uses, own, linear=True)

    small, excesses = [], ["True"]
    for k, i in pairs:
        e, at = f"excess(w{k}, w{i})", {"fast": f"w{k}", "slow": f"w{i}"}
        small += [EXCESS_IS.at(**at), _SMALL.at(e=e, **at)]
        excesses.append(f"0 <= {e} <= a_min*B and (w{i} < w{k} or {e} == 0)")
    found: dict[str, Entry] = {
        f"excesses{h}": step(
            " and ".join(excesses), f"tiltable{h}, steep is not negative, B is large enough", small
        )
    }
    known = f"tilt{h}, junction, entries, least entries"
    for k in ins:
        slower = _slower(k, shape, "P#")
        cites = [PRODUCT.at(x="B", y=slower)]
        for j in outs:
            cites.append(_DIVIDED.at(a=f"a{j}{k}", y=f"P{k}", z=f"B*({slower})"))
            for i in _others(k, shape):
                e, x = f"excess(w{k}, w{i})", f"P{i} if w{i} < w{k} else 0"
                cites.append(_PULL.at(a=f"a{j}{i}", P=f"P{i}", Q="0", e=e, f=e, g="0", x=x, most="a_min*B"))
        found[f"weight{h} of road {k}"] = step(
            f"P{k} <= p{k} + B*({slower})", f"{known}, excesses{h}, B is large enough", cites
        )
    rows = ", ".join(f"weight{h} of road {k}" for k in ins)
    found[f"weights{h}"] = step(
        f"1 <= {whole} <= T and {each(f'P# >= p# and pt# == P#/({whole})', ins)}",
        f"{known}, {rows}, T, B is large enough",
        [_chain(shape).at(x="P#", y="p#"), TIMES.at(a=total("p#", ins), b="1", c="T")],
    )
    found[f"priorities{h} are positive"] = step(
        each("0 < pt# <= 1 and Y*pt# >= 1", ins),
        f"weights{h}, entries, least entries, Y",
        [_SHARE.at(P=f"P{i}", pt=f"pt{i}", whole=whole) for i in ins],
    )
    for j in outs:
        cites = [_INVERSE.at(whole=whole), *(_RESCALED.at(P=f"P{i}", pt=f"pt{i}", whole=whole) for i in ins)]
        factors = [(k, f"a{j}{k}") for k in ins] + [(i, f"a{j}{i}*excess(w{k}, w{i})") for k, i in pairs]
        cites += [TIMES.at(a=f"pt{i}", b=f"P{i}*(1/({whole}))", c=c) for i, c in factors]
        cites += [PRODUCT.at(x=f"1/({whole})", y=f"a{j}{k}*P{k} - ({pull(j, k, shape)})") for k in ins]
        enough = " and ".join(f"a{j}{k}*pt{k} >= {pull(j, k, shape, 'pt')}" for k in ins)
        found[f"tilted{h} enough for road {j}"] = step(enough, f"{known}, weights{h}", cites)
    return found


def _two_tilts(shape: Shape, h: str, other: str) -> dict[str, Entry]:
    """How far the weights of one set can lie above the other's."""
    ins, (w, x) = shape.incoming, ("wd" if mark else "w" for mark in (h, other))
    above, whole = f"max(P{h}# - P{other}#, 0)", total(f"P{other}#", ins)
    found: dict[str, Entry] = {}
    for k in ins:
        slower = _slower(k, shape, above, w)
        bound = f"turn*T + B*({slower})"
        cites = [PRODUCT.at(x="B", y=slower), PRODUCT.at(x="turn", y="T")]
        cites += [PRODUCT.at(x="a_min", y="turn")]
        cites += [PRODUCT.at(x="a_min*turn", y=y) for y in (f"T - ({whole})", f"P{other}{k}")]
        uses = "tilt, tilth, junction, entries, least entries, B is large enough, turn is large enough"
        uses += f", T is at least 1, excesses{h}, weights{other}"
        for i in _others(k, shape):
            e, f = f"excess({w}{k}, {w}{i})", f"excess({x}{k}, {x}{i})"
            found[name := f"excess{h} of {k} over {i} moves little"] = _excess_moves(k, i, w, x, h)
            uses += f", {name}"
            at = {"P": f"P{h}{i}", "Q": f"P{other}{i}", "e": e, "f": f, "g": "a_min*turn", "most": "a_min*B"}
            ahead = f"{each(above, [i])} if {w}{i} < {w}{k} else 0"
            cites += [_PULL.at(a=f"a{j}{i}", x=ahead, **at) for j in shape.outgoing]
        cites += [_DIVIDED.at(a=f"a{j}{k}", y=f"P{h}{k} - P{other}{k}", z=bound) for j in shape.outgoing]
        found[f"weight{h} {k} moves little"] = Step(
            f"{each(above, [k])} <= {bound}", uses, cites, linear=True
        )
    rows = ", ".join(f"weight{h} {k} moves little" for k in ins)
    names = {f"y{k}": "turn*T" for k in ins} | {"x": above, "w": f"{w}#"}
    found[f"weights fall little{h}"] = Step(
        f"{total(above, ins)} <= J*dw/2",
        f"{rows}, T, T is at least 1, B is large enough, turn is large enough, J is large enough",
        [_chain(shape).at(**names), PRODUCT.at(x="turn", y="T")],
        linear=True,
    )
    return found


def _excess_moves(k: int, i: int, w: str, x: str, h: str) -> Step:
    fast, slow, fasth, slowh = f"{w}{k}", f"{w}{i}", f"{x}{k}", f"{x}{i}"
    u, uh = (f"1 + nu_t*({y} - wL)" for y in (fast, fasth))
    return Step(
        f"excess({fast}, {slow}) - excess({fasth}, {slowh}) <= a_min*turn",
        f"close drivers, own bound, steep, turn is large enough, excesses{h}",
        [
            *(EXCESS_IS.at(fast=a, slow=b) for a, b in ((fast, slow), (fasth, slowh))),
            *(PRODUCT.at(x="nu_t", y=f"{y} - wL") for y in (fast, fasth)),
            _GAP.at(x=f"{fast} - wL", y=f"{slow} - wL", xh=f"{fasth} - wL", yh=f"{slowh} - wL"),
            _SCALED.at(gap=f"{fast} - {slow}", gaph=f"{fasth} - {slowh}", u=u, uh=uh),
        ],
        linear=True,
    )
