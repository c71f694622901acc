"""Identities of algebra and trigonometry, and those that end at a branch or a cut."""

from random import Random

import sympy as sp
from sympy import (
    Abs,
    I,
    Min,
    binomial,
    conjugate,
    cos,
    exp,
    im,
    log,
    pi,
    re,
    sin,
    sqrt,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    equal,
    far,
    only_if,
    polynomial,
    ratio,
    sevenths,
    slipped,
    whole,
    x,
    y,
    z,
)


def expansions(rng: Random) -> Pair:
    product = (polynomial(rng, x, rng.randint(1, 2)) + whole(rng) * y) ** rng.randint(1, 3)
    product *= polynomial(rng, y, 1) + whole(rng) * x
    return slipped(rng, product, sp.expand(product), {x: sevenths(rng), y: sevenths(rng)})


def partial_fractions(rng: Random) -> Pair:
    poles = rng.sample(range(-9, 10), rng.randint(2, 4))
    top = polynomial(rng, x, len(poles) - 1)
    parts = sum(top.subs(x, p) / sp.prod(p - q for q in poles if q != p) / (x - p) for p in poles)
    return slipped(rng, top / sp.prod(x - p for p in poles), parts, {x: sevenths(rng)})


def waves(rng: Random) -> Pair:
    p, q, power = whole(rng) * x, ratio(rng) * y + rng.randint(0, 3), rng.randint(2, 6)
    harmonics = sum(binomial(power, j) * cos((power - 2 * j) * p) for j in range(power + 1))
    lhs, rhs = rng.choice(
        [
            (sin(p) * cos(q), (sin(p + q) + sin(p - q)) / 2),
            (cos(p) - cos(q), -2 * sin((p + q) / 2) * sin((p - q) / 2)),
            (sp.cosh(p + q), sp.cosh(p) * sp.cosh(q) + sp.sinh(p) * sp.sinh(q)),
            (cos(p) ** power, harmonics / 2**power),
            (Abs(exp(I * p) + exp(I * q)) ** 2, 2 + 2 * cos(p - q)),
        ]
    )
    return slipped(rng, lhs, rhs, {name: sevenths(rng) for name in (x, y) if lhs.has(name)})


def far_branches(rng: Random) -> Pair:
    width = far(rng) * rng.choice([1, 1, 100])
    angle = x / width
    lhs, rhs, needed, beyond = rng.choice(
        [
            (sp.asin(sin(angle)), angle, [Abs(x) <= width], 2 * width),
            (sp.atan(sp.tan(angle)), angle, [Abs(x) <= width], 2 * width),
            (sp.acos(cos(angle)), Abs(angle), [Abs(x) <= 3 * width], 4 * width),
            (Abs(x + width), x + width, [x >= -width], -2 * width),
            (Min(x**2, width**2), x**2, [Abs(x) <= width], 2 * width),
            (
                sp.atan(angle) + sp.atan(R(1, 2)),
                sp.atan((2 * angle + 1) / (2 - angle)),
                [x < 2 * width],
                3 * width,
            ),
        ]
    )
    return only_if(Claim(lhs, "=", rhs), needed, "the point is on another branch", {x: beyond})


def cuts(rng: Random) -> Pair:
    origin = rng.choice([0, whole(rng), -far(rng)])
    w, power = z - origin, rng.randint(2, 4)
    lhs, rhs, needed, weaker, place = rng.choice(
        [
            (sqrt(w**2), w, [re(z) > origin], (), -1 + I),
            (sqrt(w**2), w, [re(z) > origin], (re(z) >= origin,), -I),
            (log(conjugate(w)), conjugate(log(w)), [im(z) > 0], (), -2),
            (log(-w), log(w) - I * pi, [im(z) > 0], (im(z) >= 0,), 2),
            (sqrt(1 / w), 1 / sqrt(w), [re(z) > origin], (), -4),
            (log(w**power), power * log(w), [re(z) > origin + power, Abs(im(z)) < 1], (), -2 + I),
            (log(exp(w / power)), w / power, [Abs(im(z)) < 3 * power], (), 4 * power * I),
            (sqrt(w - 1) * sqrt(w + 1), sqrt(w**2 - 1), [re(z) > origin], (), -3 + I),
        ]
    )
    why = "the principal branch is not the one needed"
    return only_if(Claim(lhs, "=", rhs), needed, why, {z: origin + place}, weaker)


def complex_parts(rng: Random) -> Pair:
    p = whole(rng)
    lhs, rhs, if_real = rng.choice(
        [
            (Abs(z + p) ** 2, (z + p) * (conjugate(z) + p), (z + p) ** 2),
            (Abs(exp(I * p * z)), exp(-p * im(z)), 1),
            (Abs(sin(p * z)) ** 2, sin(p * re(z)) ** 2 + sp.sinh(p * im(z)) ** 2, sin(p * re(z)) ** 2),
            (z * conjugate(z + p), re(z) ** 2 + im(z) ** 2 + p * z, z**2 + p * z),
        ]
    )
    return equal(lhs, rhs, if_real, "it takes z for real", {z: sevenths(rng) + I})
