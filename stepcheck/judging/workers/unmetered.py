"""Keeps SymPy from working out sums and integrals unasked."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import sympy as sp


@contextmanager
def without_sympy_quadrature() -> Iterator[None]:
    """To sort the terms of a sum, or find a sign, SymPy evaluates each constant integral or series in it.

    No meter counts that work, which takes minutes at a kink. It copes with a value that cannot be had.
    """
    table = import_module("sympy.core.evalf").evalf_table
    originals = {kind: table[kind] for kind in (sp.Integral, sp.Sum, sp.Product)}
    table.update({kind: _only_at_a_point(evaluate) for kind, evaluate in originals.items()})
    try:
        yield
    finally:
        table.update(originals)


def _only_at_a_point(evaluate: Callable[..., Any]) -> Callable[..., Any]:
    def guarded(expr: sp.Expr, bits: int, options: dict[str, Any]) -> Any:
        if not options.get("subs"):
            raise NotImplementedError
        return evaluate(expr, bits, options)

    return guarded
