"""The slips that authors make in an equation, and the search for one that explains a failure."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice, product
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.printing import mending, plain
from stepcheck.documents.premises.atoms import Atoms
from stepcheck.documents.premises.floats import (
    NAN,
    NO_VALUE,
    Values,
    are_close,
    is_computed,
    operation,
    value,
)
from stepcheck.documents.premises.locus import Equality
from stepcheck.judging import changes
from stepcheck.judging.places import Place, places

_MOST_PLACES = 70
_MOST_INNER_EDITS = 50
_FACTORS = (sp.Integer(2), sp.pi, 2 * sp.pi, sp.sqrt(2), sp.I)
_SMALL = tuple(sp.Integer(n) ** power for n in (3, 4, 8, 10, -2) for power in (1, -1))


class Edit(NamedTuple):
    """`new` stands for the part at `place`, or with `is_everywhere` for each copy of it on that side."""

    place: Place
    new: sp.Expr
    is_everywhere: bool = False

    def applied(self, side: sp.Expr) -> sp.Expr:
        return (
            side.xreplace({self.place.part: self.new})
            if self.is_everywhere
            else self.place.whole_with(self.new)
        )


class Slip(NamedTuple):
    """`is_omission` says that the line lacks a name that the mended one has, as a special case would.

    `is_term` says that a term is lost or extra, and `is_coefficient` that only a sign or a number is wrong,
    outside every atom. With `is_verbatim` the mended sides are one formula.
    """

    words: str
    mended: Equality
    is_omission: bool
    is_verbatim: bool
    is_term: bool
    is_coefficient: bool


def slip_in(
    sides: tuple[sp.Expr, sp.Expr], atoms: Atoms, others: Sequence[Equality], points: Sequence[Values]
) -> Slip | None:
    """A change after which the equation holds at all the `points`. `others` lend their names and terms."""
    goal = Equality(*map(atoms.of_side, sides))
    likest = sorted(others, key=lambda equation: -len(equation.names & goal.names))
    every = dict.fromkeys(name for equation in (goal, *likest) for name in sorted(equation.names, key=str))
    names = [name for name in every if points[0][name.name]]
    terms = [term for equation in (*others, goal) for term in _terms(equation)]
    hands = [_Side(sides[1], goal.lhs, atoms, points), _Side(sides[0], goal.rhs, atoms, points)]
    for kind, hand in product((_signs, _numbers, _shapes, _letters, _factors_lost, _terms_lost), hands):
        hand.inner_edits = 0
        for edit in kind(hand, names[:16], list(dict.fromkeys(terms))[:16]):
            if (side := hand.mended_by(edit)) is None:
                continue
            mended = Equality(hand.other, side)
            if all(map(mended.holds, points)) and _says_something(mended, goal):
                where = "throughout the " if edit.is_everywhere else "on the "
                where += "right" if hand is hands[0] else "left"
                is_verbatim = edit.applied(hand.side).xreplace(atoms.parts) in sides
                is_coefficient = kind in (_signs, _numbers) and hand.is_outside(edit.place)
                written = edit.applied(hand.side).xreplace(atoms.parts)
                words = mending(f"{_in_words(edit)} {where}", hand.side, written)
                return Slip(
                    words,
                    mended,
                    not mended.names <= goal.names,
                    is_verbatim,
                    kind is _terms_lost,
                    is_coefficient,
                )
    return None


class _Side:
    """One side as it is written, which is to equal `other`."""

    def __init__(self, side: sp.Expr, other: sp.Expr, atoms: Atoms, points: Sequence[Values]) -> None:
        self.side, self.other, self._atoms, self._points = side, other, atoms, points
        found = sorted(islice(places(side, _may_be_mistyped), 4 * _MOST_PLACES), key=lambda at: len(at.path))
        self.places = [at for at in found if isinstance(at.part, sp.Expr)][:_MOST_PLACES]
        parts = [at.part for at in found]
        self.repeated = {at.part: at for at in self.places if parts.count(at.part) > 1}.values()
        self._values: dict[sp.Basic, complex] = {}
        self._wanted, self.inner_edits = value(other, points[0]), 0
        self._size = Equality(other, atoms.of_side(side)).size(points[0])

    def mended_by(self, edit: Edit) -> sp.Expr | None:
        """The changed side, in atoms, if it is right at the first point."""
        with suppress(*NO_VALUE):
            if are_close(self._value_after(edit), self._wanted, 1e-3 * self._size):
                return self._atoms.of_side(edit.applied(self.side))
        return None

    def number_for(self, place: Place, is_everywhere: bool) -> sp.Expr | None:
        """The short fraction that would have to stand there, by the secant method."""
        if not self.is_outside(place):
            return None

        def gap(number: complex) -> complex:
            return self._with(self.side, place, number, is_everywhere) - self._wanted

        with suppress(*NO_VALUE):
            a, b = complex(place.part), complex(place.part) * 1.1
            for _ in range(12):
                if abs(a - b) < 1e-13 * abs(b):
                    fraction = Fraction(b.real).limit_denominator(1000)
                    return sp.Rational(fraction) if fraction and are_close(b, complex(fraction)) else None
                a, b = b, b - gap(b) * (b - a) / (gap(b) - gap(a))
        return None

    def stands_for_a_sum(self, name: sp.Symbol) -> bool:
        return isinstance(self._atoms.parts.get(name), sp.Sum | sp.Integral)

    def is_outside(self, place: Place) -> bool:
        """Of every sum and unknown function."""
        return place.parent is None or (is_computed(place.around) and self.is_outside(place.parent))

    def _value_after(self, edit: Edit) -> complex:
        copies = (
            [at for at in self.places if at.part == edit.place.part] if edit.is_everywhere else [edit.place]
        )
        if all(map(self.is_outside, copies)) and not self._atoms.compare:
            return self._with(self.side, edit.place, self._value(edit.new), edit.is_everywhere)
        self.inner_edits += 1
        if self.inner_edits >= _MOST_INNER_EDITS:
            return NAN
        side, compare = edit.applied(self.side), self._atoms.compare
        return self._value(compare(side) if compare else side)

    def _value(self, part: sp.Expr) -> complex:
        if part not in self._values:
            if is_computed(part):
                self._values[part] = operation(part)(*map(self._value, part.args))
            else:
                self._values[part] = value(self._atoms.of(part), self._points[0])
        return self._values[part]

    def _with(self, whole: sp.Expr, place: Place, number: complex, is_everywhere: bool) -> complex:
        if is_everywhere:
            if whole == place.part:
                return number
            if not is_computed(whole):
                return self._value(whole)
            return operation(whole)(*(self._with(part, place, number, True) for part in whole.args))
        while place.parent:
            values = [*map(self._value, place.around.args)]
            values[place.index] = number
            number, place = operation(place.around)(*values), place.parent
        return number


def _edits(hand: _Side, results: Callable[[Place], Iterable[sp.Expr]]) -> Iterator[Edit]:
    for is_everywhere, found in ((False, hand.places), (True, hand.repeated)):
        yield from (Edit(at, new, is_everywhere) for at in found for new in results(at) if new != at.part)


def _signs(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    yield from _edits(hand, lambda at: [-at.part] * (_is_whole(at) or at.part.is_Symbol or at.part is sp.I))


def _numbers(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    def results(at: Place) -> Iterator[sp.Expr]:
        if at.part.is_Rational or _is_count(at):
            yield from filter(None, (at.part + 1, at.part - 1))
        if at.part.is_Integer and hand.is_outside(at) and abs(at.part) > 1:
            yield from (sp.sign(at.part) * digit for digit in range(1, 10))
        if _is_whole(at) or at.part.is_Symbol:
            yield from (at.part * factor**power for factor in _FACTORS for power in (1, -1))

    yield from _edits(hand, results)
    for is_everywhere, found in ((False, hand.places), (True, hand.repeated)):
        for at in found:
            if at.part.is_Rational and at.part and (number := hand.number_for(at, is_everywhere)):
                yield Edit(at, number, is_everywhere)
    yield from _edits(hand, lambda at: (at.part * n for n in _SMALL if _is_whole(at) and hand.is_outside(at)))


def _shapes(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    def results(at: Place) -> Iterator[sp.Expr]:
        part = at.part
        if part != 0 and not (at.around.is_Pow and not at.index):
            yield 1 / part
        if part.free_symbols:
            yield from (part**2, sp.sqrt(part))
            yield from (change.new for change in changes.LOOKALIKE(at))
        if part.is_Pow:
            yield part.base
        if part.has(sp.I) or not all(name.is_real for name in names):
            yield sp.conjugate(part)
        if part.is_Add:
            for a, b in combinations(part.args[:6], 2):  # The signs of a bracket, or its factor.
                yield part - 2 * (a + b)
                for first, second in ((a, b), (b, a)):
                    shared = sp.Mul.make_args(first) if first.is_Mul else ()
                    yield from (part + second * (factor - 1) for factor in shared)
        if part.is_Mul:
            yield from (part / factor for factor in part.args)
            yield from (part / (a * b) ** 2 for a, b in combinations(part.args[:6], 2) if _are_opposite(a, b))

    return _edits(hand, results)


def _letters(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    names = [name for name in names if not hand.stands_for_a_sum(name)]  # No letter is a slip for one.

    def results(at: Place) -> Iterable[sp.Expr]:
        is_name = at.part.is_Symbol or isinstance(at.part, AppliedUndef)
        return names if is_name and at.parent and hand.is_outside(at) else ()

    yield from _edits(hand, results)
    for a, b in combinations(sorted(hand.side.free_symbols, key=str)[:8], 2):
        yield Edit(hand.places[0], hand.side.xreplace({a: b, b: a}))


def _factors_lost(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    def results(at: Place) -> Iterator[sp.Expr]:
        if _is_whole(at) and hand.is_outside(at) and (at.parent or at.part.free_symbols):
            yield from (at.part * name**power for name in names for power in (1, -1))

    return _edits(hand, results)


def _terms_lost(hand: _Side, names: list[sp.Symbol], terms: list[sp.Expr]) -> Iterator[Edit]:
    def results(at: Place) -> Iterator[sp.Expr]:
        yield from (at.part - term for term in at.part.args if at.part.is_Add)
        if not (at.around.is_Mul or at.is_term or at.part.is_number) and hand.is_outside(at):
            yield from (at.part + sign * term for term in (sp.S.One, *terms) for sign in (1, -1))

    return _edits(hand, results)


def _may_be_mistyped(at: Place) -> bool:
    is_variable = isinstance(at.around, sp.Derivative | sp.Limit | sp.Subs | sp.Integral) and at.index
    if at.parent and at.parent.is_limit:
        return False
    return not is_variable and (at.is_range or at.is_limit or isinstance(at.around, sp.Expr))


def _is_whole(at: Place) -> bool:
    """A side, a term, an exponent or an argument, and no mere factor."""
    return not (at.around.is_Mul or at.is_limit or (at.around.is_Pow and not at.index))


def _is_count(at: Place) -> bool:
    is_exponent = at.around.is_Pow and at.index == 1
    is_counter = at.part.is_Symbol and at.part.name in "kmnKMNT"
    return is_exponent or is_counter or at.is_limit or isinstance(at.around, AppliedUndef)


def _are_opposite(a: sp.Expr, b: sp.Expr) -> bool:
    """Is one above the line, and the other below?"""
    return bool(a.as_base_exp()[1].is_negative) != bool(b.as_base_exp()[1].is_negative)


def _terms(equation: Equality) -> Iterator[sp.Expr]:
    sums = sp.ordered(sp.Tuple(equation.lhs, equation.rhs).atoms(sp.Add))
    return (term.as_coeff_Mul()[1] if term.is_Number else term for part in sums for term in part.args)


def _says_something(mended: Equality, goal: Equality) -> bool:
    """It has not become x = x, or lost most of what it was about."""
    is_empty = mended.lhs == mended.rhs and not (
        goal.lhs.free_symbols and goal.rhs.free_symbols and mended.lhs.args
    )
    return not is_empty and 2 * len(mended.names & goal.names) > len(goal.names)


def _in_words(edit: Edit) -> str:
    old, new = edit.place.part, edit.new
    if edit.place.parent is None and (ratio := new / old).count_ops() < 3 and old.count_ops() > 2:
        return "the opposite sign" if ratio == -1 else f"a further factor {plain(ratio)}"
    if old.is_Add and new.is_Add:
        shared = sp.Add(*(set(old.args) & set(new.args)))
        old, new = old - shared, new - shared
        if 0 in (old, new):
            return f"a further term {plain(new)}" if new else f"no term {plain(old)}"
    return f"{plain(new)} in place of {plain(old)}"
