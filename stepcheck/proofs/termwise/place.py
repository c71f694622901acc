"""What holds at every point of a place in a termwise proof: signs, and that a formula has a value."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, is_bound, peel
from stepcheck.claims.printing import plain
from stepcheck.claims.unknowns import Weights
from stepcheck.errors import ProofError
from stepcheck.functions.special import Rect, Sinc, SincIntegral
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.inequalities.goal import Goal
from stepcheck.proofs.termwise.rule import is_instance

#: Each is real where its arguments are.
ENTIRE = (sp.Add, sp.Mul, sp.exp, sp.sin, sp.cos, sp.Si, Sinc, SincIntegral)
_OF_REALS = (sp.Min, sp.Max, sp.sign, Rect)


@dataclass(frozen=True)
class Place:
    """The claim's conditions, and the ranges of the sums and integrals around it. No range is empty."""

    facts: Facts
    conditions: tuple[sp.Basic, ...]

    def entered(self, node: sp.Expr) -> tuple[Binder, sp.Expr, sp.Expr, "Place"]:
        """The outermost sign of `node`, its density or else 1, the rest of its body, and the place inside."""
        binder, body = peel(node)
        x, low, high = binder[1:]
        if binder.kind is sp.Product or not binder.is_finite:
            raise ProofError(f"{plain(node)} is no finite sum or integral")
        self.require(low < high if binder.is_integral else low <= high)
        if not (binder.is_integral or self.facts.has_whole_length(binder)):
            raise ProofError(f"{plain(node)} may not have a whole number of terms")
        calls = (f for f in sp.Mul.make_args(body) if isinstance(f, AppliedUndef) and f.args == (x,))
        density = next((f for f in calls if self.facts.unknown(f.func).is_measure_of(binder)), sp.S.One)
        # The ends of an integral count for nothing, unless they may hold a point mass.
        order = sp.Lt if binder.is_integral and density == 1 else sp.Le
        inside = Place(self.facts.inside(binder), (*self.conditions, order(low, x), order(x, high)))
        return binder, density, body / density, inside

    def require(self, condition: sp.Basic) -> None:
        self.require_order(condition)
        if not self.shows(condition):
            raise ProofError(f"{plain(condition)} could not be shown")

    def require_order(self, condition: sp.Basic) -> None:
        """It compares real numbers at every point, and so is true or false there."""
        for part in sp.And.make_args(condition):
            if not (part.is_Relational or part in (sp.true, sp.false)):
                raise ProofError(f"the condition {plain(part)} is no comparison")
            for side in part.args:
                self.require_real(side)

    def require_real(self, expr: sp.Expr) -> None:
        self.require_value(expr)
        if not is_real(expr):
            raise ProofError(f"{plain(expr)} may not be real")

    def require_value(self, expr: sp.Expr, admit: Callable[[sp.Expr, "Place"], None] | None = None) -> None:
        """A lemma or a rule says nothing where a side has no value. `admit` checks each instance."""
        if admit is not None and is_instance(expr):
            return admit(expr, self)
        if is_bound(expr):
            _, _, body, inside = self.entered(expr)
            return inside.require_value(body, admit)
        for argument in expr.args:
            self.require_value(argument, admit)
        if not self._has_value(expr):
            raise ProofError(f"{plain(expr)} could not be shown to have a value throughout")
        return None

    def _has_value(self, expr: sp.Expr) -> bool:
        if expr.is_Atom:
            return bool(expr.is_finite)
        if expr.is_Pow:
            base, power = expr.args
            if not self.facts.is_integer(power):
                return self.is_signed(base, strict=True)
            # A divisor that is an instance is shown positive when it is bounded.
            return bool(power.is_nonnegative) or is_instance(base) or self._is_nonzero(base)
        if isinstance(expr, AppliedUndef):
            unknown = next((u for u in self.facts.claim.unknowns if u.function == expr.func), None)
            return isinstance(unknown, Weights) and self.facts.is_integer(expr.args[0] - unknown.support[0])
        return isinstance(expr, (*ENTIRE, sp.Abs)) or (isinstance(expr, _OF_REALS) and is_real(expr))

    def _is_nonzero(self, expr: sp.Expr) -> bool:
        if expr.is_zero is False or self.is_signed(expr, strict=True):
            return True
        return is_real(expr) and self.shows(sp.Ne(expr, 0))

    def is_signed(self, expr: sp.Expr, strict: bool = False) -> bool:
        """Is it real and at least 0, or above 0 if `strict`? It must be known to have a value."""
        if not is_real(expr):
            return False
        if expr.is_positive if strict else expr.is_nonnegative:
            return True
        order = sp.Lt if strict else sp.Le
        if isinstance(expr, Sinc):
            return self.shows(order(abs(expr.args[0]), 1))
        if isinstance(expr, sp.sin):
            turn = sp.expand(expr.args[0] / sp.pi)
            return self.shows(order(0, turn)) and self.shows(order(turn, 1))
        if is_bound(expr):
            _, _, body, inside = self.entered(expr)
            return not strict and inside.is_signed(body)
        parts = expr.args if expr.is_Add or expr.is_Mul else expr.args[:1] if expr.is_Pow else ()
        is_plainly_so = parts and not any(part.could_extract_minus_sign() for part in parts)
        if is_plainly_so and all(self.is_signed(part, strict) for part in parts):
            return True
        # Z3 knows too little of these to find their signs.
        sincs = (s for s in sp.ordered(expr.atoms(Sinc)) if s.free_symbols <= expr.free_symbols)
        positive = {s: sp.Dummy(positive=True) for s in sincs if self.is_signed(s, strict=True)}
        return self.shows(order(0, sp.factor_terms(expr.xreplace(positive))))

    def shows(self, condition: sp.Basic) -> bool:
        """For comparisons of real numbers, which have values throughout."""
        if condition in (sp.true, sp.false):
            return bool(condition) or _is_proved(Goal(sp.S.Zero, "<", sp.S.Zero, self.conditions))
        if isinstance(condition, sp.And):
            return all(map(self.shows, condition.args))
        return condition in self.conditions or Place(self.facts, (*self.conditions, ~condition)).shows(
            sp.false
        )


def is_real(expr: sp.Basic) -> bool:
    """By its form, wherever it has a value."""
    if isinstance(expr, sp.Abs) or (expr.is_Atom and expr.is_real):
        return True
    if is_bound(expr):
        return is_real(expr.function) and all(is_real(part) for limit in expr.limits for part in limit)
    if isinstance(expr, AppliedUndef):
        return bool(expr.is_real)
    if expr.is_Pow and not (expr.exp.is_integer or expr.base.is_positive):
        return False
    return isinstance(expr, (*ENTIRE, *_OF_REALS, sp.Pow)) and all(map(is_real, expr.args))


@lru_cache(maxsize=1024)
def _is_proved(goal: Goal) -> bool:
    from stepcheck.proofs.inequalities.solver import decide  # Z3 is loaded only when it is needed

    return decide(goal).is_proved
