"""One case of a proof: what is known in it, and the side conditions that rules ask for."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from stepcheck.claims.binders import Binder
from stepcheck.errors import ProofError
from stepcheck.proofs.facts import Facts

T = TypeVar("T")

_MOST_WORK = 2500
_SYMPY_GIVES_UP = (BasePolynomialError, ArithmeticError, NotImplementedError, TypeError, ValueError)


class Unshown(ProofError):
    """A rule does not fit, or a side condition could not be shown."""


class Undecided(Unshown):
    """The rule could go on if it knew whether `expr` is 0, or with `signed` its sign."""

    def __init__(self, expr: sp.Expr, signed: bool) -> None:
        super().__init__("the proof needs cases")
        self.expr, self.signed = expr, signed


def need(condition: object) -> None:
    if not condition:
        raise Unshown("a side condition could not be shown")


def first_of(candidates: Iterable[T]) -> T:
    for candidate in candidates:
        return candidate
    raise Unshown("no candidate fits")


@dataclass(eq=False)
class Ledger:
    """What all the cases of one attempt share. Work is counted, so that every machine gives up alike."""

    cited: list[tuple[str, str]] = field(default_factory=list)
    signs: dict[Any, bool] = field(default_factory=dict)
    work: int = 0

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > _MOST_WORK:
            raise ProofError("no proof was found")


@dataclass(frozen=True)
class Case(Facts):
    """`is_on_edge` says that a variable was given a value, which may leave the others no room to move."""

    is_on_edge: bool = False
    ledger: Ledger = field(default_factory=Ledger)

    def inside(self, *binders: Binder) -> "Case":
        return cast(Case, super().inside(*binders))

    def assuming(self, *conditions: sp.Basic) -> "Case":
        claim = copy(self.claim)
        claim.conditions = (*claim.conditions, *(c for c in conditions if c.is_Relational))
        return replace(self, claim=claim)

    def without(self, is_dropped: Callable[[sp.Basic], bool]) -> "Case":
        claim = copy(self.claim)
        claim.conditions = tuple(c for c in claim.conditions if not is_dropped(c))
        return replace(self, claim=claim)

    def where(self, values: dict[sp.Symbol, sp.Expr]) -> "Case":
        """What the conditions say of the other variables, when these have such values."""
        moved = [c for c in self.claim.conditions if c.is_Relational and c.has(*values)]
        sides = ((c.func, c.lhs.xreplace(values), c.rhs.xreplace(values)) for c in moved)
        kept = (kind(a, b, evaluate=False) for kind, a, b in sides if (a - b).free_symbols)
        return self.without(lambda c: c.has(*values)).assuming(*kept)

    def between(self, t: sp.Symbol, low: sp.Expr, high: sp.Expr) -> "Case":
        """Strictly inside a range."""
        margins = (margin for margin, end in ((t - low, low), (high - t, high)) if not end.is_infinite)
        return self.assuming(*(sp.Gt(margin, 0, evaluate=False) for margin in margins))

    def cite(self, rule: str, theorem: str = "") -> None:
        self.ledger.cited.append((rule, theorem))

    def first(self, rules: Iterable[Callable[..., T]], *arguments: Any) -> T:
        """The result of the first rule that fits. If none does, any cases that would help are passed on."""
        failure, cited = Unshown("no rule fits"), len(self.ledger.cited)
        for rule in rules:
            self.ledger.spend(1)
            try:
                return rule(*arguments, self)
            except Unshown as error:
                failure = failure if isinstance(failure, Undecided) else error
            except _SYMPY_GIVES_UP:
                pass
            del self.ledger.cited[cited:]
        raise failure

    def is_positive(self, expr: sp.Expr) -> bool:
        return self._has_sign(sp.S(expr), True)

    def is_nonnegative(self, expr: sp.Expr) -> bool:
        return self._has_sign(sp.S(expr), False)

    def is_real(self, expr: sp.Expr) -> bool:
        return bool(expr.is_real) or self.parts(expr)[1] == 0

    def parts(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The real and imaginary parts, of an expression that is defined."""
        if expr.is_real:
            return expr, sp.S.Zero
        masks = {p: sp.Dummy(real=True) for p in expr.atoms(sp.Pow) if self._is_real_power(p)}
        back = {mask: power for power, mask in masks.items()}
        real, imaginary = expr.xreplace(masks).as_real_imag()
        return real.xreplace(back), imaginary.xreplace(back)

    def sign(self, expr: sp.Expr, strict: bool = True) -> int:
        """1 or −1. Unless `strict`, the expression may be 0 as well."""
        for sign in (1, -1):
            if self._has_sign(sign * expr, strict):
                return sign
        need(self.is_real(expr))
        factors = [f.as_base_exp()[0] for f in sp.Mul.make_args(sp.factor(expr))]
        unknown = [f for f in factors if not (self.is_positive(f) or self.is_positive(-f))]
        raise Undecided(unknown[0] if unknown and self.is_real(unknown[0]) else expr, signed=True)

    def divisor(self, expr: sp.Expr) -> sp.Expr:
        """`expr`, once it is shown that the proof may divide by it."""
        need(expr != 0)
        if expr.is_zero is False:
            return expr
        for factor in sp.Mul.make_args(sp.factor(expr)):
            base = factor.base if factor.is_Pow else factor
            if factor.is_Pow and factor.exp.is_negative:
                continue
            self.ledger.spend(2)
            if not (isinstance(base, sp.gamma | sp.factorial) or self.may_divide_by(base)):
                raise Undecided(base, signed=False)
        return expr

    def _factor_is_nonzero(self, factor: sp.Expr) -> bool:
        if super()._factor_is_nonzero(factor):
            return True
        if not factor.is_real and any(c.has(sp.Abs(factor)) for c in self.claim.conditions):
            return self.is_positive(sp.Abs(factor))
        return factor.has(sp.I) and any(self.is_positive(s * p) for p in self.parts(factor) for s in (1, -1))

    def _is_real_power(self, power: sp.Pow) -> bool:
        if power.is_real or not power.exp.is_real:
            return False
        return self.is_real(power.base) if power.exp.is_integer else self.is_nonnegative(power.base)

    def _has_sign(self, expr: sp.Expr, strict: bool) -> bool:
        known = expr.is_extended_positive if strict else expr.is_extended_nonnegative
        if known or (known is False and expr.is_extended_real) or expr.is_number:
            return bool(known)
        key = (self.claim, self.binders, expr, strict)
        if key not in self.ledger.signs:
            self.ledger.spend(4)
            self.ledger.signs[key] = False
            self.ledger.signs[key] = self._shows_sign(expr, strict)
        return self.ledger.signs[key]

    def _shows_sign(self, expr: sp.Expr, strict: bool) -> bool:
        for margin, is_strict in self._margins():
            if margin.free_symbols & expr.free_symbols:
                rest = expr.primitive()[1] - margin.primitive()[1]
                if rest.is_positive or (rest.is_nonnegative and (is_strict or not strict)):
                    return True
        if expr.is_Mul:
            size, rest = expr.as_coeff_Mul()
            if rest.is_Symbol and size < 0:
                return self._exceeds_zero(expr, strict, 3)
            return self._product_has_sign(expr.args, strict)
        if expr.is_Pow and expr.exp.is_real:
            if expr.exp.is_even and self.is_real(expr.base):
                return not strict or expr.exp.is_negative or self.is_nonzero(expr.base)
            return self._has_sign(expr.base, strict)
        if isinstance(expr, sp.sin | sp.cos):
            angle = expr.args[0] + (sp.pi / 2 if isinstance(expr, sp.cos) else 0)
            if self._has_sign(angle, strict) and self._has_sign(sp.pi - angle, strict):
                return True
        if isinstance(expr, sp.log) and self._has_sign(expr.args[0] - 1, strict):
            return True
        if expr.is_Add and self._sum_has_sign(expr, strict):
            return True
        return expr.is_polynomial() is True and self._exceeds_zero(expr, strict, 3)

    def _sum_has_sign(self, total: sp.Add, strict: bool) -> bool:
        is_termwise = all(self._has_sign(term, False) for term in total.args)
        if is_termwise and (not strict or any(self._has_sign(term, True) for term in total.args)):
            return True
        factored = sp.factor(total)
        return not factored.is_Add and self._has_sign(factored, strict)

    def _product_has_sign(self, factors: Iterable[sp.Expr], strict: bool) -> bool:
        total = 1
        for factor in factors:
            base = factor.base if factor.is_Pow and factor.exp.is_odd else factor
            sign = next((s for s in (1, -1) if self._has_sign(s * base, strict)), 0)
            if not (total := total * sign):
                return False
        return total == 1
