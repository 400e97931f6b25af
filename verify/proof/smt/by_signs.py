"""Make formulas linear: let unknown functions stand for products and quotients, and state only their signs.

Real arithmetic has such functions, so if the result cannot be met, nor can the original. Unlike `Linearised`
it multiplies nothing out, so equal factors give equal products.
"""

from collections.abc import Callable, Iterable
from functools import cache

from verify.proof.smt import term as smt
from verify.proof.smt.term import Definition, Term

_FUNCTIONS = {"*": smt.Function("Times"), "/": smt.Function("Over")}


def _sign(op: str, name: str) -> Callable[..., Term]:
    x, y = smt.Reals("x y")
    result = _FUNCTIONS[op](x, y)
    body = smt.And(
        smt.Implies(smt.Or(smt.And(x > 0, y > 0), smt.And(x < 0, y < 0)), result > 0),
        smt.Implies(smt.Or(smt.And(x > 0, y < 0), smt.And(x < 0, y > 0)), result < 0),
        smt.Implies(smt.Or(x == 0, y == 0) if op == "*" else smt.And(x == 0, y != 0), result == 0),
    )
    return smt.Defined(name, (x, y), body)


_SIGNS = {"*": _sign("*", "sign_of_product"), "/": _sign("/", "sign_of_quotient")}


def by_signs(formulas: Iterable[Term]) -> list[Term]:
    done, signs = dict[Term, Term](), list[Term]()

    def new(old: Term) -> Term:
        if old.args and old not in done:
            args = tuple(map(new, old.args))
            if old.op == "defined":
                done[old] = _defined(old.value)(*args)
            elif _is_nonlinear(old):
                done[old] = _FUNCTIONS[old.op](*args)
                signs.append(_SIGNS[old.op](*args))
            else:
                done[old] = smt.make(old.op, args, old.is_bool, old.value)
        return done.get(old, old)

    return [*map(new, formulas), *signs]


def _is_nonlinear(part: Term) -> bool:
    if part.op not in _SIGNS or len(part.args) != 2:
        return False
    return part.args[1].op != "number" and (part.op == "/" or part.args[0].op != "number")


@cache
def _defined(condition: Definition) -> Callable[..., Term]:
    """The signs are true of real products, so they leave its meaning as it is, also under a negation."""
    return smt.Defined(condition.name, condition.parameters, smt.And(by_signs([condition.body])))
