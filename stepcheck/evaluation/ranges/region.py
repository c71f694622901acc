"""A region of real variables, as margins that are not negative, and the exact box around it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property

import sympy as sp

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.evaluation.ranges.enclosure import Enclosure, enclosed, sign_of
from stepcheck.evaluation.ranges.intervals import INFINITY, Interval, as_rational
from stepcheck.evaluation.ranges.line import Margin
from stepcheck.evaluation.ranges.shapes import in_shapes
from stepcheck.evaluation.ranges.signs import margin_of
from stepcheck.evaluation.ranges.zeros import pulled
from stepcheck.proofs.inequalities.goal import conditions_of

Side = tuple[sp.Expr, sp.Expr]
Change = Mapping[sp.Symbol, sp.Expr]


class Free(sp.Dummy):
    """A variable that stands for none of the claim's own, such as a phase that is left free."""


def is_undefined(expr: sp.Expr) -> bool:
    return bool(expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo))


class Region:
    """`place` gives the claim's own variables in terms of the present ones, whose signs hold too."""

    def __init__(self, margins: Iterable[Margin], place: Change) -> None:
        self.margins = tuple(dict.fromkeys(plain for margin in margins for plain in _plainer(margin)))
        self.place = place
        self.symbols = list(sp.ordered(sp.Tuple(*place.values()).free_symbols))

    def where(self, *conditions: sp.Basic) -> "Region":
        """A condition that cannot be enclosed is left out, which only widens it."""
        margins = list(self.margins)
        for condition in conditions:
            if condition is sp.false:
                margins.append(Margin(sp.S.NegativeOne, False))
            is_equation = isinstance(condition, sp.Eq)
            sides = [condition.args, condition.args[::-1]] if is_equation else []
            for margin in [Margin(a - b, False) for a, b in sides] or filter(None, [margin_of(condition)]):
                with suppress(Unsupported):
                    Enclosure(expr := in_shapes(margin.expr), self.symbols, Meter())
                    margins.append(margin._replace(expr=expr))
        return Region(margins, self.place)

    def within(self, *margins: Margin) -> "Region":
        return Region((*self.margins, *margins), self.place)

    def moved(self, change: Change) -> "Region":
        signs = [margin for x in change for c in conditions_of(x) if (margin := margin_of(c))]
        margins = (m._replace(expr=m.expr.xreplace(change)) for m in (*self.margins, *signs))
        return Region(margins, {x: value.xreplace(change) for x, value in self.place.items()})

    def anew(self, x: sp.Symbol, value: sp.Expr, margins: Iterable[Margin]) -> "Region":
        """With a new variable in place of x, whose margins stand for all of those on x."""
        place = {own: old.xreplace({x: value}) for own, old in self.place.items()}
        return Region([*(m for m in self.margins if not m.expr.has(x)), *margins], place)

    @cached_property
    def is_empty(self) -> bool:
        for margin in (m for m in self.margins if m.expr.is_number):
            sign = None if is_undefined(margin.expr) else sign_of(margin.expr)
            if (
                is_undefined(margin.expr)
                or (sign == 0 and margin.strict)
                or (sign == -1 and not margin.any_sign)
            ):
                return True
        return any(is_less(high, low) for low, high in self.sides.values())

    @cached_property
    def sides(self) -> dict[sp.Symbol, Side]:
        """What the margins that are linear in a variable leave of its line."""
        sides = dict.fromkeys(self.symbols, (-sp.oo, sp.oo))
        signs = [margin for x in self.symbols for c in conditions_of(x) if (margin := margin_of(c))]
        usable = [m for m in (*signs, *self.margins) if not (m.any_sign or is_undefined(m.expr))]
        shared = [m for m in usable if len(m.expr.free_symbols) > 1]
        for margin in [m for m in usable if m not in shared] + shared * 2:
            for x in sp.ordered(margin.expr.free_symbols):
                start, part = margin.expr.as_independent(x, as_Add=True)
                if not (slope := part / x).is_number or not (way := sign_of(slope)):
                    continue
                if (end := _farthest(-start / slope, sides, way)) is None:
                    continue
                if x.is_integer:
                    inner = sp.floor(way * end) + 1 if margin.strict else sp.ceiling(way * end)
                    end = way * inner if inner.is_Integer else end
                low, high = sides[x]
                if way > 0 and is_less(low, end):
                    sides[x] = end, high
                elif way < 0 and is_less(end, high):
                    sides[x] = low, end
        return sides

    def point(self, values: Change) -> dict[sp.Symbol, sp.Expr]:
        """The claim's own variables, with a plain value for each present one that is not given."""
        full = {x: values[x] if x in values else _inside(x, *side) for x, side in self.sides.items()}
        return {x: value.xreplace(full) for x, value in self.place.items() if not isinstance(x, Free)}


def is_less(a: sp.Expr, b: sp.Expr) -> bool:
    """For certain. Either may be infinite."""
    return a != b and (a == -sp.oo or b == sp.oo or (a != sp.oo and b != -sp.oo and sign_of(b - a) == 1))


def is_side(margin: sp.Expr) -> bool:
    """Is it linear in one variable, and so a side of the box?"""
    symbols = list(margin.free_symbols)
    return len(symbols) == 1 and (margin.as_independent(*symbols, as_Add=True)[1] / symbols[0]).is_number


def interval_of(side: Side) -> Interval:
    low, high = (enclosed(end) if end.is_finite else None for end in side)
    return Interval(low.low if low else -INFINITY, high.high if high else INFINITY)


def _farthest(end: sp.Expr, sides: Mapping[sp.Symbol, Side], way: int) -> sp.Expr | None:
    """The least that a lower end can be, or the most for an upper one."""
    symbols = list(end.free_symbols)
    values = Enclosure(end, symbols, Meter()).plain([interval_of(sides[x]) for x in symbols])
    if values is None or not (far := values.low if way > 0 else values.high).is_finite():
        return None
    return as_rational(far) if symbols else end


def _inside(x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    if is_less(low, sp.S.One) and is_less(sp.S.One, high):
        return sp.S.One
    middle = (low + high) / 2 if (high - low).is_finite else low + 1 if low.is_finite else high - 1
    return sp.floor(middle) if x.is_integer else middle


def _plainer(margin: Margin) -> Iterator[Margin]:
    """Without powers of positive variables, and with an upper bound on |u| as two margins."""
    expr = margin.expr
    if is_undefined(expr):
        yield margin
        return
    for x in sp.ordered(expr.free_symbols):
        expr = pulled(expr, x)[1] if x.is_positive else expr
    for term in () if margin.any_sign else sp.Add.make_args(expr):
        for size in (factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.Abs)):
            if (term / size).is_negative and size.args[0].is_real:
                for sign in (1, -1):
                    yield from _plainer(margin._replace(expr=expr - term + sign * term / size * size.args[0]))
                return
    yield margin._replace(expr=expr)
