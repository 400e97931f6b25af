"""A strict reader of SMT-LIB 2.6."""

import pytest


def parse_strictly(script):
    cvc5 = pytest.importorskip("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    while (command := parser.nextCommand()).getCommandName() != "check-sat":
        assert command.invoke(solver, parser.getSymbolManager()) == ""
