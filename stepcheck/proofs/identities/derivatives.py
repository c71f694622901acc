"""Takes derivatives, where the rules of calculus give the true one."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import is_bound, peel
from stepcheck.functions import record_of
from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.opening import SWITCHES, opened
from stepcheck.proofs.regularity import is_off_cut, is_smooth

_HIGHEST_ORDER = 8
#: Along its cut such a function has the derivative that it has beside the cut.
_SAME_ALONG_CUT = (sp.log, sp.atanh, sp.Ei, sp.Ci, sp.Chi)


def derivative(expr: sp.Expr, x: sp.Symbol, order: sp.Expr, case: Case) -> sp.Expr:
    """Equal to the derivative wherever both are defined."""
    need(x.is_Symbol and not x.is_integer and order.is_Integer and 0 <= order <= _HIGHEST_ORDER)
    for _ in range(order):
        case.ledger.spend(5 + sp.count_ops(expr) // 4)
        expr = _ready(expr, x, case).diff(x)
    need(not expr.has(sp.nan, sp.zoo))
    return expr


def _ready(expr: sp.Expr, x: sp.Symbol, case: Case) -> sp.Expr:
    """A form with the same derivative, of which every part is differentiable where it is defined."""
    if expr.is_Atom or x not in expr.free_symbols:
        return expr
    if isinstance(expr, sp.Derivative | sp.Subs):
        need(isinstance(_innermost(expr), AppliedUndef) and case.unknown(_innermost(expr).func).is_smooth)
        need(all(_ready(part, x, case) == part for part in (_innermost(expr), *getattr(expr, "point", ()))))
        return expr
    if is_bound(expr):
        binder, body = peel(expr)
        need(binder.is_finite and binder.kind is not sp.Product and is_smooth(expr, x, case))
        need(binder.is_integral or not (binder.low.has(x) or binder.high.has(x)))
        need(not body.has(*SWITCHES))
        case.cite("differentiate under the sign", "Leibniz's rule" if binder.is_integral else "")
        return expr
    if isinstance(expr, sp.log) and isinstance(expr.args[0], sp.Abs) and _is_real(expr.args[0].args[0], case):
        return sp.log(_ready(expr.args[0].args[0], x, case) ** 2) / 2
    if isinstance(expr, sp.Abs | sp.sign | sp.Heaviside):
        # A strict sign holds in a neighbourhood too, if what has it is continuous.
        need(_ready(expr.args[0], x, case) == expr.args[0] and x.is_real)
        case.sign(expr.args[0])
        return opened(expr, case)
    need(expr.is_Add or expr.is_Mul or expr.is_Pow or _is_differentiable(expr, x, case))
    return expr.func(*(_ready(argument, x, case) for argument in expr.args))


def _innermost(expr: sp.Expr) -> sp.Expr:
    return _innermost(expr.expr) if isinstance(expr, sp.Derivative | sp.Subs) else expr


def _is_real(expr: sp.Expr, case: Case) -> bool:
    """Where it is defined."""
    calls = [call for call in expr.atoms(sp.tan, sp.cot, sp.sec, sp.csc) if call.args[0].is_real]
    return case.is_real(expr.xreplace({call: sp.Dummy(real=True) for call in calls}))


def _is_differentiable(call: sp.Expr, x: sp.Symbol, case: Case) -> bool:
    if isinstance(call, AppliedUndef):
        return case.unknown(call.func).is_smooth
    record = record_of(call)
    if not record or record.jumps or record.switches or not record.holomorphic:
        return False
    moving = [place for place, argument in enumerate(call.args) if argument.has(x)]
    if any(record.domain[min(place, len(record.domain) - 1)].is_whole for place in moving):
        return False
    return isinstance(call, _SAME_ALONG_CUT) or all(
        is_off_cut(cut, cut.of(*call.args), case) for cut in record.cuts_of(call)
    )
