"""An arbitrary smooth function. Those drawn are entire, and have no symmetry but the declared one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Self

import sympy as sp

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.claims.binders import binders_in
from stepcheck.claims.printing import plain
from stepcheck.claims.unknowns.unknown import Numbers, UnknownFunction
from stepcheck.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

#: The first variants make counterexamples that are easy to read. The later ones obey no simple law.
_PLAIN_VARIANTS = 6


@dataclass(frozen=True)
class SmoothFunction(UnknownFunction):
    """A sample is the number of a variant. At each `position` in a claim it stands for another formula."""

    arity: int = 1
    position: int = 0
    dies_away: bool = False

    is_smooth = True
    is_costly = False

    def in_claim(self, sides: sp.Tuple, position: int, expand: Callable[[sp.Basic], sp.Basic]) -> Self:
        arity = max((len(call.args) for call in sides.atoms(self.function)), default=1)
        is_unbounded = not all(binder.is_finite for binder in binders_in(sides))
        return replace(self, arity=arity, position=position, dies_away=is_unbounded or self.integrable)

    def assumptions(self) -> Iterator[str]:
        declared = self.function(sp.Dummy())
        signs = [
            sign
            for sign in ("positive", "negative", "nonnegative", "nonpositive")
            if getattr(declared, f"is_{sign}")
        ]
        words = ["smooth", *["even"] * self.even, *signs[:1], "real" if self.real else "complex"]
        yield f"{self.name} is any {' '.join(words)} function" + " that dies away" * self.dies_away

    def strategy(self) -> "SearchStrategy[int]":
        from hypothesis import strategies as st

        return st.integers(0, _PLAIN_VARIANTS - 1)

    def plain(self, count: int = 0) -> int:
        return count % _PLAIN_VARIANTS

    def general(self, count: int = 0) -> int:
        return _PLAIN_VARIANTS + count

    def from_lead(self, value: Any) -> int:
        raise InputError(f"A lead cannot choose the arbitrary function {self.name}; use `given`.")

    def allows(self, sample: int, numbers: Numbers) -> bool:
        return True

    def simpler(self, sample: int) -> Iterator[int]:
        return iter(range(_PLAIN_VARIANTS if sample >= _PLAIN_VARIANTS else 0))

    def printed(self, sample: int, numbers: Numbers) -> tuple[str, str]:
        formula = self.formula(sample)
        return plain(self.function(*formula.variables)), plain(formula.expr)

    def formula(self, sample: int) -> sp.Lambda:
        return _variant(self, sample)


@lru_cache(maxsize=256)
def _variant(unknown: SmoothFunction, variant: int) -> sp.Lambda:
    arity = unknown.arity
    arguments = sp.symbols("x y z")[:arity] if arity <= 3 else sp.symbols(f"x:{arity}")
    is_plain = variant < _PLAIN_VARIANTS
    number = variant + unknown.position * (1 if is_plain else 4)

    def shape(number: int, sign: int) -> sp.Expr:
        xs = [sign * argument for argument in arguments]
        value = _with_declared_sign((_plain if is_plain else _rich)(xs, number), unknown)
        centre = sp.Rational(number % 5 - 1, 4)
        return value * sp.exp(-sp.Add(*((x - centre) ** 2 for x in xs))) if unknown.dies_away else value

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
    return shapes[number % _PLAIN_VARIANTS] + (sp.Mul(*xs) / 4 if len(xs) > 1 else 0)


def _rich(xs: Sequence[sp.Expr], number: int) -> sp.Expr:
    """It changes sign, has no period, and no derivative of it vanishes."""

    def mixed(salt: int) -> sp.Expr:
        return sp.Add(
            *(sp.Rational(4 + (number * salt + 5 * i * salt) % 13, 9) * x for i, x in enumerate(xs))
        )

    wave = (mixed(3) + sp.Rational(number, 5)) * sp.cos(mixed(7) + number)
    return wave + sp.Mul(*xs) / (number - 3) + sp.Rational((-1) ** number * 4, number)


def _with_declared_sign(value: sp.Expr, unknown: SmoothFunction) -> sp.Expr:
    declared = unknown.function(sp.Dummy())
    if declared.is_integer or declared.is_rational:
        raise Unsupported(f"{unknown.name} takes whole values, and only smooth functions are drawn")
    if declared.is_nonnegative or declared.is_nonzero:
        return (value**2 + sp.Rational(1, 5)) * (-1 if declared.is_negative else 1)
    return -(value**2) if declared.is_nonpositive else value
