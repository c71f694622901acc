"""Puts an asymptotic series, with its remainder, in place of a function whose argument grows without end."""

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.enclosure import Enclosure
from stepcheck.evaluation.ranges.line import Margin
from stepcheck.evaluation.ranges.region import Free, Region, interval_of
from stepcheck.evaluation.ranges.shapes import shape_of

_FAR = sp.Integer(16)


def far_out(gap: sp.Expr, region: Region, meter: Meter) -> list[tuple[sp.Expr, Region]]:
    """Claims that together are stronger, or none if there is no such function. Near by, it is kept."""
    for call in sp.ordered(gap.atoms(sp.Function)):
        if not ((shape := shape_of(call)) and shape.far_out and len(call.free_symbols) == 1):
            continue
        (x,) = call.free_symbols
        if region.sides[x][1] != sp.oo:
            continue
        far = region.within(Margin(x - _FAR, False))
        values = Enclosure(call.args[-1], [x], meter).plain([interval_of(far.sides[x])], is_real=True)
        if not (values and values.low > 0 and not values.is_bounded):
            continue
        share = Free("share", real=True)
        opened = gap.xreplace({call: shape.far_out(call.args[-1], share)})
        opened = opened.replace(_is_exponential, lambda power: sp.exp(power.exp * sp.log(power.base)))
        opened = sp.factor_terms(sp.together(sp.expand(opened, multinomial=False)))
        rest = sp.Mul(*(factor for factor in sp.Mul.make_args(opened) if not factor.is_positive))
        margins = [*far.margins, Margin(share, False), Margin(1 - share, False)]
        near = region.within(Margin(_FAR - x, False))
        return [(rest, Region(margins, {**far.place, share: share})), (gap, near)]
    return []


def _is_exponential(node: sp.Basic) -> bool:
    return bool(node.is_Pow and node.exp.free_symbols and node.base.is_positive)
