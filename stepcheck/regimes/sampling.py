"""The error at many points: in ball arithmetic, or in NumPy where there are sums to add up."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import acb
from numpy.typing import ArrayLike, NDArray

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported, precision
from stepcheck.claims.binders import binders_in
from stepcheck.errors import EvaluationError, InputError
from stepcheck.evaluation.arrays import summation
from stepcheck.evaluation.arrays.printer import array_function
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.estimates import EstimatingProgram
from stepcheck.regimes.grid import Array
from stepcheck.regimes.problem import Problem

_BITS = (96, 384, 1536)
_WORK_A_POINT = 100_000
_TERMS_A_POINT = 200_000
_TERMS_A_MICROSECOND = 10
#: Below this, doubles cannot be trusted with a tolerance or with the size of the exact side.
_ROUNDING = 1e-9


class Samples(NamedTuple):
    """`error` is NaN where the point is `barred` by a condition, was `missed`, or makes a real side complex.

    `phase` is that of what the error is relative to, and so turns round at its zeros.
    """

    error: Array
    phase: NDArray[np.complex128]
    barred: NDArray[np.bool_]
    missed: NDArray[np.bool_]


class Sampler:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.tolerance = problem, float(problem.tolerance.size)
        self._parts = parts = problem.here(problem.parts)
        self._symbols, self._unknowns = problem.symbols, problem.claim.unknowns
        self._is_complex = bool(problem.arguments) or parts.has(sp.I, sp.hankel1, sp.hankel2)
        self._allows = [cache(lambda x, v=v: v.number.allows(sp.Rational(x), {})) for v in problem.variables]
        self._tests = [test for c in problem.conditions if (test := _test_of(c, self._symbols))]
        self._data = cache(self._data_for)
        self._meter, self._work, self._points = Meter(), 0.0, 0
        self.has_binders = any(binders_in(parts))
        self._programs, self._function = None, None
        if parts.has(sp.nan, sp.zoo):
            raise InputError(f"{problem.claim.step.name} has no value at those values of --at")
        has_sum = any(b.is_finite and not b.is_integral for b in binders_in(parts))
        if (has_sum or problem.arguments) and self.tolerance >= _ROUNDING:
            with suppress(EvaluationError):
                self._function = self._in_numpy()
        try:
            self._programs = [(Program if problem.arguments else EstimatingProgram)(part) for part in parts]
        except Unsupported as reason:
            if self._function is None:
                raise InputError(f"{problem.claim.step.name} cannot be evaluated: {reason}") from None

    def affordable(self, points: int, work: float) -> int:
        """As many of `points` as `work` pays for, to judge by those so far."""
        return int(min(points, work * max(self._points, 1) / max(self._work, 1)))

    def __call__(self, *columns: Any) -> Samples:
        xs = [np.ravel(column).astype(float) for column in np.broadcast_arrays(*columns)]
        size = xs[0].size if xs else 1
        allowed = self.allowed(*xs)
        error, phase = np.full(size, math.nan), np.ones(size, complex)
        missed, for_balls = allowed.copy(), allowed & (self._function is None)
        for chunks in self._chunks(xs, np.flatnonzero(allowed)) if self._function else ():
            for chunk in chunks:
                try:
                    error[chunk], phase[chunk], doubts = self._of_arrays([x[chunk] for x in xs], chunk.size)
                except TooCostly:
                    break
                except EvaluationError:
                    doubts = True
                missed[chunk] = for_balls[chunk] = doubts
        for i in np.flatnonzero(for_balls):
            error[i], phase[i], missed[i] = self._of_balls([float(x[i]) for x in xs])
        self._points += int(np.sum(allowed))
        return Samples(error, phase, ~allowed, missed)

    def at_turns(self, starts: ArrayLike, ends: ArrayLike, phase: Any) -> tuple[Array, Array]:
        """Points close to where the phase turns round between each start and end, and their errors."""
        low, high = np.array(starts), np.array(ends)
        for _ in range(30):
            found = self(*(middle := (low + high) / 2))
            is_before = np.real(found.phase * np.conj(phase)) > 0
            low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
        return middle, found.error

    def allowed(self, *xs: Array) -> NDArray[np.bool_]:
        met = np.ones(xs[0].size if xs else 1, bool)
        for place, x in enumerate(xs):
            met &= self.typed(place, x)
        for test in self._tests:
            met &= test(*xs) == 1
        return met

    def typed(self, place: int, values: Array) -> NDArray[np.bool_]:
        """Which values are of that variable's type and sign."""
        return np.array([self._allows[place](x) for x in values.tolist()], bool)

    def _data_for(self, counts: tuple[float, ...]) -> list[Any]:
        lengths = {**self.problem.fixed, **dict(zip(self._counting, map(sp.Rational, counts), strict=True))}
        data: list[Any] = [()] * len(self._unknowns)
        for position, value in self.problem.arguments.items():
            unknown = self._unknowns[position]
            data[position] = unknown.argument(value, unknown.keyword or unknown.name, lengths)
        return data

    @cached_property
    def _counting(self) -> list[sp.Symbol]:
        """The variables on which the lengths of sums and of weights depend."""
        ends = [b.length for b in binders_in(self._parts) if not b.is_integral]
        ends += [symbol for i in self.problem.arguments for symbol in self._unknowns[i].sized_by]
        return [symbol for symbol in self._symbols if sp.Tuple(*ends).has(symbol)]

    def _chunks(self, xs: Sequence[Array], places: NDArray[np.intp]) -> list[list[NDArray[np.intp]]]:
        """For each set of counts, its points by decades, since the largest decides the work for all."""
        is_count = [symbol in self._counting for symbol in self._symbols]
        groups: dict[tuple[float, ...], dict[int, list[int]]] = {}
        for i in places:
            size = max([1.0, *(abs(x[i]) for x, counts in zip(xs, is_count, strict=True) if not counts)])
            group = groups.setdefault(tuple(x[i] for x in compress(xs, is_count)), {})
            group.setdefault(int(math.log10(size)), []).append(i)
        return [[np.array(group[decade]) for decade in sorted(group)] for group in groups.values()]

    def _in_numpy(self) -> list[Callable[..., Any]]:
        def counted(body: summation.Body) -> summation.Body:
            def run(x: Any) -> Any:
                self._meter.charge(np.size(values := body(x)))
                return values

            return run

        def total(term: summation.Body, first: Any, last: Any, depth: int) -> Any:
            self._meter.expect(np.max(last - first))
            return summation.total(counted(term), first, last, depth)

        metered: dict[str, Any] = {
            "total": total,
            "integral": lambda body, *rest: summation.integral(counted(body), *rest),
            "mean": lambda density, body, depth: summation.mean(density, counted(body), depth),
        }
        inputs = [*self._symbols, *range(len(self._unknowns))]
        return [array_function(part, inputs, extended=False, **metered) for part in self._parts]

    def _of_arrays(self, xs: list[Array], size: int) -> tuple[Any, Any, Any]:
        """Marks as missed what rounding or overflow may have spoilt."""
        counts = {symbol: xs[self._symbols.index(symbol)][0] for symbol in self._counting}
        self._meter = Meter(_TERMS_A_POINT * max(size, 10))
        try:
            self._meter.expect(100 * max(map(abs, counts.values()), default=0))
            inputs = [counts.get(symbol, x) for symbol, x in zip(self._symbols, xs, strict=True)]
            data = self._data(tuple(counts.values()))
            exact, approximate, *scale = (
                np.broadcast_to(f(*inputs, *data), size) for f in self._function or ()
            )
        finally:
            self._work += size + 200 + self._meter.used / _TERMS_A_MICROSECOND
        unit = [*scale, exact][0] if self.problem.tolerance.is_relative else np.ones(size)
        with np.errstate(all="ignore"):
            error = np.abs(exact - approximate) / np.abs(unit)
            doubtful = ~np.isfinite(error) | ((error > self.tolerance) & (np.abs(unit) < _ROUNDING))
            doubtful |= (np.imag(exact) != 0) | (np.imag(approximate) != 0) if not self._is_complex else False
            return error, unit / np.abs(unit), doubtful

    def _of_balls(self, point: Sequence[float]) -> tuple[float, complex, bool]:
        values = dict(zip(self._symbols, map(_as_written, point), strict=True))
        meter = Meter(_WORK_A_POINT)
        try:
            for bits in _BITS if self._programs else ():
                with precision(bits):
                    found = self._compared(self._balls(values, meter), is_last=bits == _BITS[-1])
                if found is not None:
                    return *found, False
        except EvaluationError:
            pass
        finally:
            self._work += 50 + meter.used
        return math.nan, 1, True

    def _balls(self, values: dict[sp.Symbol, Any], meter: Meter) -> list[acb]:
        programs: Sequence[Any] = self._programs or ()
        if not self.problem.arguments:
            return [program.evaluate(values, (), meter)[0] for program in programs]
        data = self._data(tuple(float(values[symbol]) for symbol in self._counting))
        enclosed = [
            u.enclosed(d) if i in self.problem.arguments else ()
            for i, (u, d) in enumerate(zip(self._unknowns, data, strict=True))
        ]
        return [program(values, enclosed, meter) for program in programs]

    def _compared(self, balls: list[acb], is_last: bool) -> tuple[float, complex] | None:
        """None if more digits are needed."""
        exact, approximate, *scale = balls
        if not all(ball.is_finite() for ball in balls):
            return None
        if not (self._is_complex or (exact.imag.contains(0) and approximate.imag.contains(0))):
            return math.nan, 1
        gap, unit = exact - approximate, [*scale, exact][0] if self.problem.tolerance.is_relative else acb(1)
        if unit.contains(0):
            is_zero = unit.is_zero() and (gap.is_zero() or not gap.contains(0))
            if not (is_zero or (is_last and unit.rad() < 1e-300)):
                return None
            # Where both sides are 0 the approximation is exact.
            return 0.0 if gap.contains(0) else math.inf, 0
        error = abs(gap) / abs(unit)
        if not (error.rad() < 1e-8 * self.tolerance or error.rel_accuracy_bits() > 30):
            return None
        return 0.0 if gap.contains(0) else float(error), complex(unit / abs(unit))


@cache
def _as_written(x: float) -> Fraction:
    """0.1 is a tenth, since that is how it will be printed."""
    return Fraction(repr(x))


def _test_of(condition: sp.Basic, symbols: Sequence[sp.Symbol]) -> Callable[..., Any] | None:
    """None for a condition that NumPy cannot test. Leaving it out only widens the domain."""
    if isinstance(condition, sp.Contains) and condition.args[1] is sp.S.Integers:
        condition = sp.Eq(sp.floor(condition.args[0]), condition.args[0], evaluate=False)
    with suppress(EvaluationError):
        return array_function(sp.Piecewise((1, condition), (0, True)), symbols, extended=False)
    return None
