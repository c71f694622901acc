"""Infinite sums whose value is a known one, shifted, thinned out or added to another."""

from random import Random

import sympy as sp
from sympy import (
    Abs,
    Max,
    Sum,
    binomial,
    cos,
    exp,
    factorial,
    floor,
    log,
    oo,
    sin,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    a,
    equal,
    far,
    k,
    only_if,
    ratio,
    sevenths,
    slipped,
    x,
)


def power_series(rng: Random) -> Pair:
    radius, first = ratio(rng), rng.randint(0, 3)
    w = rng.choice([-1, 1]) * x / radius
    term, start, value, is_entire = rng.choice(
        [
            (w**k, first, w**first / (1 - w), False),
            (k * w**k, 1, w / (1 - w) ** 2, False),
            (w**k / k, 1, -log(1 - w), False),
            ((-1) ** k * w ** (2 * k + 1) / (2 * k + 1), 0, sp.atan(w), False),
            (binomial(k + first, k) * w**k, 0, (1 - w) ** (-first - 1), False),
            ((k + first) * w**k / factorial(k), 0, (w + first) * exp(w), True),
            ((-1) ** k * w ** (2 * k) / factorial(2 * k), 0, cos(w), True),
        ]
    )
    assume = [] if is_entire else [Abs(x) < radius]
    return slipped(rng, Sum(term, (k, start, oo)), value, {x: radius * sevenths(rng)}, *assume)


def far_divergence(rng: Random) -> Pair:
    radius = far(rng)
    w = x / radius
    term, value = rng.choice([(w**k, 1 / (1 - w)), ((k + 1) * w**k, 1 / (1 - w) ** 2)])
    claim = Claim(Sum(term, (k, 0, oo)), "=", value)
    return only_if(claim, [Abs(x) < radius], "the series diverges", {x: 2 * radius})


def telescoping_series(rng: Random) -> Pair:
    p = rng.choice([ratio(rng), far(rng), a])
    tail = rng.choice([1 / (k + p), 1 / (k + p) ** 2, 1 / ((k + p) * (k + p + 1)), (k + p) / 2**k])
    term = sp.factor(sp.expand(tail - tail.subs(k, k + 1)))
    return slipped(rng, Sum(term, (k, 1, oo)), tail.subs(k, 1), {a: sevenths(rng)} if p == a else {})


def gaps(rng: Random) -> Pair:
    period, base = rng.randint(3, 24), rng.choice([2, 3, R(3, 2)])
    multiples = floor(k / period) - floor((k - 1) / period)
    term, value = rng.choice(
        [
            (multiples / base**k, 1 / (sp.S(base) ** period - 1)),
            (Max(0, k - 2 * period) / base**k, sp.S(base) ** (1 - 2 * period) / (base - 1) ** 2),
            (floor(k / period) / base**k, base / ((base - 1) * (sp.S(base) ** period - 1))),
        ]
    )
    wrong = rng.choice([0, value * (1 - sp.S(base) ** -period)])
    return equal(Sum(term, (k, 1, oo)), value, wrong, "it stops at a gap", {}, combines=False, digits=60)


def far_terms(rng: Random) -> Pair:
    place, height = far(rng), rng.choice([1, -3, R(1, 1000)])
    base = sp.Integer(rng.randint(2, 5))
    hump, mass = rng.choice(
        [
            (base ** -Abs(k - place), (base + 1 - base**-place) / (base - 1)),
            (Max(0, 3 - Abs(k - place)), 9),
            (exp(-place) * place**k / factorial(k), 1),
        ]
    )
    near, value = rng.choice([(1 / factorial(k), exp(1)), (base ** (-2 * k), base**2 / (base**2 - 1))])
    lhs = Sum(near + height * hump, (k, 0, oo))
    return equal(lhs, value + height * mass, value, f"it leaves out the terms near {place}", {})


def cancellation(rng: Random) -> Pair:
    p = sp.Integer(rng.randint(20, 90))
    lhs, value = rng.choice(
        [
            (Sum((-p) ** k / factorial(k), (k, 0, oo)), exp(-p)),
            (Sum((-1) ** k * p ** (2 * k + 1) / factorial(2 * k + 1), (k, 0, oo)), sin(p)),
            (Sum(binomial(p, k) * R(-9, 10) ** k, (k, 0, p)), 10**-p),
            (sp.cosh(p) - sp.sinh(p), exp(-p)),
        ]
    )
    factor = rng.choice([0, -1, R(1001, 1000)])
    return equal(
        lhs, value, factor * value, f"it is {factor} times the value", {}, combines=False, digits=160
    )
