"""The kinds of small change to a formula, and the walk that tries them at each place in it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.matrices import nodes
from stepcheck.claims.printing import plain
from stepcheck.functions.special import Sinc
from stepcheck.judging.places import Place, Test, places


class Change(NamedTuple):
    """`new` stands where `old` stood, at `place`, which makes the whole into `formula`."""

    kind: "Kind"
    place: Place
    new: sp.Basic
    formula: sp.Basic

    @property
    def old(self) -> sp.Basic:
        return self.place.part

    @property
    def words(self) -> str:
        return self.kind.words(self.place, self.new)


#: The changes to try at one place: a kind, or some kinds chosen with `where` and `in_arguments`.
Choice = Callable[[Place], Iterator[Change]]


@dataclass(frozen=True)
class Kind:
    """`results` gives what a part may become, and `words` tells of one result at its place."""

    name: str
    results: Callable[[sp.Expr], Iterable[sp.Expr]] = field(repr=False)
    words: Callable[[Place, sp.Expr], str] = field(
        default=lambda at, new: f"{plain(new)} for {plain(at.part)}", repr=False
    )
    fits: Test = field(default=lambda at: True, repr=False)

    def __call__(self, place: Place) -> Iterator[Change]:
        if isinstance(place.part, sp.Expr) and self.fits(place):
            for new in self.results(place.part):
                with suppress(TypeError, ValueError):  # SymPy refuses some, such as a derivative by 2x.
                    yield Change(self, place, new, place.whole_with(new))


def changes_in(formula: sp.Basic, *choices: Choice, within: Test = lambda at: True) -> Iterator[Change]:
    """Each choice at each place, from the outside in. A part that fails `within` is left whole."""
    for place in places(formula, within):
        yield from changes_at(place, *choices)


def changes_at(place: Place, *choices: Choice) -> Iterator[Change]:
    for choice in choices:
        yield from choice(place)


def where(test: Test, *choices: Choice) -> Choice:
    return lambda place: changes_at(place, *choices) if test(place) else iter(())


def in_arguments(*choices: Choice) -> Choice:
    """Tries all the arguments of a part, such as the terms of a sum, before the walk enters any of them."""
    return lambda place: (change for at in place.arguments for change in changes_at(at, *choices))


def times(factor: sp.Expr) -> Kind:
    return Kind("factor", lambda x: [factor * x], lambda at, _: f"{plain(factor)} times {at.name}")


def plus(term: sp.Expr) -> Kind:
    return Kind("term added", lambda x: [x + term], lambda at, _: f"{plain(term)} added to {at.name}")


def limit_moved(shift: int) -> Kind:
    """Its words say what the sum or the product then does, as in "starts at 1"."""
    return Kind(
        "limit moved",
        lambda x: [x + shift],
        lambda at, new: f"{'starts' if at.index == 1 else 'ends'} at {plain(new)}",
        fits=lambda at: at.is_limit,
    )


_LOOKALIKES = {sp.sin: sp.cos, sp.cos: sp.sin, sp.sinh: sp.cosh, sp.cosh: sp.sinh}

SIGN_FLIPPED = Kind("sign flipped", lambda x: [-x], lambda at, _: f"the sign of {at.name}")
DOUBLED = Kind("doubled", lambda x: [2 * x], lambda at, _: f"twice {at.name}")
HALVED = Kind("halved", lambda x: [x / 2], lambda at, _: f"half {at.name}")
INVERTED = Kind("inverted", lambda x: [1 / x], lambda at, _: f"the reciprocal of {at.name}")
SQUARED = Kind("squared", lambda x: [x**2], lambda at, _: f"the square of {at.name}")
CONJUGATED = Kind("conjugated", lambda x: [sp.conjugate(x)], lambda at, _: f"the conjugate of {at.name}")
ONE_MORE = Kind("one more", lambda x: [x + 1], lambda at, _: f"{plain(at.part)} + 1 for {plain(at.part)}")
ONE_LESS = Kind("one less", lambda x: [x - 1], lambda at, _: f"{plain(at.part)} − 1 for {plain(at.part)}")
NUMBER_MISTYPED = Kind(
    "number mistyped",
    lambda x: sorted({x + 1, x - 1, 2 * x, x / 2, -x} - {x, 0}),
    fits=lambda at: at.part.is_Rational,
)
TERM_DROPPED = Kind(
    "term dropped",
    lambda x: [sp.S.Zero],
    lambda at, _: f"{plain(at.around - at.part)} for {plain(at.around)}",
    fits=lambda at: at.is_term,
)
PI_DROPPED = Kind("π dropped", lambda x: [sp.S.One], lambda *_: "π dropped", fits=lambda at: at.part is sp.pi)
SINC_UNNORMALISED = Kind(
    "sinc unnormalised",
    lambda x: [Sinc(x.args[0] / sp.pi)],
    lambda *_: "π dropped from a sinc",
    fits=lambda at: isinstance(at.part, Sinc),
)
LOOKALIKE = Kind(
    "lookalike",
    lambda x: [_LOOKALIKES[x.func](*x.args)],
    lambda at, _: f"{_LOOKALIKES[at.part.func].__name__} for {at.part.func.__name__}",
    fits=lambda at: at.part.func in _LOOKALIKES,
)

_MARKS = (nodes.Transposed, nodes.Adjoint, nodes.Conjugated)


def _marked_otherwise(x: sp.Expr) -> list[sp.Expr]:
    if isinstance(x, _MARKS):
        return [x.args[0], *(mark(x.args[0]) for mark in _MARKS[:2] if mark is not x.func)]
    if isinstance(x, nodes.Inverse):
        return [x.args[0], nodes.Transposed(x)]
    is_name = isinstance(x, sp.Symbol | nodes.Member) and nodes.is_matrix(x)
    return [mark(x) for mark in (*_MARKS, nodes.Inverse)] if is_name else []


def _reordered(x: sp.Expr) -> list[sp.Expr]:
    if isinstance(x, nodes.Kronecker | nodes.Cross):
        return [x.func(*x.args[::-1])]
    if isinstance(x, nodes.Table):
        return [nodes.Table(*map(sp.Tuple, *x.args))]
    word = [factor for factor in sp.Mul.make_args(x) if nodes.is_matrix(factor)]
    orders = [[*word[:k], word[k + 1], word[k], *word[k + 2 :]] for k in range(len(word) - 1)]
    orders += [word[::-1], word[1:] + word[:1], word[-1:] + word[:-1]] * (len(word) > 2)
    numbers = [factor for factor in sp.Mul.make_args(x) if factor not in word]
    return [sp.Mul(*numbers, *order) for order in orders]


def _parted(x: sp.Expr) -> list[sp.Expr]:
    """A sign that is lost at the end of a line makes one product of two terms."""
    word = [factor for factor in sp.Mul.make_args(x) if nodes.is_matrix(factor)]
    number = sp.Mul(*(factor for factor in sp.Mul.make_args(x) if factor not in word))
    cuts = range(1, len(word)) if len(word) > 3 else ()
    return [number * sp.Mul(*word[:k]) + sign * sp.Mul(*word[k:]) for k in cuts for sign in (1, -1)]


def _is_operand(at: Place) -> bool:
    """Not the name of a family, nor the variable of a gradient."""
    is_bound = at.parent is not None and isinstance(at.parent.around, sp.Lambda) and not at.parent.index
    return not (
        is_bound
        or isinstance(at.around, nodes.Member)
        or (isinstance(at.around, nodes.Gradient) and at.index)
    )


#: A transpose, conjugate or inverse too many or few; factors out of order; a lost sign, 2, square or trace.
OF_MATRICES: tuple[Choice, ...] = (
    Kind("sign lost", _parted, fits=lambda at: at.is_term or at.parent is None),
    Kind("factors swapped", _reordered),
    Kind(
        "mark changed",
        _marked_otherwise,
        fits=lambda at: _is_operand(at) and not isinstance(at.around, _MARKS),
    ),
    where(lambda at: at.is_term and nodes.has_matrices(at.part), DOUBLED, HALVED),
    where(lambda at: isinstance(at.part, nodes.SingularValue | nodes.Norm), SQUARED),
    Kind("trace lost", lambda x: [nodes.Trace(x)] * nodes.is_matrix(x), fits=lambda at: at.parent is None),
)
