"""Formulas as MathML, which browsers typeset with no script."""

import re
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step, statement_latex
from stepcheck.claims.text import statement
from stepcheck.claims.typeset import latex
from stepcheck.output.html.markup import Html, tag

_ELEMENTS = set(
    """mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover
    mtable mtr mtd""".split()
)
_ATTRIBUTES = {"stretchy", "fence", "form", "mathvariant", "accent", "width", "linethickness", "columnalign"}


def formula(item: Any, suffix: str = "") -> Html:
    try:
        return tag("span", _math(f"{latex(item)} {suffix}"), class_="formula")
    except Exception:  # Neither library promises to handle every expression, and text still says it.
        return tag("code", plain(item))


def relation(step: Step) -> Html:
    try:
        return tag("div", map(_math, statement_latex(step)), class_="relation")
    except Exception:
        return tag("div", tag("code", statement(step)), class_="relation")


def _math(source: str) -> Html:
    # SymPy's \limits would set an integral's limits above and below it.
    root = convert_to_element(source.replace(r"\int\limits", r"\int"), display="block")
    return tag("math", map(_written, root), displaystyle="true")


def _written(element: Element) -> Html:
    """Written out here, since the library's own writer unescapes text."""
    text = unescape(element.text or "")
    attributes = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
    if element.tag in ("mi", "mo") and re.fullmatch(r"[A-Za-z]{2,}", text):
        return tag("mrow", tag("mspace", width="0.17em"), tag("mi", text))
    if text == "Δ":
        attributes["mathvariant"] = "normal"
    name = element.tag if element.tag in _ELEMENTS else "mrow"
    return tag(name, text, map(_written, element), **attributes)
