"""H1 to H6 for a model with one smooth formula, transcendental or not, from the signs of its derivatives."""

from fractions import Fraction
from functools import cache
from typing import Any

import flint
import sympy

from model.errors import Undecided
from model.expression.evaluate import compile_formula
from model.expression.printing import formula_text
from model.expression.symbolic import SympyAlgebra
from model.expression.syntax import Node
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.typed import BITS, Misread, ball, samples
from model.flux.variables import RHO, W
from model.numbers.simplest import simplest_near
from reports.document import Proof
from verify.proof.model.assumption_proofs import density_bound, largest_jam
from verify.proof.model.sign_reasoning import Signs

_NEEDS = {
    "H1": ("V_ρ < 0", "V = 0 at ρmax"),
    "H2": ("Q_ρρ < 0",),
    "H3": ("V_w ≥ 0",),
    "H4": ("V_ρ < 0", "V = 0 at ρmax"),
    "H5": ("V_ρ < 0",),
    "H6": ("V_w ≥ 0",),
}
_CALCULUS = "The mean value theorem: V or Q_ρ is monotone where its derivative is shown to keep a sign."


def by_signs(spec: ModelSpec, *hypotheses: str) -> Proof:
    """A proof of these hypotheses, given by id; else `Undecided`."""
    needed = list(dict.fromkeys(need for name in hypotheses for need in _NEEDS[name]))
    try:
        top, shown = _shown(spec)
    except OverflowError:  # sympy's, on the logarithm of a long number
        raise Undecided("sign reasoning met a number that is too large for sympy") from None
    if missing := [need for need in needed if not shown[need]]:
        raise Undecided(f"neither sympy's sign reasoning nor ball arithmetic shows {' and '.join(missing)}")
    v = symbolic_model(spec).velocity
    terms = {"V_ρ < 0": v.diff(RHO), "Q_ρρ < 0": (RHO * v).diff(RHO, 2), "V_w ≥ 0": v.diff(W)}
    signs = (n.replace(" ", f" = {formula_text(terms[n])} ", 1) if n in terms else n for n in needed)
    method = f"sympy's sign reasoning and ball arithmetic: V is smooth for 0 < ρ ≤ ρmax, {', '.join(needed)}"
    return Proof(
        engine="sympy",
        method=method,
        pen_and_paper=[_CALCULUS],
        constants={f"shown for 0 < ρ < {formula_text(top)}, up to the jam": "; ".join(signs)},
    )


@cache
def _shown(spec: ModelSpec) -> tuple[Any, dict[str, bool]]:
    """`top`, which is ρmax or a constant beyond it, and what holds on 0 < ρ < top."""
    model = symbolic_model(spec)
    if len(model.pieces) > 1:
        raise Undecided("sign reasoning takes a model with one piece only")
    v, signs, stated = model.pieces[0].velocity, Signs(model), model.stated_rho_max
    top = _beyond_the_jam(spec, v) if stated is None else stated

    def inside(expression: Any, strict: bool = True) -> bool:
        return signs.positive(expression.xreplace({RHO: top * RHO}), strict)

    def at_top(expression: Any) -> Any:
        return sympy.simplify(expression.xreplace({RHO: top}))

    def keeps_sign(guard: Any, signs_allowed: tuple[int, ...]) -> bool:
        return any(inside(s * guard) and inside(s * at_top(guard)) for s in signs_allowed)

    nodes = (node for tree in (model.typed.stated_rho_max, model.typed.tree) if tree for node in tree.parts())
    guards = [*_guards(top), (top, (1,)), *_guards(v), *(g for node in nodes for g in _typed_guards(node))]
    if not all(keeps_sign(*guard) for guard in dict.fromkeys(guards)):
        raise Undecided("sign reasoning cannot show that the speed is smooth up to the jam density")
    _require_as_typed(signs, top)
    # A limit is worked out for the general w, and may be lower at a special one. So V is tried beside it.
    limit, beside = model.vacuum_speed, (v.xreplace({RHO: top / k}) for k in (2, 30, 10**3, 10**9))
    if limit is None or not (
        all(keeps_sign(*g) for g in _guards(limit)) and inside(limit) and any(map(inside, beside))
    ):
        raise Undecided("sign reasoning cannot show that the speed has a positive limit at rho = 0")
    if stated is None and not inside(-at_top(v), strict=False):
        raise Undecided("sign reasoning cannot show that the speed falls to zero")
    falls, growth = inside(-v.diff(RHO)), sympy.factor(v.diff(W) / v)
    # V = f(ρ) g(w) has V_w ≥ 0 wherever V ≥ 0, though not beyond the jam.
    scales = falls and stated is None and not growth.has(RHO) and inside(growth, strict=False)
    return top, {
        "V_ρ < 0": falls,
        "V = 0 at ρmax": stated is None or at_top(v) == 0,
        "Q_ρρ < 0": inside(-(RHO * v).diff(RHO, 2)),
        "V_w ≥ 0": scales or (inside(v.diff(W), strict=False) and inside(top.diff(W), strict=False)),
    }


def _require_as_typed(signs: Signs, top: Any) -> None:
    """On a grid, where the speed is positive: past the jam, a cut-off may have been left out."""
    model, (speed,), (end,) = signs.model, signs.balls.velocities, signs.balls.each([top])
    with flint.ctx.workprec(BITS):
        for w in map(ball, samples(model.w_low, model.w_high)):
            for share in samples(Fraction(1, 1000), Fraction(9, 10)):
                rho = flint.arb(end(0, flint.arb(w)) * ball(share))
                ours = speed(rho, flint.arb(w))
                if ours > 0 and not ours.overlaps(flint.arb(model.typed.velocity(rho, w))):
                    raise Misread(
                        f"at rho = {float(rho):.6g} the formula as typed is not its simplified form"
                    )


def _typed_guards(node: Node) -> list[tuple[Any, tuple[int, ...]]]:
    """`_guards` of one operation as typed. sympy cancels x/x and sqrt(x)^2, and their guards with them."""
    power = node.args[1] if node.op == "**" else None
    whole = power is not None and power.op == "number" and power.value.denominator == 1
    if node.op == "/" or node.name in ("log", "sqrt") or (power and not (whole and power.value >= 0)):
        term = compile_formula(node.args[node.op == "/"], SympyAlgebra())({"rho": RHO, "w": W})
        if not term.is_number:
            return [*_guards(term), (term, (1, -1) if node.op == "/" or whole else (1,))]
    return []


def _beyond_the_jam(spec: ModelSpec, v: Any) -> Any:
    """The largest jam density itself if it is rational, since V_w may change its sign there."""
    exactly = simplest_near(largest_jam(spec), 1e-9)
    stops = v.xreplace({RHO: sympy.Rational(exactly), W: sympy.Rational(spec.w_range[1])})
    return sympy.Rational(exactly if sympy.simplify(stops) == 0 else density_bound(spec))


def _guards(expression: Any) -> list[tuple[Any, tuple[int, ...]]]:
    """What must keep a sign for the expression to be smooth, and which signs will do. Inner ones first."""
    found: list[tuple[Any, tuple[int, ...]]] = []
    for part in sympy.postorder_traversal(expression):
        if isinstance(part, sympy.log) or (part.is_Pow and not part.exp.is_Integer):
            found.append((part.args[0], (1,)))
        elif part.is_Pow and part.exp < 0:
            found.append((part.base, (1, -1)))
        elif part.is_Function and not isinstance(part, sympy.exp):
            raise Undecided(f"sign reasoning does not know {part.func.__name__}")
    return found
