"""Rewrites quotients with removable singularities as entire functions, which have no 0/0."""

import sympy as sp

from stepcheck.claims.binders import map_arguments
from stepcheck.functions.kernels import Dirichlet, MeanSinc
from stepcheck.functions.special import Sinc, SincIntegral


def fill_singularities(expr: sp.Basic) -> sp.Basic:
    """Equal to `expr` wherever that is defined, and to its limit at the singularities that it removes."""
    expr = map_arguments(expr, fill_singularities)
    if not expr.is_Mul:
        return expr
    for fill in (_sine_over_sine, _sine_integrals_over_width, _sine_over_argument):
        if (filled := fill(expr)) is not None:
            return fill_singularities(filled)
    return expr


def _powers(product: sp.Mul, sign: int) -> list[sp.Expr]:
    """The bases that `product` multiplies by (sign 1) or divides by (sign −1)."""
    factors = (factor.as_base_exp() for factor in product.args)
    return [base for base, power in factors if power.is_Integer and power * sign > 0]


def _sine_over_sine(product: sp.Mul) -> sp.Expr | None:
    for below in _powers(product, -1):
        for above in _powers(product, 1):
            if isinstance(above, sp.sin) and isinstance(below, sp.sin):
                ratio = sp.cancel(above.args[0] / below.args[0])
                if ratio.is_integer:
                    return product / above * below * Dirichlet(ratio, sp.factor_terms(below.args[0]) / sp.pi)
    return None


def _sine_over_argument(product: sp.Mul) -> sp.Expr | None:
    for above in _powers(product, 1):
        if isinstance(above, sp.sin) and (width := _cancelling(product, above.args[0])) is not None:
            return product / above * width * Sinc(width / sp.pi)
    return None


def _sine_integrals_over_width(product: sp.Mul) -> sp.Expr | None:
    """Si(p) + Si(q) is (p + q) times a mean of the sinc, and the product may divide by p + q."""
    for factor in _powers(product, 1):
        if isinstance(factor, SincIntegral):
            if (width := _cancelling(product, factor.args[0])) is not None:
                return product / factor * width * MeanSinc(0, width)
        elif factor.is_Add and len(factor.args) == 2:
            (a, left), (b, right) = (term.as_coeff_Mul() for term in factor.args)
            if abs(a) == abs(b) and isinstance(left, SincIntegral) and isinstance(right, SincIntegral):
                p, q = left.args[0], right.args[0] * b / a
                if (width := _cancelling(product, p + q)) is not None:
                    return product / factor * a * width * MeanSinc(sp.factor((p - q) / 2), width / 2)
    return None


def _cancelling(product: sp.Mul, argument: sp.Expr) -> sp.Expr | None:
    """`argument` in factors, if one of them cancels a divisor of `product` that can vanish."""
    divisors = [base for base in _powers(product, -1) if base.free_symbols & argument.free_symbols]
    if not divisors:
        return None
    width = sp.factor(argument)
    factors = _powers(width, 1) if width.is_Mul else [width]
    return width if any(base in factors for base in divisors) else None
