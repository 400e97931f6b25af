"""Decide an SMT-LIB script. These run inside the sandbox, each time in a fresh context."""

from collections.abc import Iterator
from fractions import Fraction

import z3

# glibc hands each context's memory back to the system and faults it in again, which costs more than most
# queries do. It stops once it has seen a large block freed.
bytes(30 << 20)

_VARIANTS = {
    "nlsat-in-order": ("nlsat", {"reorder": False}),
    "qfnra-in-order": ("qfnra-nlsat", {"reorder": False}),
    "purify-quotients": ("purify-arith", {"complete": False}),
}
"""The first two keep the variables in the order of the script. The last lets x/0 be anything."""


def tactic_of(names: str, context: z3.Context) -> z3.Tactic:
    """One tactic, or several in turn."""
    steps = [
        z3.With(z3.Tactic(name, context), **options) if options else z3.Tactic(name, context)
        for name, options in (_VARIANTS.get(name, (name, {})) for name in names.split())
    ]
    return z3.Then(*steps) if steps[1:] else steps[0]


def run_z3(script: str, rlimit: int, tactic: str) -> tuple[str, dict[str, Fraction | bool]]:
    """The answer, and for `sat` the values."""
    context = z3.Context()
    solver = tactic_of(tactic, context).solver() if tactic else z3.Solver(ctx=context)
    solver.set("rlimit", rlimit)
    solver.from_string(script)
    answer = str(solver.check())
    return answer, dict(_values(solver.model())) if answer == "sat" else {}


def _values(model: z3.ModelRef) -> Iterator[tuple[str, Fraction | bool]]:
    """Irrational ones are rounded, as they serve only as leads. z3's Python objects would double the cost."""
    context = model.ctx.ref()
    for place in range(z3.Z3_model_get_num_consts(context, model.model)):
        declaration = z3.Z3_model_get_const_decl(context, model.model, place)
        name = z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, declaration))
        value = z3.Z3_model_get_const_interp(context, model.model, declaration)
        if truth := z3.Z3_get_bool_value(context, value):
            yield name, truth == z3.Z3_L_TRUE
        elif z3.Z3_is_algebraic_number(context, value):
            yield name, z3.AlgebraicNumRef(value, model.ctx).approx(40).as_fraction()
        elif z3.Z3_is_numeral_ast(context, value):
            yield name, Fraction(z3.Z3_get_numeral_string(context, value))


def run_cvc5(script: str, seconds: float) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(int(1000 * seconds)))
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip() or answer
    return answer if answer in ("sat", "unsat") else "unknown"
