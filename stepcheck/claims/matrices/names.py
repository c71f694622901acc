"""The name of a vector or a matrix, with what is stated of it."""

from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from stepcheck.errors import InputError

#: Each property, and those that it brings with it. One that is not real is complex.
PROPERTIES: dict[str, tuple[str, ...]] = {
    "real": (),
    "square": (),
    "symmetric": ("square",),
    "Hermitian": ("square",),
    "skew-symmetric": ("square",),
    "positive semidefinite": ("Hermitian",),
    "positive definite": ("positive semidefinite",),
    "diagonal": ("symmetric",),
    "nonnegative diagonal": ("real",),
    "lower triangular": ("square",),
    "upper triangular": ("square",),
    "idempotent": ("square",),
    "orthonormal": (),
    "unitary": ("orthonormal", "square"),
    "orthogonal": ("unitary", "real"),
    "a rotation": ("orthogonal",),
}


def implied(properties: Iterable[str]) -> frozenset[str]:
    found = set(properties)
    if unknown := sorted(found - PROPERTIES.keys(), key=str):
        raise InputError(f"A matrix cannot be {unknown[0]!r}. The properties are: {', '.join(PROPERTIES)}.")
    while True:
        more = {other for own in found for other in PROPERTIES[own]}
        if len(found & (two_of_three := {"real", "symmetric", "Hermitian"})) == 2:
            more |= two_of_three
        if more <= found:
            return frozenset(found)
        found |= more


def fewest(properties: frozenset[str]) -> list[str]:
    """Those that imply the rest."""
    kept = list(PROPERTIES.keys() & properties)
    for own in ("Hermitian", *list(PROPERTIES)[1:]):
        if own in kept and own in implied({*kept} - {own}):
            kept.remove(own)
    return sorted(kept, key=list(PROPERTIES).index)


class MatrixName(sp.Symbol):
    """A symbol that does not commute. A size that is None is to be inferred; a column has 1 for `columns`."""

    __slots__ = ("columns", "properties", "rows")
    rows: Any
    columns: Any
    properties: frozenset[str]

    def __new__(cls, name: str, rows: Any = None, columns: Any = None, properties: Iterable[str] = ()) -> Any:
        self = sp.Symbol.__xnew__(cls, name, commutative=False)
        self.rows, self.columns = (None if size is None else sp.S.One * size for size in (rows, columns))
        self.properties = implied(properties)
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.rows, self.columns, sorted(self.properties)), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        sizes = (sp.nan if size is None else size for size in (self.rows, self.columns))
        return self.name, *sizes, ",".join(sorted(self.properties))

    def sized(self, rows: sp.Expr | None, columns: sp.Expr | None) -> "MatrixName":
        return MatrixName(self.name, rows, columns, self.properties)

    def having(self, *properties: str) -> "MatrixName":
        return MatrixName(self.name, self.rows, self.columns, self.properties.union(properties))


class Has(Boolean):
    """Has(A, Str("symmetric")): the condition that a named matrix has one of the properties."""

    def _sympystr(self, printer: Any) -> str:
        return f"{printer._print(self.args[0])} is {self.args[1]}"

    def _latex(self, printer: Any) -> str:
        return rf"{printer._print(self.args[0])}\text{{ is {self.args[1]}}}"


def has(matrix: sp.Basic, word: str) -> Has:
    return Has(matrix, sp.core.symbol.Str(word))
