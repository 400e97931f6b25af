"""Properties of the formula language, and fuzzing: any input is read or refused with an `InputError`."""

import operator
import os
from contextlib import suppress
from fractions import Fraction
from random import Random

import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from cases.model_file import find_model
from cases.scenario import load_scenario
from model.errors import InputError
from model.expression.printing import formula_text
from model.expression.symbolic import to_sympy
from model.expression.syntax import Node, parse
from model.flux.choice import defect_of
from model.numbers.reading import read_number
from tests.inputs import ROOT

EFFORT = int(os.environ.get("FUZZ_EFFORT", "1"))
seeded = settings(max_examples=150 * EFFORT, derandomize=True, database=None, deadline=None)

SIGNS = {"+": operator.add, "-": operator.sub, "−": operator.sub, "*": operator.mul, "×": operator.mul}
LEAVES = st.decimals(0, 100, places=2).map(lambda x: (str(x), Fraction(x)))


def _grown(smaller):
    def binary(a, sign, space, b):
        return f"({a[0]}{space}{sign}{space}{b[0]})", SIGNS[sign](a[1], b[1])

    def power(a, sign, k):
        return f"({a[0]}{sign}{k})", a[1] ** k

    return (
        st.builds(
            binary, smaller, st.sampled_from(sorted(SIGNS)), st.sampled_from(["", " ", "\n\t"]), smaller
        )
        | st.builds(power, smaller, st.sampled_from(["^", "**"]), st.integers(0, 2))
        | st.builds(lambda a, k: (f"(-{a[0]}/{k})", -a[1] / k), smaller, st.integers(1, 9))
    )


SUMS = st.recursive(LEAVES, _grown, max_leaves=6)


@seeded
@given(SUMS)
def test_a_formula_has_the_value_that_it_was_built_to_have(built):
    text, value = built
    assert read_number(text) == value
    assert to_sympy(text, {}) == sympy.Rational(value)


@seeded
@given(st.lists(st.integers(0, 127) | st.integers(0, 0x2300)).map(lambda codes: "".join(map(chr, codes))))
def test_any_text_is_parsed_or_refused(text):
    with suppress(InputError):
        assert isinstance(parse(text), Node)


def test_signs_bind_as_in_mathematics():
    assert [read_number(x) for x in ("-2^2", "2^-1", "1/2/2", "1 - 2 - 3", "2*3^2")] == [
        -4,
        0.5,
        0.25,
        -4,
        18,
    ]


def _formula(random, depth):
    if depth == 0 or random.random() < 0.15:
        return random.choice(["rho", "rho", "w", "w", "0", "1", "2", "1/2", "99", "1e-9", "1e200"])
    a, b, c = (_formula(random, depth - 1) for _ in range(3))
    forms = [f"({a} {sign} {b})" for sign in "+--**/^"] + [f"{f}({a})" for f in ("exp", "log", "sqrt", "abs")]
    return random.choice([*forms, f"min({a}, {b})", f"max({a}, {b})", f"({a} if rho < {b} else {c})"])


def test_a_term_that_is_printed_reads_back_as_itself():
    random, scope, compared = Random(1), {name: sympy.Symbol(name, positive=True) for name in ("rho", "w")}, 0
    for _ in range(60 * EFFORT):
        try:
            term = to_sympy(_formula(random, 2).replace("1e200", "3"), scope)
        except InputError:
            continue
        if not term.has(sympy.zoo, sympy.nan, sympy.I, sympy.oo):
            point = dict(zip(scope.values(), (sympy.Rational(1, 3), sympy.Rational(3, 2)), strict=True))
            difference = to_sympy(formula_text(term), scope).subs(point) - term.subs(point)
            assert difference == 0 or abs(difference.evalf()) < 1e-9
            compared += 1
    assert compared > 30


def test_any_well_formed_model_is_screened_or_refused():
    random, read = Random(2), 0
    for _ in range(80 * EFFORT):
        text = random.choice(["", "w - "]) + _formula(random, random.randint(1, 3))
        with suppress(InputError):
            found = defect_of(find_model({random.choice(["velocity", "flux"]): text, "w_range": [1, 2]}))
            assert found is None or "at w = " in found
            read += 1
    assert read > 20


WORDS = "( ) ( ) , + - * / ^ ** < == 0 1 9 .5 1e9 x rho if else not True sqrt CRootOf min Piecewise ' [ ."


def test_any_string_of_tokens_is_a_number_or_is_refused():
    random, read = Random(3), 0
    for _ in range(8000 * EFFORT):
        with suppress(InputError):
            number = read_number(" ".join(random.choices(WORDS.split(), k=random.randint(1, 8))))
            assert abs(float(number)) <= 1e300
            read += 1
    assert read > 100


def test_a_damaged_scenario_is_read_or_refused(tmp_path):
    random, refused = Random(4), 0
    original = (ROOT / "examples/scenarios/jump-arz.toml").read_bytes()
    scraps = [
        b"",
        b"[]",
        b"{}",
        b'"',
        b"true",
        b"1979-05-27",
        b"\xff",
        b"\x00",
        b"-",
        b",",
        b"\n",
        b"=",
        b"inf",
    ]
    for _ in range(600 * EFFORT):
        start = random.randrange(len(original))
        damaged = original[:start] + random.choice(scraps) + original[start + random.randint(0, 8) :]
        (tmp_path / "s.toml").write_bytes(damaged)
        try:
            load_scenario(tmp_path / "s.toml")
        except InputError as error:
            assert error.file and "\n" not in str(error)
            refused += 1
    assert refused > 300
