"""Takes sums, integrals, products and derivatives apart, so that equal ones come out in the same parts."""

from collections.abc import Collection
from itertools import product, starmap

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, is_bound, peel, substitute
from stepcheck.claims.lowering import in_moments
from stepcheck.claims.probability.nodes import Statistic
from stepcheck.claims.size import size_of
from stepcheck.latex.translation.extrema import split_logarithm

_MOST_NODES = 160
_CONVERGES = "each sum and integral converges term by term"
_PASSES = "each sum and integral may be differentiated term by term"
POSITIVE = "the factors of each product under a logarithm or a power are positive"


class Termwise:
    """`names` are those that no bound variable may take. `assumes` gathers what was taken for granted."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        self._indices: dict[tuple[bool, int], sp.Symbol] = {}
        self.assumes: set[str] = set()

    def of(self, expr: sp.Expr) -> sp.Expr:
        """Term by term with constant factors outside, and with derivatives taken."""
        if isinstance(expr, Statistic):
            return in_moments(expr)
        if size_of(expr) > _MOST_NODES:
            return expr
        if isinstance(expr, sp.Derivative):
            return self._derivative(expr)
        if isinstance(expr, sp.Subs) and not (slope := self.of(expr.expr)).has(sp.Derivative, sp.Subs):
            return substitute(slope, dict(zip(expr.variables, expr.point, strict=True)))
        if isinstance(expr, sp.log):
            return self._logarithm(expr) if expr.has(sp.Product) else expr
        if not is_bound(expr):
            return expr
        binder, body = peel(expr)
        index = self._index(
            binder, sum(len(inner.limits) for inner in body.atoms(sp.Sum, sp.Integral, sp.Product))
        )
        body = self._inside(body.xreplace({binder.variable: index}))
        binder = Binder(binder.kind, index, binder.low, binder.high)
        if binder.kind is sp.Product:
            return self._product(binder, body) if binder.is_finite else expr
        body = body.replace(lambda part: isinstance(part, sp.log) and part.has(index), self._logarithm)
        terms = [term.as_independent(index, as_Add=False) for term in sp.Add.make_args(_expanded(body))]
        if not binder.is_finite and any(rest == 1 for _, rest in terms):
            return expr
        if len(terms) > 1 and not binder.is_finite_sum:
            self.assumes.add(_CONVERGES)
        return sp.Add(
            *(factor * (binder.length if rest == 1 else binder.over(rest)) for factor, rest in terms)
        )

    def _inside(self, expr: sp.Expr) -> sp.Expr:
        return expr.replace(lambda part: is_bound(part) or isinstance(part, sp.Derivative), self.of)

    def _derivative(self, expr: sp.Derivative) -> sp.Expr:
        variables, orders = zip(*expr.variable_count, strict=True)
        is_taken = all(map(expr.expr.has_free, variables)) and all(order.is_Integer for order in orders)
        if not is_taken or isinstance(expr.expr, AppliedUndef | Statistic):
            return expr
        body = self._inside(expr.expr.replace(lambda part: isinstance(part, sp.log), self.of))
        loops = [loop for loop in body.atoms(sp.Sum, sp.Integral, sp.Product) if loop.has_free(*variables)]
        if any(isinstance(loop, sp.Product) or not is_bound(loop) for loop in loops):
            return expr
        if not all(peel(loop)[0].is_finite_sum for loop in loops):
            self.assumes.add(_PASSES)
        return body.diff(*expr.variable_count)

    def _logarithm(self, call: sp.log) -> sp.Expr:
        if call.has(sp.I) or (found := split_logarithm(call.args[0])) == call:
            return call
        self.assumes.add(POSITIVE)
        return found

    def _product(self, binder: Binder, body: sp.Expr) -> sp.Expr:
        factors = []
        for factor in sp.Mul.make_args(body):
            base, exponent = factor.as_base_exp()
            if not base.has(binder.variable):
                factors.append(base ** self.of(binder._replace(kind=sp.Sum).over(exponent)))
            elif exponent.has(binder.variable) or (base.has(sp.I) and not exponent.is_integer):
                factors.append(binder.over(factor))
            else:
                self.assumes |= set() if exponent.is_integer else {POSITIVE}
                factors.append(binder.over(base) ** exponent)
        return sp.Mul(*factors)

    def _index(self, binder: Binder, height: int) -> sp.Symbol:
        """One variable for all the sums that have as many others inside them."""
        taken = {index.name for index in self._indices.values()} | {*self._names}
        name = binder.variable.name
        while name in taken:
            name += "'"
        facts = {"real": True} if binder.is_integral else {"integer": True}
        return self._indices.setdefault((binder.is_integral, height), sp.Symbol(name, **facts))


def _expanded(body: sp.Expr) -> sp.Expr:
    """Denominators and arguments stay whole."""
    if body.is_Add:
        return sp.Add(*map(_expanded, body.args))
    is_power = body.is_Pow and body.exp.is_Integer and 1 < body.exp < 5
    factors = [body.base] * body.exp if is_power else body.args if body.is_Mul else ()
    rows = [sp.Add.make_args(_expanded(factor)) for factor in factors]
    return sp.Add(*starmap(sp.Mul, product(*rows))) if any(len(row) > 1 for row in rows) else body
