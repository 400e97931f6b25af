"""H1 to H6 from the signs of derivatives, for a smooth formula or the least of several. It needs no z3."""

from fractions import Fraction
from functools import cache
from typing import Any

import flint
import sympy

from model.budget import OutOfTime, within
from model.errors import Undecided
from model.expression.evaluate import compile_formula
from model.expression.factoring import factored
from model.expression.printing import formula_text
from model.expression.symbolic import SympyAlgebra
from model.expression.syntax import Node
from model.flux.balls import BallFormulas
from model.flux.density_bound import density_bound, exact_jam
from model.flux.spec import ModelSpec
from model.flux.symbolic import Model, symbolic_model
from model.flux.typed import BITS, Misread, ball, samples
from model.flux.variables import RHO, W
from reports.document import Proof
from verify.proof.model.sign_reasoning import Signs

FALLS, STOPS, GROWS = "V falls strictly with ρ", "V = 0 at ρmax", "V_w ≥ 0"
CONCAVE, STRICTLY_CONCAVE = "Q_ρρ ≤ 0", "Q_ρρ < 0"
_NOT_RISING, _NOT_NEGATIVE = "V does not rise with ρ", "V ≥ 0 at ρmax"
NEEDS = {
    "H1": (_NOT_RISING, STOPS),
    "H2": (STRICTLY_CONCAVE,),
    "H3": (GROWS,),
    "H4": (_NOT_RISING, _NOT_NEGATIVE),
    "H5": (FALLS,),
    "H6": (GROWS,),
}
_CALCULUS = (
    "The mean value theorem: V or Q_ρ is monotone where its derivative is shown to keep a sign. V is the "
    "slope of a chord of Q from the origin, and the least of concave or monotone functions is so too."
)
_SECONDS = 20
Guard = tuple[Any, tuple[int, ...]]


def by_signs(spec: ModelSpec, *needed: str) -> Proof:
    """A proof of these properties, which `NEEDS` gives for each hypothesis; else `Undecided`."""
    if isinstance(found := _shown(spec), Undecided):
        raise found.with_traceback(None)
    top, shown = found
    if missing := [need for need in needed if need not in shown]:
        raise Undecided(f"neither sign reasoning nor interval arithmetic shows {' and '.join(missing)}")
    pieces = symbolic_model(spec).pieces
    subject = "V" if len(pieces) == 1 else "each piece of V"
    method = f"sign reasoning and intervals: {subject} is smooth for 0 < ρ ≤ ρmax, {', '.join(needed)}"
    slopes = {"Q_ρρ": [p.flux.diff(RHO, 2) for p in pieces], "V_w": [p.velocity.diff(W) for p in pieces]}
    constants = {f"shown for 0 < ρ < {formula_text(top)}, up to the jam": "; ".join(needed)} | {
        name: "; ".join(map(formula_text, terms)) for name, terms in slopes.items() if name in method
    }
    return Proof(engine="sympy", method=method, pen_and_paper=[_CALCULUS], constants=constants)


@cache
def _shown(spec: ModelSpec) -> tuple[Any, set[str]] | Undecided:
    """`top`, which is ρmax or beyond it, and what holds on 0 < ρ < top; or why nothing is shown."""
    try:
        return within(_SECONDS, _reason, symbolic_model(spec))
    except OverflowError:  # sympy's, on the logarithm of a long number
        return Undecided("sign reasoning met a number that is too large for sympy")
    except Undecided as error:
        return Undecided(f"sign reasoning stopped, as {error}") if isinstance(error, OutOfTime) else error


class _Domain:
    """0 < ρ < top, for every w."""

    def __init__(self, model: Model) -> None:
        stated = model.stated_rho_max
        self.top = (exact_jam(model.spec) or density_bound(model.spec)) if stated is None else stated
        self._signs = Signs(model.spec.w_range)

    def inside(self, expression: Any, strict: bool = True) -> bool:
        return self._signs.positive(expression.xreplace({RHO: self.top * RHO}), strict)

    def at_top(self, expression: Any) -> Any:
        return factored(expression.xreplace({RHO: self.top}))

    def keeps_sign(self, guard: Any, allowed: tuple[int, ...]) -> bool:
        return any(self.inside(s * guard) and self.inside(s * self.at_top(guard)) for s in allowed)


def _reason(model: Model) -> tuple[Any, set[str]]:
    if not model.is_least_of_pieces:
        raise Undecided("sign reasoning takes one formula, or the min of several; write the pieces with min")
    domain, speeds = _Domain(model), [piece.velocity for piece in model.pieces]
    _require_smooth(model, domain)
    _require_as_typed(model, domain.top)
    _require_a_limit(model, domain)
    if model.stated_rho_max is None and not any(domain.inside(-domain.at_top(v), False) for v in speeds):
        raise Undecided("sign reasoning cannot show that the speed falls to zero")

    def of_each(formula: Any, strict: bool = True) -> bool:
        return all(domain.inside(formula(v), strict) for v in speeds)

    def bend(v: Any) -> Any:
        return -(RHO * v).diff(RHO, 2)

    holds = {STRICTLY_CONCAVE: of_each(bend)}
    holds[CONCAVE] = holds[STRICTLY_CONCAVE] or of_each(bend, False)
    holds[FALLS] = holds[STRICTLY_CONCAVE] or of_each(lambda v: -v.diff(RHO))
    holds[_NOT_RISING] = holds[FALLS] or holds[CONCAVE] or of_each(lambda v: -v.diff(RHO), False)
    ends = [domain.at_top(v) for v in speeds]
    holds[_NOT_NEGATIVE] = model.stated_rho_max is None or all(domain.inside(v, False) for v in ends)
    holds[STOPS] = model.stated_rho_max is None or (0 in ends and holds[_NOT_NEGATIVE])
    holds[GROWS] = domain.inside(domain.top.diff(W), False) and all(
        (holds[_NOT_RISING] and _scales(v, model, domain)) or domain.inside(v.diff(W), False) for v in speeds
    )
    return domain.top, {name for name, yes in holds.items() if yes}


def _scales(v: Any, model: Model, domain: _Domain) -> bool:
    """V = f(ρ) g(w) has V_w ≥ 0 wherever V ≥ 0, though not beyond the jam."""
    growth = factored(v.diff(W) / v)
    if model.stated_rho_max is not None or growth.has(RHO):
        return False
    return all(domain.keeps_sign(*guard) for guard in _guards(growth)) and domain.inside(growth, False)


def _require_smooth(model: Model, domain: _Domain) -> None:
    trees = filter(None, (model.typed.stated_rho_max, model.typed.tree))
    guards = [*_guards(domain.top), (domain.top, (1,))]
    guards += [guard for piece in model.pieces for guard in _guards(piece.velocity)]
    guards += [guard for tree in trees for node in _inner_first(tree) for guard in _typed_guards(node)]
    if not all(domain.keeps_sign(*guard) for guard in dict.fromkeys(guards)):
        raise Undecided("sign reasoning cannot show that the speed is smooth up to the jam density")


def _require_a_limit(model: Model, domain: _Domain) -> None:
    """It is worked out for the general w, and may be lower at a special one. So V is tried beside it."""
    limit = model.vacuum_speed
    values = [] if limit is None else [e for e, _ in limit.args] if limit.is_Piecewise else [limit]
    is_positive = (all(domain.keeps_sign(*g) for g in _guards(x)) and domain.inside(x) for x in values)
    beside = (
        all(domain.inside(piece.velocity.xreplace({RHO: domain.top / k})) for piece in model.pieces)
        for k in (2, 30, 10**3, 10**9)
    )
    if not (values and all(is_positive) and any(beside)):
        raise Undecided("sign reasoning cannot show that the speed has a positive limit at rho = 0")


def _require_as_typed(model: Model, top: Any) -> None:
    """On a grid, where the speed is positive: past the jam, a cut-off may have been left out."""
    balls = BallFormulas(model)
    (end,) = balls.each([top])
    with flint.ctx.workprec(BITS):
        for w in map(ball, samples(model.w_low, model.w_high)):
            for share in samples(Fraction(1, 1000), Fraction(9, 10)):
                rho = flint.arb(end(0, flint.arb(w)) * ball(share))
                ours = balls.hull(balls.velocities, rho, flint.arb(w))
                if ours > 0 and not ours.overlaps(flint.arb(model.typed.velocity(rho, w))):
                    raise Misread(
                        f"at rho = {float(rho):.6g} the formula as typed is not its simplified form"
                    )


def _inner_first(node: Node) -> list[Node]:
    return [*(part for arg in node.args for part in _inner_first(arg)), node]


def _typed_guards(node: Node) -> list[Guard]:
    """`_guards` of one operation as typed. sympy cancels x/x and sqrt(x)^2, and their guards with them."""
    power = node.args[1] if node.op == "**" else None
    whole = power is not None and power.op == "number" and power.value.denominator == 1
    if node.op == "/" or node.name in ("log", "sqrt") or (power and not (whole and power.value >= 0)):
        term = compile_formula(node.args[node.op == "/"], SympyAlgebra())({"rho": RHO, "w": W})
        if not term.is_number:
            return [*_guards(term), (term, (1, -1) if node.op == "/" or whole else (1,))]
    return []


def _guards(expression: Any) -> list[Guard]:
    """What must keep a sign for the expression to be smooth, and which signs will do. Inner ones first."""
    found: list[Guard] = []
    for part in sympy.postorder_traversal(expression):
        if isinstance(part, sympy.log) or (part.is_Pow and not part.exp.is_Integer):
            found.append((part.args[0], (1,)))
        elif part.is_Pow and part.exp < 0:
            found.append((part.base, (1, -1)))
        elif part.args and not isinstance(part, sympy.Add | sympy.Mul | sympy.Pow | sympy.exp):
            raise Undecided(f"sign reasoning does not know {part.func.__name__}")
    return found
