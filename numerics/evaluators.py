"""Numeric functions generated from SymPy formulas."""

import inspect
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from numerics.spectra import Series, as_spectrum
from stepcheck import Derivation
from stepcheck.errors import InputError
from stepcheck.evaluation.backends import mpmath_backend, numpy_backend
from stepcheck.evaluation.formula import Formula, formula_of

_BACKENDS = {"numpy": numpy_backend, "mpmath": mpmath_backend}


def evaluator(
    label: str | int, backend: str = "numpy", *, derivation: Derivation | None = None
) -> Callable[..., Any]:
    """The last right-hand side of an equation, corrected where there is a correction, as a function.

    `label` is a label or a number in `derivation`, which is the wideband paper unless given. The function
    takes its arguments by keyword and broadcasts them; its `help` gives the formula, regime and bound.
    With `backend="mpmath"` it works to `mpmath.mp.dps` digits.

    >>> envelope = evaluator("gl_env_approx")
    >>> print(f"{envelope(u_g=0.5, elements=27, spacing=2, fractional_bandwidth=0.1):.6f}")
    0.403139
    """
    if not isinstance(label, str | int):
        raise InputError(f"label must be a label or an equation number, not {label!r}")
    _check_backend(backend)
    if derivation is None:
        return _of_the_paper(label, backend)
    return _function(formula_of(derivation, label), backend, inspect.Parameter.KEYWORD_ONLY)


def lambdify(
    arguments: sp.Symbol | Sequence[sp.Symbol], expr: Any, backend: str = "numpy"
) -> Callable[..., Any]:
    """Like SymPy's `lambdify`, but it gives the right value or raises an error; see docs/lambdify.md.

    >>> x = sp.Symbol("x")
    >>> lambdify(x, sp.sin(101 * sp.pi * x) / sp.sin(sp.pi * x))([0, 1, 3])
    array([101., 101., 101.])
    """
    _check_backend(backend)
    symbols = [arguments] if isinstance(arguments, sp.Symbol) else list(arguments)
    derivation = Derivation()
    derivation.definition("function", sp.Add(*symbols), expr)
    formula = formula_of(derivation, "function", [symbol.name for symbol in symbols])
    return _function(formula, backend, inspect.Parameter.POSITIONAL_OR_KEYWORD)


@cache
def _of_the_paper(label: str | int, backend: str) -> Callable[..., Any]:
    from derivations.wideband import paper

    return evaluator(label, backend, derivation=paper)


def _check_backend(backend: str) -> None:
    if backend not in _BACKENDS:
        raise InputError(f"backend must be 'numpy' or 'mpmath', not {backend!r}")


def _cosines_of(value: Any) -> list[Fraction]:
    spectrum = as_spectrum(value)
    if not (isinstance(spectrum, Series) and spectrum.is_even):
        raise InputError(f"spectrum must be a cosine-sum window for this formula, and {spectrum} is not")
    return [Fraction(cosine) / Fraction(spectrum.cosines[0]) for cosine in spectrum.cosines]


def _function(formula: Formula, backend: str, kind: Any) -> Callable[..., Any]:
    run = _BACKENDS[backend](formula)
    signature = inspect.Signature(
        [inspect.Parameter(name, kind) for name in formula.variables if name != formula.cosine_count]
        + [inspect.Parameter(name, kind, default="uniform") for name in formula.unknowns]
    )

    def function(*positional: Any, **keywords: Any) -> Any:
        try:
            bound = signature.bind(*positional, **keywords)
        except TypeError as error:
            raise TypeError(f"{formula.name}{signature}: {error}") from None
        bound.apply_defaults()
        if formula.cosine_count is None:
            return run(bound.arguments)
        cosines = _cosines_of(bound.arguments["spectrum"])
        return run({**bound.arguments, "spectrum": cosines, formula.cosine_count: len(cosines)})

    function.__name__ = function.__qualname__ = formula.name
    function.__doc__ = formula.help
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function
