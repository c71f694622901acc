"""The lemmas' own symbols. They are about one frequency, or one pair, and need no physical units."""

from typing import Any

import sympy as sp

from stepcheck import Derivation
from stepcheck.claims.step import Step

lemmas = Derivation()

M = lemmas.integer("M", positive=True, sizes=(1, 40), keyword="elements", about="the number of elements")
w = lemmas.weights("w", -(M - 1) / 2, (M - 1) / 2, keyword="taper", about="the elements' weights")
y = lemmas.real("y", sizes=(1e-3, 1), about="the phase step from one element to the next, in cycles")
Y = lemmas.real("Y", sizes=(1e-3, 1), about="the largest phase step")
nu = lemmas.real("nu", sizes=(1e-3, 1), about="a frequency's distance from the carrier, over the carrier")
edge = lemmas.real("nu_0", sizes=(1e-3, 1), about="the same, at the edge of the band")
N = lemmas.integer("N", positive=True, sizes=(1, 5), about="the number of cosines in a window")
a, b, q, r, s, t, z = (lemmas.real(name) for name in "abqrstz")


def at_most(label: str, name: str, subject: sp.Expr, most: sp.Expr, **options: Any) -> Step:
    """Claims that |subject| ≤ most. The subject gets a name, or SymPy might change its sign."""
    variables = tuple(sp.ordered(subject.free_symbols))
    named = lemmas.define(None, name, variables, subject)(*variables)
    return lemmas.inequality(label, abs(named), most, ours=True, **options)


def has_sign(variable: sp.Symbol, side: int) -> sp.Basic:
    return variable > 0 if side > 0 else variable < 0
