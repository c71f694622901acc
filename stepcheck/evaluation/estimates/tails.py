"""Integrals from a point to infinity."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import flint
from flint import acb, arb

from stepcheck.evaluation.estimates.accuracy import Divergent, Function, Unsettled, size, tolerance
from stepcheck.evaluation.estimates.convergence import FAR, converges
from stepcheck.evaluation.estimates.extrapolation import extrapolated
from stepcheck.evaluation.estimates.quadrature import exp_exp, exp_sinh, over_half_line, over_segment

_OCTAVES = (
    -40,
    -20,
    -12,
    -8,
    -6,
    -4,
    -2,
    *range(11),
    12,
    14,
    17,
    20,
    24,
    32,
    40,
    48,
    64,
    96,
    128,
    192,
    256,
    384,
    512,
)
_MOST_RADIANS = 300
_DIVERGES = "an integral diverges"


class Wave(NamedTuple):
    """A part of an integrand that turns like exp(±j·frequency·x^degree)."""

    function: Function
    frequency: arb
    degree: int


class _Outline(NamedTuple):
    """Where the mass of an integrand lies, and where it has died away, if it does so fast."""

    bulk: arb
    reach: arb | None


def tail(function: Function, waves: Sequence[Wave], low: acb, goal: int, reaches_far: bool) -> acb:
    """For an integrand with one hump at most. `waves` add up to it away from 0.

    `reaches_far` says that huge arguments are cheap.
    """
    outline = _outline(function, low, goal, reaches_far)
    turning = [wave for wave in waves if not wave.frequency.contains(0)]
    if not turning or (outline.reach is not None and _radians(turning, low, outline.reach) < _MOST_RADIANS):
        return _without_waves(function, low, outline, goal)
    period = min((arb.pi() / wave.frequency).root(wave.degree).mid() for wave in turning)
    cut = acb(low.real.max(0).mid() + period)
    rest = (_wave_tail(w, cut, goal) if w in turning else smooth_tail(w.function, cut, goal) for w in waves)
    return sum(rest, acb(0)) + over_segment(function, low, cut, goal)


def smooth_tail(function: Function, low: acb, goal: int) -> acb:
    return _without_waves(function, low, _outline(function, low, goal, True), goal)


def _radians(waves: Sequence[Wave], low: acb, reach: arb) -> float:
    return max(float(w.frequency * reach * (size(low) + reach) ** (w.degree - 1)) for w in waves)


def _without_waves(function: Function, low: acb, outline: _Outline, goal: int) -> acb:
    rule = exp_sinh if outline.reach is None else exp_exp
    return over_half_line(function, low, outline.bulk, rule, goal)


def _outline(function: Function, low: acb, goal: int, reaches_far: bool) -> _Outline:
    peak, bulk, fallen = arb(0), arb(1), None
    waiting, before = list(reversed(_OCTAVES)), _OCTAVES[0]
    while waiting:
        octave = waiting.pop()
        # No round number, since a sine may vanish at all of those.
        distance = arb(3).log().mid() * arb(2) ** octave
        mass = size(function(low + distance) * distance)
        if not mass.is_finite():
            before = octave
            continue
        if octave - before > 2 and mass <= tolerance(goal) * peak and peak > 0:
            # It has died since the last octave, and the rule must know where.
            waiting += [octave, (before + octave) // 2]
            continue
        before = octave
        if mass > peak:
            peak, bulk, fallen = mass, distance, None
        elif mass < peak / 2**12 and fallen is None:
            fallen = distance
        if fallen is not None and mass <= tolerance(goal) * peak:
            if reaches_far and function(low + FAR * (1 + distance)).abs_lower() > peak:
                raise Divergent(_DIVERGES)
            return _Outline(bulk.max(fallen / 64), distance if distance <= 64 * fallen else None)
    if fallen is None and bulk > FAR and _keeps_growing(function, low):
        raise Divergent(_DIVERGES)
    return _Outline(bulk if arb(2) ** -20 < bulk < FAR else arb(1), None)


def _keeps_growing(function: Function, low: acb) -> bool:
    """Faster than any power, which no oscillation of a power's phase makes up for."""
    return bool(function(low + FAR).abs_lower() > arb(FAR) ** 400)


def _wave_tail(wave: Wave, low: acb, goal: int) -> acb:
    """Integrates half a turn at a time, and extrapolates the alternating series."""
    half_turn = arb.pi() / wave.frequency

    def edge(count: int | arb) -> acb:
        return acb((low.real**wave.degree + count * half_turn).root(wave.degree))

    def height(count: int) -> arb:
        """The amplitude of the terms, from two values a quarter turn apart."""
        here, on = (abs(wave.function(edge(arb(count) + shift))) for shift in (0, 0.5))
        return (here * here + on * on).nonnegative_part().sqrt() * abs(edge(count + 1) - edge(count))

    if all(height(count) < tolerance(3 * goal) for count in (0, 1, 2, 2**10, FAR)):
        return over_segment(wave.function, low, edge(2), goal)
    if not (height(FAR) < tolerance(3 * goal) or (verdict := converges(height, turns=True))):
        raise Divergent(_DIVERGES) if verdict is False else Unsettled("an integral may not converge")
    first = over_segment(wave.function, low, edge(2), goal)
    sums, scale = [first], size(first) + height(2)

    def member(j: int) -> tuple[int, acb, acb]:
        term = _over_panel(wave.function, edge(j + 2), edge(j + 3), goal, is_checked=j == 0)
        sums.append(sums[-1] + term)
        return j + 2, sums[-1], term

    if (total := extrapolated(member, goal, scale, goal // 2)) is None:
        raise Unsettled("an oscillating integral could not be computed to enough digits")
    return total


def _over_panel(function: Function, low: acb, high: acb, goal: int, is_checked: bool) -> acb:
    """Gauss–Legendre. Later panels lie further from the singularities, so the first vouches for them."""
    count, centre, reach = math.ceil(goal / 6), (low + high) / 2, (high - low) / 2

    def terms(count: int) -> list[acb]:
        return [function(centre + reach * x) * weight for x, weight in _gauss_nodes(count, flint.ctx.prec)]

    values = terms(count)
    total = sum(values, acb(0))
    if is_checked and size(total - sum(terms(count + 3))) > tolerance(goal) * sum(map(size, values)):
        raise Unsettled("an oscillating integral could not be computed to enough digits")
    return total * reach


@cache
def _gauss_nodes(count: int, bits: int) -> list[tuple[arb, arb]]:
    return [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
