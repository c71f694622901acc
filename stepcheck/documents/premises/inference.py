"""Finds the lines that an equation follows from, or those that it disagrees with."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import sympy as sp

from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.premises import locus
from stepcheck.documents.premises.atoms import Atoms
from stepcheck.documents.premises.edits import Slip, slip_in
from stepcheck.documents.premises.floats import Values, value
from stepcheck.documents.premises.lines import is_value, may_be_rewriting
from stepcheck.documents.premises.locus import Equality
from stepcheck.documents.premises.matrices import as_numbers
from stepcheck.documents.premises.termwise import POSITIVE

_MOST_RETRIES = 2
_ROUNDING = 0.01


class Line(NamedTuple):
    entry: Entry
    meaning: Meaning
    equality: Equality


class Support(NamedTuple):
    """The lines that are needed, and a point at which they hold."""

    premises: list[Line]
    at: Values


class Conflict(NamedTuple):
    """The goal fails wherever the premises hold. With `is_tied`, they settle a relation among its names."""

    support: Support
    slip: Slip | None
    is_tied: bool


class _System(NamedTuple):
    """Lines that agree with one another, and those left out because they do not."""

    lines: list[Line]
    at: Values
    refused: list[Line]


@dataclass(eq=False)
class Inference:
    """An equation beside the lines that it may rest on, likeliest first. `rivals` are other readings."""

    goal: Line
    rivals: list[Line]
    lines: list[Line]
    atoms: Atoms

    @cached_property
    def support(self) -> Support | None:
        """Set if it holds at an ordinary solution of some lines, as it does where it follows from them."""
        for system in self._systems():
            if self.goal.equality.holds(system.at):
                found = _fewest(self.goal.equality, system)
                is_no_identity = self.atoms.compare or POSITIVE in self.assumed_for(found)
                return found if found.premises or is_no_identity else None
        return None

    @cached_property
    def other_support(self) -> Support | None:
        """The same for another reading of it, or for another branch of the solutions."""
        system = self._general
        if self.goal.equality.holds(system.at):
            return None
        for rival in self.rivals:
            if rival.equality.holds(system.at) and (found := _fewest(rival.equality, system)).premises:
                return found
        tied = self._tied(system)
        is_branch = tied and locus.is_branch(self.goal.equality, _equalities(tied))
        return Support(tied, system.at) if is_branch else None

    @cached_property
    def conflict(self) -> Conflict | None:
        goal, system = self.goal.equality, self._general
        if self.support or not goal.fails(system.at) or self.other_support:
            return None
        known = {name for line in system.lines for name in line.equality.names}
        is_known = len(goal.names - known) < 2 and bool(goal.names & known)
        if not is_known and not may_be_rewriting(self.goal.entry):
            return None
        tied, equations = self._tied(system), _equalities(system.lines)
        is_a_value = not (goal.lhs.free_symbols and goal.rhs.free_symbols)
        if is_a_value and not tied:
            return None
        # From afar, Newton's method may end where a factor of both sides is 0, which shows nothing.
        drawn = locus.points(equations, self._names, False)
        points = [system.at, *islice((at for at in drawn if not _vanishes(goal, at)), 2)]
        points += islice(
            filter(None, (locus.solved(equations, _near(system.at, k)) for k in (1, 2))), 3 - len(points)
        )
        if len(points) < 3 or not all(map(goal.fails, points)):
            return None
        if self._may_be_rounded(points) or self._may_have_units(known, system):
            return None
        if slip := slip_in(in_numbers(self.goal.meaning), self.atoms, equations, points):
            found = _fewest(slip.mended, system)
            is_tied = bool(self._tied(_System(found.premises, system.at, [])))
            if (is_tied or not is_a_value) and self._fails_throughout(found):
                return Conflict(found, slip, is_tied)
        return Conflict(Support(tied, system.at), None, True) if tied else None

    def assumed_for(self, support: Support) -> list[str]:
        lines = (self.goal, *support.premises)
        return self.atoms.assumed_for(side for line in lines for side in in_numbers(line.meaning))

    def follows_throughout(self, support: Support) -> bool:
        """Whatever the signs of its names."""
        found = islice(locus.points(_equalities(support.premises), self._names, True), 5)
        return not any(map(self.goal.equality.fails, found))

    def _may_be_rounded(self, points: Sequence[Values]) -> bool:
        goal = self.goal.equality
        numbers = sp.Tuple(goal.lhs, goal.rhs).atoms(sp.Rational)
        if len(goal.names) > 1 and all(max(abs(number.p), number.q) < 10 for number in numbers):
            return False
        slack = _ROUNDING * (3 if self.goal.meaning.reading.rounded else 1)
        return all(abs(goal.gap(at)) < slack * goal.size(at) for at in points)

    def _may_have_units(self, known: set[sp.Symbol], system: _System) -> bool:
        """As t = 5 s has, after 2t = 10, and θ = 30 after sin θ = ½."""
        goal, angles = self.goal.equality, (sp.sin, sp.cos, sp.tan)
        if len(goal.names) == 1:
            return any(side.has(*angles) for e in _equalities(system.lines) for side in (e.lhs, e.rhs))
        is_word = any(doubt.kind == "word" for doubt in self.goal.meaning.doubts)
        return bool(goal.names - known) and (is_word or len(goal.names) == 2) and bool(known)

    def _fails_throughout(self, support: Support) -> bool:
        found = list(islice(locus.points(_equalities(support.premises), self._names, False), 3))
        return bool(found) and all(map(self.goal.equality.fails, found))

    def _tied(self, system: _System) -> list[Line]:
        """The first few lines that tie its names together."""
        for count in range(1, len(system.lines) + 1):
            lines = system.lines[:count]
            if tying := locus.tying(self.goal.equality.names, _equalities(lines), system.at):
                return [line for line in lines if line.equality in tying]
        return []

    @cached_property
    def _names(self) -> set[sp.Symbol]:
        return {name for line in (self.goal, *self.rivals, *self.lines) for name in line.equality.names}

    @cached_property
    def _general(self) -> _System:
        """With no example values, at which too much would hold by chance."""
        empty = _System([], locus.start(self._names, 0), [])
        return self._grown(empty, [line for line in self.lines if not is_value(line.entry)])

    def _systems(self) -> Iterator[_System]:
        """A line that is refused may be right, and the nearer one that it disagrees with wrong."""
        yield (general := self._general)
        values = [line for line in self.lines if is_value(line.entry)]
        left, right = self.goal.equality.lhs.free_symbols, self.goal.equality.rhs.free_symbols
        if values and left != right:
            yield self._grown(general, values)
            yield self._grown(_System([], locus.start(self._names, 0), []), [*values, *general.lines])
        for first in general.refused[:_MOST_RETRIES]:
            others = [line for line in self.lines if line is not first and line not in values]
            yield self._grown(_System([], locus.start(self._names, 0), []), [first, *others])

    def _grown(self, system: _System, more: Sequence[Line]) -> _System:
        lines, at, refused = list(system.lines), system.at, list(system.refused)
        for line in more:
            if self.goal.equality.holds(at):
                break
            if line.equality.holds(at) or not cmath.isfinite(line.equality.gap(at)):
                continue
            is_rival = any(self._are_rivals(line, other) for other in lines)
            found = None if is_rival else locus.solved_too(_equalities(lines), line.equality, at)
            if found is not None and not any(_is_emptied(own.equality, found) for own in (*lines, line)):
                lines, at = [*lines, line], found
            else:
                refused.append(line)
        return _System(lines, at, refused)

    def _are_rivals(self, line: Line, other: Line) -> bool:
        """Two different equations in the same names are seldom a system, unless they are set as one."""
        names, cited = line.equality.names, self.goal.entry.around.cited
        if names != other.equality.names or (line.entry in cited and other.entry in cited):
            return False
        is_pair = line.entry in other.entry.around.beside and not other.entry.relation.premises
        return line.equality.lhs == other.equality.lhs or (len(names) > 3 or not is_pair) and len(names) != 2


def in_numbers(meaning: Meaning) -> tuple[sp.Expr, sp.Expr]:
    return as_numbers(meaning.step.lhs), as_numbers(meaning.step.rhs)


def _fewest(goal: Equality, system: _System) -> Support:
    needed = locus.needed_for(goal, _equalities(system.lines), system.at) if system.lines else []
    names = {name for equation in (goal, *_equalities(system.lines)) for name in equation.names}
    is_enough = any(map(goal.holds, islice(locus.points(needed, names, False), 2)))
    return Support([line for line in system.lines if line.equality in needed or not is_enough], system.at)


def _vanishes(goal: Equality, at: Values) -> bool:
    return all(side != 0 and abs(value(side, at)) < 1e-9 for side in (goal.lhs, goal.rhs))


def _is_emptied(equation: Equality, at: Values) -> bool:
    """(a − b)x = (a − b)y is about x and y. At a = b, any other multiple of a − b would follow from it."""
    shared = {*sp.Mul.make_args(equation.lhs)} & {*sp.Mul.make_args(equation.rhs)}
    return any(len(factor.free_symbols) > 1 and abs(value(factor, at)) < 1e-9 for factor in shared)


def _near(at: Values, draw: int) -> Values:
    return {
        name: number * (1 + ((7 * k + 3 * draw) % 11 - 5) / 50)
        for k, (name, number) in enumerate(sorted(at.items()))
    }


def _equalities(lines: Sequence[Line]) -> list[Equality]:
    return [line.equality for line in lines]
