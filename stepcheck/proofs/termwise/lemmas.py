"""A step that is proved on its own, and then used at other values of its variables."""

from typing import NamedTuple

import sympy as sp

from stepcheck.claims.binders import map_arguments, substitute
from stepcheck.claims.claim import Claim
from stepcheck.claims.unknowns import Weights
from stepcheck.errors import ProofError
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.inequalities.goal import conditions_of, has_plain_type
from stepcheck.proofs.prover import Proof
from stepcheck.proofs.termwise.place import Place


class Lemma(NamedTuple):
    """Under the conditions of `claim`, `subject` has a value, and `least` ≤ it or its magnitude ≤ `most`."""

    claim: Claim
    proof: Proof
    subject: sp.Expr
    least: sp.Expr | None
    most: sp.Expr | None

    @classmethod
    def of(cls, claim: Claim, proof: Proof) -> "Lemma":
        step, place = claim.step, Place(Facts(claim), claim.conditions)
        if step.kind == "identity" and not claim.is_differentiated:
            place.require_value(claim.lhs)
            place.require_value(claim.rhs)
            return cls(claim, proof, claim.lhs - claim.rhs, None, sp.S.Zero)
        if step.kind != "inequality":
            raise ProofError("it is no identity or inequality")
        place.require_real(claim.rhs)
        if isinstance(step.lhs, sp.Abs):
            place.require_value(subject := claim.expand(step.lhs.args[0]))
            return cls(claim, proof, subject, None, claim.rhs)
        place.require_real(claim.lhs)
        return cls(claim, proof, claim.rhs, claim.lhs, None)

    def at(self, call: sp.Expr, expr: sp.Basic) -> sp.Expr:
        """One of the lemma's expressions, at the values of an instance."""
        values = dict(zip(call.variables, call.args, strict=True))
        symbols = [variable.symbol for variable in self.claim.variables]
        if values.keys() != {symbol.name for symbol in symbols}:
            raise ProofError(f"{self.claim.step.name} takes values for {', '.join(map(str, symbols))}")
        return substitute(expr, {symbol: values[symbol.name] for symbol in symbols})

    def admit(self, call: sp.Expr, place: Place) -> None:
        """Shows that the instance meets all that the lemma assumes, of its numbers and of its weights."""
        name, conditions = self.claim.step.name, list(self.claim.conditions)
        for value in call.args:
            place.require_real(value)
        for symbol in (variable.symbol for variable in self.claim.variables):
            value = self.at(call, symbol)
            if not has_plain_type(symbol) or (symbol.is_integer and not place.facts.is_integer(value)):
                raise ProofError(f"{value} may not be of the type of {symbol} in {name}")
            conditions += conditions_of(symbol)
        for unknown in self.claim.unknowns:
            own = place.facts.unknown(unknown.function)
            is_weights = isinstance(unknown, Weights) and isinstance(own, Weights) and not unknown.even
            if not is_weights or own.support != tuple(self.at(call, end) for end in unknown.support):
                raise ProofError(f"{unknown.name} is not the same weights here as in {name}")
        for condition in conditions:
            # A symbol's own sign is no part of a relation, or SymPy would drop the relation as true.
            sides = map_arguments(sp.Tuple(*condition.args), lambda side: self.at(call, side))
            try:
                place.require(condition.func(*sides))
            except ProofError as error:
                raise ProofError(f"{name} does not apply: {error}") from None
