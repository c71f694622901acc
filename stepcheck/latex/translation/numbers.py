"""Numbers and their units. SymPy, which computes what it can at once, is kept from what is huge or slow."""

from collections.abc import Callable

import sympy as sp

from stepcheck.claims.binders import simplified
from stepcheck.functions.registry import BY_HEAD
from stepcheck.latex import limits
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.syntax.tree import Node
from stepcheck.latex.syntax.units import unit_of

_BITS = limits.DIGITS * 10 // 3
_UNEVALUATED = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative, sp.Subs)
_TOO_LARGE = f"this number is past the limit of {limits.DIGITS} digits"
BASES = {
    name: sp.Symbol(f"[{name}]", positive=True) for name in ("m", "kg", "s", "A", "K", "dB", "dBW", "nat")
}


def unit_value(node: Node) -> sp.Expr:
    unit = unit_of(node.text)
    assert unit is not None
    return sp.Rational(unit.scale) * sp.Mul(*(BASES[base] ** power for base, power in unit.powers.items()))


def check_size(value: sp.Expr, place: Place) -> sp.Expr:
    if value in (sp.nan, sp.zoo) or isinstance(value, sp.AccumBounds):
        raise Unreadable("this has no value: it divides by zero, or is indeterminate", place)
    if _bits(value) > _BITS or ((size := _magnitude(value)) and size > 10**limits.DIGITS):
        raise Unreadable(_TOO_LARGE, place)
    return value


def power(base: sp.Expr, exponent: sp.Expr, place: Place) -> sp.Expr:
    if _is_slow_number(base) or _is_slow_number(exponent):
        return sp.exp(exponent, evaluate=False) if base is sp.E else sp.Pow(base, exponent, evaluate=False)
    if base not in (0, 1, -1):
        size = max(map(_magnitude, sp.Add.make_args(exponent)))
        if base.is_Rational:
            size = max([size, *map(abs, exponent.atoms(sp.Rational))]) if exponent.has(sp.Pow) else size
        if size > limits.EXPONENT:
            raise Unreadable(f"this exponent is past the limit of {limits.EXPONENT:,}", place)
        if size * (_bits(base) - 1) > _BITS:
            raise Unreadable(_TOO_LARGE, place)
    return check_size(base**exponent, place)


def apply(
    function: Callable[..., sp.Expr], arguments: list[sp.Expr], place: Place, largest: int | None = None
) -> sp.Expr:
    """`largest` bounds the numbers given to a function that grows fast."""
    if largest and any(_magnitude(argument) > largest for argument in arguments):
        raise Unreadable(
            f"this argument is past the limit of {largest:,} for a function that grows so fast", place
        )
    if isinstance(function, sp.FunctionClass) and any(map(_is_slow_number, arguments)):
        return function(*arguments, evaluate=False)
    if isinstance(function, sp.FunctionClass) and function in BY_HEAD and BY_HEAD[function].safe_to_rewrite:
        return check_size(simplified(function(*arguments, evaluate=False), tuple(arguments)), place)
    return check_size(sp.S.One * function(*arguments), place)


def _is_slow_number(value: sp.Expr) -> bool:
    """To learn the sign of such a number SymPy would sum or integrate it."""
    return bool(value.has(*_UNEVALUATED) and not value.free_symbols)


def _bits(value: sp.Expr) -> int:
    coefficient = value.as_coeff_Mul()[0]
    return max(abs(coefficient.p), coefficient.q).bit_length() if coefficient.is_Rational else 1


def _magnitude(value: sp.Expr) -> sp.Number:
    """0 for anything that is not plainly a finite number."""
    if value.is_Rational:
        return abs(value)
    if value.is_Symbol or value.has(sp.oo, -sp.oo, *_UNEVALUATED) or not value.is_number:
        return sp.S.Zero
    try:
        size = abs(value.evalf(5))
    except ValueError:  # SymPy has no numbers for some functions, such as erfcinv.
        return sp.S.Zero
    return size if size.is_Float else sp.S.Zero
