"""Double-exponential quadrature, which takes singularities at the ends of its range in its stride.

mpmath's has the same rules, but returns a number for a divergent integral too, stops short of a strong
singularity, and costs several times as much for each point.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import flint
from flint import acb, arb

from stepcheck.evaluation.estimates.accuracy import (
    Divergent,
    Function,
    Unsettled,
    log2,
    size,
    tolerance,
    widened,
)
from stepcheck.evaluation.estimates.convergence import steepens

#: Maps the real line onto a range: the distance from the nearer end, and the derivative of the map.
Rule = Callable[[arb], tuple[arb, arb]]


class _Term(NamedTuple):
    """A term of the trapezoid sum. `share` is the integrand times `distance`, which is from the end."""

    value: acb
    share: acb
    distance: acb


Sample = Callable[[float], _Term]

_FIRST_STEP = 0.5
_HALVINGS = 8
_NOT_SETTLED = "an integral could not be computed to enough digits"


def _tanh_sinh(t: arb) -> tuple[arb, arb]:
    distance = 1 / (1 + (arb.pi() * abs(t).sinh()).exp())
    return distance, arb.pi() * t.cosh() * (1 - distance)


def exp_sinh(t: arb) -> tuple[arb, arb]:
    """For a half-line on which the integrand falls like a power."""
    return (arb.pi() / 2 * t.sinh()).exp(), arb.pi() / 2 * t.cosh()


def exp_exp(t: arb) -> tuple[arb, arb]:
    """For a half-line on which the integrand falls exponentially."""
    return (t - (-t).exp()).exp(), 1 + (-t).exp()


@cache
def _node(rule: Rule, t: float, bits: int) -> tuple[acb, acb]:
    """The distance, and the derivative of the map divided by it."""
    distance, rate = rule(arb(t))
    return acb(distance.mid()), acb(rate.mid())


def over_segment(function: Function, low: acb, high: acb, goal: int) -> acb:
    width, bits = high - low, flint.ctx.prec

    def sample(t: float) -> _Term:
        distance, rate = _node(_tanh_sinh, t, bits)
        offset = width * distance
        share = function(low + offset if t < 0 else high - offset) * offset
        return _Term(share * rate, share, distance)

    return _trapezoid(sample, goal)


def over_half_line(function: Function, low: acb, scale: arb, rule: Rule, goal: int) -> acb:
    bits = flint.ctx.prec

    def sample(t: float) -> _Term:
        distance, rate = _node(rule, t, bits)
        offset = distance * scale
        share = function(low + offset) * offset
        return _Term(share * rate, share, distance)

    return _trapezoid(sample, goal)


def _trapezoid(sample: Sample, goal: int) -> acb:
    """Halves the step, which doubles the number of right digits, until half the goal stands still."""
    terms = {0.0: sample(0.0).value}
    if not terms[0.0].is_finite():
        raise Unsettled(_NOT_SETTLED)
    first, last = (_walked_out(sample, direction, terms, goal) for direction in (-1, 1))
    total, mass = sum(terms.values(), acb(0)), sum(map(size, terms.values()), arb(0))
    step, digits_before = _FIRST_STEP, 0.0
    for halving in range(_HALVINGS):
        between = [sample(first + (j + 0.5) * step).value for j in range(round((last - first) / step))]
        added = sum(between, acb(0))
        if not added.is_finite():
            break
        change = size((added - total).mid())
        total, mass, step = total + added, mass + sum(map(size, between), arb(0)), step / 2
        digits = log2(mass) - log2(change) if change > 0 else 2 * goal
        is_doubling = digits >= 0.65 * goal and digits >= 1.6 * digits_before
        if halving and (digits >= goal or is_doubling or change <= total.rad()):
            return widened(total, tolerance(goal) * mass) * step
        if halving >= 4 and digits * 2.5 ** (_HALVINGS - halving - 1) < 0.65 * goal:
            break
        digits_before = digits
    raise Unsettled(_NOT_SETTLED)


def _walked_out(sample: Sample, direction: int, terms: dict[float, acb], goal: int) -> float:
    """Adds terms in one direction until they are negligible, and gives the last place."""
    walked: list[_Term] = []
    for count in range(1, 21):
        t = direction * count * _FIRST_STEP
        term = (latest := sample(t)).value
        if not term.is_finite():
            break
        terms[t] = term
        walked.append(latest)
        largest = max(size(other).mid() for other in terms.values())
        if count >= 5 and term.abs_lower() <= tolerance(goal + 4) * largest:
            if size(term) > tolerance(goal - 8) * largest:
                break
            if count >= 7 or size(walked[-2].share) <= tolerance(goal // 4) * largest:
                return t
    if _does_not_fall([each for each in walked if each.share.rel_accuracy_bits() > goal]):
        raise Divergent("an integral diverges")
    raise Unsettled(_NOT_SETTLED)


def _does_not_fall(walked: list[_Term]) -> bool:
    """Constant, or growing like a power. Growth like a logarithm may yet be outrun by a tiny power."""
    steps = [(a, b) for a, b in pairwise(walked[-4:]) if not a.share.contains(0)]
    ratios = [b.share / a.share for a, b in steps]
    if len(walked) < 6 or len(steps) < 3 or not all(ratio.real > 0 for ratio in ratios[1:]):
        return False
    if steepens([abs(a.share / b.share).log() / abs(abs(b.distance / a.distance).log()) for a, b in steps]):
        return False
    return bool(size(ratios[-1] - 1) < 1e-25 or (ratios[-1].real > 1e12 and ratios[-2].real > 1))
