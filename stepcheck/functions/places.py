"""Where a function is defined, and where it is not analytic."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import sympy as sp
from flint import acb


class Domain(NamedTuple):
    """The values of one argument. If it is `understood`, a letter such as n there is taken to be whole."""

    numbers: Literal["complex", "real", "whole", "natural", "row"]
    understood: bool = False

    @property
    def is_whole(self) -> bool:
        return self.numbers in ("whole", "natural")


COMPLEX, REAL, WHOLE, NATURAL = Domain("complex"), Domain("real"), Domain("whole"), Domain("natural")
INDEX, DEGREE = Domain("whole", understood=True), Domain("natural", understood=True)
#: A list of parameters, as in ₚF_q.
ROW = Domain("row")


def first(*arguments: Any) -> Any:
    return arguments[0]


def last(*arguments: Any) -> Any:
    return arguments[-1]


class Points(NamedTuple):
    """Where `of(*arguments)` is start + k·spacing, for every whole k, or for k ≥ 0 if `one_way`."""

    start: Any
    spacing: Any = 0
    one_way: bool = False
    of: Callable[..., Any] = last

    @property
    def meets_real_line(self) -> bool:
        return bool(sp.S(self.start).is_real)

    @property
    def is_real_lattice(self) -> bool:
        return self.meets_real_line and bool(sp.S(self.spacing).is_positive) and not self.one_way

    @property
    def is_one_real_point(self) -> bool:
        return self.meets_real_line and not sp.S(self.spacing).is_nonzero


class Cut(NamedTuple):
    """Where `of(*arguments)` is from `low` to `high` on the real axis, or on the imaginary one, ends too."""

    low: Any
    high: Any
    imaginary: bool = False
    of: Callable[..., Any] = last

    @property
    def branch_points(self) -> list[sp.Expr]:
        ends = (sp.S(end) for end in (self.low, self.high))
        return [end * sp.I if self.imaginary else end for end in ends if end.is_finite]

    def touches(self, *arguments: acb) -> bool:
        """False only if the balls are surely clear of it."""
        z = self.of(*arguments)
        along, across = (z.imag, z.real) if self.imaginary else (z.real, z.imag)
        return across.contains(0) and not (along < _outward(self.low, -1) or along > _outward(self.high, 1))


def _outward(end: Any, direction: int) -> float:
    """An end as a float, moved away from the cut if it had to be rounded."""
    number = float(end)
    return number if isinstance(end, int) else number * (1 + direction * (1e-15 if number > 0 else -1e-15))


ORIGIN = Points(0)
NEGATIVE_AXIS = Cut(-sp.oo, 0)
FROM_ONE = Cut(1, sp.oo)
BEYOND_ONE = (Cut(-sp.oo, -1), FROM_ONE)
BEYOND_I = (Cut(-sp.oo, -1, imaginary=True), Cut(1, sp.oo, imaginary=True))


def downward_from(start: int, of: Callable[..., Any] = last) -> Points:
    return Points(start, -1, one_way=True, of=of)
