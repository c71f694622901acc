"""Reads the value that `--at` gives. It goes through the LaTeX reader, and is never run as code."""

import re
from fractions import Fraction

import sympy as sp

from stepcheck import latex
from stepcheck.errors import InputError

_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_IN_LATEX = (
    (rf"({_NUMBER})[eE]([-+]?\d+)", r"(\1 \\cdot 10^{\2})"),
    (r"(?<![\\A-Za-z])pi(?![A-Za-z])|π", r"\\pi "),
    (r"(deg|°)$", r" \\cdot \\pi/180"),
    (r"(?<![\\A-Za-z])sqrt\(([^()]*)\)", r"\\sqrt{\1}"),
    (r"(?<![\\A-Za-z])(?=(sin|cos|tan|exp|ln|log)h?\b)", r"\\"),
    (rf"(?:\*\*|\^)(-?{_NUMBER})", r"^{\1}"),
    (r"\*", r" \\cdot "),
)
_MOST_DIGITS = 300


def formula(name: str, text: str) -> sp.Expr:
    if any(len(power) > 3 or int(power) > _MOST_DIGITS for power in re.findall(r"\d[eE][-+]?(\d+)", text)):
        raise InputError(f"--at {name}={text} is too large or too small")
    if re.fullmatch(rf"[-+]?{_NUMBER}([eE][-+]?\d+)?", text):
        return sp.Rational(*Fraction(text).as_integer_ratio())
    source = text
    for pattern, replacement in _IN_LATEX:
        source = re.sub(pattern, replacement, source)
    try:
        return latex.translate(latex.parse_expression(source)).value
    except (InputError, ArithmeticError, TypeError, ValueError):
        raise _no_number(name, text) from None


def number(name: str, text: str) -> sp.Expr:
    value = formula(name, text)
    if not (value.is_number and value.is_finite):
        raise _no_number(name, text)
    return value


def function(name: str, text: str) -> sp.Lambda:
    """Of the one letter in it."""
    body = formula(name, text)
    if len(body.free_symbols) > 1:
        raise InputError(f"--at {name} takes a formula in one letter, such as --at '{name}=exp(x)'")
    return sp.Lambda(min(body.free_symbols, default=sp.Dummy()), body)


def _no_number(name: str, text: str) -> InputError:
    return InputError(f"--at {name}: {text!r} is no finite number; write one like 0.5, 3e8, pi/6 or 30deg")
