"""A range of one variable, with short ends."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any, NamedTuple

import sympy as sp

from stepcheck.regimes.request import short


class Span(NamedTuple):
    """An end that is infinite is open."""

    name: str
    low: float
    high: float
    open_low: bool = False
    open_high: bool = False

    def __str__(self) -> str:
        low, high = short(self.low), short(self.high)
        above, below = ("<" if is_open else "≤" for is_open in (self.open_low, self.open_high))
        if math.isinf(self.low):
            return f"every {self.name}" if math.isinf(self.high) else f"{self.name} {below} {high}"
        if math.isinf(self.high):
            return f"{self.name} {'>' if self.open_low else '≥'} {low}"
        if self.low == self.high:
            return f"{self.name} = {low}"
        if self.low == -self.high and above == below:
            return f"|{self.name}| {below} {high}"
        return f"{low} {above} {self.name} {below} {high}"

    def conditions(self, symbol: sp.Symbol) -> list[sp.Basic]:
        ends = (
            (sp.Gt if self.open_low else sp.Ge, self.low),
            (sp.Lt if self.open_high else sp.Le, self.high),
        )
        return [relation(symbol, exactly(end)) for relation, end in ends if math.isfinite(end)]

    def as_dict(self) -> dict[str, Any]:
        low, high = (end if math.isfinite(end) else None for end in (self.low, self.high))
        return {"variable": self.name, "low": low, "high": high, "text": str(self)}


def exactly(x: float) -> sp.Rational:
    """The decimal that it is printed as."""
    return sp.Rational(*Decimal(repr(float(x))).as_integer_ratio())


def last_place(size: float, digits: int) -> Decimal:
    """The unit of the last digit, when so many are kept of a number of this size."""
    return Decimal(1).scaleb(Decimal(repr(abs(float(size)))).adjusted() - digits + 1)


def rounded(x: float, unit: Decimal, up: bool) -> float:
    units = (Decimal(repr(float(x))) / unit).to_integral_value(ROUND_CEILING if up else ROUND_FLOOR)
    return float(units * unit)
