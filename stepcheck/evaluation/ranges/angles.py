"""Gets rid of angles that go round without end, and of those that only their sine or cosine shows."""

from collections.abc import Iterator

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.enclosure import Enclosure
from stepcheck.evaluation.ranges.line import Margin
from stepcheck.evaluation.ranges.region import Free, Region, Side, interval_of, is_less, is_side


def without_angle(gap: sp.Expr, region: Region) -> tuple[sp.Expr, Region] | None:
    """The same claim, with one angle replaced by its sine or its cosine, or kept to one turn."""
    for x in sp.ordered(gap.free_symbols):
        margins = [m for m in region.margins if m.expr.has(x) and not is_side(m.expr)]
        parts = sp.Tuple(gap, *(margin.expr for margin in margins))
        if x.is_integer or not _is_periodic(parts, x):
            continue
        (low, high), u = region.sides[x], sp.Dummy(x.name, real=True)
        for change, value, (start, stop) in _choices(parts, x, u, low, high):
            if not (plain := parts.xreplace(change)).has(x):
                moved = [margin._replace(expr=expr) for margin, expr in zip(margins, plain[1:], strict=True)]
                sides = [Margin(u - start, False), Margin(stop - u, False)]
                return plain[0], region.anew(x, _turned(value, low, high), moved + sides)
    return None


def _is_periodic(expr: sp.Basic, x: sp.Symbol) -> bool:
    waves = [wave for wave in expr.atoms(sp.sin, sp.cos) if wave.has(x)]
    is_inside = not expr.xreplace({wave: sp.Dummy(real=True) for wave in waves}).has(x)
    return is_inside and all(wave.args[0].diff(x).is_Integer for wave in waves)


def _choices(
    expr: sp.Basic, x: sp.Symbol, u: sp.Symbol, low: sp.Expr, high: sp.Expr
) -> Iterator[tuple[dict[sp.Expr, sp.Expr], sp.Expr, Side]]:
    """What to replace, x in terms of u, and the side of u."""
    for wave, other, inverse, start in (
        (sp.sin, sp.cos, sp.asin, -sp.pi / 2),
        (sp.cos, sp.sin, sp.acos, sp.S.Zero),
    ):
        powers = [power for power in expr.atoms(sp.Pow) if power.base == other(x) and power.exp.is_even]
        change = {wave(x): u, **{power: (1 - u**2) ** (power.exp / 2) for power in powers}}
        if is_less(2 * sp.pi, high - low) or not (is_less(start, low) or is_less(high, start + sp.pi)):
            yield change, inverse(u), (-sp.S.One, sp.S.One)
        elif _is_within(low, high, start):
            yield change, inverse(u), (wave(low), wave(high)) if wave is sp.sin else (wave(high), wave(low))
    if is_less(2 * sp.pi, high - low):
        yield {x: u}, u, (-sp.pi, sp.pi)


def _is_within(low: sp.Expr, high: sp.Expr, start: sp.Expr) -> bool:
    """Is it certain that the side lies within the half turn?"""
    return all(a == b or is_less(a, b) for a, b in ((start, low), (high, start + sp.pi)))


def _turned(angle: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """The same angle in the turn at which the side starts."""
    if not (is_less(-sp.pi, low) or is_less(high, sp.pi)) or not is_less(2 * sp.pi, high - low):
        return angle
    start = low if low.is_finite else high - 2 * sp.pi
    return angle + 2 * sp.pi * sp.ceiling((start - angle) / (2 * sp.pi))


def endless_wave(gap: sp.Expr, region: Region, meter: Meter) -> sp.Expr | None:
    """A sine, cosine or sinc whose argument has no bound over the region's box."""
    for wave in sp.ordered(gap.atoms(sp.sin, sp.cos, sp.sinc)):
        symbols = list(wave.free_symbols)
        box = [interval_of(region.sides[x]) for x in symbols]
        values = Enclosure(wave.args[0], symbols, meter).plain(box, is_real=True)
        if values and not values.is_bounded:
            return wave
    return None


def at_any_phase(gap: sp.Expr, region: Region, angle: sp.Expr) -> tuple[sp.Expr, Region]:
    """A stronger claim, with a free phase for the angle. In a sinc, the angle must not be 0."""
    phase = Free("phase", real=True)
    waves = {
        sp.sin(angle): sp.sin(phase),
        sp.cos(angle): sp.cos(phase),
        sp.sinc(angle): sp.sin(phase) / angle,
    }
    return gap.xreplace(waves), Region(region.margins, {**region.place, phase: phase})
