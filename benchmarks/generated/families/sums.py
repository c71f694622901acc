"""Finite sums and products with a symbolic limit."""

from random import Random

import sympy as sp
from sympy import (
    Abs,
    I,
    Min,
    Product,
    Sum,
    binomial,
    cos,
    exp,
    floor,
    pi,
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
    n,
    only_if,
    polynomial,
    r,
    ratio,
    sevenths,
    slipped,
    x,
)


def telescoping_sums(rng: Random) -> Pair:
    p = ratio(rng)
    primitive = rng.choice(
        [
            polynomial(rng, k, rng.randint(2, 4)),
            polynomial(rng, k, 1) * rng.choice([2, 3, R(1, 2), -2]) ** k,
            1 / (k + p),
            k / (k**2 + p),
            sin(p * k),
        ]
    )
    term = primitive.subs(k, k + 1) - primitive
    if primitive.is_rational_function(k):
        term = sp.factor(term)
    first = rng.randint(0, 1)
    total = primitive.subs(k, n + 1) - primitive.subs(k, first)
    return slipped(rng, Sum(term, (k, first, n)), total, {n: rng.randint(3, 9)})


def telescoping_products(rng: Random) -> Pair:
    p = ratio(rng)
    primitive = rng.choice([k + p, k**2 + p, (k + p) / (k + p + 1), k * (k + p), k + a])
    factor = sp.cancel(primitive.subs(k, k + 1) / primitive)
    at = {n: rng.randint(3, 9)} | ({a: sevenths(rng)} if primitive.has(a) else {})
    return slipped(rng, Product(factor, (k, 1, n)), primitive.subs(k, n + 1) / primitive.subs(k, 1), at)


def binomial_sums(rng: Random) -> Pair:
    p, q = rng.choice([ratio(rng), a]), rng.randint(1, 4)
    term, total = rng.choice(
        [
            (binomial(n, k) * p**k * q ** (n - k), (p + q) ** n),
            (k * binomial(n, k) * p**k, n * p * (1 + p) ** (n - 1)),
            (binomial(n, k) * p ** (k + 1) / (k + 1), ((1 + p) ** (n + 1) - 1) / (n + 1)),
            (binomial(n, k) * binomial(n + q, k), binomial(2 * n + q, n)),
            (binomial(k + q, k), binomial(n + q + 1, n)),
            ((-1) ** k * binomial(n, k) / (k + q), 1 / (q * binomial(n + q, n))),
        ]
    )
    at = {n: rng.randint(3, 6)} | ({a: sevenths(rng)} if term.has(a) else {})
    return slipped(rng, Sum(term, (k, 0, n)), total, at)


def fractional_ranges(rng: Random) -> Pair:
    """Only the number of terms is whole."""
    q, odd = rng.randint(2, 12), rng.choice([1, 3, 5])
    geometric = (1 - exp(2 * pi * I * a)) / (1 - exp(2 * pi * I / q))
    lhs, rhs, if_whole, at = rng.choice(
        [
            (Sum(exp(2 * pi * I * k / q), (k, 0, q * a - 1)), geometric, 0, {a: R(q + 1, q)}),
            (
                Sum(cos(2 * pi * odd * r), (r, -a, a)),
                (2 * a + 1) * cos(2 * pi * a),
                2 * a + 1,
                {a: R(odd, 2)},
            ),
            (
                Sum(floor(r), (r, x, x + q)),
                (q + 1) * (floor(x) + R(q, 2)),
                (q + 1) * (x + R(q, 2)),
                {x: R(1, 2)},
            ),
            (Sum(sin(pi * r) ** 2, (r, x, x + q)), (q + 1) * sin(pi * x) ** 2, 0, {x: R(1, 2)}),
            (Sum(Abs(r), (r, -a, a)), a * (a + 1) + sin(pi * a) ** 2 / 4, a * (a + 1), {a: R(odd, 2)}),
        ]
    )
    return equal(lhs, rhs, if_whole, "it needs whole limits", at)


def late_terms(rng: Random) -> Pair:
    place = far(rng)
    term = rng.choice([Min(k, place), place - Abs(k - place), k - floor(k / (place + 1))])
    claim = Claim(Sum(term, (k, 1, n)), "=", n * (n + 1) / 2)
    return only_if(claim, [n <= place], "the last term is less than n", {n: place + 1})
