"""A bound on the magnitude of a form, from the bounds of its parts."""

from collections.abc import Callable
from dataclasses import dataclass, field

import sympy as sp

from stepcheck.claims.binders import is_bound, map_arguments
from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step
from stepcheck.errors import ProofError
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.inequalities.goal import Goal, Outcome
from stepcheck.proofs.regularity import is_bounded_wave
from stepcheck.proofs.rule import slope_of
from stepcheck.proofs.termwise.lemmas import Lemma
from stepcheck.proofs.termwise.place import ENTIRE, Place
from stepcheck.proofs.termwise.rule import is_instance

Settle = Callable[[Goal], Outcome]


@dataclass
class Sizes:
    """`trusts` gathers the theorems that were used."""

    lemmas: dict[Step, Lemma]
    settle: Settle
    keep: tuple[sp.Expr, ...]
    oscillating: bool
    trusts: list[str] = field(default_factory=list)

    def written_out(self, expr: sp.Expr) -> sp.Expr:
        if is_instance(expr):
            return self.lemmas[expr.lemma].at(expr, self.lemmas[expr.lemma].subject)
        return map_arguments(expr, self.written_out)

    def admit(self, call: sp.Expr, place: Place) -> None:
        self.lemmas[call.lemma].admit(call, place)

    def of(self, expr: sp.Expr, place: Place) -> sp.Expr:
        """At least |expr| at every point of `place`, where it has a value and its instances are admitted."""
        base, power = expr.args if expr.is_Pow else (expr, sp.S.One)
        if is_instance(base) and power.is_Integer:
            return self._of_instance(base, power, place)
        if expr.is_Mul or (expr.is_Add and any(map(self._is_loose, sp.preorder_traversal(expr)))):
            return expr.func(*(self.of(part, place) for part in expr.args))
        if expr.is_Pow and power.is_Integer and power > 0:
            return self.of(base, place) ** power
        if is_bound(expr):
            return self._of_sum_or_integral(expr, place)
        if any(map(is_instance, sp.preorder_traversal(expr))):
            raise ProofError(f"a lemma gives no bound on {plain(expr)}")
        if self._is_loose(expr):
            return sp.S.One
        return expr if place.is_signed(expr) else abs(sp.factor_terms(expr))

    def _is_loose(self, expr: sp.Expr) -> bool:
        return is_instance(expr) or (is_bounded_wave(expr) and expr not in self.keep)

    def _of_instance(self, call: sp.Expr, power: sp.Integer, place: Place) -> sp.Expr:
        lemma = self.lemmas[call.lemma]
        if power > 0 and lemma.most is not None:
            return lemma.at(call, lemma.most) ** power
        if (
            power < 0
            and lemma.least is not None
            and place.is_signed(lemma.at(call, lemma.least), strict=True)
        ):
            return lemma.at(call, lemma.least) ** power
        raise ProofError(f"{call.lemma.name} gives no bound on its subject to the power {power}")

    def _of_sum_or_integral(self, node: sp.Expr, place: Place) -> sp.Expr:
        binder, density, body, inside = place.entered(node)
        may_cancel = self.oscillating and binder.is_integral and density == 1
        if (
            may_cancel
            and (size := self._by_mean_value(body, binder.variable, binder.high, place)) is not None
        ):
            return size
        fixed, varying = self.of(body, inside).as_independent(binder.variable, as_Add=False)
        if fixed == 0 or varying == 1:
            return fixed * (binder.length if density == 1 else 1)
        return fixed * binder.over(density * varying)

    def _by_mean_value(self, body: sp.Expr, x: sp.Symbol, end: sp.Expr, place: Place) -> sp.Expr | None:
        """If g ≥ 0 rises, ∫ g·sin(ωx + φ) is g(end) times an integral of the sine, which is within 2/|ω|."""
        if not (body.is_Mul and len(body.args) == 2):
            return None
        call, wave = sorted(body.args, key=is_instance, reverse=True)
        if not (is_instance(call) and call.args == (x,) and isinstance(wave, sp.sin | sp.cos)):
            return None
        rate = slope_of(wave.args[0], x)
        if rate is None or not is_bounded_wave(wave):
            return None
        place.require(sp.Ne(rate, 0))
        self._require_rising(self.lemmas[call.lemma])
        self.admit(at_end := call.func(end), place)
        self.trusts.append("the second mean value theorem")
        return 2 * self.of(at_end, place) / abs(rate)

    def _require_rising(self, lemma: Lemma) -> None:
        claim, g = lemma.claim, lemma.subject
        (x,) = (variable.symbol for variable in claim.variables)
        if not all(n.is_Atom or isinstance(n, (*ENTIRE, sp.Pow)) for n in sp.preorder_traversal(g)):
            raise ProofError(f"the subject of {claim.step.name} may not be smooth")
        for part in (g, g.diff(x)):
            Place(Facts(claim), claim.conditions).require_real(part)
            outcome = self.settle(Goal(sp.S.Zero, "<=", part, claim.conditions))
            if not outcome.is_proved:
                raise ProofError(
                    f"the subject of {claim.step.name} could not be shown to rise from 0 or above"
                )
            self.trusts += outcome.trusts
