"""Bounds of approximations on a regime, and claims about arbitrary functions."""

from dataclasses import replace
from random import Random

import sympy as sp
from sympy import (
    Abs,
    Derivative,
    Integral,
    Sum,
    cos,
    exp,
    factorial,
    log,
    pi,
    sin,
)
from sympy import Rational as R

from ..pairs import (
    Claim,
    Pair,
    equal,
    f,
    g,
    h,
    k,
    n,
    ratio,
    sevenths,
    t,
    u,
    v,
    whole,
    x,
    y,
)


def taylor_bounds(rng: Random) -> Pair:
    """The terms alternate and fall, so the error lies between the next term and that less the one after."""
    speed, edge, kept = ratio(rng), R(1, rng.choice([2, 4, 10])), rng.randint(1, 3)
    function, size = rng.choice(
        [
            (sin, lambda w, j: w ** (2 * j + 1) / factorial(2 * j + 1)),
            (cos, lambda w, j: w ** (2 * j) / factorial(2 * j)),
            (sp.atan, lambda w, j: w ** (2 * j + 1) / (2 * j + 1)),
            (lambda w: log(1 + w), lambda w, j: w ** (j + 1) / (j + 1)),
            (lambda w: exp(-w), lambda w, j: w**j / factorial(j)),
        ]
    )
    w, end = speed * x, edge / speed
    partial = sum((-1) ** j * size(w, j) for j in range(kept))
    place = rng.choice([w, edge])
    true = Claim(function(w), "~", partial, (x >= 0, x <= end), size(place, kept))
    too_small = rng.choice([*[size(place, kept) - size(place, kept + 1)] * 4, -size(edge, kept)])
    return Pair(true, replace(true, bound=too_small), "the error exceeds the bound at the edge", {x: end})


def corners(rng: Random) -> Pair:
    """Every term that is dropped is largest, and positive, at one corner."""
    names, edge = [x, y, u, v, h][: rng.randint(2, 5)], R(1, rng.choice([5, 10, 50]))
    signs = {name: rng.choice([-1, 1]) for name in names}
    terms = [sign * name for name, sign in signs.items()]
    worst = (1 + edge) ** len(names) - 1 - len(names) * edge
    regime = tuple(Abs(name) <= edge for name in names)
    true = Claim(sp.prod(1 + term for term in terms), "~", 1 + sum(terms), regime, worst * R(101, 100))
    false = replace(true, bound=worst * rng.choice([R(9, 10), R(99, 100)]))
    return Pair(true, false, f"the error there is {worst}", {name: signs[name] * edge for name in names})


def function_rules(rng: Random) -> Pair:
    p, q = ratio(rng) + 1, whole(rng)
    df, dg = Derivative(f(x), x), Derivative(g(x), x)
    ends = p * f(p)
    lhs, rhs, wrong = rng.choice(
        [
            (
                Derivative(x**2 * f(x) * g(x), x),
                x**2 * (df * g(x) + f(x) * dg) + 2 * x * f(x) * g(x),
                2 * x * df * dg,
            ),
            (Derivative(exp(q * f(x)), x), q * df * exp(q * f(x)), q * exp(q * f(x))),
            (Integral(f(p * t), (t, 0, x)), Integral(f(t), (t, 0, p * x)) / p, Integral(f(t), (t, 0, p * x))),
            (Integral(t * Derivative(f(t), t), (t, 0, p)), ends - Integral(f(t), (t, 0, p)), ends),
            (Integral(f(t), (t, -p, p)), Integral(f(t) + f(-t), (t, 0, p)), 2 * Integral(f(t), (t, 0, p))),
            (Sum(f(k + 1) - f(k), (k, 0, n)), f(n + 1) - f(0), f(n) - f(0)),
        ]
    )
    at = {f: sp.Lambda(t, exp(t)), g: sp.Lambda(t, t), x: sevenths(rng), n: 3}
    at = {name: value for name, value in at.items() if lhs.has(name)}
    return equal(lhs, rhs, wrong, "it fails for the exponential", at)


def function_inequalities(rng: Random) -> Pair:
    length, factor = ratio(rng, 3), rng.choice([10, 100, 1000])

    def total(body: sp.Expr) -> sp.Expr:
        return Integral(body, (t, 0, length))

    energy, slopes = total(f(t) ** 2), total(Derivative(f(t), t) ** 2)
    fast = sin(11 * pi * t) if length.is_integer else sin(12 * pi * t)  # whole turns of its square
    cauchy = Claim(total(f(t)) ** 2, "<=", length * energy)
    true, false, shape, why = rng.choice(
        [
            (
                Claim((f(length) - f(0)) ** 2, "<=", length * slopes),
                Claim(slopes, "<=", factor * energy),
                fast,
                "fast",
            ),
            (cauchy, replace(cauchy, rhs=cauchy.rhs * R(99, 100)), sp.S.One, "constant"),
            (
                Claim(2 * total(f(t)), "<=", energy + length),
                Claim(energy, "<=", factor * length),
                40 + t,
                "large",
            ),
        ]
    )
    breaks = tuple(length * R(j, 12) for j in range(12))
    return Pair(true, false, f"the function is {why}", {f: sp.Lambda(t, shape)}, breaks=breaks)
