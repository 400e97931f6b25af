"""The pieces of a typeset formula. Each is built in TeX and in HTML at once, so the two cannot differ."""

import re
from typing import NamedTuple

from reports.text import escaped
from reports.typeset.tex import MATH_SIGNS, tex_text

MATH = "<math>"


class Box(NamedTuple):
    tex: str
    html: str
    """Running text, with a `math` element for each thing that is stacked. All MathML is twice the size."""
    tall: bool = False


_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ACCENTS = {"hat": ("ˆ", "\u0302"), "tilde": ("˜", "\u0303"), "bar": ("¯", "\u0304")}
_MATH_TAG = re.compile("</?math>")
_OUTER_SPACE = re.compile("^ | $")


def _math(tag: str, *children: str) -> str:
    return f"{MATH}<{tag}>{''.join(children)}</{tag}></math>"


def _token(text: str) -> str:
    if text.isdecimal():
        return f"<mn>{text}</mn>"
    text = _OUTER_SPACE.sub("\xa0", text)
    # Chromium gives each child of a token a line of its own.
    return f"<mtext><span>{text}</span></mtext>" if "<" in text else f"<mtext>{text}</mtext>"


def _elements(box: Box) -> list[str]:
    """As MathML. Text and `math` take turns, and no `math` holds another."""
    return [part if k % 2 else _token(part) for k, part in enumerate(_MATH_TAG.split(box.html)) if part]


def _element(box: Box) -> str:
    elements = _elements(box)
    return elements[0] if len(elements) == 1 else f"<mrow>{''.join(elements)}</mrow>"


def letter(sign: str) -> Box:
    tex, text = MATH_SIGNS.get(sign) or rf"\textit{{{tex_text(sign)}}}", escaped(sign)
    return Box(tex, text if sign in "ΓΔΦΨΩ" else f"<i>{text}</i>")


def words(text: str) -> Box:
    return Box(rf"\text{{{tex_text(text)}}}", escaped(text))


def digits(text: str) -> Box:
    return Box(text, text)


def operator(sign: str, prefix: bool = False) -> Box:
    text = sign.replace("<", "&lt;")
    return Box(MATH_SIGNS.get(sign, sign), text if prefix else f"{' ' * (sign != ',')}{text} ")


THIN = Box(r"\,", "\u202f")


def row(*boxes: Box) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    tex, html, tall = zip(*boxes or [Box("", "")], strict=True)
    return Box(" ".join(tex), "".join(html), any(tall))


def fenced(box: Box, left: str = "(", right: str = ")") -> Box:
    if not box.tall:
        return Box(f"{{{left}{box.tex}{right}}}", left + box.html + right)
    html = _math("mrow", f"<mo>{left}</mo>", *_elements(box), f"<mo>{right}</mo>")
    return Box(rf"\left{left} {box.tex} \right{right}", html, True)


def fraction(above: Box, below: Box) -> Box:
    return Box(
        rf"\frac{{{above.tex}}}{{{below.tex}}}", _math("mfrac", _element(above), _element(below)), True
    )


def root(box: Box) -> Box:
    return Box(rf"\sqrt{{{box.tex}}}", _math("msqrt", *_elements(box)), box.tall)


def scripts(base: Box, below: Box | None = None, above: Box | None = None) -> Box:
    given = [(mark, tag, box) for mark, tag, box in (("_", "sub", below), ("^", "sup", above)) if box]
    if not given:
        return base
    tex = f"{{{base.tex}}}" + "".join(f"{mark}{{{box.tex}}}" for mark, _, box in given)
    (_, tag, script), *more = given
    if more or MATH in base.html + script.html:
        element = "m" + "".join(tag for _, tag, _ in given)
        return Box(tex, _math(element, _element(base), *(_element(box) for *_, box in given)), base.tall)
    if tag == "sub" and script.tex.isdecimal():
        return Box(tex, base.html + script.tex.translate(_LOWERED))
    return Box(tex, f"{base.html}<{tag}>{script.html}</{tag}>")


def accented(base: Box, accent: str) -> Box:
    sign, combining = _ACCENTS[accent]
    if re.fullmatch(r"(<i>)?\w(</i>)?", base.html):
        html = re.sub("(</i>)?$", rf"{combining}\1", base.html, count=1)
    else:
        html = f'{MATH}<mover accent="true">{_element(base)}<mo stretchy="false">{sign}</mo></mover></math>'
    return Box(rf"\{accent}{{{base.tex}}}", html)


def cases(branches: list[tuple[Box, Box]]) -> Box:
    tex = r" \\ ".join(f"{value.tex} & {condition.tex}" for value, condition in branches)
    rows = (f"<mtr><mtd>{_element(x)}</mtd><mtd>{_element(when)}</mtd></mtr>" for x, when in branches)
    html = _math("mrow", "<mo>{</mo><mtable>", *rows, "</mtable>")
    return Box(rf"\begin{{cases}} {tex} \end{{cases}}", html, True)
