"""Twins that fail only at special integers. Python's integers say where."""

from itertools import count
from math import isqrt
from random import Random

import sympy as sp
from sympy import (
    I,
    Integral,
    Sum,
    cos,
    exp,
    floor,
    pi,
    sin,
    sqrt,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    equal,
    far,
    k,
    m,
    n,
    only_if,
    t,
)


def aliases(rng: Random) -> Pair:
    period = rng.randint(5, 64)
    wave = rng.choice([cos, lambda angle: exp(I * angle)])
    claim = Claim(Sum(wave(2 * pi * k * n / period), (k, 0, period - 1)), "=", 0)
    return only_if(claim, [n < period], "every term is 1", {n: period})


def late_integers(rng: Random) -> Pair:
    while True:
        square, bottom = rng.choice([2, 3, 5, 6, 7, 10, 11, 13]), rng.randint(20, 300)
        top = isqrt(square * bottom**2) + 1
        first = next(j for j in count(1) if isqrt(square * j**2) != top * j // bottom)
        if first >= 15:
            claim = Claim(floor(n * sqrt(square)), "=", floor(n * R(top, bottom)))
            return only_if(claim, [n < first], "an integer lies between the two", {n: first})


def integer_pairs(rng: Random) -> Pair:
    p, q = rng.sample([1, 2, 3, 5, 7], 2)
    wave, shift = rng.choice([sin, cos]), rng.choice([0, 0, 1, 4])
    overlap = Integral(wave(p * m * t) * wave((q * n + p * shift) * t), (t, 0, pi))
    needed = [sp.Ne(p * m, q * n + p * shift)]
    at, breaks = {m: q + shift, n: p}, tuple(R(j, 4) for j in range(13))
    return only_if(Claim(overlap, "=", 0), needed, "the frequencies are equal", at, breaks=breaks)


def lone_integers(rng: Random) -> Pair:
    place = far(rng)
    if rng.random() < 0.5:
        gap = sp.expand((n - place) * (n - place - 1))
        true, false = Claim(0, "<=", gap), Claim(0, "<", gap)
        return Pair(true, false, "it is a root", {n: place})
    claim = Claim(floor((n + 1) / place), "=", floor(n / place))
    return only_if(claim, [n < place - 1], "n + 1 is a multiple", {n: place - 1})


def residues(rng: Random) -> Pair:
    """As a document only, since SymPy changes the value of some nested remainders as it builds them."""

    def mod(value: sp.Expr, modulus: int) -> sp.Expr:
        return sp.Mod(value, modulus, evaluate=False)

    p, q = rng.sample([3, 5, 7, 11], 2)
    factor = rng.randint(2, q - 1)
    lhs, rhs = mod(factor * mod(n, p), q), mod(factor * (n - p * floor(n / p)), q)
    wrong = mod(factor * mod(n, p) ** 2, q)
    why = f"{q} does not divide {2 * factor}"
    return equal(lhs, rhs, wrong, why, {n: 2}, form="latex", combines=False)
