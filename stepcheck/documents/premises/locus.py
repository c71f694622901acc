"""Ordinary points at which some equations all hold, by Newton's method, and what can be seen from them."""

from __future__ import annotations

import cmath
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp

from stepcheck.documents.premises.floats import Values, are_close, size_of, value
from stepcheck.lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[np.float64]"
#: A name, and the direction in which it moves: 1, or also i if it is complex.
Axis = tuple[str, complex]

_ITERATIONS = 25
_STEP = 1e-6
_RANK = 1e-6


@dataclass(frozen=True, eq=False)
class Equality:
    lhs: sp.Expr
    rhs: sp.Expr

    @cached_property
    def names(self) -> frozenset[sp.Symbol]:
        return frozenset(self.lhs.free_symbols | self.rhs.free_symbols)

    @cached_property
    def axes(self) -> list[Axis]:
        names = sorted(self.names, key=str)
        return [(name.name, unit) for name in names for unit in ((1,) if name.is_real else (1, 1j))]

    def gap(self, at: Values) -> complex:
        return value(self.lhs, at) - value(self.rhs, at)

    def size(self, at: Values) -> float:
        return size_of((self.lhs, self.rhs), at)

    def holds(self, at: Values) -> bool:
        return are_close(value(self.lhs, at), value(self.rhs, at), self.size(at))

    def fails(self, at: Values) -> bool:
        return abs(self.gap(at)) > 1e-6 * self.size(at)


def start(names: Iterable[sp.Symbol], draw: int, is_signed: bool = False) -> dict[str, complex]:
    """Values near 1, all positive unless `is_signed`. In the first draws they are less than 1."""
    values = {}
    for name in names:
        dice = random.Random(f"{name} {draw}")
        size = dice.uniform(0.3, 0.9 if draw < 2 else 2.2) * (dice.choice((1, -1)) if is_signed else 1)
        values[name.name] = complex(size, 0 if name.is_real else dice.uniform(0.2, 0.7))
    return values


def solved(equations: Sequence[Equality], at: Values) -> Values | None:
    """A solution near `at`, with the same signs if there is one. None if only special values will do."""
    if not equations:
        return at
    for equation in equations:  # Newton's method would shrink every factor of ab = 0 alike.
        if 0 in (equation.lhs, equation.rhs) and equation.names and _are_factors(equation):
            zeroed = ({**at, name: 0j} for name, _ in equation.axes)
            at = next(filter(equation.holds, (at, *zeroed)), at)
        elif 0 in (equation.lhs, equation.rhs) and _is_one_sided(equation, at):
            # Nor would it find that some name in ax + by = 0 is negative.
            flipped = ({**at, name: -at[name]} for name, _ in reversed(equation.axes))
            at = next((own for own in flipped if not _is_one_sided(equation, own)), at)
    for keeps_signs in (True, False):
        found = _newton(equations, dict(at), keeps_signs, _axes(equations))
        if found is not None and not _is_special(equations, found):
            return found
    return None


def _is_one_sided(equation: Equality, at: Values) -> bool:
    """Do all its terms have one sign, once they are on one side? So too if the gap is not real."""
    gap, is_real = equation.gap(at), all(name.is_real for name in equation.names)
    return is_real and bool(gap.imag or not abs(gap) <= 0.999 * equation.size(at))


def solved_too(equations: Sequence[Equality], new: Equality, at: Values) -> Values | None:
    """From a solution of the `equations`. Mostly it is enough to move the names that only `new` has."""
    taken = {name.name for equation in equations for name in equation.names}
    if own := [axis for axis in new.axes if axis[0] not in taken]:
        found = _newton([new], dict(at), True, own)
        if found is not None and not _is_special([*equations, new], found) and _is_moderate(found, own):
            return found
    return solved([*equations, new], at)


def _is_moderate(at: Values, axes: list[Axis]) -> bool:
    return all(1e-2 < abs(at[name]) < 1e2 for name, _ in axes)


def points(equations: Sequence[Equality], names: Iterable[sp.Symbol], is_signed: bool) -> Iterator[Values]:
    every = {*names, *(name for equation in equations for name in equation.names)}
    draws = range(10, 22) if is_signed else range(1, 7)
    return (at for draw in draws if (at := solved(equations, start(every, draw, is_signed))) is not None)


def needed_for(goal: Equality, equations: Sequence[Equality], at: Values) -> list[Equality]:
    """Where the goal follows, its gradient is a combination of those of the equations that it needs."""
    axes = _axes([goal, *equations])
    rows, wanted = _slopes(equations, axes, at), _slopes([goal], axes, at)
    weights = np.linalg.lstsq(rows.T, wanted.T, rcond=_RANK)[0]
    return _weighty(equations, np.abs(weights).sum(axis=1))


def tying(names: Iterable[sp.Symbol], equations: Sequence[Equality], at: Values) -> list[Equality]:
    """The equations that together imply some relation among `names` alone."""
    own, axes = {name.name for name in names}, _axes(equations)
    rows = _slopes(equations, axes, at)
    others = rows[:, [name not in own for name, _ in axes]]
    free = rows - others @ np.linalg.lstsq(others, rows, rcond=_RANK)[0] if others.size else rows
    return _weighty(equations, np.abs(free).sum(axis=1))


def _weighty(equations: Sequence[Equality], weights: Array) -> list[Equality]:
    return [
        e for e, weight in zip(equations, weights.reshape(-1, 2).sum(axis=1), strict=True) if weight > 1e-4
    ]


def _axes(equations: Sequence[Equality]) -> list[Axis]:
    return list(dict.fromkeys(axis for equation in equations for axis in equation.axes))


def _slopes(equations: Sequence[Equality], axes: list[Axis], at: Values) -> Array:
    """Two rows an equation, relative to its size and to that of each name."""
    rows, column, moved = (
        np.zeros((len(equations), 2, len(axes))),
        {a: i for i, a in enumerate(axes)},
        dict(at),
    )
    for row, equation in zip(rows, equations, strict=True):
        gap, size = equation.gap(at), _scale(equation, at)
        for name, unit in (axis for axis in equation.axes if axis in column):
            moved[name] = at[name] + unit * _STEP * _reach(at[name])
            slope, moved[name] = (equation.gap(moved) - gap) / (_STEP * size), at[name]
            row[:, column[name, unit]] = (slope.real, slope.imag) if cmath.isfinite(slope) else 0
    rows[np.abs(rows) < 1e-8] = 0
    return rows.reshape(2 * len(equations), len(axes))


def _scale(equation: Equality, at: Values) -> float:
    return max(equation.size(at), 1e-3 * (0 in (equation.lhs, equation.rhs)), 1e-300)


def _reach(number: complex) -> float:
    return abs(number) if abs(number) > 1e-3 else 1


def _newton(
    equations: Sequence[Equality], at: dict[str, complex], keeps_signs: bool, axes: list[Axis]
) -> Values | None:
    least, stalls = np.inf, 0
    for _ in range(_ITERATIONS):
        gaps = np.array([equation.gap(at) for equation in equations], dtype=complex)
        if not np.isfinite(gaps).all():  # After an overflow, even to take a size may raise.
            return None
        gaps /= [_scale(equation, at) for equation in equations]
        error = np.abs(gaps).max(initial=0)
        if error < 1e-13:
            return {name: number if abs(number) > 1e-11 else 0j for name, number in at.items()}
        stalls, least = stalls + (error > 0.9 * least), min(least, error)
        if not np.isfinite(error) or stalls > 3 or not axes:
            return None
        step = np.linalg.lstsq(_slopes(equations, axes, at), -gaps.view(float), rcond=_RANK)[0]
        step /= max(1, np.abs(step).max() / (1.5 if keeps_signs else 4))
        before = dict(at)
        for (name, unit), move in zip(axes, step.tolist(), strict=True):
            if keeps_signs and not before[name].imag and before[name] and unit == 1:
                at[name] *= cmath.exp(move if before[name].real > 0 else -move)
            else:
                at[name] += unit * move * _reach(before[name])
    return None


def _is_special(equations: Sequence[Equality], at: Values) -> bool:
    """Lines that contradict each other meet where some name is 0 or 1."""
    stated = {n.name for e in equations if len(e.names) == 1 for n in e.names}
    stated |= {n.name for e in equations if 0 in (e.lhs, e.rhs) for n in e.names if _are_factors(e)}
    stated |= {n.name for e in equations if e.lhs.is_Atom and e.rhs.is_Atom for n in e.names}
    for equation in equations:
        sizes = [abs(at[name.name]) for name in equation.names if name.name not in stated]
        if any(not 1e-7 < size < 1e9 for size in sizes):
            return True
        is_free = any(abs(size * 720 - round(size * 720)) > 1e-6 for size in sizes)
        if is_free and len(equations) > 1 and any(abs(size - 1) < 1e-7 for size in sizes):
            return True
    return False


def _are_factors(equation: Equality) -> bool:
    return not (equation.lhs - equation.rhs).as_numer_denom()[0].has(sp.Add)


def is_branch(goal: Equality, equations: Sequence[Equality]) -> bool:
    """Is it one of several solutions, as x = 2 is of x² = 4? There it adds nothing to the equations."""
    every, axes = [goal, *equations], _axes([goal, *equations])
    for draw in range(4):
        at = solved([goal], start({name for equation in every for name in equation.names}, draw, draw > 1))
        if at is not None and (at := solved(every, at)) is not None:
            ranks = [np.linalg.matrix_rank(_slopes(rows, axes, at), 1e-4) for rows in (equations, every)]
            if ranks[0] == ranks[1]:
                return True
    return False
