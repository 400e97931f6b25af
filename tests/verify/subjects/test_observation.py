from fractions import Fraction

from model.flux.spec import BUILT_IN
from model.numbers.exact import EXACT
from verify.subjects import Setting
from verify.subjects.observation import observed


def test_a_case_is_remembered_but_never_taken_for_one_that_rounds_to_the_same():
    def tables(rho):
        roads = {"incoming": [{"rho": rho, "w": Fraction(4)}], "outgoing": [{"rho": 0, "w": 1}]}
        case = roads | {"junction": {"priority": [1], "distribution": [[1]]}}
        return observed("junction", case, Setting(BUILT_IN["arz"], EXACT))

    root = EXACT.power(Fraction(2), Fraction(1, 2))
    first = tables(root)
    assert tables(root) is first
    assert tables(root + Fraction(1, 10**40))[0]["rho1"] > first[0]["rho1"]
