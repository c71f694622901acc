"""What a prover of inequalities is asked, and what it answers."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import sympy as sp

from stepcheck.claims.claim import Claim


class Goal(NamedTuple):
    """Claimed under the conditions, wherever both sides are defined; an order also needs both to be real."""

    lhs: sp.Expr
    relation: Literal["<", "<=", "=="]
    rhs: sp.Expr
    conditions: tuple[sp.Basic, ...] = ()

    @classmethod
    def of(cls, claim: Claim) -> "Goal":
        if claim.step.kind == "identity":
            return cls(claim.lhs, "==", claim.rhs, claim.conditions)
        return cls(claim.lhs, "<" if claim.step.strict else "<=", claim.rhs, claim.conditions)

    @property
    def symbols(self) -> list[sp.Symbol]:
        return list(sp.ordered(sp.Tuple(self.lhs, self.rhs, *self.conditions).free_symbols))


class Outcome(NamedTuple):
    """The `methods` of a proof, if there is one. Otherwise `leads` are where to look for a failure.

    `is_false` says that the prover holds the goal to fail at the first lead, or beside it.
    """

    methods: tuple[str, ...] = ()
    trusts: tuple[str, ...] = ()
    leads: tuple[Mapping[sp.Symbol, sp.Expr], ...] = ()
    is_false: bool = False

    @property
    def is_proved(self) -> bool:
        return bool(self.methods)


def conditions_of(symbol: sp.Symbol) -> list[sp.Basic]:
    """What a symbol's own assumptions say of its sign."""
    least = sp.S.One if symbol.is_integer else sp.S.Zero
    known = [
        (symbol.is_zero, sp.Eq, 0),
        (symbol.is_positive, sp.Ge if least else sp.Gt, least),
        (symbol.is_negative, sp.Le if least else sp.Lt, -least),
        (symbol.is_nonnegative, sp.Ge, 0),
        (symbol.is_nonpositive, sp.Le, 0),
        (symbol.is_zero is False, sp.Ne, 0),
    ]
    return [relation(symbol, end, evaluate=False) for holds, relation, end in known if holds][:1]


def has_plain_type(symbol: sp.Symbol) -> bool:
    """Is it any complex, real or whole number of its sign?"""
    if symbol.is_integer:
        return not (symbol.is_even or symbol.is_odd or symbol.is_prime or symbol.is_composite)
    return not (symbol.is_imaginary or symbol.is_noninteger or symbol.is_algebraic)
