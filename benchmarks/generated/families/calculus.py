"""Derivatives, primitives and limits. Derivatives come from a table, by the product and chain rules."""

from random import Random

import sympy as sp
from sympy import (
    Derivative,
    Integral,
    Limit,
    Min,
    Sum,
    cos,
    exp,
    floor,
    log,
    oo,
    pi,
    sin,
    sqrt,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    a,
    equal,
    far,
    k,
    n,
    ratio,
    sevenths,
    slipped,
    t,
    whole,
    x,
)

_SLOPES = [
    (exp, exp),
    (sin, cos),
    (cos, lambda w: -sin(w)),
    (sp.atan, lambda w: 1 / (1 + w**2)),
    (sp.tanh, lambda w: 1 / sp.cosh(w) ** 2),
    (lambda w: w**3, lambda w: 3 * w**2),
    (lambda w: log(1 + w**2), lambda w: 2 * w / (1 + w**2)),
    (lambda w: sqrt(2 + w**2), lambda w: w / sqrt(2 + w**2)),
    (lambda w: 1 / (3 + w**2), lambda w: -2 * w / (3 + w**2) ** 2),
]


def _smooth(rng: Random, variable: sp.Symbol, depth: int) -> tuple[sp.Expr, sp.Expr]:
    """A function that is smooth on the whole line, and its derivative."""
    if depth == 0:
        slope = rng.choice([-1, 1]) * ratio(rng, 3)
        return slope * variable + rng.choice([0, 0, 1, -2]), slope
    inner, slope = _smooth(rng, variable, depth - 1)
    if depth > 1 and rng.random() < 0.7:
        other, other_slope = _smooth(rng, variable, 1)
        return inner * other, slope * other + inner * other_slope
    outer, outer_slope = rng.choice(_SLOPES if depth == 1 else _SLOPES[1:])  # no towers of exponentials
    return outer(inner), outer_slope(inner) * slope


def derivatives(rng: Random) -> Pair:
    value, slope = _smooth(rng, x, rng.randint(1, 3))
    return slipped(rng, Derivative(value, x), slope, {x: sevenths(rng)})


def antiderivatives(rng: Random) -> Pair:
    value, slope = _smooth(rng, x, rng.randint(1, 2))
    error = rng.choice([x, x**2 / 10, sin(x) / 1000])
    why = f"it is off by {error}, which is no constant"
    return equal(Integral(slope, x), value, value + error, why, {x: sevenths(rng)}, combines=False)


def definite_integrals(rng: Random) -> Pair:
    value, slope = _smooth(rng, t, rng.randint(1, 2))
    low, high = rng.choice([0, -1, R(1, 2)]), rng.choice([x, x, 1, R(3, 2)])
    at = {x: sevenths(rng)} if high == x else {}
    change = value.subs(t, high) - value.subs(t, low)
    return slipped(rng, Integral(slope, (t, low, high)), change, at, breaks=(R(-1, 2), 0, R(1, 2), 1))


def derivatives_of_integrals(rng: Random) -> Pair:
    p = ratio(rng)
    if rng.random() < 0.5:
        body, _ = _smooth(rng, t, 1)
        lhs = Derivative(Integral(body, (t, 0, p * x**2)), x)
        return slipped(rng, lhs, 2 * p * x * body.subs(t, p * x**2), {x: sevenths(rng)})
    # The integral is x/p, at 0 too, where the derivative of its integrand is 0.
    lhs = Derivative(Integral(x**3 * exp(-p * x**2 * t), (t, 0, oo)), x)
    breaks = tuple(10**j for j in range(30))
    return equal(lhs, 1 / p, sp.sign(x) ** 2 / p, "the integral is linear at 0 too", {x: 0}, breaks=breaks)


def limits(rng: Random) -> Pair:
    p, q = ratio(rng) * a, whole(rng)
    # Each of these over t² tends to its number.
    second_order = [
        (1 - cos(p * t), p**2 / 2),
        (exp(p * t) - 1 - p * t, p**2 / 2),
        (t * sin(q * t), q),
        (log(1 + p * t**2), p),
        (sqrt(1 + q * t**2) - 1, q / 2),
        ((sp.tan(q * t) - sin(q * t)) / t, q**3 / 2),
    ]
    (top, above), (bottom, below) = rng.sample(second_order, 2)
    lhs, rhs = rng.choice(
        [
            (Limit(top / bottom, t, 0, "+-"), above / below),
            (Limit(top / t**2, t, 0, "+-"), above),
            (Limit((1 + p / t) ** (q * t), t, oo), exp(p * q)),
            (Limit(sqrt(t**2 + p * t) - t, t, oo), p / 2),
            (Limit(q + t**p * log(t), t, 0, "+"), q),
        ]
    )
    return slipped(rng, lhs, rhs, {a: 1 + sevenths(rng)} if lhs.has(a) else {})


def late_limits(rng: Random) -> Pair:
    place, period, level = far(rng) * 3, rng.randint(2, 16), whole(rng)
    kind = rng.randrange(3)
    if kind == 0:
        lhs = Limit(Sum(Min(k, place), (k, 1, n)) / n**2, n, oo)
        return equal(lhs, 0, R(1, 2), "the terms stop growing", {}, combines=False)
    if kind == 1:
        lhs = Limit(level + sp.tanh(log(t) / place - 1), t, oo)
        return equal(lhs, level + 1, level - sp.tanh(1), "the logarithm grows without bound", {})
    swing = rng.choice([(-1) ** floor(n / period), cos(2 * pi * n / period)])
    true = Claim(Limit(level + swing / n, n, oo), "=", level)
    false = Claim(Limit(level + swing, n, oo), "=", level + 1)
    return Pair(true, false, "the sequence is periodic, and has no limit", combines=False)
