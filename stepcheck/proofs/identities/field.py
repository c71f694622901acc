"""Decides that a closed form is 0. It knows roots, logarithms and signs, which `algebra` does not."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import map_arguments
from stepcheck.functions import record_of
from stepcheck.proofs.algebra import tidy
from stepcheck.proofs.identities.case import Case, Undecided, Unshown, need
from stepcheck.proofs.identities.opening import opened
from stepcheck.proofs.identities.quotients import Quotients, Tree
from stepcheck.proofs.identities.recurrences import in_standard_functions

_LARGEST_FACTORED = 10**12
_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)
_MINUS_ONE: Tree = ("number", sp.S.NegativeOne)


def need_zero(expr: sp.Expr, case: Case) -> None:
    """Returns only if `expr` is 0 wherever it is defined."""
    if expr == 0:
        return
    need(not expr.has(sp.nan, sp.zoo, sp.Float))
    case.ledger.spend(5)
    field = _Field(case)
    if not field.quotients.is_zero(field.tree(in_standard_functions(expr, case))):
        raise field.undecided or Unshown("the sides differ in form")


def is_zero(expr: sp.Expr, case: Case) -> bool:
    try:
        need_zero(expr, case)
    except Unshown:
        return False
    return True


def _named(expr: sp.Expr) -> tuple[type, tuple[int, ...], tuple[sp.Expr, ...]] | None:
    """A partial derivative of an unknown function: its head, the order in each place, and its arguments."""
    if isinstance(expr, AppliedUndef):
        return expr.func, (0,) * len(expr.args), expr.args
    if not isinstance(expr, sp.Derivative | sp.Subs) or (inner := _named(expr.expr)) is None:
        return None
    head, orders, arguments = inner
    if isinstance(expr, sp.Subs):
        values = dict(zip(expr.variables, expr.point, strict=True))
        return head, orders, tuple(argument.xreplace(values) for argument in arguments)
    for x, count in expr.variable_count:
        if [argument for argument in arguments if argument.has(x)] != [x]:
            return None
        orders = tuple(n + count * int(a == x) for n, a in zip(orders, arguments, strict=True))
    return head, orders, arguments


class _Field:
    def __init__(self, case: Case) -> None:
        self.quotients = Quotients()
        self.undecided: Undecided | None = None
        self._case = case
        self._logarithms: dict[sp.Expr, sp.Dummy] = {}

    def tree(self, expr: sp.Expr) -> Tree:
        if expr.is_Rational:
            return "number", expr
        if expr.is_Add or expr.is_Mul:
            return "+" if expr.is_Add else "*", [self.tree(argument) for argument in expr.args]
        if expr is sp.I:
            return self.quotients.power(expr, equals=_MINUS_ONE, period=2)
        if expr is sp.E or isinstance(expr, sp.exp):
            return self._exponential(expr.as_base_exp()[1])
        if expr.is_Atom:
            need(not expr.is_infinite and expr is not sp.nan)
            return self.tree((1 + sp.sqrt(5)) / 2) if expr is sp.GoldenRatio else self.quotients.power(expr)
        try:
            return self._compound(expr)
        except Undecided as error:
            # It may cancel as it stands.
            self.undecided = self.undecided or error
            return self.quotients.power(expr.as_dummy())

    def _compound(self, expr: sp.Expr) -> Tree:
        if expr.is_Pow and expr.base != 0:
            base, power = expr.args
            if power.is_Integer:
                return "^", self.tree(base), int(power)
            if base.has(sp.I) and base.has(sp.sin, sp.cos):
                wave = sp.expand(base.rewrite((sp.cos, sp.sin), sp.exp))
                base = base if wave.is_Add else wave
            if not (power.is_Rational or power.is_negative):
                self._case.divisor(base)
            return self._exponential(power * self._log(base, self._case.is_integer(power)))
        if isinstance(expr, sp.log):
            return self.tree(self._log(expr.args[0]))
        if (plain := opened(expr, self._case)) is not None:
            return self.tree(plain)
        if (record := record_of(expr)) and record.opened_as and (plain := record.opened_as(expr)) != expr:
            return self.tree(plain)
        if isinstance(expr, sp.Derivative | sp.Subs) and (named := _named(expr)) is not None:
            return self.quotients.power((named[0], named[1], *map(tidy, named[2])))
        if not expr.is_Function or isinstance(expr, sp.Piecewise):
            return self.quotients.power(expr.as_dummy())
        tidied = map_arguments(expr, lambda a: tidy(self._without_moduli(a)) if isinstance(a, sp.Expr) else a)
        if isinstance(tidied, AppliedUndef) and self._case.unknown(tidied.func).even and len(expr.args) == 1:
            tidied = tidied.func(*(-a if a.could_extract_minus_sign() else a for a in tidied.args))
        return self.quotients.power(tidied.as_dummy()) if tidied.func == expr.func else self.tree(tidied)

    def _without_moduli(self, expr: sp.Expr) -> sp.Expr:
        """For an argument, which is compared by its form."""
        if expr.has(sp.Sum, sp.Product, sp.Integral, sp.Derivative, sp.Subs, sp.Piecewise):
            return expr
        for call in sp.ordered(expr.atoms(sp.Abs)):
            try:
                if self._case.is_real(call.args[0]):
                    expr = expr.xreplace({call: opened(call, self._case)})
            except Undecided as error:
                self.undecided = self.undecided or error
        return expr

    def _exponential(self, exponent: sp.Expr) -> Tree:
        exponent = self._without_moduli(exponent).replace(sp.log, self._log)
        exponent = exponent.replace(lambda f: isinstance(f, _WAVES), lambda f: f.rewrite(sp.exp, deep=False))
        bases = {symbol: base for base, symbol in self._logarithms.items()}
        factors = []
        for term in sp.Add.make_args(tidy(exponent)):
            size, unit = (sp.factor_terms(term) if term.has(sp.Add) else term).as_coeff_Mul(rational=True)
            half_turns = unit / (sp.I * sp.pi)
            if size == 0:
                continue
            if unit in bases:
                factors.append(self.quotients.power(("exp", unit), size, self.tree(bases[unit])))
            elif half_turns == 1 and 12 % size.q == 0:
                factors.append(self.tree(sp.cos(size * sp.pi) + sp.I * sp.sin(size * sp.pi)))
            elif half_turns == 1:
                factors.append(self.quotients.power(("exp", unit), size, _MINUS_ONE))
            elif half_turns.is_integer:
                factors.append(self.quotients.power(("exp", unit), size, ("number", sp.S.One), period=2))
            else:
                factors.append(self.quotients.power(("exp", unit), size))
        return "*", factors

    def _log(self, base: sp.Expr, any_branch: bool = False) -> sp.Expr:
        """The principal logarithm, as a sum over the factors that have a known sign and one for the rest."""
        case, total, rest = self._case, sp.S.Zero, sp.S.One
        for factor in sp.Mul.make_args(sp.factor(base) if base.has(sp.Add) else base):
            inner, power = factor.as_base_exp()
            if factor.is_Rational:
                need(factor != 0 and max(abs(factor.p), factor.q) < _LARGEST_FACTORED)
                total += sum(n * self._symbol(sp.S(p)) for p, n in sp.factorrat(abs(factor)).items())
                rest *= sp.sign(factor)
            elif not (any_branch or case.is_real(power)):
                rest *= factor
            elif inner is sp.E:
                total += power
            elif case.is_nonnegative(inner):
                total += power * (self._symbol(inner) if power == 1 else self._log(inner))
            elif power.is_integer and case.is_nonnegative(-inner):
                total, rest = total + power * self._symbol(-inner), rest * (-1) ** power
            elif any_branch and inner not in (sp.I, -1):
                total += power * (self._symbol(inner) if power.is_integer else self._log(inner))
            elif power.is_even and case.is_real(inner):
                total += power * self._symbol(sp.Abs(inner))
            else:
                rest *= factor
        if rest in (1, -1, sp.I, -sp.I):
            return total + sp.log(rest)
        return total + self._symbol(sp.expand(rest))

    def _symbol(self, base: sp.Expr) -> sp.Dummy:
        return self._logarithms.setdefault(base, sp.Dummy())
