"""Unicode text as ASCII LaTeX that prints it, and can do nothing else."""

import re
import string
import unicodedata

GREEK = dict(
    zip(
        "alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau varphi chi "  # noqa: SIM905
        "psi omega Gamma Delta Phi Psi Omega Sigma".split(),
        "αβγδεζηθκλμνξπρστφχψωΓΔΦΨΩΣ",
        strict=True,
    )
)
_NAMED = GREEK | {
    "le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "to": "→", "Rightarrow": "⇒", "times": "×", "cdot": "·",
    "dagger": "†", "infty": "∞", "partial": "∂", "in": "∈", "pm": "±", "surd": "√", "ldots": "…",
    "nabla": "∇", "ell": "ℓ", "equiv": "≡", "Leftrightarrow": "⇔", "uparrow": "↑", "downarrow": "↓",
    "div": "÷", "propto": "∝",
}  # fmt: skip
_SIGNS = {sign: f"\\{name} " for name, sign in _NAMED.items()} | {"−": "-", "′": "'"}
MATH_SIGNS = _SIGNS | {sign: sign for sign in string.ascii_letters}

_SPECIAL = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: f"${command}$" for sign, command in _SIGNS.items()},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}", "]": "{]}",
    "§": r"\S{}", "–": "--", "—": "---", "“": "``", "”": "''", "‘": "`", "’": "'", '"': "''", "ß": r"\ss{}",
    "\n": " ", "\r": " ", "\t": " ", "\xa0": "~", "\u2003": r"\quad{}",
}  # fmt: skip
_MATH_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar"}
_TEXT_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0308": '"', "\u0327": "c", "\u030c": "v", "\u030a": "r"}
_CLUSTER = re.compile("(.)([\u0300-\u036f]?)", re.DOTALL)


def tex_text(text: str) -> str:
    """A character that plain LaTeX lacks is shown by its code point."""
    clusters = _CLUSTER.findall(unicodedata.normalize("NFD", text).replace("=\u0338", "≠"))
    return "".join(_cluster(sign, accent) for sign, accent in clusters)


def _cluster(sign: str, accent: str) -> str:
    if accent in _MATH_ACCENTS and sign in MATH_SIGNS:
        return rf"$\{_MATH_ACCENTS[accent]}{{{MATH_SIGNS[sign]}}}$"
    if accent in _TEXT_ACCENTS and sign in string.ascii_letters:
        return f"\\{_TEXT_ACCENTS[accent]}{{{sign}}}"
    if sign in _SPECIAL or " " <= sign <= "~":
        return _SPECIAL.get(sign, sign)
    if script := {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(sign).split(" ")[0]):
        return f"${{}}{script}{{\\text{{{tex_text(unicodedata.normalize('NFKC', sign))}}}}}$"
    return f"{{[}}U+{ord(sign):04X}{{]}}"
