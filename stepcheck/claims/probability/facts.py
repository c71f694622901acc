"""Stated moments. What is said of x_n and x_m, or of x(t) and x(t − τ), is said at every index."""

import re
from collections.abc import Iterator
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.model import Fact, indices_of, members_in, name_of
from stepcheck.claims.probability.nodes import Mean, names_in, outermost
from stepcheck.claims.probability.products import marks_of, terms_of

#: Another letter, such as the T of x(t − T), is one particular value.
_RUNNING = re.compile(r"([i-np-v]|ell|tau)(_\d)?'*")
_AT_ANY_LAG = (AppliedUndef, n.Member, sp.KroneckerDelta, sp.DiracDelta, sp.Abs, sp.Piecewise, sp.cos)


class Stated:
    """One of the simplest moments, with the value that a fact gives it."""

    def __init__(self, atom: sp.Expr, value: sp.Expr, fact: Fact) -> None:
        self.fact, self._atom, self._value = fact, atom, value
        self._members = members_in(atom)
        indices = sp.Tuple(*(index for member in self._members for index in indices_of(member)))
        labels = {word for name in names_in(value) for word in re.split(r"\W", name.partition("_")[2])}
        letters = (x for x in sp.ordered(indices.free_symbols) if _RUNNING.fullmatch(x.name))
        is_subscripted = any(name_of(member).endswith("_") for member in self._members)
        self._running = [x for x in letters if not (is_subscripted and x.name in labels)]
        if any(mean.under for mean in atom.atoms(Mean)) and value.has(*self._running):
            self._running = []  # The t of E_t does not move with the others.
        own = [name_of(x) for x in members_in(outermost(atom, Mean)[0].args[0])]
        self._is_lagged = len(set(own)) < len(own)

    @classmethod
    def solved(cls, written: sp.Expr, fact: Fact) -> "Stated | None":
        """`written` is the fact's moment in the simplest ones. It is solved for the longest of these."""
        atoms = [own for own in outermost(written, Mean | n.Trace) if own.has(Mean)]
        if not atoms:
            return None
        atom = max(atoms, key=lambda own: (len(str(own)), str(own)))
        rest = written.xreplace({atom: sp.S.Zero})
        term = sp.Add(*terms_of(written - rest))
        for mark in (sp.S, *marks_of(atom)) if n.is_matrix(atom) >= n.is_matrix(fact.value) else ():
            if term == mark(atom):
                return cls(atom, sp.Add(*terms_of(mark(fact.value - rest))), fact)
        return None

    def values(self, atom: sp.Expr) -> Iterator[sp.Expr]:
        """One for each way in which the atom is a case of it."""
        for places in self._placings(atom):
            if str(_placed(self._atom, places)) == str(atom):
                yield from self._value_at(places, atom)

    def _placings(self, atom: sp.Expr) -> Iterator[dict[sp.Symbol, sp.Expr]]:
        theirs = members_in(atom)
        unknowns = {x: sp.Dummy() for x in self._running}
        choices = ([y for y in theirs if _are_kin(x, y)] for x in self._members)
        for chosen in product(*choices):
            pairs = (
                pair
                for x, y in zip(self._members, chosen, strict=True)
                for pair in zip(indices_of(x), indices_of(y), strict=True)
            )
            if len(set(chosen)) == len(theirs):
                found = _solution([own.xreplace(unknowns) - other for own, other in pairs], unknowns)
                yield from () if found is None else [found]

    def _value_at(self, places: dict[sp.Symbol, sp.Expr], atom: sp.Expr) -> Iterator[sp.Expr]:
        value = _placed(self._value, places)
        if not self._is_lagged:
            yield value
            return
        hidden = {own: sp.Dummy(commutative=own.is_commutative) for own in outermost(self._value, Mean)}
        formula = self._value.xreplace(hidden)
        moving = [x for x in self._running if formula.has(x)]
        serving = formula.atoms(*_AT_ANY_LAG)
        if moving and any(all(map(part.has, moving)) for part in serving):
            yield value
            return
        # ρ^k is as a rule meant for k > 0 only, and E[x_n x_m] = 0 for two different members.
        pair = members_in(outermost(atom, Mean)[0].args[0])
        if (
            len(pair) == 2
            and _are_kin(*pair)
            and all(places[x].is_Symbol or places[x].is_positive for x in moving)
        ):
            same = sameness(*pair)
            yield same * atom.xreplace({pair[1]: pair[0]}) + (1 - same) * value
        elif all(x == place for x, place in places.items()):
            yield value


def sameness(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """1 where two members of a sequence are one, and else 0."""
    return sp.Mul(*map(sp.KroneckerDelta, indices_of(a), indices_of(b)))


def _are_kin(a: sp.Expr, b: sp.Expr) -> bool:
    return name_of(a) == name_of(b) and len(a.args) == len(b.args)


def _solution(zeros: list[sp.Expr], unknowns: dict[sp.Symbol, sp.Dummy]) -> dict[sp.Symbol, sp.Expr] | None:
    """Only for an index with the factor ±1, so that whole numbers stay whole."""
    found = dict(unknowns)
    for zero in sorted(zeros, key=lambda own: len(own.free_symbols & {*unknowns.values()})):
        zero = sp.expand(zero.xreplace({unknowns[x]: value for x, value in found.items()}))
        if (own := next((u for u in unknowns.values() if zero.coeff(u) in (1, -1)), None)) is not None:
            root = sp.expand(own - zero * zero.coeff(own))
            found = {x: sp.expand(value.xreplace({own: root})) for x, value in found.items()}
    return None if sp.Tuple(*found.values()).has(*unknowns.values()) else found


def _placed(expr: sp.Expr, places: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    return expr.xreplace({x: places[own] for x in expr.free_symbols for own in places if own.name == x.name})


def turned(atom: sp.Expr) -> Iterator[tuple[sp.Expr, type[sp.Function]]]:
    """The means of its conjugate or its transpose, each with the mark that leads back."""
    for mark in marks_of(atom) if isinstance(atom, Mean) else ():
        if len(terms := terms_of(mark(atom.args[0]))) == 1:
            yield Mean(terms[0], *atom.args[1:]), mark
