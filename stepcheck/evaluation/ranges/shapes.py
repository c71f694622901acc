"""Bounds a function over an interval, by the shape that its record gives."""

import sympy as sp
from flint import arb

from stepcheck.evaluation.ranges.intervals import INFINITY, WHOLE_LINE, Interval, NotReal
from stepcheck.functions import record_of
from stepcheck.functions.registry import BY_HEAD
from stepcheck.functions.shapes import Shape


def shape_of(call: sp.Basic) -> Shape | None:
    """As a function of its last argument."""
    if (record := record_of(call)) is None:
        return None
    if record.shape_at_order and len(call.args) == 2 and call.args[0].is_Integer:
        return record.shape_at_order(int(call.args[0]))
    return record.shape if len(call.args) == 1 else None


def domain_of(shape: Shape) -> Interval:
    return Interval(
        -INFINITY if shape.low is None else arb(shape.low),
        INFINITY if shape.high is None else arb(shape.high),
    )


def image(shape: Shape, x: Interval, is_inside: bool) -> Interval:
    """`is_inside` says that the true arguments are known to lie in the domain."""
    domain, x = domain_of(shape), x.size() if shape.is_even else x
    if not is_inside and (x.low < domain.low or x.high > domain.high):
        raise NotReal
    x = x.meet(domain)
    if shape.trend:
        values = Interval.between(*[shape.ball(end) for end in x][:: shape.trend])
    else:
        values = Interval.of(shape.ball(x.ball)) if x.is_bounded else WHOLE_LINE
    return values.meet(Interval(arb(shape.least), arb(shape.most)))


def power_image(base: Interval, exponent: Interval, is_inside: bool) -> Interval:
    exp, log = BY_HEAD[sp.exp].shape, BY_HEAD[sp.log].shape
    assert exp and log
    return image(exp, image(log, base, is_inside).times(exponent), True)


def in_shapes(expr: sp.Expr) -> sp.Expr:
    """The same, and defined wherever it was, with fewer functions that have no shape."""

    def shaped(node: sp.Basic) -> sp.Basic:
        form = (record := record_of(node)) and len(node.args) == 1 and (record.shaped_as or record.quotient)
        return form(*node.args) if form else node

    return expr.replace(lambda node: node.is_Function, shaped)
