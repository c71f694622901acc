"""What Z3 is told of a function that it cannot compute. U stands for its argument, and V for its value."""

from typing import NamedTuple

import sympy as sp
from sympy import And, Eq, Implies, Or, pi

U, V = sp.symbols("U V", real=True, cls=sp.Dummy)


class Known(NamedTuple):
    """`where` it is defined and real, it has its `values`, keeps its `bounds`, and may have a strict `trend`.

    No chord of it is steeper than 1 if it `is_gentle`.
    """

    values: sp.Basic = sp.true
    bounds: sp.Basic = sp.true
    where: sp.Basic = sp.true
    trend: int = 0
    is_gentle: bool = False


def _touching(point: int, value: sp.Expr, *elsewhere: sp.Basic) -> sp.Basic:
    return Or(And(Eq(U, point), Eq(V, value)), And(sp.Ne(U, point), *elsewhere))


def _odd(*beyond_zero: sp.Basic) -> sp.Basic:
    above = And(U > 0, *beyond_zero)
    return Or(And(Eq(U, 0), Eq(V, 0)), above, above.xreplace({U: -U, V: -V}))


_UNIT, _OPEN_UNIT = And(V >= -1, V <= 1), And(V > -1, V < 1)
_FLATTER, _STEEPER = _odd(V > 0, V < U), _odd(V > U)

KNOWN: dict[type, Known] = {
    sp.exp: Known(V > 0, _touching(0, 1, V > 1 + U, V * (1 - U) < 1), trend=1),
    sp.log: Known(sp.true, _touching(1, 0, V < U - 1, U * V > U - 1), where=U > 0, trend=1),
    sp.sin: Known(
        _UNIT, _odd(V < U, V > -U, Implies(pi > U, V > 0), Implies(pi >= U, V >= 0)), is_gentle=True
    ),
    sp.cos: Known(
        _UNIT,
        _touching(
            0, 1, 2 * V > 2 - U**2, Implies(pi**2 > 4 * U**2, V > 0), Implies(pi**2 >= 4 * U**2, V >= 0)
        ),
        is_gentle=True,
    ),
    sp.sinc: Known(And(-sp.Rational(1, 4) < V, V <= 1), _touching(0, 1, V < 1, (U * V) ** 2 <= 1)),
    sp.atan: Known(And(-pi < 2 * V, pi > 2 * V), _FLATTER, trend=1, is_gentle=True),
    sp.asin: Known(And(-pi <= 2 * V, pi >= 2 * V), _STEEPER, where=And(U >= -1, U <= 1), trend=1),
    sp.acos: Known(And(V >= 0, pi >= V), where=And(U >= -1, U <= 1), trend=-1),
    sp.sinh: Known(sp.true, _STEEPER, trend=1),
    sp.cosh: Known(V >= 1, _touching(0, 1, 2 * V > 2 + U**2)),
    sp.tanh: Known(_OPEN_UNIT, _FLATTER, trend=1, is_gentle=True),
    sp.asinh: Known(sp.true, _FLATTER, trend=1, is_gentle=True),
    sp.atanh: Known(sp.true, _STEEPER, where=And(U > -1, U < 1), trend=1),
    sp.erf: Known(_OPEN_UNIT, _odd(V > 0), trend=1),
    sp.erfc: Known(And(V > 0, V < 2), _touching(0, 1, U * (V - 1) < 0), trend=-1),
    sp.gamma: Known(V > 0, where=U > 0),
    sp.factorial: Known(V > 0, where=U > -1),
    sp.harmonic: Known(V >= 0, where=U >= 0, trend=1),
}

#: Quotients, each of which is undefined only where the function is.
QUOTIENTS = {
    sp.tan: lambda u: sp.sin(u) / sp.cos(u),
    sp.cot: lambda u: sp.cos(u) / sp.sin(u),
    sp.sec: lambda u: 1 / sp.cos(u),
    sp.csc: lambda u: 1 / sp.sin(u),
    sp.coth: lambda u: sp.cosh(u) / sp.sinh(u),
    sp.sech: lambda u: 1 / sp.cosh(u),
    sp.csch: lambda u: 1 / sp.sinh(u),
}


def equal_forms(call: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    """Pairs of equal expressions that tie a call to other calls, for a real argument."""
    (u,), head = call.args, type(call)
    if head is sp.exp:
        multiple, rest = u.as_coeff_Mul(rational=True)
        if u.is_Add:
            return [(call, sp.Mul(*map(sp.exp, u.args), evaluate=False))]
        if multiple != 1 and max(abs(multiple.p), multiple.q) <= 6:
            powers = (call, multiple.q), (sp.exp(rest), multiple.p)
            return [tuple(sp.Pow(*power, evaluate=False) for power in powers)]
    if head in (sp.sinh, sp.cosh):
        return [(call, (sp.exp(u) + (1 if head is sp.cosh else -1) * sp.exp(-u)) / 2)]
    if head in (sp.sin, sp.cos):
        is_short = sum(abs(term.as_coeff_Mul()[0]) for term in sp.Add.make_args(u)) <= 4
        opened = sp.expand_trig(call, deep=False) if is_short else call
        return [(call, opened) if opened != call else (sp.sin(u) ** 2 + sp.cos(u) ** 2, sp.S.One)]
    return [(call, opened)] if head is sp.log and (opened := sp.expand_log(call)) != call else []
