"""The rules of differentiation, for a change that SymPy cannot see: of one member of a sequence, say."""

from collections.abc import Callable

import sympy as sp

from stepcheck.claims.binders import Binder, is_bound, peel, substitute
from stepcheck.claims.matrices.nodes import Operation
from stepcheck.claims.probability.nodes import Mean, Statistic, Total

#: The rate at which one part changes by itself, whatever its arguments do.
Rate = Callable[[sp.Expr], sp.Expr]


def varied(expr: sp.Expr, rate: Rate) -> sp.Expr:
    """The rate of the whole. Raises NotImplementedError where no rule here gives it."""
    if is_bound(expr) and not isinstance(expr, sp.Integral):
        binder, term = peel(expr)
        slope = varied(term, rate)
        return _summed(slope, binder) if binder.kind is sp.Sum else expr * _summed(slope / term, binder)
    if isinstance(expr, sp.Piecewise):
        return sp.Piecewise(*((varied(piece, rate), where) for piece, where in expr.args))
    if isinstance(expr, Statistic) and (own := rate(expr)) != 0:
        return own
    slopes = [varied(part, rate) for part in expr.args]
    if not any(slope != 0 for slope in slopes):
        return rate(expr)
    if isinstance(expr, sp.Integral | sp.Derivative | Total | Mean) and not any(s != 0 for s in slopes[1:]):
        return expr.func(slopes[0], *expr.args[1:])
    moving = ((k, slope) for k, slope in enumerate(slopes) if slope != 0)
    return rate(expr) + sp.Add(*(_through(expr, k, slope) for k, slope in moving))


def _through(expr: sp.Expr, k: int, slope: sp.Expr) -> sp.Expr:
    """What `expr` gains from the change of its argument k."""

    def with_argument(value: sp.Expr) -> sp.Expr:
        return expr.func(*expr.args[:k], value, *expr.args[k + 1 :])

    if expr.is_Add or expr.is_Mul:
        return slope if expr.is_Add else with_argument(slope)
    is_refused = isinstance(expr, Operation | Statistic | sp.Abs | sp.conjugate | sp.re | sp.im)
    if is_refused or not ((expr.is_Pow or expr.is_Function) and expr.is_commutative):
        raise NotImplementedError
    y = sp.Dummy("xi", real=True)
    return substitute(sp.powsimp(with_argument(y).diff(y)), {y: expr.args[k]}) * slope


def _summed(slope: sp.Expr, binder: Binder) -> sp.Expr:
    """Each δ picks out its term, which the sum is taken to have."""
    index, mark = binder.variable, sp.Dummy()
    for delta in sp.ordered(slope.atoms(Picked)):
        at = index - (delta.args[0] - delta.args[1])
        if at.has(index):
            continue
        if not at.free_symbols or at.free_symbols & sp.Tuple(binder.low, binder.high).free_symbols:
            raise NotImplementedError  # It is as likely to lie outside the range.
        factor = varied(slope.xreplace({delta: mark}), lambda part: sp.Integer(part == mark))
        return substitute(factor, {index: at}) + _summed(slope.xreplace({delta: sp.S.Zero}), binder)
    return binder._replace(kind=sp.Sum).over(slope) if slope != 0 else slope


class Picked(sp.Function):
    """Kronecker's δ of an index and of the one that is differentiated by, until all sums have been passed."""
