"""What the user asks for: a tolerance, and values for some of the variables. It loads no SymPy."""

import re
import shlex
import unicodedata
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from stepcheck.errors import InputError

_LEAST, _MOST = Decimal("1e-60"), Decimal("1e60")
_GREEK = {
    word if "SMALL" in name else word.title(): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter)]
    for word in [name.split()[-1].lower().replace("lamda", "lambda")]
}
_SPELT = str.maketrans({letter: word for word, letter in _GREEK.items()})


class Tolerance(NamedTuple):
    """`size` is a fraction of the step's scale or exact side if `is_relative`, else the error itself."""

    size: Decimal
    is_relative: bool

    @classmethod
    def read(cls, text: str) -> "Tolerance":
        number = text.strip().removesuffix("%")
        try:
            size = Decimal(number)
            is_valid = _LEAST <= size <= _MOST
        except InvalidOperation:
            is_valid = False
        if not is_valid:
            raise InputError(
                f"--tolerance must be a positive number from {_LEAST:g} to {_MOST:g}, such as 1% (relative) "
                f"or 0.001 (absolute), not {text!r}"
            )
        return cls(size / 100, True) if number != text.strip() else cls(size, False)

    def __str__(self) -> str:
        return self.told(float(self.size), 12)

    def told(self, error: float, digits: int = 3) -> str:
        """An error as this tolerance is written."""
        return short(float(f"{error * 100**self.is_relative:.{digits}g}")) + " %" * self.is_relative


def short(x: float) -> str:
    """0.244, 1520 or 3.38e7."""
    digits = Decimal(repr(float(x) + 0.0)).normalize()
    return f"{digits:f}" if x == 0 or 1e-4 <= abs(x) < 1e6 else f"{digits:e}".replace("e+", "e")


def assignments(words: Iterable[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for word in words:
        name, _, value = (part.strip() for part in word.partition("="))
        if not (name and value):
            raise InputError(f"--at takes NAME=VALUE, such as --at N=16, not {word!r}")
        if name in found:
            raise InputError(f"--at gives {name} twice")
        found[name] = value
    return found


def as_options(values: dict[str, str]) -> str:
    return " ".join(f"--at {shlex.quote(f'{name}={value}')}" for name, value in values.items())


def spelt(name: str) -> str:
    r"""The same for theta_0, \theta_{0}, θ_0 and θ₀."""
    name = unicodedata.normalize("NFKC", name).translate(_SPELT)
    name = re.sub(r"\\(mathrm|text|rm)\b|var(?=epsilon|theta|phi|rho|sigma)", "", name)
    return re.sub(r"[\\{}$_\s*·()]", "", name)


def shown(text: str) -> str:
    """With Greek letters for their names. A function keeps its own, since gamma(x) is not γ."""
    return re.sub(
        r"[A-Za-z]+(?![A-Za-z(])", lambda word: _GREEK.get(word[0].removeprefix("var"), word[0]), text
    )
