"""An approximation's error, as a function of the variables that are left free."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import sympy as sp

from stepcheck.claims.binders import substitute
from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import exact_text, plain
from stepcheck.claims.unknowns import Number
from stepcheck.errors import InputError
from stepcheck.regimes.request import Tolerance, as_options, short, shown
from stepcheck.regimes.spans import exactly

_SIMPLE = tuple(map(sp.Rational, "1/2 2 1 1/10 10 100 -1/2 -2 1/100 1000 0".split()))
_SIMPLE_COUNTS = tuple(map(sp.Integer, (10, 3, 2, 1, 100, 1000, -1, 0)))
_DECADES = 8


@dataclass(frozen=True)
class Variable:
    """`number` is the symbol that moves. It stands for a `product` if the other symbols in that are 1."""

    number: Number
    product: sp.Expr

    @property
    def symbol(self) -> sp.Symbol:
        return self.number.symbol

    @property
    def is_whole(self) -> bool:
        return bool(self.symbol.is_integer)

    @property
    def keyword(self) -> str:
        """Its name for `--at`."""
        return (self.number.keyword if self.product.is_Symbol else None) or plain(self.product)

    @property
    def name(self) -> str:
        return shown(plain(self.product)).replace("**", "^").replace("*", "·")


@dataclass(frozen=True)
class Problem:
    """`parts` are the exact side, the approximation and the step's scale if that is used, as evaluated."""

    claim: Claim
    tolerance: Tolerance
    parts: sp.Tuple
    variables: tuple[Variable, ...]
    conditions: tuple[sp.Basic, ...]
    small: tuple[sp.Expr, ...]
    #: The value of each symbol that does not move, and the arguments of the unknowns by position.
    fixed: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    arguments: Mapping[int, Any] = field(default_factory=dict)
    #: What was fixed, as the reader is told of it.
    at: Mapping[str, str] = field(default_factory=dict)
    #: The symbol under each name in `at` that is a number's.
    named: Mapping[str, sp.Symbol] = field(default_factory=dict)
    #: The symbols that were taken to be positive, so that they could be scaled away.
    positive: tuple[str, ...] = ()

    @property
    def symbols(self) -> list[sp.Symbol]:
        return [variable.symbol for variable in self.variables]

    @property
    def measure(self) -> str:
        """What the error is a fraction of."""
        return "absolute" if not self.tolerance.is_relative else "scale" if self.parts[2:] else "exact side"

    @property
    def stated_regime(self) -> list[sp.Basic]:
        conditions = (c for c in self.claim.step.regime if isinstance(c, sp.Basic))
        parts = (part for c in conditions for part in sp.And.make_args(self.here(self.claim.expand(c))))
        return [c for c in parts if isinstance(c, sp.Le | sp.Lt | sp.Ge | sp.Gt) and self._is_over(c)]

    def here(self, expr: sp.Basic) -> sp.Basic:
        return substitute(expr, self.fixed)

    def with_value(self, number: Number, value: sp.Expr, name: str) -> "Problem":
        said = f"--at {name}={_text(value)}"
        if not number.allows(value, {}):
            raise InputError(f"{said} is out of range: {', '.join(number.assumptions())}")
        conditions = [c.xreplace({number.symbol: value}) for c in self.conditions]
        if sp.false in conditions:
            raise InputError(f"{said} is out of range: {plain(self.conditions[conditions.index(sp.false)])}")
        return replace(
            self,
            variables=tuple(v for v in self.variables if v.symbol != number.symbol),
            conditions=tuple(c for c in conditions if c is not sp.true),
            fixed={**self.fixed, number.symbol: value},
            at={**self.at, name: _text(value)},
            named={**self.named, name: number.symbol},
        )

    def with_simple_values(self, most: int) -> "Problem":
        """Fixes all but `most` variables. Those of the limit stay free the longest."""
        small = self.here(sp.Tuple(*self.small))
        ranked = sorted(
            self.variables,
            key=lambda v: (
                v.symbol.is_real,
                small.has(v.symbol) + 0.5 * (not v.product.is_Symbol) - v.is_whole,
            ),
        )
        count = max(len(ranked) - most, sum(not v.symbol.is_real for v in ranked))
        problem = self
        for variable in ranked[:count]:
            problem = problem.with_simple(variable)
        return problem

    def with_simple(self, variable: Variable) -> "Problem":
        for value in _SIMPLE_COUNTS if variable.is_whole else _SIMPLE:
            try:
                problem = self.with_value(variable.number, value, variable.keyword)
            except InputError:
                continue
            parts = problem.here(problem.parts)
            if parts[0] != parts[1] and not parts.has(sp.nan, sp.zoo):
                return problem
        return self.with_value(variable.number, _inside(variable, self.conditions), variable.keyword)

    def nearer_its_limit(self) -> Iterator[tuple[str, "Problem"]]:
        """With one fixed variable, which is named, at round values that make a small size ever smaller."""
        for (name, symbol), way in product(self.named.items(), (1, -1)):
            number = next(v for v in self.claim.variables if v.symbol == symbol)
            for value in _round_values(self.fixed[symbol], way):
                moved = replace(self, fixed={**self.fixed, symbol: value}, at={**self.at, name: _text(value)})
                ratios = (moved.here(size) / self.here(size) for size in self.small)
                if not any(ratio.is_real and ratio.is_number and abs(ratio) < 1 for ratio in ratios):
                    break
                if number.allows(value, {}) and sp.false not in map(moved.here, self.claim.conditions):
                    yield name, moved

    def options_for(self, narrower: "Problem") -> str:
        return as_options({name: value for name, value in narrower.at.items() if name not in self.at})

    def _is_over(self, expr: sp.Basic) -> bool:
        return bool(expr.free_symbols <= set(self.symbols))


def _round_values(start: sp.Expr, way: int) -> list[sp.Expr]:
    """1, 2 and 5 times the powers of ten, from `start` outward if `way` is 1, or else toward 0."""
    if not (start.is_real and 1e-300 < abs(start) < 1e300):
        return []
    decade = math.floor(math.log10(abs(start)))
    sizes = sorted(m * sp.S(10) ** (decade + way * k) for k in range(_DECADES) for m in (1, 2, 5))
    return [sp.sign(start) * size for size in sizes[::way] if way * (size - abs(start)) > 0]


def _inside(variable: Variable, conditions: Sequence[sp.Basic]) -> sp.Expr:
    """The mean of the numbers that its conditions name."""
    own = (c for c in conditions if c.free_symbols == {variable.symbol} and c.is_Relational)
    ends = [side for c in own for side in c.args if side.is_number] or [sp.S.One]
    middle = sum(ends) / len(ends) if len(ends) > 1 else 2 * ends[0]
    return sp.floor(middle) if variable.is_whole else middle


def _text(value: sp.Expr) -> str:
    is_decimal = value.is_Rational and abs(value) < 1e300 and exactly(float(value)) == value
    return short(float(value)) if is_decimal else exact_text(value)
