"""Algebra in double precision, fast enough to try hundreds of formulas. It guides, and gives no verdict."""

import cmath
import math
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from operator import itemgetter

import sympy as sp

from stepcheck.functions import record_of

Values = Mapping[str, complex]
Formula = Callable[[Values], complex]

NAN = complex("nan")
NO_VALUE = (ArithmeticError, KeyError, NotImplementedError, TypeError, ValueError)
_TOLERANCE = 1e-9
_FAST: dict[type, Callable[..., complex]] = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: math.prod(factors),
    sp.Pow: pow,
    sp.Abs: abs,
    sp.re: lambda z: z.real,
    sp.im: lambda z: z.imag,
    sp.conjugate: lambda z: z.conjugate(),
    **{
        getattr(sp, f): getattr(cmath, f) for f in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
    },
}


def is_computed(expr: sp.Basic) -> bool:
    """Is its value a known function of the values of its arguments?"""
    record = record_of(expr)
    is_known = expr.func in _FAST or bool(record and record.mpmath)
    return is_known and all(isinstance(argument, sp.Expr) for argument in expr.args)


def operation(expr: sp.Basic) -> Callable[..., complex]:
    if expr.func in _FAST:
        return _FAST[expr.func]
    record = record_of(expr)
    assert record and record.mpmath
    return partial(_by_mpmath, record.mpmath)


def _by_mpmath(function: Callable[..., complex], *arguments: complex) -> complex:
    """Some of its functions break on a complex number that is not finite."""
    if any(z.imag and not cmath.isfinite(z) for z in arguments):
        return NAN
    return complex(function(*(z if z.imag else z.real for z in arguments)))


def value(expr: sp.Expr, values: Values) -> complex:
    """Not a number where it has none."""
    try:
        return complex(_compiled(expr)(values))
    except NO_VALUE:
        return NAN


def are_close(left: complex, right: complex, size: float = 0) -> bool:
    """`size` is that of the terms, which may cancel."""
    return cmath.isfinite(left - right) and abs(left - right) <= _TOLERANCE * max(size, abs(left), abs(right))


def size_of(sides: tuple[sp.Expr, sp.Expr], values: Values) -> float:
    return sum(_size(side, values) for side in sides)


def _size(expr: sp.Expr, values: Values) -> float:
    if expr.is_Add or expr.is_Mul:
        return (sum if expr.is_Add else math.prod)(_size(argument, values) for argument in expr.args)
    return max(abs(value(expr, values)), 1e-3 * isinstance(expr, sp.log | sp.sin | sp.cos))


@lru_cache(maxsize=20_000)
def _compiled(expr: sp.Expr) -> Formula:
    if expr.is_Symbol:
        return itemgetter(expr.name)
    if expr.is_Atom:
        number = int(expr) if expr.is_Integer and abs(expr) < 100 else complex(expr)
        return lambda _: number
    function, arguments = operation(expr), [_compiled(argument) for argument in expr.args]
    return lambda values: function(*[argument(values) for argument in arguments])
