"""Functions that are plainer ones once a sign is known."""

import sympy as sp

from stepcheck.functions.special import Rect, Sinc
from stepcheck.proofs.identities.case import Case, need

SWITCHES = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.Piecewise, Rect)


def opened(call: sp.Expr, case: Case) -> sp.Expr | None:
    """An equal expression in plainer terms, if there is one. It may ask for cases."""
    if isinstance(call, sp.Piecewise):
        value = next((value for value, condition in call.args if _holds(condition, case)), None)
        need(value is not None)
        return value
    if not (call.is_Function or isinstance(call, SWITCHES)) or not isinstance(z := call.args[0], sp.Expr):
        return None
    if isinstance(call, sp.Abs) and z.is_Mul and not case.is_real(z):
        return sp.Mul(*map(sp.Abs, z.args))
    if isinstance(call, sp.Abs):
        return case.sign(z, strict=False) * z if case.is_real(z) else sp.sqrt(sp.expand(z * sp.conjugate(z)))
    if isinstance(call, sp.sign | sp.Heaviside) and case.is_real(z):
        return call.func(case.sign(z))
    if isinstance(call, Rect):
        return sp.S(int(case.sign(z + sp.S.Half) != case.sign(z - sp.S.Half)))
    if isinstance(call, sp.Max | sp.Min):
        other = call.func(*call.args[1:])
        return z if (case.sign(z - other, strict=False) > 0) == isinstance(call, sp.Max) else other
    if isinstance(call, sp.KroneckerDelta):
        need(case.is_nonzero(case.divisor(z - call.args[1])))
        return sp.S.Zero
    if isinstance(call, Sinc):
        return sp.sin(sp.pi * z) / case.divisor(sp.pi * z)
    if isinstance(call, sp.asinh) and case.is_real(z):
        return sp.log(z + sp.sqrt(z**2 + 1))
    if isinstance(call, sp.acosh) and case.is_nonnegative(z - 1):
        return sp.log(z + sp.sqrt(z**2 - 1))
    if isinstance(call, sp.atanh) and case.is_positive(1 - z) and case.is_positive(1 + z):
        return (sp.log(1 + z) - sp.log(1 - z)) / 2
    if isinstance(call, sp.acos):
        return sp.pi / 2 - sp.asin(z)
    if isinstance(call, sp.erfc):
        return 1 - sp.erf(z)
    return _floor(z, case) if isinstance(call, sp.floor) else None


def _floor(z: sp.Expr, case: Case) -> sp.Expr | None:
    whole = sp.Add(*(term for term in sp.Add.make_args(sp.expand(z)) if term.is_integer))
    rest = sp.expand(z - whole)
    guess = sp.floor(rest.as_coeff_Add()[0])
    for n in (guess, guess - 1):
        if case.is_nonnegative(rest - n) and case.is_positive(n + 1 - rest):
            return whole + n
    return None


def _holds(condition: sp.Basic, case: Case) -> bool:
    if condition in (sp.true, sp.false):
        return bool(condition)
    if isinstance(condition, sp.And | sp.Or):
        return (all if isinstance(condition, sp.And) else any)(_holds(c, case) for c in condition.args)
    need(condition.is_Relational)
    difference = condition.lhs - condition.rhs
    difference = difference.replace(sp.Abs, lambda z: opened(sp.Abs(z, evaluate=False), case))
    return bool(condition.func(case.sign(difference), 0))
