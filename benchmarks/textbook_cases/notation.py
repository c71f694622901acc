"""The symbols of the corpus, and its two kinds of entry."""

from typing import Any, NamedTuple

import sympy as sp

from stepcheck import Derivation
from stepcheck.claims.step import Step

x, y, t, u, w, mu, C = sp.symbols("x y t u w mu C", real=True)
a, b, s, sigma = sp.symbols("a b s sigma", positive=True)
j, k, q = sp.symbols("j k q", integer=True)
m, n = sp.symbols("m n", integer=True, positive=True)
z, v = sp.symbols("z v", complex=True)
f, g = sp.symbols("f g", cls=sp.Function, real=True)
half = sp.S.Half


class Case(NamedTuple):
    true: Step
    false: Step


def equal(name: str, lhs: Any, rhs: Any, wrong_rhs: Any, *assume: Any) -> Case:
    return Case(*(Derivation().identity(name, lhs, side, assume=assume) for side in (rhs, wrong_rhs)))


def at_most(name: str, lesser: Any, greater: Any, wrong_greater: Any, *assume: Any) -> Case:
    return Case(
        *(Derivation().inequality(name, lesser, side, assume=assume) for side in (greater, wrong_greater))
    )


def series(term: Any, start: Any = 0) -> sp.Expr:
    return sp.Sum(term, (k, start, sp.oo))


def total(term: Any, first: Any, last: Any) -> sp.Expr:
    return sp.Sum(term, (k, first, last))


def integral(body: Any, low: Any = 0, high: Any = sp.oo) -> sp.Expr:
    return sp.Integral(body, (t, low, high))


def whole_line(body: Any) -> sp.Expr:
    return integral(body, -sp.oo, sp.oo)
