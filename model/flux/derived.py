"""A model's derived formulas as text, in the names that its author chose."""

from typing import Any, NamedTuple

from model.expression.printing import readable_text
from model.flux.closed_forms import ClosedForms, closed_forms
from model.flux.spec import ModelSpec

_BRIEF = 30
"""A longer formula goes by its name inside another."""


class Derived(NamedTuple):
    name: str
    formula: str
    closed: bool = True
    """If not, `formula` is the condition on rho that defines the quantity."""
    value: str = ""
    """Of a formula that is one number."""


class _Spelling:
    """A first-order model's functions have no w."""

    def __init__(self, forms: ClosedForms) -> None:
        self._forms, self._w = forms, () if forms.spec.first_order else ("w",)

    def call(self, function: str, *arguments: str) -> str:
        inside = ", ".join([*arguments, *self._w])
        return f"{function}({inside})" if inside else function

    def text(self, term: Any, otherwise: str) -> str:
        return otherwise if term is None else readable_text(self._forms.named.abbreviated(term))

    def brief(self, term: Any, name: str) -> str:
        return name if len(text := self.text(term, name)) > _BRIEF else text

    def row(self, name: str, term: Any, otherwise: str, is_equation: bool = False) -> Derived:
        text, named = self.text(term, otherwise), self._forms.named
        if term is None:
            return Derived(name, text, not is_equation)
        is_number = not named.written_out(term).has(named.rho, named.w, named.v)
        value = f"{float(named.at(term, {})):.12g}" if is_number else ""
        return Derived(name, text, value="" if value == text else value)


def typed_formulas(spec: ModelSpec) -> list[Derived]:
    """The model's own formula and its definitions."""
    w = "" if spec.first_order else ", w"
    own = (f"V(ρ{w}) = λ₂", spec.velocity) if spec.flux is None else (f"Q(ρ{w})", spec.flux)
    return [Derived(name, " ".join(str(text).split())) for name, text in (own, *spec.definitions)]


def derived_formulas(spec: ModelSpec) -> list[Derived]:
    forms = closed_forms(spec)
    say = _Spelling(forms)
    if spec.flux is None:
        other = say.row(say.call("Q", "ρ"), forms.flux, f"rho*{say.call('V', 'rho')}")
    else:
        other = say.row(f"{say.call('V', 'ρ')} = λ₂", forms.velocity, f"{say.call('Q', 'rho')}/rho")
    known = (("λ₁", forms.lambda1), (say.call("V", "0"), forms.v_max))
    rows = [*typed_formulas(spec), other, *(say.row(name, x, "") for name, x in known if x is not None)]
    return rows if forms.diagram.defect else rows + _solved(forms, say)


def _solved(forms: ClosedForms, say: _Spelling) -> list[Derived]:
    v, is_smooth = forms.named.v.name, not forms.diagram.model.kinks
    speed, flux = say.brief(forms.velocity, say.call("V", "rho")), say.brief(forms.flux, say.call("Q", "rho"))
    stationary = f"{say.call('Q', 'rho')} == {say.call('q_max')}"
    if is_smooth and forms.lambda1 is not None:
        stationary = f"{say.text(forms.lambda1, '')} == 0"
    of = v if forms.spec.first_order else f"w; {v}"
    sigma, capacity = say.brief(forms.sigma, say.call("sigma")), say.brief(forms.q_max, say.call("q_max"))
    dagger = say.brief(forms.rho_dagger, f"rho_dagger({of.replace(';', ',')})")
    if "rho_dagger" not in dagger and (forms.rho_dagger.is_Add or dagger.startswith("-")):
        dagger = f"({dagger})"
    return [
        say.row(say.call("ρmax"), forms.rho_max, f"{speed} == 0", is_equation=True),
        say.row(say.call("σ"), forms.sigma, stationary, is_equation=True),
        say.row(say.call("Qmax"), forms.q_max, say.call("Q", say.call("sigma"))),
        say.row(f"ρ†({of}), for {v} < {say.call('V', '0')}", forms.rho_dagger, f"{speed} == {v}", True),
        Derived(f"demand {say.call('d', 'ρ')}", f"{flux} if rho <= {sigma} else {capacity}"),
        Derived(f"supply s({of})", f"{v}*{dagger} if {v} < {say.call('V', sigma)} else {capacity}"),
    ]
