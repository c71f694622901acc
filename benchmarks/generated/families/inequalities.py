"""Inequalities, with twins that fail only in a narrow, far or degenerate place."""

from dataclasses import replace
from random import Random

import sympy as sp
from sympy import (
    Max,
    cos,
    exp,
    log,
    pi,
    sin,
    sqrt,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    a,
    b,
    c,
    far,
    only_if,
    polynomial,
    ratio,
    sevenths,
    u,
    whole,
    x,
    y,
)


def _tightened(rng: Random, claim: Claim, at: dict) -> Pair:
    """The sides are equal at the point, so the twin is strict or a little tighter."""
    margin = rng.choice([0, R(1, 10), R(1, 1000), R(1, 10**7)])
    false = replace(claim, rhs=claim.rhs - margin, sign="<=" if margin else "<")
    return Pair(claim, false, "the sides of the true claim are equal there", at)


def sums_of_squares(rng: Random) -> Pair:
    names = [x, y, u][: rng.randint(1, 3)]
    at = {name: rng.choice([whole(rng), whole(rng, 9) / 4, far(rng)]) for name in names}
    squares = 0
    for name in names:
        root = polynomial(rng, name, rng.choice([1, 1, 2])) + rng.randint(0, 2) * sp.prod(names[:2])
        squares += rng.randint(1, 3) * (root - root.subs(at)) ** 2
    terms = sp.Add.make_args(sp.expand(squares))
    lesser = -sum(term for term in terms if term.could_extract_minus_sign())
    return _tightened(rng, Claim(lesser, "<=", sp.Add(*terms) + lesser), at)


def close_roots(rng: Random) -> Pair:
    middle, gap = rng.choice([whole(rng, 12), far(rng)]) + sevenths(rng), R(1, rng.choice([2, 10, 1000]))
    positive = rng.choice([sp.S.One, x**2 + 1, 1 / (x**2 + 2), exp(x / 100), 2 + sin(x)])
    true, false = (Claim(0, "<=", sp.expand((x - middle) ** 2 + e) * positive) for e in (gap**2, -(gap**2)))
    return Pair(true, false, "it is between two roots", {x: middle})


def quadratic_forms(rng: Random) -> Pair:
    slope = rng.randint(1, 12)
    true = Claim(0, "<=", sp.expand((x - slope * y) * (x - (slope + 1) * y) + y**2 / 4))
    false = Claim(0, "<=", sp.expand((x - slope * y) * (x - (slope + 1) * y)))
    return Pair(true, false, "it is in the wedge between two lines", {x: 2 * slope + 1, y: 2})


def means(rng: Random) -> Pair:
    names = [a, b, c][: rng.randint(2, 3)]
    weights = [rng.choice([1, 1, 2, 5]) for _ in names]
    values, count = [weight * name for weight, name in zip(weights, names, strict=True)], len(names)
    arithmetic = sum(values) / count
    lesser, greater = rng.choice(
        [
            (sp.prod(values) ** R(1, count), arithmetic),
            (count / sum(1 / value for value in values), arithmetic),
            (arithmetic, sqrt(sum(value**2 for value in values) / count)),
        ]
    )
    at = {name: R(1, weight) for weight, name in zip(weights, names, strict=True)}
    return _tightened(rng, Claim(lesser, "<=", greater), at)


def tangents(rng: Random) -> Pair:
    """A convex function lies above its tangent."""
    p = ratio(rng, 9)
    curve, slope = rng.choice(
        [
            (exp(a), exp(p)),
            (-log(a), -1 / p),
            (a * log(a), log(p) + 1),
            (1 / a, -1 / p**2),
            (-sqrt(a), -1 / (2 * sqrt(p))),
            (sp.cosh(a), sp.sinh(p)),
        ]
    )
    assume = rng.choice([(), (a >= p / 3, a <= 2 * p + 1)])
    return _tightened(rng, Claim(curve.subs(a, p) + slope * (a - p), "<=", curve, assume), {a: p})


def slow_growth(rng: Random) -> Pair:
    p = rng.randint(5, 30)
    lesser, greater, end, beyond = rng.choice(
        [
            (log(a), p, 2**p, 3**p),
            (a ** R(1, 4), p, p**4, 2 * p**4),
            (sp.atan(a), pi / 2 - R(1, p**3), R(p**3, 2), 2 * p**3),
            (a**2 / 10 ** (p // 3), a, 10 ** (p // 3), 10 ** (p // 3 + 1)),
            (log(1 + log(1 + a)), R(p, 10) + 1, 10, 10**30),
        ]
    )
    return only_if(Claim(lesser, "<=", greater), [a <= end], "the left side overtakes", {a: beyond})


def narrow_peaks(rng: Random) -> Pair:
    place, sharpness = whole(rng, 9) + sevenths(rng), 10 ** rng.randint(1, 6)
    square = sharpness * (x - place) ** 2
    peak = rng.choice([exp(-square), 1 / (1 + square), Max(0, 1 - square)])
    ripple, assume = rng.choice([0, cos(x) / 10]), rng.choice([(), (x >= -10, x <= 10)])
    true, false = (Claim(peak + ripple, "<=", top, assume) for top in (R(6, 5), R(4, 5)))
    return Pair(true, false, "the peak is at least 0.9", {x: place})
