"""Integrals whose value is a known one, shifted, scaled or added to another."""

from random import Random

import sympy as sp
from sympy import (
    Abs,
    I,
    Integral,
    Max,
    Min,
    Sum,
    conjugate,
    cos,
    exp,
    factorial,
    floor,
    im,
    log,
    oo,
    pi,
    re,
    sin,
    sqrt,
)
from sympy import Rational as R

from ..pairs import (
    Pair,
    a,
    equal,
    far,
    k,
    ratio,
    s,
    sevenths,
    slipped,
    t,
    whole,
    z,
)


def improper_integrals(rng: Random) -> Pair:
    p, q, power = ratio(rng), whole(rng), rng.randint(0, 4)
    body, low, high, value = rng.choice(
        [
            (t**power * exp(-p * a * t), 0, oo, factorial(power) / (p * a) ** (power + 1)),
            (exp(-a * t) * cos(p * t), 0, oo, a / (a**2 + p**2)),
            (1 / ((t - q) ** 2 + a**2), -oo, oo, pi / a),
            (exp(-a * t**2 + q * t), -oo, oo, sqrt(pi / a) * exp(q**2 / (4 * a))),
            (1 / ((t + a) * (t + a + p)), 0, oo, log(1 + p / a) / p),
            (t ** (-1 - p), a, oo, a**-p / p),
            (t ** (p - 1), 0, a, a**p / p),
            (t**power * log(t), 0, a, a ** (power + 1) * (log(a) - R(1, power + 1)) / (power + 1)),
        ]
    )
    at = {a: 2 + sevenths(rng)}
    return slipped(rng, Integral(body, (t, low, high)), value, at, breaks=(-5, 0, 2, 5, 12, 30), digits=80)


def far_humps(rng: Random) -> Pair:
    shapes = [
        (lambda w: exp(-(w**2)), sqrt(pi)),
        (lambda w: exp(-(w**4)), 2 * sp.gamma(R(5, 4))),
        (lambda w: exp(-Abs(w)), 2),
        (lambda w: 1 / sp.cosh(w) ** 2, 2),
        (lambda w: Max(0, 1 - Abs(w)), 1),
    ]
    (near, near_area), (distant, area) = rng.choices(shapes, k=2)
    place, width = rng.choice([-1, 1]) * far(rng), rng.choice([1, 1, R(1, 10), 3])
    height = rng.choice([1, -2, R(1, 1000)])
    body = near(t) + height * distant((t - place) / width)
    if rng.random() < 0.3:  # so that it is not a plain sum of terms
        body = sp.Mul(1 / (1 + t**2), sp.Add(*(term * (1 + t**2) for term in sp.Add.make_args(body))))
    steps = (-40, -10, -3, -1, 0, 1, 3, 10, 40)
    breaks = (*steps, *(place + width * step for step in steps))
    lhs, why = Integral(body, (t, -oo, oo)), f"it leaves out the hump at {place}"
    return equal(lhs, near_area + height * width * area, near_area, why, {}, breaks=breaks)


def kinks(rng: Random) -> Pair:
    p, end = sevenths(rng), rng.randint(2, 9)
    body, high, value = rng.choice(
        [
            (Abs(t - p), end, (p**2 + (end - p) ** 2) / 2),
            (floor(t), end + p, R(end * (end - 1), 2) + end * p),
            (Min(t, p), end, p * end - p**2 / 2),
            (sqrt(Abs(t - p)), end, 2 * (p ** R(3, 2) + (end - p) ** R(3, 2)) / 3),
            (Abs(sin(pi * t)), end, 2 * end / pi),
        ]
    )
    return slipped(rng, Integral(body, (t, 0, high)), value, {}, breaks=(p, *range(11)))


def tiny_values(rng: Random) -> Pair:
    p = sp.Integer(rng.randint(12, 24))
    lhs, value = rng.choice(
        [
            (Integral(exp(-(t**2)) * cos(p * t), (t, -oo, oo)), sqrt(pi) * exp(-(p**2) / 4)),
            (Integral(t * exp(-(t**2)), (t, p / 2, oo)), exp(-(p**2) / 4) / 2),
            (Sum(exp(-k), (k, 5 * p, oo)), exp(1 - 5 * p) / (exp(1) - 1)),
            (sqrt(1 + 10 ** (-3 * p)) - 1, 10 ** (-3 * p) / (sqrt(1 + 10 ** (-3 * p)) + 1)),
            (1 - sp.tanh(4 * p), 2 / (exp(8 * p) + 1)),
        ]
    )
    wrong, why = rng.choice([0, 2 * value, -value]), "the value is tiny, but no digit agrees"
    return equal(lhs, value, wrong, why, {}, combines=False, breaks=tuple(range(-18, 19, 2)), digits=110)


def complex_paths(rng: Random) -> Pair:
    """Along the straight line s = λw, where λ goes from 0 to 1."""
    w, power = rng.choice([z, z, ratio(rng) + whole(rng) * I]), rng.randint(1, 3)
    part, if_real = rng.choice([(conjugate, w), (re, w), (im, 0), (Abs, w)])
    value, wrong = (w * end**power / (power + 1) for end in (part(w), if_real))
    at = {z: sevenths(rng) + I} if w == z else {}
    lhs = Integral(part(s) ** power, (s, 0, w))
    return equal(lhs, value, wrong, "it takes the path for real", at, form="python")


def fractional_degrees(rng: Random) -> Pair:
    degree = a + rng.choice([0, 1, 2])
    value = 2 * sin(pi * degree) / (pi * degree * (degree + 1))
    lhs, wrong = Integral(sp.legendre(degree, t), (t, -1, 1)), rng.choice([0, -1, 3]) * value
    return equal(lhs, value, wrong, "it needs a whole degree", {a: R(1, 2)}, a < 6, form="python")
