"""Runs a Formula on checked arguments, in NumPy or to any number of digits."""

from collections.abc import Callable, Mapping
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, precision, to_mpmath
from stepcheck.arithmetic.doubles import double
from stepcheck.errors import EvaluationError, InputError
from stepcheck.evaluation.arrays.printer import array_function
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.formula import Formula

Backend = Callable[[Mapping[str, Any]], Any]

_ATTEMPTS = 4
_MOST_WORK = 1e10  # some hours


def numpy_backend(formula: Formula) -> Backend:
    symbols = [variable.symbol for variable in formula.variables.values()]
    function = array_function(
        formula.expr, [*symbols, *(position for position, _ in formula.unknowns.values())]
    )
    # Weights must be made for one length at a time.
    sizes = {symbol for _, unknown in formula.unknowns.values() for symbol in unknown.sized_by}
    counting = [i for i, symbol in enumerate(symbols) if symbol in sizes]

    def run(arguments: Mapping[str, Any]) -> Any:
        arrays = [v.argument(arguments[name], name, {}) for name, v in formula.variables.items()]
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
            samples = [
                u.argument(arguments[name], name, lengths) for name, (_, u) in formula.unknowns.items()
            ]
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
                    data = unknown.argument(arguments[name], name, lengths, exact=True)
                    samples[position] = unknown.enclosed(data)
                ball = program(values, samples, Meter(_MOST_WORK))
                if ball.is_finite() and ball.rel_accuracy_bits() >= mpmath.mp.prec + 4:
                    return to_mpmath(ball)
                # A true zero never gains a relative digit.
                if attempt and ball.contains(0) and ball.rad() < arb(2) ** (-2 * mpmath.mp.prec):
                    return mpmath.mpf(0)
        if ball.is_finite():
            raise EvaluationError(f"{formula.name} could not be computed to {mpmath.mp.dps} digits here")
        raise _no_value(formula, numbers)

    def run(arguments: Mapping[str, Any]) -> Any:
        given = [v.argument(arguments[name], name, {}, exact=True) for name, v in formula.variables.items()]
        shape = _common_shape(formula, given)
        arrays = [np.broadcast_to(array, shape) for array in given]
        result = np.empty(shape, object)
        for index in np.ndindex(shape):
            result[index] = at(tuple(array[index] for array in arrays), arguments)
        return result[()]

    return run


def _common_shape(formula: Formula, arrays: list[Any]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = (f"{name} {a.shape}" for name, a in zip(formula.variables, arrays, strict=True) if a.shape)
        raise InputError(f"the shapes of {' and '.join(shapes)} do not broadcast together") from None


def _no_value(formula: Formula, numbers: Any) -> InputError:
    point = ", ".join(f"{name}={number}" for name, number in zip(formula.variables, numbers, strict=True))
    return InputError(f"{formula.name} has no finite value at {point}")
