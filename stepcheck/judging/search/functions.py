"""Concrete choices for a claim's arbitrary smooth functions."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.claims.declarations import Unknown

#: The first variants make counterexamples that are easy to read. The later ones obey no simple law.
PLAIN_VARIANTS = 6


def smooth_function(unknown: Unknown, arity: int, variant: int, position: int, dies_away: bool) -> sp.Lambda:
    """An entire function with no symmetry but the declared one. Each `position` gets another."""
    arguments = sp.symbols("x y z")[:arity] if arity <= 3 else sp.symbols(f"x:{arity}")
    is_plain = variant < PLAIN_VARIANTS
    number = variant + position * (1 if is_plain else 4)

    def shape(number: int, sign: int) -> sp.Expr:
        xs = [sign * argument for argument in arguments]
        value = _with_declared_sign((_plain if is_plain else _rich)(xs, number), unknown)
        centre = sp.Rational(number % 5 - 1, 4)
        return value * sp.exp(-sp.Add(*((argument - centre) ** 2 for argument in xs))) if dies_away else value

    def whole(sign: int) -> sp.Expr:
        return shape(number, sign) + (0 if unknown.real else sp.I * shape(number + 2, sign))

    return sp.Lambda(tuple(arguments), whole(1) + whole(-1) if unknown.even else whole(1))


def _plain(xs: Sequence[sp.Expr], number: int) -> sp.Expr:
    x = sp.Add(*(argument / (1 + 2 * i) for i, argument in enumerate(xs)))
    shapes = (
        1 + x,
        x**2 - x / 3 - 1,
        sp.cos(x) + x / 2,
        2 - sp.sin(2 * x + 1),
        x**3 / 5 - x + 2,
        sp.sin(x) - 3,
    )
    return shapes[number % PLAIN_VARIANTS] + (sp.Mul(*xs) / 4 if len(xs) > 1 else 0)


def _rich(xs: Sequence[sp.Expr], number: int) -> sp.Expr:
    """It changes sign, has no period, and no derivative of it vanishes."""

    def mixed(salt: int) -> sp.Expr:
        return sp.Add(
            *(sp.Rational(4 + (number * salt + 5 * i * salt) % 13, 9) * x for i, x in enumerate(xs))
        )

    wave = (mixed(3) + sp.Rational(number, 5)) * sp.cos(mixed(7) + number)
    return wave + sp.Mul(*xs) / (number - 3) + sp.Rational((-1) ** number * 4, number)


def _with_declared_sign(value: sp.Expr, unknown: Unknown) -> sp.Expr:
    declared = unknown.function(sp.Dummy())
    if declared.is_integer or declared.is_rational:
        raise Unsupported(f"{unknown.name} takes whole values, and only smooth functions are drawn")
    if declared.is_nonnegative or declared.is_nonzero:
        return (value**2 + sp.Rational(1, 5)) * (-1 if declared.is_negative else 1)
    return -(value**2) if declared.is_nonpositive else value
