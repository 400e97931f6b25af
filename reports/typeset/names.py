"""The paper's symbol for a name in a formula: `qh1` is q̂₁, `qt` is q̃, `a31` is α₃₁."""

import re
from functools import lru_cache

from reports.typeset.boxes import Box, accented, digits, fenced, letter, row, scripts, words
from reports.typeset.tex import GREEK

_LETTERS = GREEK | {"epsilon": "ε", "eps": "ε", "phi": "φ"}
_BASE = "|".join(sorted(_LETTERS, key=len, reverse=True))
_SYMBOL = re.compile(rf"({_BASE}|[A-Za-z])(h|t|bar|max|min|star|L|R)?(\d*)((?:_[^\W_]+)*)")
_OF_A_PROOF = re.compile(
    r"(limit|level|feed|up|down|gain|loss|jump|arriving|apart|lack|sp|shift|rhod|wd|vd)(h?)(\d?)"
)
_ACCENTS = {"h": "hat", "hat": "hat", "t": "tilde", "tilde": "tilde", "bar": "bar"}
_RAISED = {"dagger": "†", "star": "*", "plus": "+", "minus": "−"}
_PHRASES = {
    "incoming": "on an incoming road",
    "road": "the wave's road",
    "repeats": "each copy of it would do the same",
    "vacuum": "next to a vacuum",
    "C_star_is_finite": "C* is finite",
    "same_bad_data": "the data differ only where good",
    "same_bad_data_own_w": "the data differ only where good at their own w",
    "other_distance": "distance between the two solutions",
    "other_change": "change of the fluxes",
    "data_distance": "distance between the two sets of data",
    "repeat_distance": "change on solving again",
    "aprsom_distance": "distance from APRSOM's solution",
    "wrong_waves_incoming": "waves without negative speed",
    "wrong_waves_outgoing": "waves without positive speed",
    "leaves": "all waves leave the junction",
    "contact_leaves": "any w-wave leaves",
    "rho_waves": "number of ρ-waves behind it",
    "w_waves": "number of w-waves in its tree",
}
_OF_A_ROAD = {"raise_change": "change on raising", "swap_change": "change on swapping"}


def _paper_symbols() -> dict[str, Box]:
    delta, hbar = letter("Δ"), accented(letter("h"), "bar")
    tv_q, tv_w = (scripts(words("TV"), letter(sign)) for sign in "Qw")
    return {
        "gamma": letter("Γ"),
        "gammah": accented(letter("Γ"), "hat"),
        "hbarh": scripts(hbar, words("after")),
        "dq": fenced(row(delta, letter("q")), "|", "|"),
        "dw": fenced(row(delta, letter("w")), "|", "|"),
        "d_gamma": row(delta, letter("Γ")),
        "d_hbar": row(delta, hbar),
        "d_tv_q": row(delta, tv_q),
        "d_tv_q_profile": row(delta, scripts(words("TV"), letter("Q"), _raised("†"))),
        "d_tv_w": row(delta, tv_w),
        "tv_q": tv_q,
        "tv_w": tv_w,
        "tv_q_after": scripts(words("TV"), letter("Q"), words("after")),
        "tv_w_after": scripts(words("TV"), letter("w"), words("after")),
        "tv_tree": scripts(words("TV"), words("tree")),
        "tv_ripple": scripts(words("TV"), words("ρ, y"), words("ripple")),
        "tv_left": scripts(words("TV"), words("ρ, y"), words("left behind")),
        "tv_w_left": scripts(words("TV"), letter("w"), words("left behind")),
        "gamma_least": scripts(letter("Γ"), words("least")),
        "delta_q": row(letter("δ"), letter("Q")),
        "C_star": scripts(letter("C"), _raised("*")),
        "tan_beta": row(words("tan "), letter("β")),
        **{name: words(phrase) for name, phrase in _PHRASES.items()},
    }


def _raised(sign: str) -> Box:
    return Box({"†": r"\dagger", "−": "-"}.get(sign, sign), sign)


_PAPER = _paper_symbols()


@lru_cache(maxsize=4096)
def symbol(name: str, paper: bool = True) -> Box:
    """Without `paper`, as in a model's own formula, `gamma` is γ and no letter stands for an accent."""
    if paper and name in _PAPER:
        return _PAPER[name]
    if paper and re.fullmatch(r"a\d\d", name):
        return scripts(letter("α"), digits(name[1:]))
    if paper and (road := re.fullmatch(r"qmaxh(\d)", name)):
        return symbol(f"qmax{road[1]}_hat")
    if paper and (road := re.fullmatch(r"s_all(\d)", name)):
        return symbol(f"s{road[1]}_all")
    if paper and (road := re.fullmatch(r"(wait|room|raise_change|swap_change)(\d)", name)):
        return scripts(words(_OF_A_ROAD.get(road[1], road[1])), digits(road[2]))
    if paper and (found := _OF_A_PROOF.fullmatch(name)) and (found[2] or found[3]):
        return _of_a_proof(*found.groups())
    found = _SYMBOL.fullmatch(name)
    if not found:
        return words(name.replace("_", " "))
    stem, mark, index, rest = found.groups("")
    base, below, above = letter(_LETTERS.get(stem, stem)), [], None
    for part in filter(None, (mark, index, *rest.split("_"))):
        if paper and part in _ACCENTS and (part == mark or len(part) > 1):
            base = accented(base, _ACCENTS[part])
        elif part in _RAISED:
            above = _raised(_RAISED[part])
        else:
            below += [words(","), _index(part)]
    return scripts(base, row(*below[1:]) if below else None, above)


def _of_a_proof(stem: str, after: str, road: str) -> Box:
    """The abbreviations in a proof's steps."""
    if stem in ("rhod", "wd", "vd"):
        return scripts(symbol(stem[:-1]), digits(road), words("new"))
    if not road:
        return scripts(words(stem), words("after"))
    if stem == "sp":
        return scripts(accented(letter("s"), "hat") if after else letter("s"), digits(road), letter("p"))
    return scripts(words(stem), digits(road), words("after") if after else None)


def _index(part: str) -> Box:
    if part.isascii() and part.isdigit():
        return digits(part)
    return letter(_LETTERS.get(part, part)) if len(part) == 1 or part in _LETTERS else words(part)
