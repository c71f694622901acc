"""Puts random bounds to the certifier alone: 2 % above the worst error by mpmath, and a hair below.

    python benchmarks/drawn_bounds.py [COUNT]

The exit status is 1 if a bound that is too small is certified.
"""

import random
import statistics
import sys
import time
from collections.abc import Callable
from itertools import product

import mpmath as mp
import sympy as sp
from sympy import Rational

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.judging.approximations.certificates import certify

x, y = sp.symbols("x y", real=True)

_FUNCTIONS: list[Callable[[sp.Expr], sp.Expr]] = [
    sp.sin,
    sp.cos,
    sp.exp,
    sp.atan,
    sp.tanh,
    sp.tan,
    sp.erf,
    sp.asinh,
    lambda u: sp.log(1 + u),
    lambda u: sp.sqrt(1 + u),
    lambda u: (1 + u) ** Rational(-1, 3),
    lambda u: sp.exp(sp.I * u),
    lambda u: 1 / (1 + sp.I * u),
    lambda u: sp.besselj(0, u),
]


def drawn(seed: int) -> tuple[sp.Expr, sp.Expr, list[sp.Basic], sp.Expr, sp.Rational]:
    """The two sides, the regime, the form of the bound, and a ratio of error to form that is reached."""
    draw = random.Random(seed)
    has_two, order = draw.random() < 0.5, draw.randint(1, 3)
    slopes = [y / 2, sp.sin(y), sp.cos(y), 1 / (1 + y**2)] if has_two else [1, Rational(-1, 2)]
    lhs = draw.choice(_FUNCTIONS)(draw.choice(slopes) * x) * draw.choice([1, 1, sp.cos(x), 1 / (2 + x)])
    rhs = sum(lhs.diff(x, k).subs(x, 0) * x**k / sp.factorial(k) for k in range(order))
    if draw.random() < 0.3:
        lhs, rhs, order = lhs / sp.sin(x), rhs / sp.sin(x), order - 1
    weights = (
        [1, 1 + y**2, 1 + abs(y), sp.Max(1, y + Rational(1, 2))] if has_two else [1, 1 + x**2, sp.exp(x)]
    )
    form = abs(x) ** draw.choice([0, order, order]) * draw.choice(weights)
    sides = {x: (Rational(-draw.randint(0, 4), 7), Rational(draw.randint(1, 4), 7))}
    if has_two:
        sides[y] = (Rational(-draw.randint(0, 4), 3), Rational(draw.randint(1, 4), 3))
    regime = [c for s, (low, high) in sides.items() for c in (s >= low, s <= high)]
    return lhs, rhs, regime, form, _greatest(sp.Abs(lhs - rhs, evaluate=False) / form, sides)


def _greatest(ratio: sp.Expr, sides: dict[sp.Symbol, tuple[sp.Rational, sp.Rational]]) -> sp.Rational:
    function = sp.lambdify(list(sides), ratio, "mpmath")
    with mp.workdps(90):
        whole = box = [(mp.mpf(low.p) / low.q, mp.mpf(high.p) / high.q) for low, high in sides.values()]
        for _ in range(10):
            rows = [[p if abs(p) > 1e-14 else mp.mpf(1e-14) for p in mp.linspace(*side, 7)] for side in box]
            best, point = max((function(*point), point) for point in product(*rows))
            box = [
                (max(p - (b - a) / 6, low), min(p + (b - a) / 6, high))
                for p, (a, b), (low, high) in zip(point, box, whole, strict=True)
            ]
        return Rational(mp.nstr(best, 20))


def main(count: int) -> int:
    above: list[bool] = []
    below: list[bool] = []
    seconds = []
    for seed in range(count):
        lhs, rhs, regime, form, ratio = drawn(seed)
        for factor, results in ((Rational(102, 100), above), (1 - Rational(1, 10**12), below)):
            claim = Claim(
                Derivation().approximation(None, lhs, rhs, regime=regime, bound=factor * ratio * form)
            )
            start = time.process_time()
            results.append(certify(claim).is_proved)
            seconds.append(time.process_time() - start)
            if results[-1] != (factor > 1):
                print(
                    f"{seed}: {'WRONGLY' if factor < 1 else 'not'} certified: {lhs} ≈ {rhs} within c·{form}"
                )
    print(f"Of {count}, certified 2 % above: {sum(above)}; a hair below: {sum(below)}")
    print(f"Processor time: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")
    return int(any(below))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 200))
