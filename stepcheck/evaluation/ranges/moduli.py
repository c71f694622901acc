"""Writes a complex expression in real variables as two real ones."""

from functools import reduce

import sympy as sp

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.evaluation.ranges.shapes import shape_of

Pair = tuple[sp.Expr, sp.Expr]
_HIGHEST_POWER = 8


class RealParts:
    """The parts that it gives are right wherever none of its `guards` is negative. Inner ones come first."""

    def __init__(self) -> None:
        self.guards: dict[sp.Expr, None] = {}

    def of(self, expr: sp.Expr) -> Pair:
        if expr.is_Atom:
            if expr != sp.I and not expr.is_real:
                raise Unsupported(f"{expr} is not real")
            return (sp.S.Zero, sp.S.One) if expr == sp.I else (expr, sp.S.Zero)
        kinds = sp.Add | sp.Mul | sp.Pow | sp.Abs | sp.Max | sp.Min | sp.re | sp.im | sp.conjugate
        if not ((shape := shape_of(expr)) or isinstance(expr, kinds)):
            raise Unsupported(f"{expr.func.__name__} cannot be enclosed over a range")
        parts = [self.of(argument) for argument in expr.args]
        a, b = parts[0]
        if isinstance(expr, sp.re | sp.im | sp.conjugate):
            return (
                (a, -b)
                if isinstance(expr, sp.conjugate)
                else (a if isinstance(expr, sp.re) else b, sp.S.Zero)
            )
        if all(imaginary == 0 for _, imaginary in parts):
            if expr.is_Pow and not expr.exp.is_Integer:
                self.guards[a] = None
            if shape and shape.low is not None:
                self.guards[parts[-1][0] - shape.low] = None
            if shape and shape.high is not None:
                self.guards[shape.high - parts[-1][0]] = None
            return expr.func(*(real for real, _ in parts)), sp.S.Zero
        return _complex(expr, parts)

    def up_to_phase(self, expr: sp.Expr) -> Pair:
        """Of a number with the same modulus. A carrier that all its terms share drops out."""
        pair, terms = self.of(expr), sp.Add.make_args(expr)
        waves = [[f.args[0] for f in sp.Mul.make_args(term) if isinstance(f, sp.exp)] for term in terms]
        if pair[1] == 0 or not all(waves):
            return pair
        turn = sp.exp(-sp.I * self.of(sp.Add(*waves[0]))[1])
        turned = sp.Add(*(sp.powsimp(term * turn, combine="exp") for term in terms))
        return self.of(turned.replace(sp.exp, lambda u: sp.exp(sp.expand_mul(u))))


def _complex(expr: sp.Expr, parts: list[Pair]) -> Pair:
    a, b = parts[0]
    if expr.is_Add:
        return sp.Add(*(real for real, _ in parts)), sp.Add(*(imaginary for _, imaginary in parts))
    if expr.is_Mul:
        return reduce(_times, parts)
    if expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _HIGHEST_POWER:
        base = (a, b) if expr.exp > 0 else (a / (a**2 + b**2), -b / (a**2 + b**2))
        return reduce(_times, [base] * abs(int(expr.exp)))
    if isinstance(expr, sp.Abs):
        return sp.sqrt(a**2 + b**2), sp.S.Zero
    if isinstance(expr, sp.exp):
        return sp.exp(a) * sp.cos(b), sp.exp(a) * sp.sin(b)
    if isinstance(expr, sp.sin):
        return sp.sin(a) * sp.cosh(b), sp.cos(a) * sp.sinh(b)
    if isinstance(expr, sp.cos):
        return sp.cos(a) * sp.cosh(b), -sp.sin(a) * sp.sinh(b)
    raise Unsupported(
        f"{'a power' if expr.is_Pow else expr.func.__name__} of a complex number cannot be enclosed"
    )


def _times(p: Pair, q: Pair) -> Pair:
    return p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]
