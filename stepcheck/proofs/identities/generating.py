"""The generating functions of the classical sequences, inside their radius."""

import sympy as sp

from stepcheck.proofs.identities.case import Case, Unshown, need
from stepcheck.proofs.identities.forms import coefficients
from stepcheck.proofs.identities.hypergeometric import Term, term_of
from stepcheck.proofs.identities.polylogarithms import is_in_disc

_CITED = ("generating function", "the classical generating functions")


def generating_function(term: Term, case: Case) -> sp.Expr:
    call, k, z = term.other, term.k, term.z
    need(call.is_Function and not term.upper and not term.rational.has(k))
    case.cite(*_CITED)
    if call == sp.harmonic(k + 1):
        need(not term.lower and is_in_disc(z, case))
        return term.size * term.rational * -sp.log(1 - z) / (case.divisor(z) * (1 - z))
    need(len(call.args) == 2 and call.args[0] == k and not call.args[1].has(k))
    return term.size * term.rational * _of_polynomials(call.func, call.args[1], z, term.lower, case)


def _of_polynomials(head: type, x: sp.Expr, z: sp.Expr, lower: list[sp.Expr], case: Case) -> sp.Expr:
    if head in (sp.hermite, sp.hermite_prob):
        need(lower == [1])
        return sp.exp(2 * x * z - z**2 if head is sp.hermite else x * z - z**2 / 2)
    need(not lower and is_in_disc(z, case))
    if head is sp.laguerre:
        return sp.exp(-x * z / (1 - z)) / (1 - z)
    is_cosine = isinstance(x, sp.cos | sp.sin) and x.is_real
    need(case.is_real(x) and case.is_real(z) and (is_cosine or is_in_disc(x, case, closed=True)))
    below = 1 - 2 * x * z + z**2
    values = {sp.legendre: 1 / sp.sqrt(below), sp.chebyshevt: (1 - x * z) / below, sp.chebyshevu: 1 / below}
    if head not in values:
        raise Unshown("no generating function is known")
    return values[head]


def bessel_series(body: sp.Expr, k: sp.Symbol, case: Case) -> sp.Expr:
    """The sum of z^k·J_k(x) or z^k·I_k(x) over all the integers."""
    call, *others = body.atoms(sp.besselj, sp.besseli)
    need(not others and call.args[0] == k and not call.args[1].has(k))
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(body / call) if factor.has(k)):
        need(not base.has(k) and case.is_nonzero(base) and coefficients(power, k, 1))
    term, sign = term_of(body / call, k, case), -1 if isinstance(call, sp.besselj) else 1
    case.cite(*_CITED)
    return term.size * sp.exp(call.args[1] * (term.z + sign / term.z) / 2)
