"""An arbitrary smooth function. Those drawn are entire, and have no symmetry but the declared one."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import sympy as sp

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.claims.binders import binders_in
from stepcheck.claims.printing import plain
from stepcheck.claims.unknowns.coins import among
from stepcheck.claims.unknowns.unknown import Numbers, UnknownFunction
from stepcheck.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

#: The first variants make counterexamples that are easy to read. The later ones obey no simple law.
_PLAIN_VARIANTS = 6


_SHAPES: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    "constant": lambda x: sp.S.One,
    "line": lambda x: x,
    "sine": sp.sin,
    "cosine": sp.cos,
    "growth": sp.exp,
    "bump": lambda x: sp.exp(-(x**2)),
    # Without a floor, quadrature would spend its work on the digits of the tails.
    "spike": lambda x: sp.exp(-(x**2)) + sp.Rational(1, 10**6),
}


class Extreme(NamedTuple):
    """size·shape(speed·(x − centre)). If it must die away, it does so over `width`."""

    shape: str
    speed: Any = 1
    size: Any = 1
    centre: Any = 0
    width: Any = 1


_SMALL = sp.Rational(1, 1000)
_EXTREMES = (
    Extreme("constant"),
    Extreme("constant", size=1000),
    Extreme("constant", size=-_SMALL),
    Extreme("constant", width=30),
    Extreme("constant", width=sp.Rational(1, 30)),
    Extreme("sine", 20),
    Extreme("sine", sp.pi),
    Extreme("cosine", 6 * sp.pi, _SMALL),
    Extreme("cosine", 3, -1000),
    Extreme("line", size=_SMALL, centre=sp.S.Half),
    Extreme("growth", 12),
    Extreme("growth", -12),
    Extreme("bump", 30, centre=sp.S.Half),
    Extreme("bump", 30),
)


@dataclass(frozen=True)
class SmoothFunction(UnknownFunction):
    """A sample is the number of a variant, or an Extreme. `position` keeps those of one claim apart."""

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
        return among([self.plain(count) for count in range(_PLAIN_VARIANTS)])

    def plain(self, count: int = 0) -> int:
        return (count + self.position) % _PLAIN_VARIANTS

    def general(self, count: int = 0) -> int:
        return _PLAIN_VARIANTS + count + 4 * self.position

    def extremes(self, scales: Sequence[int]) -> list[Extreme]:
        suggested = [
            extreme
            for scale in scales
            for extreme in (
                Extreme("sine", min(2 * scale, 2000)),
                Extreme("sine", min(2 * math.isqrt(scale), 2000)),
                Extreme("cosine", size=100 * scale),
                Extreme("cosine", size=sp.Rational(1, 100 * scale)),
                Extreme("bump", 2 * scale) if self.dies_away else Extreme("growth", -min(2 * scale, 2000)),
                Extreme("constant", width=min(scale, 1000)),
            )
        ]
        return [extreme for extreme in (*_EXTREMES, *suggested) if self.dies_away or extreme.width == 1]

    def spikes(self, place: sp.Expr, scales: Sequence[int]) -> list[Extreme]:
        return [Extreme("spike", speed, centre=place) for speed in (100, *(10 * scale for scale in scales))]

    def from_lead(self, value: Any) -> int:
        raise InputError(f"A lead cannot choose the arbitrary function {self.name}; use `given`.")

    def allows(self, sample: int | Extreme, numbers: Numbers) -> bool:
        return True

    def simpler(self, sample: int | Extreme) -> Iterator[int]:
        return map(self.plain, range(0 if sample in range(_PLAIN_VARIANTS) else _PLAIN_VARIANTS))

    def printed(self, sample: int | Extreme, numbers: Numbers) -> tuple[str, str]:
        formula = self.formula(sample)
        return plain(self.function(*formula.variables)), plain(formula.expr)

    def formula(self, sample: int | Extreme) -> sp.Lambda:
        return _variant(self, sample)


@lru_cache(maxsize=256)
def _variant(unknown: SmoothFunction, variant: int | Extreme) -> sp.Lambda:
    arity = unknown.arity
    arguments = sp.symbols("x y z")[:arity] if arity <= 3 else sp.symbols(f"x:{arity}")

    def part(sign: int, shift: int) -> sp.Expr:
        xs = [sign * argument for argument in arguments]
        if isinstance(variant, Extreme):
            x = sp.Add(*(argument / (1 + 2 * i) for i, argument in enumerate(xs)))
            value = _SHAPES[variant.shape](variant.speed * (x - variant.centre) + shift)
            size, centre, width = variant.size, sp.S.Zero, variant.width
        else:
            value = (_plain if variant < _PLAIN_VARIANTS else _rich)(xs, variant + shift)
            size, centre, width = 1, sp.Rational((variant + shift) % 5 - 1, 4), 1
        # The sign of the size goes in first, so that the declared sign prevails.
        value = abs(size) * _with_declared_sign(sp.sign(size) * value, unknown)
        fall = sp.Add(*(((x - centre) / width) ** 2 for x in xs))
        return value * sp.exp(-fall) if unknown.dies_away else value

    def whole(sign: int) -> sp.Expr:
        return part(sign, 0) + (0 if unknown.real else sp.I * part(sign, 2))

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
