"""Higher moments of jointly normal variables in terms of the first two: Isserlis' theorem."""

from collections.abc import Callable

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.model import Normal
from stepcheck.claims.probability.products import adjoint, factors_of

Average = Callable[[sp.Expr], sp.Expr]
_HIGHEST = 8


def paired(whole: sp.Expr, variables: set[sp.Expr], normal: Normal, mean: Average) -> sp.Expr | None:
    """E[x·g] = E[x]E[g] + Σ Cov(x, y) E[∂g/∂y], for a product of numbers."""
    x, *others = factors = factors_of(whole)
    if not all(f in variables or sp.conjugate(f) in variables for f in factors) or len(factors) > _HIGHEST:
        return None

    def centre(y: sp.Expr) -> sp.Expr:
        return sp.S.Zero if normal.is_centred else mean(y)

    def is_null(y: sp.Expr) -> bool:
        return normal.is_circular and not x.is_real and (x in variables) == (y in variables)

    if len(factors) < 3 and not (others and is_null(others[0])):
        return None
    pairs = (
        (mean(x * y) - centre(x) * centre(y)) * mean(sp.Mul(*others[:i], *others[i + 1 :]))
        for i, y in enumerate(others)
        if not is_null(y)
    )
    return centre(x) * mean(sp.Mul(*others)) + sp.Add(*pairs)


def of_fourth_order(whole: sp.Expr, x: sp.Expr, normal: Normal, mean: Average) -> sp.Expr | None:
    """E[x xᴴ A x xᴴ] for a vector of zero mean."""
    word, outer = factors_of(whole), x * adjoint(x)
    if len(word) < 4 or {sp.Mul(*word[:2]), sp.Mul(*word[-2:])} != {outer} or not n.form(x)[1]:
        return None
    middle, spread = sp.Mul(*word[2:-2]), mean(outer)
    if middle.has(x) or not (normal.is_centred or mean(x) == 0):
        return None
    if not normal.is_circular and outer.has(n.Adjoint):
        return None
    both = middle if normal.is_circular else middle + n.Transposed(middle)
    return spread * both * spread + n.Trace(middle * spread) * spread
