"""Puts a formula to what the ladders measured. A formula counts only if the numbers bear it out."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import sympy as sp
from flint import acb

from stepcheck.claims.printing import plain
from stepcheck.judging.approximations.ladder import Ladder, Quantity, Ratio
from stepcheck.judging.approximations.series import first_terms

#: Beyond this power of h, a size is taken to be exponential, and to have no series.
_STEEPEST = 20
_ROOT_PI, _ROOT_2 = sp.sqrt(sp.pi), sp.sqrt(2)
_UNITS = (sp.pi, _ROOT_2, _ROOT_PI, _ROOT_2 * _ROOT_PI, sp.log(2), sp.log(10), sp.pi**2, sp.sqrt(3), sp.E)
_CONSTANTS = [(c, float(c)) for c in (sp.S.One, *_UNITS, *(1 / unit for unit in _UNITS), sp.EulerGamma)]


class Leading(NamedTuple):
    """The error tends to `term`, or to `term` times the right side if it `is_relative`."""

    term: sp.Expr
    is_relative: bool = False
    #: Only its order is known, and not its coefficient.
    is_rough: bool = False


def common_value(ratios: Sequence[Ratio]) -> tuple[complex, float] | None:
    """The limit that all share, and how far off it may be, as a fraction."""
    values = [complex(ratio.value) for ratio in ratios if ratio.value is not None]
    if len(values) < len(ratios) or not 1e-100 < abs(values[0]) < 1e100:
        return None
    doubt = max(1e-13, 3 * max(ratio.doubt for ratio in ratios))
    return (values[0], doubt) if all(abs(v / values[0] - 1) <= doubt for v in values) else None


def recognised(value: complex, doubt: float, longest: int = 10**5) -> sp.Expr | None:
    """A short fraction, perhaps times a usual constant, that lies within `doubt` and is no coincidence."""
    if abs(value) <= doubt:
        return sp.S.Zero
    unit, number = (sp.S.One, value.real) if abs(value.imag) <= doubt else (sp.I, value.imag)
    if unit is sp.I and abs(value.real) > doubt:
        return None
    for constant, size in _CONSTANTS:
        fraction = Fraction(number / size).limit_denominator(longest)
        p, q = fraction.numerator, fraction.denominator
        chance = doubt * q * q * (1 if constant == 1 else 50)
        if abs(p / q * size - number) <= doubt and chance < 0.05 and 0 < abs(p) <= longest:
            return sp.Rational(p, q) * constant * unit
    return None


def order_of(ratios: Sequence[Ratio]) -> sp.Rational | None:
    """The power of h, but for logarithms, if it is the same short fraction at every sample."""
    if any(ratio.way == "unclear" or abs(ratio.slope) > _STEEPEST for ratio in ratios):
        return None
    for q in (1, 2, 3, 4, 6):
        p = round(ratios[0].slope * q)
        if all(abs(ratio.slope - p / q) < 0.05 for ratio in ratios):
            return sp.Rational(p, q)
    return None


def leading_error(ladders: Sequence[Ladder]) -> Leading | None:
    first = ladders[0]
    size, rhs = first.approach.sizes[0], first.rhs
    for is_relative in (False, True):
        unit = rhs if is_relative else sp.S.One
        if unit == 0 or (order := order_of([each.error_over(each.of(unit)) for each in ladders])) is None:
            continue
        if found := common_value([each.error_over(each.of(unit * size**order)) for each in ladders]):
            value, doubt = found
            number = recognised(value, doubt * abs(value))
            if not number and abs(value.imag) < doubt < 1e-3:
                number = sp.Float(value.real, 3)
            if number:
                return Leading(number * size**order, is_relative)
    term = error_term(ladders)
    return _order_only(ladders) if term is None else Leading(term)


def _order_only(ladders: Sequence[Ladder]) -> Leading | None:
    size, rhs = ladders[0].approach.sizes[0], ladders[0].rhs
    for is_relative, unit in ((False, sp.S.One), (True, rhs))[: 1 + (rhs != 0)]:
        if (order := order_of([each.error_over(each.of(unit)) for each in ladders])) is None:
            continue
        logarithm = sp.log(1 / size if size.as_numer_denom()[0] == 1 else size)
        for term in (size**order * logarithm**k for k in (0, 1, -1, 2)):
            if all(each.error_over(each.of(unit * term)).way == "steady" for each in ladders):
                return Leading(term, is_relative, is_rough=True)
    return None


def error_term(ladders: Sequence[Ladder]) -> sp.Expr | None:
    difference = ladders[0].gauge.claim.lhs - ladders[0].rhs
    return leading_term(difference, ladders, [lambda sample: sample.error] * len(ladders))


def leading_term(expr: sp.Expr, ladders: Sequence[Ladder], values: Sequence[Quantity]) -> sp.Expr | None:
    """By a symbolic series, if its ratio to `values` tends to 1 on every ladder."""
    if expr.has(sp.Sum, sp.Product, sp.Integral) or ladders[0].oscillates:
        return None
    first = ladders[0]
    if abs(first.ratio(values[0], first.of(sp.S.One)).slope) > _STEEPEST:
        return None
    for term in first_terms(expr, first):
        limits = (each.ratio(value, each.of(term)).value for each, value in zip(ladders, values, strict=True))
        if all(limit is not None and abs(limit - acb(1)) < 0.02 for limit in limits):
            return term
    return None


def shown(expr: sp.Expr) -> str:
    """With 0.72 for 18/25, as its author wrote it."""
    decimals = (n for n in expr.atoms(sp.Rational) if is_decimal(n) and n.p not in (1, -1))
    return plain(
        expr.xreplace({n: sp.Float(n, len(str(abs(n.p * 10**9 // n.q)).rstrip("0"))) for n in decimals})
    )


def is_decimal(number: sp.Rational) -> bool:
    """Such as 0.273, and not such as 3/8."""
    return bool(number.q % 25 == 0 and 10**9 % number.q == 0)
