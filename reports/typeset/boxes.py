"""The pieces of a typeset formula. Each is built in both notations at once, so the two cannot differ."""

from html import escape
from typing import NamedTuple

from reports.typeset.tex import MATH_SIGNS, tex_text


class Box(NamedTuple):
    tex: str
    xml: str
    """One MathML element."""
    tall: bool = False


def letter(sign: str) -> Box:
    upright = ' mathvariant="normal"' * (sign in "ΓΔΦΨΩ")
    return Box(MATH_SIGNS.get(sign) or rf"\textit{{{tex_text(sign)}}}", f"<mi{upright}>{escape(sign)}</mi>")


def words(text: str) -> Box:
    """Not `mtext`, which browsers take for a space, so that the next operator loses its own."""
    spaced = escape(text).replace(" ", "&#160;")
    return Box(rf"\text{{{tex_text(text)}}}", f'<mi mathvariant="normal">{spaced}</mi>')


def digits(text: str) -> Box:
    return Box(text, f"<mn>{text}</mn>")


def operator(sign: str, form: str = "infix") -> Box:
    return Box(MATH_SIGNS.get(sign, sign), f'<mo form="{form}">{escape(sign)}</mo>')


THIN = Box(r"\,", '<mspace width=".15em"></mspace>')


def row(*boxes: Box) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    tex, xml = " ".join(box.tex for box in boxes), "".join(box.xml for box in boxes)
    return Box(tex, f"<mrow>{xml}</mrow>", any(box.tall for box in boxes))


def fenced(box: Box, left: str = "(", right: str = ")") -> Box:
    rigid = "" if box.tall else ' stretchy="false"'
    opening, closing = (f'<mo lspace="0" rspace="0"{rigid}>{sign}</mo>' for sign in (left, right))
    tex = rf"\left{left} {box.tex} \right{right}" if box.tall else f"{{{left}{box.tex}{right}}}"
    return Box(tex, f"<mrow>{opening}{box.xml}{closing}</mrow>", box.tall)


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
    return Box(tex, f"<{element}>{base.xml}{''.join(box.xml for *_, box in given)}</{element}>", base.tall)


def accented(base: Box, accent: str) -> Box:
    sign = {"hat": "ˆ", "tilde": "˜", "bar": "¯"}[accent]
    xml = f'<mover accent="true">{base.xml}<mo stretchy="false">{sign}</mo></mover>'
    return Box(rf"\{accent}{{{base.tex}}}", xml)


def cases(branches: list[tuple[Box, Box]]) -> Box:
    tex = r" \\ ".join(f"{value.tex} & {condition.tex}" for value, condition in branches)
    xml = "".join(f"<mtr><mtd>{value.xml}</mtd><mtd>{when.xml}</mtd></mtr>" for value, when in branches)
    brace = f"<mrow><mo>{{</mo><mtable>{xml}</mtable></mrow>"
    return Box(rf"\begin{{cases}} {tex} \end{{cases}}", brace, True)
