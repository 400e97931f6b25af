"""Decide an SMT-LIB script. These run inside the sandbox, each time in a fresh context."""

from fractions import Fraction

import z3

# glibc hands each context's memory back to the system and faults it in again, which costs more than most
# queries do. It stops once it has seen a large block freed.
bytes(30 << 20)


def tactic_of(names: str, context: z3.Context) -> z3.Tactic:
    """One tactic, or several in turn. `nlsat-in-order` keeps the variables in the order of the script."""
    steps = [
        z3.With(z3.Tactic("nlsat", context), reorder=False)
        if name == "nlsat-in-order"
        else z3.Tactic(name, context)
        for name in names.split()
    ]
    return z3.Then(*steps) if steps[1:] else steps[0]


def run_z3(script: str, rlimit: int, tactic: str) -> tuple[str, dict[str, Fraction | bool]]:
    """The answer, and for `sat` the values; irrational ones are rounded, as they serve only as leads."""
    context = z3.Context()
    solver = tactic_of(tactic, context).solver() if tactic else z3.Solver(ctx=context)
    solver.set("rlimit", rlimit)
    solver.from_string(script)
    answer = str(solver.check())
    values: dict[str, Fraction | bool] = {}
    if answer == "sat":
        model = solver.model()
        for declaration in model.decls():
            value = model[declaration] if declaration.arity() == 0 else None
            if z3.is_bool(value):
                values[declaration.name()] = z3.is_true(value)
            elif z3.is_algebraic_value(value):
                values[declaration.name()] = value.approx(40).as_fraction()  # type: ignore[union-attr]
            elif z3.is_rational_value(value):
                values[declaration.name()] = value.as_fraction()  # type: ignore[union-attr]
    return answer, values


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
