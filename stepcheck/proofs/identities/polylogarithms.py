"""The sums of z^k/(k + c)^m over k = 0, 1, 2, …"""

import sympy as sp

from stepcheck.proofs.identities.case import Case, first_of, need
from stepcheck.proofs.identities.forms import square_root

_LONGEST_SHIFT = 12


class _Clausen(sp.Function):
    """Half of Li_m(w) − (−1)^m·Li_m(1/w), at w = −exp(jx). It is of use only where it cancels."""


def is_in_disc(z: sp.Expr, case: Case, closed: bool = False) -> bool:
    exceeds = case.is_nonnegative if closed else case.is_positive
    size = sp.Mul(*(sp.Abs(base) ** n if n.is_Integer else sp.Abs(base**n) for base, n in _powers(z)))
    if exceeds(1 - size):
        return True
    if isinstance(size, sp.exp):
        return exceeds(-size.args[0])
    size = size.replace(sp.Abs, lambda x: x if case.is_real(x) else sp.Abs(x))
    return exceeds(1 - size) and exceeds(1 + size)


def _powers(z: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    return [factor.as_base_exp() for factor in sp.Mul.make_args(z)]


def hurwitz(m: sp.Expr, c: sp.Expr) -> sp.Expr:
    """ζ(m, c), where it converges. For m = 1 it is the finite part, −ψ(c)."""
    if m.is_Integer:
        return (-1) ** m * sp.polygamma(m - 1, c) / sp.factorial(m - 1)
    if c.is_Rational and c.q <= 2 and 0 < c <= _LONGEST_SHIFT:
        first = sp.S.One / c.q
        return (2**m - 1 if c.q == 2 else 1) * sp.zeta(m) - sum((first + j) ** -m for j in range(c - first))
    return sp.zeta(m, c)


def alternating(m: sp.Expr, c: sp.Expr, case: Case) -> sp.Expr:
    if c == 1 and not m.is_Integer:
        return sp.dirichlet_eta(m)
    need(m.is_Integer or case.is_positive(m - 1))
    return (hurwitz(m, c / 2) - hurwitz(m, (c + 1) / 2)) / 2**m


def lerch(z: sp.Expr, m: int, c: sp.Expr, case: Case) -> sp.Expr:
    """For a whole or half-whole c."""
    need(c.is_Rational and c.q <= 2 and abs(c) <= _LONGEST_SHIFT)
    case.divisor(z)
    first = sp.S.One / c.q
    shift = int(c - first)
    if c.q == 1:
        whole = _polylogarithm(m, z, case) / z
    else:
        w = square_root(z, case)
        if m == 1 and w.has(sp.I) and case.is_real(w / sp.I):
            need(is_in_disc(w, case, closed=True))
            whole = 2 * sp.atan(w / sp.I) * sp.I / w
        else:
            whole = 2 ** (m - 1) * (_polylogarithm(m, w, case) - _polylogarithm(m, -w, case)) / w
    dropped = sum(z**j / (first + j) ** m for j in range(shift))
    added = sum(z**j / (first + j) ** m for j in range(shift, 0))
    return (whole - dropped + added) / z**shift


def _polylogarithm(m: int, z: sp.Expr, case: Case) -> sp.Expr:
    size, wave = z.as_coeff_Mul()
    if abs(size) == 1 and isinstance(wave, sp.exp) and (angle := sp.expand(wave.args[0] / sp.I)).is_real:
        return _on_circle(m, angle + (sp.pi if size < 0 else 0), case)
    need(is_in_disc(z, case, closed=True))
    if m > 1:
        return sp.polylog(m, z, evaluate=z.is_number)
    need(is_in_disc(z, case) or case.is_positive(1 - z))
    return -sp.log(1 - z)


def _on_circle(m: int, angle: sp.Expr, case: Case) -> sp.Expr:
    """Half of it is a Bernoulli polynomial. The other half is Clausen's function, which is even or odd."""
    exceeds = case.is_positive if m == 1 else case.is_nonnegative
    angles = (angle + 2 * sp.pi * turns for turns in (0, 1, -1))
    within = first_of(a for a in angles if exceeds(a) and exceeds(2 * sp.pi - a))
    case.cite("Fourier series", "the Fourier series of the Bernoulli polynomials")
    x = sp.Dummy()
    polynomial = sp.bernoulli(m, x).xreplace({x: within / (2 * sp.pi)})
    if m == 1:
        other = -sp.log(2 * sp.sin(within / 2))
    else:
        centred = sp.expand(within - sp.pi)
        sign = -1 if centred.could_extract_minus_sign() else 1
        other = sign ** (m + 1) * _Clausen(m, sign * centred)
    return other - (2 * sp.pi * sp.I) ** m * polynomial / (2 * sp.factorial(m))
