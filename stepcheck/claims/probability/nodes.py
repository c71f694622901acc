"""Expectations, probabilities and densities as parts of a formula. None of them is ever evaluated."""

from typing import Any, ClassVar

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

NONE = sp.Tuple()


class Statistic(sp.Function):
    is_number = False
    hides_shapes = True

    def _eval_is_commutative(self) -> bool:
        return getattr(self.args[0], "is_commutative", True) is not False

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        return sp.Derivative(self, x, evaluate=False)

    def _eval_evalf(self, bits: int) -> None:
        return None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self._sympystr(printer)
        return text if exp is None else f"{{{text}}}^{{{exp}}}"


class Moment(Statistic):
    """Moment(operand, …, given, under, random).

    `under` is its subscript, with the indices in that. `random` names what is random in it; a moment with
    none is as simple as it gets, or has yet to be told.
    """

    word: ClassVar[str]

    @classmethod
    def of(cls, *operands: sp.Expr, given: sp.Tuple = NONE, under: sp.Tuple = NONE) -> sp.Expr:
        return cls(*operands, given, under, NONE)

    operands = property(lambda self: self.args[:-3])
    given = property(lambda self: self.args[-3])
    under = property(lambda self: self.args[-2])
    random = property(lambda self: frozenset(map(str, self.args[-1])))

    def _sympystr(self, printer: Any) -> str:
        name = self.word + (f"_{self.under[0]}" if self.under else "")
        return f"{printer._print(sp.Symbol(name))}[{listed(printer, self.operands, self.given)}]"


class Mean(Moment):
    word = "E"


class Covariance(Moment):
    """Of one operand, it is the variance."""

    word = property(lambda self: "Cov" if len(self.operands) > 1 else "Var")


class Density(Statistic):
    """Density(letter, of, given): a probability too. Its slots are variables and events."""

    is_positive = True
    letter = property(lambda self: str(self.args[0]))
    of = property(lambda self: self.args[1])
    given = property(lambda self: self.args[2])
    slots = property(lambda self: (*self.of, *self.given))
    is_of_variables = property(lambda self: all(map(is_variable, self.of)))

    def _sympystr(self, printer: Any) -> str:
        return f"{printer._print(sp.Symbol(str(self.args[0])))}({listed(printer, *self.args[1:])})"


class Event(Statistic):
    """Event(sign, part, …), for a comparison or for ∩, ∪ and ¬. As a number it is 1 or 0.

    The sign − takes from one event another that implies it.
    """

    is_real = True

    @classmethod
    def of(cls, sign: str, *parts: sp.Basic) -> sp.Expr:
        return cls(Str(sign), *parts)

    sign = property(lambda self: str(self.args[0]))
    parts = property(lambda self: self.args[1:])

    def _sympystr(self, printer: Any) -> str:
        inside = f" {self.sign} ".join(map(printer._print, self.parts))
        return "¬" * (self.sign == "¬") + f"[{inside}]"


class Total(Statistic):
    """Total(body, variable, …): the sum or the integral over all their values. They are matched by name."""

    @classmethod
    def eval(cls, body: sp.Expr, *variables: sp.Expr) -> None:
        if not all(map(is_variable, variables)):
            raise ValueError("a sum over all values needs a variable")

    @property
    def free_symbols(self) -> set[sp.Basic]:
        return {x for x in self.args[0].free_symbols if x.name not in {own.name for own in self.args[1:]}}

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        return Total(self.args[0].diff(x), *self.args[1:])

    def _sympystr(self, printer: Any) -> str:
        return f"∫({printer._print(self.args[0])}) " + " ".join(
            f"d{printer._print(sp.Symbol(str(x)))}" for x in self.args[1:]
        )


def is_variable(slot: sp.Basic) -> bool:
    """A name, or a member of a sequence."""
    return bool(slot.is_Symbol) or (isinstance(slot, AppliedUndef) and slot.name[-1] in "_^]")


def listed(printer: Any, of: sp.Tuple, given: sp.Tuple = NONE) -> str:
    return " | ".join(", ".join(map(printer._print, part)) for part in (of, given) if part)


def has_statistics(*exprs: sp.Basic) -> bool:
    return any(expr.has(Statistic) for expr in exprs)


def names_in(*exprs: sp.Basic) -> set[str]:
    whole = sp.Tuple(*exprs)
    return {x.name for x in whole.free_symbols} | {call.func.__name__ for call in whole.atoms(AppliedUndef)}


def outermost(expr: sp.Basic, kind: Any = Statistic) -> list[sp.Expr]:
    return [expr] if isinstance(expr, kind) else [own for part in expr.args for own in outermost(part, kind)]
