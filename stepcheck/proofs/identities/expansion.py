"""Arithmetic on truncated expansions in powers of a small h > 0, which keeps track of the error."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from stepcheck.proofs.identities.case import need

#: ln h. A coefficient is a polynomial in it.
LOG = sp.Dummy("L", negative=True)

_MOST_TERMS = 24
_FINEST_POWER = 1000


@dataclass(frozen=True)
class Expansion:
    """Σ coefficient·h^power, with an error of at most a constant times h^order times a power of ln h."""

    terms: tuple[tuple[sp.Expr, sp.Expr], ...]
    order: sp.Expr = sp.oo

    @staticmethod
    def of(terms: Sequence[tuple[sp.Expr, sp.Expr]], order: sp.Expr = sp.oo) -> "Expansion":
        gathered: dict[sp.Expr, list[sp.Expr]] = defaultdict(list)
        for power, coefficient in terms:
            if power < order:
                gathered[sp.S(power)].append(coefficient)
        totals = ((power, sp.expand(sp.Add(*gathered[power]))) for power in sorted(gathered))
        kept = [(power, total) for power, total in totals if total != 0]
        need(all(p.q <= _FINEST_POWER and not c.has(sp.nan, sp.zoo, sp.oo, -sp.oo) for p, c in kept))
        return Expansion(
            tuple(kept[:_MOST_TERMS]), kept[_MOST_TERMS][0] if kept[_MOST_TERMS:] else sp.S(order)
        )

    @staticmethod
    def constant(value: sp.Expr) -> "Expansion":
        return Expansion.of([(0, value)])

    @property
    def lowest(self) -> sp.Expr:
        """No power below this one is present."""
        return self.terms[0][0] if self.terms else self.order

    def __add__(self, other: "Expansion") -> "Expansion":
        return Expansion.of(self.terms + other.terms, min(self.order, other.order))

    def __mul__(self, other: "Expansion") -> "Expansion":
        order = min(self.order + other.lowest, other.order + self.lowest)
        return Expansion.of(
            [(p + q, a * b) for p, a in self.terms for q, b in other.terms if p + q < order], order
        )

    def scaled(self, factor: sp.Expr, power: sp.Expr = sp.S.Zero) -> "Expansion":
        return Expansion.of([(p + power, c * factor) for p, c in self.terms], self.order + power)

    def part(self, power: int) -> sp.Expr:
        return dict(self.terms).get(sp.S(power), sp.S.Zero)

    def above(self, power: sp.Expr) -> "Expansion":
        return Expansion(tuple(term for term in self.terms if term[0] > power), self.order)

    def put_into(self, taylor: Sequence[sp.Expr]) -> "Expansion":
        """f(self), for a small self and a smooth f with these first Taylor coefficients."""
        need(self.lowest > 0)
        order = min(self.lowest * len(taylor), self.order)
        total = Expansion.of([(0, taylor[0])], order)
        power = Expansion.of([(0, sp.S.One)], order)
        for coefficient in taylor[1:]:
            power = Expansion.of((power * self).terms, order)
            total += power.scaled(coefficient)
        return total
