"""The small change that would make a step with statistics hold."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.lowering import Lowered, named
from stepcheck.claims.matrices.nodes import has_matrices, is_matrix
from stepcheck.claims.printing import mending, plain
from stepcheck.claims.probability.comparisons import is_comparison
from stepcheck.claims.probability.measures import Divergence, Information, Measure
from stepcheck.claims.probability.nodes import NONE, Density, Event, Moment, Statistic, Total, has_statistics
from stepcheck.claims.probability.products import terms_of
from stepcheck.claims.size import size_of
from stepcheck.claims.step import Step
from stepcheck.errors import InputError
from stepcheck.judging import changes
from stepcheck.judging.changes import Change, Kind, changes_at, changes_in, where
from stepcheck.judging.places import Place, places
from stepcheck.judging.probability.models import all_apart
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement

Judge = Callable[[Step, Settings], Judgement]
_MOST_CHANGES = 120
#: The changes of a side that are tried have about so many nodes in all, once they are multiplied out.
_MOST_NODES = 15_000


def is_trivial(own: Lowered) -> bool:
    return are_equal(*own.sides, is_exact=True)


def are_equal(left: sp.Expr, right: sp.Expr, *, is_exact: bool = False) -> bool:
    """Unless `is_exact`, one point will do: it is then only a guess."""
    with suppress(InputError, TypeError, ValueError, ZeroDivisionError):
        if sp.Add(*terms_of(left)) == sp.Add(*terms_of(right)):
            return True
        if not (
            is_exact
            or has_matrices(left, right)
            or left.has(sp.Sum, sp.Integral)
            or right.has(sp.Sum, sp.Integral)
        ):
            a, b = named(sp.Tuple(left, right))
            names = [*sorted((a - b).free_symbols, key=str), *sorted((a - b).atoms(AppliedUndef), key=str)]
            point = {x: sp.Float((37 * k * k + 11 * k + 29) % 83 + 9, 30) / 101 for k, x in enumerate(names)}
            return bool(abs(complex((a - b).xreplace(point))) < 1e-20)
    return False


class Mend(NamedTuple):
    """It `is_sure` if it changes a sign or a factor. `side` is what it makes of the side that it changes."""

    words: str | None = None
    is_sure: bool = False
    side: sp.Expr | None = None


def mend_of(own: Lowered, settings: Settings, judge: Judge, hands: Sequence[str] = ("right", "left")) -> Mend:
    step, apart = own.step, Lowered(own.step, all_apart(own.model, own.random, "independent"))
    models = {"": own} | ({} if apart.sides == own.sides else {", if its variables are independent": apart})
    if would_hold(apart, step.lhs, step.rhs, settings, judge):
        return Mend()
    for (also, model), hand in product(models.items(), hands):
        side, other = (step.rhs, step.lhs) if hand == "right" else (step.lhs, step.rhs)
        count = min(_MOST_CHANGES, _MOST_NODES // size_of(model.of(side)))
        for change in islice(_changes(side, other), count):
            if change.formula != other and would_hold(model, other, change.formula, settings, judge):
                words = f"holds with {plain(change.new)} in place of {plain(change.old)} on the {hand}{also}"
                is_sure = change.kind.name != _OTHER and not _is_in_statistic(change.place)
                return Mend(mending(words, side, change.formula), is_sure, change.formula)
    return Mend()


def would_hold(own: Lowered, left: sp.Expr, right: sp.Expr, settings: Settings, judge: Judge) -> bool:
    with suppress(InputError, TypeError, ValueError):
        if are_equal(own.of(left), own.of(right)):
            mended = Lowered(replace(own.step, lhs=left, rhs=right), own.model, own.random)
            return 0 not in mended.sides and (is_trivial(mended) or judge(mended.general, settings).holds)
    return False


def _is_in_statistic(place: Place) -> bool:
    return place.parent is not None and (
        isinstance(place.around, Moment | Event) or _is_in_statistic(place.parent)
    )


_OTHER = "statistic changed"
_ROOT = Kind("root", lambda x: [x.base], fits=lambda at: bool(at.part.is_Pow and at.part.exp == 2))


def _changes(side: sp.Expr, other: sp.Expr) -> Iterator[Change]:
    def may_be_mistyped(at: Place) -> bool:
        return isinstance(at.part, sp.Expr) and not isinstance(at.around, Density | Event | Measure)

    def is_factor(at: Place) -> bool:
        return not is_matrix(at.part) and at.part.is_Symbol and not _is_in_statistic(at)

    yield from changes_in(
        side,
        where(lambda at: at.is_term or not at.parent, changes.SIGN_FLIPPED, changes.DOUBLED, changes.HALVED),
        changes.NUMBER_MISTYPED,
        where(is_factor, changes.SQUARED, changes.INVERTED, _ROOT, changes.ONE_LESS, changes.ONE_MORE),
        *changes.OF_MATRICES,
        within=may_be_mistyped,
    )
    yield from changes_in(side, where(lambda at: not has_statistics(at.part), _ROOT), within=may_be_mistyped)
    written = sorted(sp.Tuple(side, other).atoms(Density), key=str)
    others = Kind(_OTHER, lambda x: _other_statistics(x, written))
    yield from changes_in(
        side, where(lambda at: isinstance(at.part, Statistic), others), within=may_be_mistyped
    )
    yield from changes_in(side, where(lambda at: isinstance(at.around, sp.log), changes.INVERTED))
    for place in places(side):
        # With plain numbers, P(2X ≤ 5) may be P(X ≤ 2) because X is whole.
        if is_comparison(place.part) and len(place.part.free_symbols) > 1:
            yield from changes_at(place, Kind(_OTHER, _other_comparisons))


def _other_statistics(x: sp.Expr, written: list[Density]) -> Iterator[sp.Expr]:
    """A lost square, logarithm or density; another letter, slot or weight; two parts swapped."""
    if isinstance(x, Moment | Density):
        alike = (own for own in written if isinstance(x, Moment) or own.letter == x.letter)
        lost = dict.fromkeys(Density(y.args[0], part, NONE) for y in alike for part in y.args[1:] if part)
        yield from (x**2, *(x * density for density in lost))
    if isinstance(x, Density):
        yield from (sp.log(x), *dict.fromkeys(Density(own.args[0], *x.args[1:]) for own in written))
        yield from [Density(x.args[0], x.given, x.of)] if x.given else ()
        slots = dict.fromkeys(slot for own in written for slot in own.slots)
        yield from (x.xreplace({a: b}) for a, b in product(x.slots, slots) if b not in x.slots)
    for q in (own for own in written if isinstance(x, Total) and own in sp.Mul.make_args(x.args[0])):
        yield from (Total(x.args[0] / q * own, *x.args[1:]) for own in written if own.of == q.of)
    if isinstance(x, Divergence):
        q, p = x.parts
        others = (Density(own.args[0], *p.args[1:]) for own in written)
        yield from (Divergence(*pair, x.args[-1]) for pair in ((p, q), *((q, own) for own in others)))
    if isinstance(x, Information) and x.parts[2] and not x.parts[1] and not x.has(Event):
        yield Information(x.args[0], *x.parts[::-1], x.args[-1])


def _other_comparisons(event: Event) -> Iterator[sp.Expr]:
    yield Event.of(event.sign, *event.parts[::-1])
    slips = (changes.SIGN_FLIPPED, changes.DOUBLED, changes.HALVED, changes.SQUARED, changes.INVERTED, _ROOT)
    for part in event.parts:
        for change in changes_in(
            part, changes.NUMBER_MISTYPED, where(lambda at: not at.part.is_number, *slips)
        ):
            yield event.xreplace({part: change.formula})


def has_stray_slot(own: Lowered) -> bool:
    """Is a name given in one density alone, where the name that all the others are given would fit?"""
    written = sp.Tuple(own.step.lhs, own.step.rhs).atoms(Density)
    counts = Counter(slot for density in written for slot in density.slots)
    strays = [slot for slot, count in counts.items() if count == 1]
    common = [x for x in counts if sum(x in density.given for density in written) == len(written) - 1 > 1]
    return any(
        are_equal(*(own.of(side.xreplace({stray: x})) for side in (own.step.lhs, own.step.rhs)))
        for stray, x in product(strays, common)
    )
