"""The orthogonality of the classical polynomials."""

import sympy as sp

from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.field import need_zero

#: The range, the weight, and the square of the norm.
_FAMILIES = {
    sp.legendre: (-1, 1, lambda t: 1, lambda n: 2 / (2 * n + 1)),
    sp.laguerre: (0, sp.oo, lambda t: sp.exp(-t), lambda n: 1),
    sp.hermite: (-sp.oo, sp.oo, lambda t: sp.exp(-(t**2)), lambda n: sp.sqrt(sp.pi) * 2**n * sp.factorial(n)),
    sp.hermite_prob: (
        -sp.oo,
        sp.oo,
        lambda t: sp.exp(-(t**2) / 2),
        lambda n: sp.sqrt(2 * sp.pi) * sp.factorial(n),
    ),
    sp.chebyshevu: (-1, 1, lambda t: sp.sqrt(1 - t**2), lambda n: sp.pi / 2),
    sp.chebyshevt: (
        -1,
        1,
        lambda t: 1 / sp.sqrt(1 - t**2),
        lambda n: sp.pi / 2 * (1 + sp.KroneckerDelta(n, 0)),
    ),
}


def orthogonal(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    calls = list(sp.ordered(body.atoms(*_FAMILIES)))
    need(len(calls) in (1, 2) and all(call.func == calls[0].func and call.args[1] == t for call in calls))
    start, end, weight, norm = _FAMILIES[calls[0].func]
    m, n = calls[0].args[0], calls[-1].args[0]
    need((low, high) == (start, end) and all(case.is_integer(d) and case.is_nonnegative(d) for d in (m, n)))
    need_zero(body - calls[0] * calls[-1] * weight(t), case.between(t, low, high))
    case.cite("orthogonal polynomials", "the orthogonality of the classical polynomials")
    return norm(n) * sp.KroneckerDelta(m, n)
