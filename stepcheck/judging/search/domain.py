"""The points at which a claim is made, and a Hypothesis strategy that reaches them with little filtering."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product
from typing import Any

import sympy as sp
from hypothesis import strategies as st

from stepcheck.arithmetic.balls import precision
from stepcheck.claims.binders import substitute
from stepcheck.claims.claim import Claim
from stepcheck.claims.conditions import is_wholeness
from stepcheck.claims.printing import plain
from stepcheck.claims.size import has_tower
from stepcheck.claims.step import EPSILON, Lead
from stepcheck.claims.unknowns import Number, Unknown
from stepcheck.claims.unknowns.number import SIMPLE, Choice
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.evaluators import lambdify
from stepcheck.proofs.rule import slope_of

_MOST_MARGINS = 60


@dataclass(frozen=True)
class Point:
    """Exact numbers for the variables, and a sample of each unknown function."""

    numbers: dict[sp.Symbol, sp.Expr]
    samples: dict[Any, Any]

    @property
    def key(self) -> tuple[Any, ...]:
        return *self.numbers.values(), *self.samples.values()

    def __getitem__(self, unknown: Unknown) -> Any:
        return self.numbers[unknown.key] if unknown.key in self.numbers else self.samples[unknown.key]

    def with_value(self, unknown: Unknown, value: Any) -> "Point":
        if unknown.key in self.numbers:
            return replace(self, numbers={**self.numbers, unknown.key: value})
        return replace(self, samples={**self.samples, unknown.key: value})


@dataclass(frozen=True)
class _LeadFormula:
    """A formula in a lead, as a function on arrays."""

    formula: sp.Lambda

    @cached_property
    def _function(self) -> Any:
        return lambdify(self.formula.variables, self.formula.expr)

    def __call__(self, x: Any) -> Any:
        return self._function(x)

    def __str__(self) -> str:
        return plain(self.formula.expr)


class Domain:
    """Variables are drawn in order, each from the interval that the conditions leave for it."""

    def __init__(self, claim: Claim, extra: Sequence[sp.Basic] = ()) -> None:
        self.claim = claim
        self._symbols = [variable.symbol for variable in claim.variables]
        self._variables = dict(zip(self._symbols, claim.variables, strict=True))
        self._conditions: dict[sp.Symbol | None, list[sp.Basic]] = {s: [] for s in (None, *self._symbols)}
        for condition in (*claim.conditions, *extra):
            self._conditions[self._last_of(condition)].append(condition)
        self._lines = self._solved(
            margin for group in self._conditions.values() for c in group for margin in _margins(c)
        )
        self._lattices = {symbol: _lattices(symbol, self._conditions[symbol]) for symbol in self._symbols}

    def contains(self, point: Point) -> bool:
        return (
            all(condition is sp.true for condition in self._conditions[None])
            and all(self._allows(symbol, point.numbers) for symbol in self._symbols)
            and all(u.allows(point[u], point.numbers) for u in self.claim.unknowns)
        )

    def strategy(self) -> st.SearchStrategy[Point | None]:
        """Gives None for the few draws that miss the domain."""
        costly = {u.key: u.strategy() for u in self.claim.unknowns if u.is_costly}
        cheap = [u for u in self.claim.unknowns if not u.is_costly]
        # Each choice of the cheap ones is compiled anew, so they share one draw.
        return st.builds(
            lambda picks, chosen, shared: self._point(picks, self._chosen(shared) | chosen, None),
            st.tuples(*(variable.strategy() for variable in self.claim.variables)),
            st.fixed_dictionaries(costly),
            cheap[0].strategy() if cheap else st.just(0),
        )

    def completed(self, lead: Lead, epsilon: sp.Expr = sp.S.One, count: int = 0) -> Point:
        """The lead's values, and simple ones for the rest. The point need not be in the domain.

        Each `count` gives other arbitrary functions.
        """
        given = {
            str(key): _LeadFormula(value) if isinstance(value, sp.Lambda) else value
            for key, value in lead.items()
        }
        numbers: dict[sp.Symbol, sp.Expr] = {}
        for symbol, variable in self._variables.items():
            if variable.name in given:
                numbers[symbol] = variable.from_lead(given[variable.name]).xreplace({EPSILON: epsilon})
            else:
                allowed = (n for n in SIMPLE if self._allows(symbol, {**numbers, symbol: n}))
                numbers[symbol] = next(allowed, sp.S.One)
        chosen = {
            u.key: u.from_lead(given[u.name]) if u.name in given else u.plain(count)
            for u in self.claim.unknowns
        }
        return Point(numbers, chosen)

    def edge_points(self) -> Iterator[Point]:
        """For each declared edge of an integer, one ordinary point there, so that no seed misses it."""
        for index, variable in enumerate(self.claim.variables):
            edges = [edge for edge in variable.edges if edge.is_Integer] if variable.symbol.is_integer else []
            for edge in sorted({*edges[:2], *edges[-1:]}):
                picks = [
                    (Choice("size", 917 - 31 * i % 200, i % 2 == 1),) * 2 for i in range(len(self._symbols))
                ]
                if point := self._point(picks, self._chosen(int(edge)), {index: edge}):
                    yield point

    def nearest(
        self, wishes: dict[sp.Symbol, sp.Expr], firm: Sequence[sp.Symbol], salt: int, count: int
    ) -> Point | None:
        """The wished values where they are allowed, else others. None if one of `firm` is not allowed."""
        numbers: dict[sp.Symbol, sp.Expr] = {}
        for place, variable in enumerate(self.claim.variables):
            symbol, choice = variable.symbol, Choice("anywhere", 90 + (283 * salt + 377 * place) % 820, False)
            others = () if symbol in firm else self._candidates(variable, choice, choice, numbers)
            wished: Iterable[sp.Expr] = (
                (wishes[symbol],) if symbol in firm else (wishes[symbol], -wishes[symbol])
            )
            wished = self._snapped(symbol, wished, numbers)
            allowed = (n for n in chain(wished, others) if self._allows(symbol, {**numbers, symbol: n}))
            if (number := next(allowed, None)) is None:
                return None
            numbers[symbol] = number
        return Point(numbers, self._general(count)) if not self._conditions[None] else None

    def _chosen(self, count: int) -> dict[Any, Any]:
        return {u.key: u.general() if u.is_costly else u.plain(count) for u in self.claim.unknowns}

    def _general(self, count: int) -> dict[Any, Any]:
        return {unknown.key: unknown.general(count) for unknown in self.claim.unknowns}

    def _point(
        self,
        picks: Sequence[tuple[Choice, Any]],
        chosen: dict[Any, Any],
        fixed: dict[int, sp.Expr] | None,
    ) -> Point | None:
        numbers: dict[sp.Symbol, sp.Expr] = {}
        for index, (variable, (choice, imaginary)) in enumerate(
            zip(self.claim.variables, picks, strict=True)
        ):
            candidates = (
                [fixed[index]]
                if fixed and index in fixed
                else self._candidates(variable, choice, imaginary, numbers)
            )
            for number in candidates:
                if self._allows(variable.symbol, {**numbers, variable.symbol: number}):
                    numbers[variable.symbol] = number
                    break
            else:
                return None
        return Point(numbers, chosen) if not self._conditions[None] else None

    def _candidates(
        self, variable: Number, choice: Choice, imaginary: Any, numbers: dict[sp.Symbol, sp.Expr]
    ) -> Iterator[sp.Expr]:
        drawn = variable.candidates(choice, imaginary, *self._interval(variable.symbol, numbers), numbers)
        return self._snapped(variable.symbol, drawn, numbers)

    def _snapped(
        self, symbol: sp.Symbol, candidates: Iterable[sp.Expr], numbers: dict[sp.Symbol, sp.Expr]
    ) -> Iterator[sp.Expr]:
        """Each moved to where the conditions make a multiple of it whole: up, and failing that down."""
        lines = ([part.xreplace(numbers) for part in line] for line in self._lattices[symbol])
        slope, offset = next(((a, b) for a, b in lines if a.is_nonzero and b.is_real), (None, None))
        for number in candidates:
            if slope is None or not number.is_real:
                yield number
            else:
                yield from (
                    (whole(slope * number + offset) - offset) / slope for whole in (sp.ceiling, sp.floor)
                )

    def _interval(self, symbol: sp.Symbol, numbers: dict[sp.Symbol, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
        lows = [
            sp.S.One
            if symbol.is_integer and symbol.is_positive
            else sp.S.Zero
            if symbol.is_nonnegative
            else -sp.oo
        ]
        highs = [sp.S.Zero if symbol.is_nonpositive else sp.oo]
        for line in self._lines[symbol]:
            slope, offset = (part.xreplace(numbers) for part in line)
            if slope.is_real and offset.is_real and slope != 0:
                (lows if slope > 0 else highs).append(-offset / slope)
        return max(lows, key=float), min(highs, key=float)

    def _allows(self, symbol: sp.Symbol, numbers: dict[sp.Symbol, sp.Expr]) -> bool:
        if not self._variables[symbol].allows(numbers[symbol], numbers):
            return False
        try:
            return all(_is_met(condition, numbers) for condition in self._conditions[symbol])
        except (TypeError, ZeroDivisionError, EvaluationError):
            # SymPy refuses to order numbers that are not real.
            return False

    def _last_of(self, expr: sp.Basic) -> sp.Symbol | None:
        return next((symbol for symbol in reversed(self._symbols) if symbol in expr.free_symbols), None)

    def _solved(self, margins: Iterable[sp.Expr]) -> dict[sp.Symbol, list[tuple[sp.Expr, sp.Expr]]]:
        """For each variable the (slope, offset) of every margin ≥ 0 that is linear in it.

        Fourier–Motzkin elimination passes on to the earlier variables what they must leave room for.
        """
        pending = list(margins)
        lines: dict[sp.Symbol, list[tuple[sp.Expr, sp.Expr]]] = {}
        for symbol in reversed(self._symbols):
            own = [form for m in pending if self._last_of(m) == symbol for form in _without_abs(m, symbol)]
            slopes = [(slope_of(form, symbol), form) for form in own] if symbol.is_real else []
            lines[symbol] = [
                (a, form.xreplace({symbol: sp.S.Zero})) for a, form in slopes if a is not None and a != 0
            ]
            lows = [-b / a for a, b in lines[symbol] if a.is_positive] + [sp.S.Zero] * bool(
                symbol.is_nonnegative
            )
            highs = [-b / a for a, b in lines[symbol] if a.is_negative]
            pending += [high - low for low, high in product(lows, highs)][
                : max(0, _MOST_MARGINS - len(pending))
            ]
        return lines


def _lattices(symbol: sp.Symbol, conditions: Sequence[sp.Basic]) -> list[tuple[sp.Expr, sp.Expr]]:
    """The (slope, offset) of each expression that must be whole, and is linear in the symbol."""
    wholes = [c.args[0] for c in conditions if is_wholeness(c)]
    slopes = ((slope_of(whole, symbol), whole) for whole in wholes)
    return [(slope, whole.xreplace({symbol: sp.S.Zero})) for slope, whole in slopes if slope is not None]


def _is_met(condition: sp.Basic, numbers: dict[sp.Symbol, sp.Expr]) -> bool:
    if is_wholeness(condition) and not condition.args[0].is_rational_function():
        # SymPy cannot tell that log(8)/log(2) is whole.
        with precision(200):
            value = Program(condition.args[0])({s: Program(number)({}) for s, number in numbers.items()})
            return bool(value.is_finite() and value.rad() < 1e-40 and value.contains_integer())
    if not has_tower(condition):
        return substitute(condition, numbers) is sp.true
    with precision(200):
        values = {symbol: Program(number)({}) for symbol, number in numbers.items()}
        return bool(Program(sp.Piecewise((1, condition), (0, True), evaluate=False))(values) == 1)


def _margins(condition: sp.Basic) -> list[sp.Expr]:
    """Expressions that the condition keeps from being negative."""
    if has_tower(condition):
        return []
    if isinstance(condition, sp.Eq):
        return [condition.lhs - condition.rhs, condition.rhs - condition.lhs]
    return [condition.gts - condition.lts] if isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge) else []


def _without_abs(margin: sp.Expr, symbol: sp.Symbol) -> list[sp.Expr]:
    """Clears positive denominators, and turns b − a·|h| ≥ 0 into b − a·h ≥ 0 and b + a·h ≥ 0."""
    above, below = sp.together(margin).as_numer_denom()
    margin = above if below.is_positive else margin
    magnitudes = [size for size in margin.atoms(sp.Abs) if size.has(symbol)]
    if len(magnitudes) != 1:
        return [margin]
    size = sp.Dummy(nonnegative=True)
    slope = slope_of(margin.xreplace({magnitudes[0]: size}), size)
    if slope is None or not slope.is_nonpositive or not magnitudes[0].args[0].is_real:
        return []
    return [margin.xreplace({magnitudes[0]: sign * magnitudes[0].args[0]}) for sign in (1, -1)]
