"""The pieces of a typeset formula. Each is built in all notations at once, so they cannot differ."""

import re
from html import escape
from typing import NamedTuple

from reports.text import printable
from reports.typeset.tex import MATH_SIGNS, tex_text


class Box(NamedTuple):
    tex: str
    xml: str
    """One MathML element."""
    tall: bool = False
    flat: str | None = None
    """As running text in HTML, if nothing in it is stacked. That is a fraction of the MathML's size."""


_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ACCENTS = {"hat": ("ˆ", "\u0302"), "tilde": ("˜", "\u0303"), "bar": ("¯", "\u0304")}


def letter(sign: str) -> Box:
    tex, text = MATH_SIGNS.get(sign) or rf"\textit{{{tex_text(sign)}}}", escape(sign)
    if sign in "ΓΔΦΨΩ":
        return Box(tex, f'<mi mathvariant="normal">{text}</mi>', flat=text)
    return Box(tex, f"<mi>{text}</mi>", flat=f"<i>{text}</i>")


def words(text: str) -> Box:
    """Not `mtext`, which browsers take for a space, so that the next operator loses its own."""
    plain = escape(printable(text), quote=False)
    upright = ' mathvariant="normal"' * (len(text) == 1 and text.isalpha())  # the others are by default
    spaced = plain.replace(" ", "\xa0")
    return Box(rf"\text{{{tex_text(text)}}}", f"<mi{upright}>{spaced}</mi>", flat=plain)


def digits(text: str) -> Box:
    return Box(text, f"<mn>{text}</mn>", flat=text)


def operator(sign: str, prefix: bool = False) -> Box:
    text = sign.replace("<", "&lt;")
    flat = text if prefix else f"{' ' * (sign != ',')}{text} "
    return Box(MATH_SIGNS.get(sign, sign), f"<mo>{text}</mo>", flat=flat)


THIN = Box(r"\,", '<mspace width=".15em"/>', flat="\u202f")


def _flat(*parts: str | None) -> str | None:
    return None if None in parts else "".join(filter(None, parts))


def row(*boxes: Box) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    tex, xml = " ".join(box.tex for box in boxes), "".join(box.xml for box in boxes)
    return Box(
        tex, f"<mrow>{xml}</mrow>", any(box.tall for box in boxes), _flat(*(box.flat for box in boxes))
    )


def contents(box: Box) -> str:
    """For a place that is a row by itself."""
    return box.xml[len("<mrow>") : -len("</mrow>")] if box.xml.startswith("<mrow>") else box.xml


def fenced(box: Box, left: str = "(", right: str = ")") -> Box:
    rigid = "" if box.tall else ' stretchy="false"'
    opening, closing = (f"<mo{rigid}>{sign}</mo>" for sign in (left, right))
    tex = rf"\left{left} {box.tex} \right{right}" if box.tall else f"{{{left}{box.tex}{right}}}"
    return Box(tex, f"<mrow>{opening}{box.xml}{closing}</mrow>", box.tall, _flat(left, box.flat, right))


def fraction(above: Box, below: Box) -> Box:
    return Box(rf"\frac{{{above.tex}}}{{{below.tex}}}", f"<mfrac>{above.xml}{below.xml}</mfrac>", True)


def root(box: Box) -> Box:
    return Box(rf"\sqrt{{{box.tex}}}", f"<msqrt>{box.xml}</msqrt>", box.tall)


def scripts(base: Box, below: Box | None = None, above: Box | None = None) -> Box:
    given = [(mark, tag, box) for mark, tag, box in (("_", "sub", below), ("^", "sup", above)) if box]
    if not given:
        return base
    tex = f"{{{base.tex}}}" + "".join(f"{mark}{{{box.tex}}}" for mark, _, box in given)
    element = "m" + "".join(tag for _, tag, _ in given)
    xml = f"<{element}>{base.xml}{''.join(box.xml for *_, box in given)}</{element}>"
    (_, tag, script), *more = given
    if tag == "sub" and script.tex.isdecimal():
        flat: str | None = script.tex.translate(_LOWERED)
    else:
        flat = _flat(f"<{tag}>", script.flat, f"</{tag}>")
    return Box(tex, xml, base.tall, None if more else _flat(base.flat, flat))


def accented(base: Box, accent: str) -> Box:
    sign, combining = _ACCENTS[accent]
    xml = f'<mover accent="true">{base.xml}<mo stretchy="false">{sign}</mo></mover>'
    lone = re.fullmatch(r"(<i>)?\w(</i>)?", base.flat or "")
    flat = re.sub("(</i>)?$", rf"{combining}\1", lone[0], count=1) if lone else None
    return Box(rf"\{accent}{{{base.tex}}}", xml, flat=flat)


def cases(branches: list[tuple[Box, Box]]) -> Box:
    tex = r" \\ ".join(f"{value.tex} & {condition.tex}" for value, condition in branches)
    xml = "".join(f"<mtr><mtd>{value.xml}</mtd><mtd>{when.xml}</mtd></mtr>" for value, when in branches)
    brace = f"<mrow><mo>{{</mo><mtable>{xml}</mtable></mrow>"
    return Box(rf"\begin{{cases}} {tex} \end{{cases}}", brace, True)
