"""Where to look along a variable: its limit, the ends of its domain, and every order of magnitude."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import sympy as sp

from stepcheck.regimes.grid import Array
from stepcheck.regimes.problem import Problem, Variable
from stepcheck.regimes.sampling import Sampler
from stepcheck.regimes.spans import Span

#: A value that cannot be computed beyond these sizes is out of reach, and is no sign of a singularity.
NEAR, FAR = 1e-3, 100.0
_MOST_DECADES = 80


def limit_of(problem: Problem, variable: Variable) -> float | None:
    """The value at which its small size vanishes. Infinity has either sign."""
    x = variable.symbol
    for size in (problem.here(size) for size in problem.small):
        if size.free_symbols == {x}:
            for value in (*_roots(size, x), 1e-300, 1e300):
                with suppress(TypeError, ArithmeticError):
                    if abs(complex(size.xreplace({x: sp.Float(value)}))) < 0.01:
                        return {1e-300: 0.0, 1e300: math.inf}.get(value, value)
    return None


def marks_of(problem: Problem, variable: Variable) -> list[float]:
    """0, and the plain ends of its domain."""
    x = variable.symbol
    own = (c for condition in problem.conditions for c in condition.atoms(sp.Rel) if c.free_symbols == {x})
    return [0.0, *(root for c in own for root in _roots(c.lhs - c.rhs, x))]


def scan(sampler: Sampler, place: int, a_decade: int, decades: int) -> Array:
    """`a_decade` values in each decade from 0.01 to 100, and fewer out to 10^±decades."""
    problem = sampler.problem
    variable = problem.variables[place]
    constants = (abs(n) for n in problem.here(problem.parts).atoms(sp.Rational) if n)
    # A constant such as 3e8 moves all that is of interest as far.
    extra = min(
        max((abs(int(math.log10(n.p) - math.log10(n.q))) for n in constants), default=0), _MOST_DECADES
    )
    reach = (min(decades, 6) if sampler.has_binders else decades) + (extra if extra > 3 else 0)
    outer = np.linspace(-reach, reach, 2 * min(reach, 2 * decades) * max(1, a_decade // 4) + 1)
    sizes = np.array([float(f"{10**k:.3g}") for k in (*outer, *np.linspace(-2, 2, 4 * a_decade + 1))])
    marks = np.array(marks_of(problem, variable))
    values = [sizes, -sizes, marks, marks * (1 - NEAR), marks * (1 + NEAR)]
    if (limit := limit_of(problem, variable)) and math.isfinite(limit):
        close = sizes[(sizes < 1) & (sizes >= 1e-9)]
        values += [np.array([limit]), limit * (1 + close), limit * (1 - close)]
    found = np.concatenate(values)
    if variable.is_whole:
        found = np.concatenate(
            [np.rint(found[np.abs(found) <= 1e15]), np.arange(-2 * a_decade, 2 * a_decade)]
        )
    found = np.unique(found + 0.0)
    return found[sampler.typed(place, found) | ((found == 0) & (not variable.is_whole))]


def _roots(expr: sp.Expr, x: sp.Symbol) -> Iterator[float]:
    """Those that are plain: of a linear numerator, with either sign for a magnitude."""
    for sign in (1, -1) if expr.has(sp.Abs) else (1,):
        top = sp.numer(sp.together(expr.replace(sp.Abs, lambda inner, sign=sign: sign * inner)))
        for factor in sp.Mul.make_args(top):
            base = factor.as_base_exp()[0]
            if base.is_polynomial(x) and sp.degree(base, x) == 1:
                root = -base.subs(x, 0) / base.diff(x)
                yield from [float(root)] if root.is_real else []


def window(span: Span | None, allowed: Array, is_whole: bool) -> tuple[float, float, bool]:
    """The ends of a picture that shows a span with its surroundings, and whether it goes by decades."""
    least, most = float(allowed.min()), float(allowed.max())
    low, high = (-math.inf, math.inf) if span is None else (span.low, span.high)
    if math.isinf(high) and low >= 0 and (low > 0 or least >= 0):
        start = max(low / 10 if low else 0.01, 1 if is_whole else least)
        return start, min(most, max(30 * low, 100 * start, 100 * (not low))), True
    if math.isinf(low) or math.isinf(high):
        end = next(filter(math.isfinite, (low, high)), 0.0)
        room = 3 * abs(end) or (20 if is_whole else 2 * math.pi)
        return max(least, end - room), min(most, end + room), False
    if most - least <= 30 * (high - low) and max(-least, most) < FAR:
        return least, most, False
    room = max(0.75 * (high - low), 5 * is_whole)
    return max(least, low - room), min(most, high + room), False
