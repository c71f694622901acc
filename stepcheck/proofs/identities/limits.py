"""Expands a formula near a point, with every step justified, and so finds limits."""

from functools import partial, reduce
from operator import add, mul

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.functions import record_of
from stepcheck.functions.special import Sinc
from stepcheck.proofs.identities.case import Case, Unshown, need
from stepcheck.proofs.identities.expansion import LOG, Expansion
from stepcheck.proofs.identities.field import is_zero
from stepcheck.proofs.identities.recurrences import defined
from stepcheck.proofs.regularity import is_off_cut

_DEPTHS = (2, 4, 7)
#: The order of what is smaller than any power, and of what is smaller than some positive power.
_NEGLIGIBLE, _SLIGHT = sp.S(60), sp.Rational(1, 10**40)
_QUOTIENTS = {
    sp.tan: lambda z: sp.sin(z) / sp.cos(z),
    sp.cot: lambda z: sp.cos(z) / sp.sin(z),
    sp.sec: lambda z: 1 / sp.cos(z),
    sp.csc: lambda z: 1 / sp.sin(z),
    sp.sinh: lambda z: (sp.exp(z) - sp.exp(-z)) / 2,
    sp.cosh: lambda z: (sp.exp(z) + sp.exp(-z)) / 2,
    sp.coth: lambda z: 1 / sp.tanh(z),
    sp.erfc: lambda z: 1 - sp.erf(z),
    sp.sinc: lambda z: sp.sin(z) / z,
    Sinc: lambda z: sp.sin(sp.pi * z) / (sp.pi * z),
}


def limit(expr: sp.Expr, x: sp.Symbol, target: sp.Expr, side: int, case: Case) -> sp.Expr:
    """The finite limit as x comes to `target` along the real line, from above (side 1) or below."""
    need(target in (sp.oo, -sp.oo) or case.is_real(target))
    h = sp.Dummy("h", positive=True)
    near = expr.subs(x, sp.sign(target) / h if target.is_infinite else target + side * h)

    def at(depth: int, case: Case) -> sp.Expr:
        expander = Expander(h, depth, case)
        found = expander.trimmed(expander.expand(near))
        need(found.order > 0 and found.lowest >= 0 and not found.part(0).has(LOG))
        return found.part(0)

    return case.first([partial(at, depth) for depth in _DEPTHS])


class Expander:
    """Expansions as h falls to 0 with all else fixed. Each function gets `depth` terms."""

    def __init__(self, h: sp.Symbol, depth: int, case: Case) -> None:
        self._h, self._depth, self._case = h, depth, case

    def expand(self, expr: sp.Expr) -> Expansion:
        if not expr.has(self._h):
            return Expansion.constant(expr)
        self._case.ledger.spend(self._depth)
        if expr == self._h:
            return Expansion.of([(1, sp.S.One)])
        if expr.is_Add:
            return reduce(add, map(self.expand, expr.args))
        factors = sp.Mul.make_args(sp.Mul(*map(self._plain, sp.Mul.make_args(expr))))
        exponents = {factor: self._exponent(factor) for factor in factors}
        others = [self._factor(factor) for factor, exponent in exponents.items() if exponent is None]
        rest = reduce(mul, others, Expansion.constant(sp.S.One))
        gathered = [exponent for exponent in exponents.values() if exponent is not None]
        return self._exp_times(reduce(add, gathered), rest) if gathered else rest

    def trimmed(self, found: Expansion) -> Expansion:
        """Without first terms that are 0 in disguise."""
        while found.terms and found.terms[0][1].is_Add and is_zero(found.terms[0][1], self._case):
            found = found.above(found.lowest)
        return found

    def _plain(self, factor: sp.Expr) -> sp.Expr:
        base, power = factor.as_base_exp()
        if not (power.is_Integer and base.is_Function and base.has(self._h)):
            return factor
        plain = _QUOTIENTS[base.func](*base.args) if base.func in _QUOTIENTS else defined(base, self._case)
        return plain**power

    def _exponent(self, factor: sp.Expr) -> Expansion | None:
        """The logarithm of a factor that may outgrow every power."""
        base, power = factor.as_base_exp()
        if not factor.has(self._h):
            return None
        if base is sp.E:
            return self.expand(power)
        if not power.is_Rational:
            plain = defined(base, self._case)
            if isinstance(plain, sp.gamma) and self._direction(plain.args[0]) == 1:
                return self.expand(power) * self._stirling(plain.args[0], 0)
            return self.expand(power) * self._log(self.expand(base))
        if isinstance(base, sp.gamma) and self._direction(base.args[0]) == 1:
            return self._stirling(base.args[0], 0).scaled(power)
        return None

    def _factor(self, factor: sp.Expr) -> Expansion:
        base, power = factor.as_base_exp()
        if not factor.has(self._h) or factor.is_Add or factor.is_Symbol:
            return self.expand(factor)
        if power == 1:
            return self._call(factor)
        if power.is_Integer and 0 < power <= 8:
            return reduce(mul, [self.expand(base)] * power)
        lowest, size, small = self._leading(self.expand(base))
        need(power.is_Integer or self._case.sign(size) == 1)
        series = small.put_into([sp.binomial(power, j) for j in range(self._depth)])
        return series.scaled(size**power, lowest * power)

    def _leading(self, found: Expansion) -> tuple[sp.Expr, sp.Expr, Expansion]:
        """(p, c, u) with found = c·h^p·(1 + u), c not 0 and u small."""
        found = self.trimmed(found)
        need(found.terms and not found.terms[0][1].has(LOG))
        power, size = found.terms[0]
        need(self._case.is_nonzero(self._case.divisor(size)))
        return power, size, found.above(power).scaled(1 / size, -power)

    def _log(self, found: Expansion) -> Expansion:
        power, size, small = self._leading(found)
        need(self._case.sign(size) == 1)
        taylor = [sp.Rational((-1) ** (j + 1), j) for j in range(1, self._depth)]
        return small.put_into([sp.log(size) + power * LOG, *taylor])

    def _exp_times(self, exponent: Expansion, rest: Expansion) -> Expansion:
        case, exponent = self._case, self.trimmed(exponent)
        if exponent.terms and exponent.lowest < 0:
            if exponent.order > 0 and all(case.parts(c)[0] == 0 for p, c in exponent.terms if p <= 0):
                return Expansion((), rest.lowest)
            lead = sp.Poly(exponent.terms[0][1], LOG)
            need(case.is_positive(-case.parts(lead.LC())[0] * (-1) ** lead.degree()))
            return Expansion((), _NEGLIGIBLE)
        need(exponent.order > 0)
        power = sp.expand(exponent.part(0).diff(LOG))
        need(not power.has(LOG))
        if not power.is_Rational:
            need(case.is_positive(case.parts(power)[0] + rest.lowest))
            return Expansion((), _SLIGHT)
        series = exponent.above(0).put_into([1 / sp.factorial(j) for j in range(self._depth)])
        return series.scaled(sp.exp(exponent.part(0).xreplace({LOG: 0})), power) * rest

    def _direction(self, z: sp.Expr) -> int:
        """1 or −1 if z is real and goes to that infinity, and 0 if it is not seen to grow."""
        found = self.trimmed(self.expand(z))
        if not (found.terms and found.lowest < 0):
            return 0
        need(self._case.is_real(z))
        return self._case.sign(self._leading(found)[1])

    def _stirling(self, z: sp.Expr, order: int) -> Expansion:
        """A derivative of ln Γ at a large z > 0. The error is of the size of the first term left out."""
        y, count = sp.Dummy(positive=True), self._depth // 2
        terms = (sp.bernoulli(2 * j) / (2 * j * (2 * j - 1) * y ** (2 * j - 1)) for j in range(1, count + 1))
        series = (y - sp.S.Half) * sp.log(y) - y + sp.log(2 * sp.pi) / 2 + sp.Add(*terms)
        self._case.cite("Stirling's series", "Stirling's series")
        error = Expansion((), -self.trimmed(self.expand(z)).lowest * (2 * count + 1 + order))
        return self.expand(series.diff(y, order).xreplace({y: z})) + error

    def _call(self, call: sp.Expr) -> Expansion:
        need(call.is_Function and not any(argument.has(self._h) for argument in call.args[:-1]))
        case, z = self._case, call.args[-1]
        found = self.trimmed(self.expand(z))
        if isinstance(call, sp.log):
            return self._log(found)
        if isinstance(call, sp.Abs | sp.sign):
            need(case.is_real(z))
            sign = sp.S(case.sign(self._leading(found)[1]))
            return found.scaled(sign) if isinstance(call, sp.Abs) else Expansion.constant(sign)
        if found.lowest < 0 or found.part(0).has(LOG):
            return self._far_out(call, z)
        need(found.order > 0)
        centre, small = found.part(0), found.above(0)
        if isinstance(call, sp.gamma) and centre.is_Integer and -8 < centre <= 0:
            return self.expand(sp.gamma(z + 1) / z)
        if isinstance(call, sp.asin | sp.acos) and centre in (1, -1):
            return Expansion.of([(0, call.func(centre))], small.lowest / 2)
        need(self._is_smooth_at(call, centre))
        y = sp.Dummy(real=True)
        f = call.func(*call.args[:-1], y)
        return small.put_into([f.diff(y, j).subs(y, centre) / sp.factorial(j) for j in range(self._depth)])

    def _far_out(self, call: sp.Expr, z: sp.Expr) -> Expansion:
        if isinstance(call, sp.sin | sp.cos) and self._case.is_real(z):
            return Expansion((), sp.S.Zero)
        need(sign := self._direction(z))
        if isinstance(call, sp.atan):
            return self.expand(sign * sp.pi / 2 - sp.atan(1 / z))
        if isinstance(call, sp.erf | sp.tanh):
            return Expansion.of([(0, sp.S(sign))], _NEGLIGIBLE)
        if isinstance(call, sp.asinh):
            return self.expand(sign * sp.log(sign * z + sp.sqrt(z**2 + 1)))
        if isinstance(call, sp.polygamma) and call.args[0].is_Integer and call.args[0] >= 0 and sign == 1:
            return self._stirling(z, int(call.args[0]) + 1)
        raise Unshown("no expansion is known")

    def _is_smooth_at(self, call: sp.Expr, centre: sp.Expr) -> bool:
        case = self._case
        if isinstance(call, AppliedUndef):
            return case.unknown(call.func).is_smooth and case.is_real(call.args[-1])
        if isinstance(call, sp.gamma | sp.polygamma):
            return case.is_positive(centre)
        if isinstance(call, sp.tanh):
            return case.is_real(centre)
        record = record_of(call)
        if not (record and record.ball and record.holomorphic) or record.switches or record.jumps:
            return False
        if record.poles or record.domain[-1].numbers != "complex":
            return False
        arguments = (*call.args[:-1], centre)
        return all(is_off_cut(cut, cut.of(*arguments), case) for cut in record.cuts_of(call))
