"""Runs a Formula on checked arguments, in NumPy or to any number of digits."""

from collections.abc import Callable, Mapping
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from flint import arb

from numerics.arguments import MAX_ELEMENTS
from numerics.names import is_named
from numerics.spectra import as_spectrum
from numerics.tapers import taper_weights
from stepcheck.arithmetic.arguments import check_array, check_real_array
from stepcheck.arithmetic.balls import precision, to_mpmath
from stepcheck.arithmetic.doubles import double
from stepcheck.claims.declarations import Unknown, Variable
from stepcheck.errors import EvaluationError, InputError
from stepcheck.evaluation.arrays.printer import array_function
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.formula import Formula

Backend = Callable[[Mapping[str, Any]], Any]

_ATTEMPTS = 4


def numpy_backend(formula: Formula) -> Backend:
    symbols = [variable.symbol for variable in formula.variables.values()]
    function = array_function(
        formula.expr, [*symbols, *(position for position, _ in formula.unknowns.values())]
    )
    # Weights must be made for one length at a time.
    supports = [end for _, u in formula.unknowns.values() if u.kind == "weights" for end in u.support]
    counting = [i for i, symbol in enumerate(symbols) if sp.Tuple(*supports).has(symbol)]

    def run(arguments: Mapping[str, Any]) -> Any:
        arrays = [_checked(arguments[name], name, variable) for name, variable in formula.variables.items()]
        shape = _common_shape(formula, arrays)
        columns = [a.reshape(()) if a.size == 1 else np.broadcast_to(a, shape).ravel() for a in arrays]
        size = int(np.prod(shape))
        groups = (
            np.array([np.broadcast_to(columns[i], size) for i in counting]).reshape(len(counting), size).T
        )
        result = np.zeros(size)
        for counts in np.unique(groups, axis=0) if counting else [np.zeros(0)] * bool(size):
            chosen = np.all(groups == counts, axis=1)
            values = [(c[chosen] if c.ndim else c) * np.longdouble(1) for c in columns]
            lengths = {symbols[i]: sp.Rational(count) for i, count in zip(counting, counts, strict=True)}
            samples = [_sample(arguments[name], u, lengths) for name, (_, u) in formula.unknowns.items()]
            part = double(function(*values, *samples))
            result = result.astype(np.result_type(result, part), copy=False)
            result[chosen] = part
        if not np.isfinite(result).all():
            first = np.flatnonzero(~np.isfinite(result))[0]
            raise _no_value(formula, [np.broadcast_to(column, size)[first] for column in columns])
        return result.reshape(shape)[()]

    return run


def mpmath_backend(formula: Formula) -> Backend:
    """Works in ball arithmetic at rising precision, until mpmath's precision is certain to be met."""
    program = Program(formula.expr)
    symbols = [variable.symbol for variable in formula.variables.values()]

    def at(numbers: tuple[Any, ...], arguments: Mapping[str, Any]) -> Any:
        values = dict(zip(symbols, numbers, strict=True))
        lengths = {symbol: sp.Integer(int(value)) for symbol, value in values.items() if symbol.is_integer}
        for attempt in range(_ATTEMPTS):
            with precision((mpmath.mp.prec + 100) << attempt):
                samples: list[Any] = [()] * (max((i for i, _ in formula.unknowns.values()), default=-1) + 1)
                for name, (position, unknown) in formula.unknowns.items():
                    samples[position] = _exact_sample(arguments[name], unknown, lengths)
                ball = program(values, samples)
                if ball.is_finite() and ball.rel_accuracy_bits() >= mpmath.mp.prec + 4:
                    return to_mpmath(ball)
                # A true zero never gains a relative digit.
                if attempt and ball.contains(0) and ball.rad() < arb(2) ** (-2 * mpmath.mp.prec):
                    return mpmath.mpf(0)
        if ball.is_finite():
            raise EvaluationError(f"{formula.name} could not be computed to {mpmath.mp.dps} digits here")
        raise _no_value(formula, numbers)

    def run(arguments: Mapping[str, Any]) -> Any:
        shape = _common_shape(
            formula, [_checked(arguments[name], name, v) for name, v in formula.variables.items()]
        )
        arrays = [np.broadcast_to(np.asarray(arguments[name], object), shape) for name in formula.variables]
        result = np.empty(shape, object)
        for index in np.ndindex(shape):
            result[index] = at(tuple(array[index] for array in arrays), arguments)
        return result[()]

    return run


def _checked(value: Any, name: str, variable: Variable) -> Any:
    symbol, within = variable.symbol, variable.within
    if np.asarray(value, object).ndim == 0 and isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be a number, not {value}")
    if not symbol.is_real:
        return check_array(value, name)
    array = check_real_array(value, name)
    low, high = float(within.inf), float(within.sup)
    rules = [
        (
            array > low if within.left_open else array >= low,
            f"{'above' if within.left_open else 'at least'} {low:g}",
        ),
        (
            array < high if within.right_open else array <= high,
            f"{'below' if within.right_open else 'at most'} {high:g}",
        ),
    ]
    # A closed end that was declared is accepted even if a step leaves it out: the formula has a limit there.
    if symbol.is_positive and low < 0:
        rules.append((array > 0, "positive"))
    if symbol.is_integer:
        rules.append((array == np.rint(array), "a whole number"))
        rules.append((np.abs(array) <= MAX_ELEMENTS, f"at most {MAX_ELEMENTS:,}"))
    for is_met, wanted in rules:
        if not np.all(is_met):
            raise InputError(f"{name} must be {wanted}, not {array[~is_met].flat[0]:g}")
    return array


def _common_shape(formula: Formula, arrays: list[Any]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = (f"{name} {a.shape}" for name, a in zip(formula.variables, arrays, strict=True) if a.shape)
        raise InputError(f"the shapes of {' and '.join(shapes)} do not broadcast together") from None


def _sample(value: Any, unknown: Unknown, lengths: Mapping[sp.Symbol, Any]) -> Any:
    if unknown.kind == "weights":
        first, last = unknown.support
        return taper_weights(value, int((last - first + 1).xreplace(lengths)))
    spectrum = as_spectrum(value)
    if unknown.even and not spectrum.is_even:
        raise InputError(
            f"{unknown.keyword or unknown.name} must be even for this formula, and {spectrum} is not"
        )
    return spectrum


def _exact_sample(value: Any, unknown: Unknown, lengths: Mapping[sp.Symbol, Any]) -> Any:
    """Equal weights and given weights keep every digit. Other windows are SciPy's doubles."""
    sample = _sample(value, unknown, lengths)
    if unknown.kind != "weights":
        return sample
    if not is_named(value):
        return list(value)
    return [arb(len(sample)).rsqrt()] * len(sample) if np.ptp(sample) == 0 else sample.tolist()


def _no_value(formula: Formula, numbers: Any) -> InputError:
    point = ", ".join(f"{name}={number}" for name, number in zip(formula.variables, numbers, strict=True))
    return InputError(f"{formula.name} has no finite value at {point}")
