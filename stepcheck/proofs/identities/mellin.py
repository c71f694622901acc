"""Euler's integrals and their kin: a power of t times a kernel, over (0, 1) or (0, ∞)."""

from collections import defaultdict
from dataclasses import dataclass

import sympy as sp

from stepcheck.proofs.identities.case import Case, first_of, need
from stepcheck.proofs.identities.field import is_zero, need_zero
from stepcheck.proofs.identities.forms import summands
from stepcheck.proofs.identities.polylogarithms import alternating, hurwitz

_MOST_LOGARITHMS = 4


@dataclass
class Shape:
    """size · t^(s − 1) · (ln t)^logs · exp(exponent) · (1 + ratio·t^q)^power · other.

    On (0, 1) it has −ln t for ln t.
    """

    size: sp.Expr = sp.S.One
    s: sp.Expr = sp.S.One
    logs: sp.Expr = sp.S.Zero
    exponent: sp.Expr = sp.S.Zero
    ratio: sp.Expr = sp.S.Zero
    q: sp.Expr = sp.S.One
    power: sp.Expr = sp.S.Zero
    other: sp.Expr = sp.S.One


def _monomials(expr: sp.Expr, t: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each power of t > 0."""
    found: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(sp.expand(expr)) if expr != 0 else ():
        size, varying = term.as_independent(t, as_Add=False)
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(varying) if factor != 1]
        need(all(base == t and not power.has(t) for base, power in powers))
        found[sp.Add(*(power for _, power in powers))] += size
    return found


def shape_of(body: sp.Expr, t: sp.Symbol, case: Case, below_one: bool = False) -> Shape:
    shape, ell = Shape(), sp.Dummy(positive=True) if below_one else sp.Dummy(real=True)
    body = sp.expand_power_base(body.xreplace({sp.log(t): -ell if below_one else ell}))
    for factor in sp.Mul.make_args(body):
        base, power = factor.as_base_exp()
        if not factor.has(t, ell):
            shape.size *= factor
        elif not base.has(t, ell):
            need(case.is_positive(base) and not power.has(ell))
            shape.exponent += power * sp.log(base)
        elif base in (t, ell):
            need(not power.has(t, ell))
            shape.s, shape.logs = shape.s + power * int(base == t), shape.logs + power * int(base == ell)
        elif base.is_Function:
            need(not factor.has(ell))
            shape.other *= factor
        else:
            need(not factor.has(ell) and not power.has(t))
            _take_binomial(shape, _monomials(base, t), power, case)
    return shape


def _take_binomial(shape: Shape, terms: dict[sp.Expr, sp.Expr], power: sp.Expr, case: Case) -> None:
    need(len(terms) == 2)
    low, high = terms if case.is_positive(list(terms)[1] - next(iter(terms))) else reversed(terms)
    need(case.is_positive(high - low) and case.is_real(low))
    need(case.is_nonzero(terms[low]) if power.is_integer else case.is_positive(terms[low]))
    ratio = sp.cancel(terms[high] / terms[low])
    need(shape.power == 0 or (shape.ratio, shape.q) == (ratio, high - low))
    shape.size, shape.s = shape.size * terms[low] ** power, shape.s + low * power
    shape.ratio, shape.q, shape.power = ratio, high - low, shape.power + power


def _with_logs(value: sp.Expr, s: sp.Symbol, shape: Shape) -> sp.Expr:
    """Each ln t is a derivative in s, inside the strip where the integral converges."""
    need(shape.logs.is_Integer and 0 <= shape.logs <= _MOST_LOGARITHMS)
    return shape.size * value.diff(s, shape.logs).xreplace({s: shape.s})


def over_unit_range(body: sp.Expr, t: sp.Symbol, case: Case) -> sp.Expr:
    shape, s = shape_of(body, t, case, below_one=True), sp.Dummy()
    m, q, r = shape.logs + 1, shape.q, shape.power + 1
    need(shape.other == 1 and shape.exponent == 0 and case.is_positive(case.parts(shape.s)[0]))
    if shape.power == 0:
        need(case.is_positive(m))
        case.cite("Gamma integral", "Euler's Gamma integral")
        return shape.size * sp.gamma(m) / shape.s**m
    if r == 0 and shape.ratio in (1, -1):
        need(case.is_positive(m - int(shape.ratio == -1)) and case.is_positive(shape.s))
        case.cite("Bose and Fermi integrals", "the integrals for the zeta function")
        series = hurwitz(m, shape.s / q) if shape.ratio == -1 else alternating(m, shape.s / q, case)
        return shape.size * sp.gamma(m) * series / q**m
    need(shape.ratio == -1 and case.is_positive(case.parts(r)[0]))
    case.cite("Beta integral", "Euler's Beta integral")
    return (-1) ** shape.logs * _with_logs(sp.gamma(s / q) * sp.gamma(r) / sp.gamma(s / q + r) / q, s, shape)


def over_half_line(body: sp.Expr, t: sp.Symbol, case: Case) -> sp.Expr:
    shape, s = shape_of(body, t, case), sp.Dummy()
    real = case.parts(shape.s)[0]
    if shape.other != 1:
        return _bessel(shape, t, case)
    if shape.power != 0:
        q, r = shape.q, -shape.power
        need(shape.exponent == 0 and case.is_positive(shape.ratio))
        need(case.is_positive(real) and case.is_positive(r * q - real) and case.is_real(r))
        case.cite("Beta integral", "Euler's Beta integral")
        value = shape.ratio ** (-s / q) * sp.gamma(s / q) * sp.gamma(r - s / q) / (q * sp.gamma(r))
        return _with_logs(value, s, shape)
    if len(rates := {q: c for q, c in _monomials(shape.exponent, t).items() if q != 0}) == 2:
        return _two_sided_decay(shape, rates, t, case)
    size, p, q = _decay(shape, t)
    sign = case.sign(q)
    need(case.is_positive(real / q))
    if not case.is_positive(case.parts(p)[0]):
        # An undamped wave converges too, if its envelope falls.
        need(case.is_nonnegative(case.parts(p)[0]) and case.is_positive(1 - real / q))
        case.sign(case.parts(p)[1])
    case.cite("Gamma integral", "Euler's Gamma integral")
    return size * _with_logs(sp.gamma(s / q) * p ** (-s / q) / (sign * q), s, shape)


def _two_sided_decay(shape: Shape, rates: dict[sp.Expr, sp.Expr], t: sp.Symbol, case: Case) -> sp.Expr:
    """The exponent is c − p·t^q − r/t^q."""
    q = first_of(q for q in rates if case.is_positive(q))
    need(-q in rates and shape.logs == 0)
    p, r, size = -rates[q], -rates[-q], shape.size * sp.exp(_monomials(shape.exponent, t)[sp.S.Zero])
    need(case.is_positive(p) and case.is_positive(r))
    case.cite("Bessel's integral", "the integrals for the Bessel functions")
    return 2 * size / q * (r / p) ** (shape.s / (2 * q)) * sp.besselk(shape.s / q, 2 * sp.sqrt(p * r))


def _decay(shape: Shape, t: sp.Symbol) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """(size, p, q), where the exponential is size·exp(−p·t^q)."""
    terms = _monomials(shape.exponent, t)
    size = sp.exp(terms.pop(sp.S.Zero, 0))
    need(len(terms) <= 1)
    q, rate = next(iter(terms.items()), (sp.S.One, sp.S.Zero))
    return size, -rate, q


def _bessel(shape: Shape, t: sp.Symbol, case: Case) -> sp.Expr:
    need(isinstance(shape.other, sp.besselj) and shape.power == 0 and shape.logs == 0)
    (nu, argument), s = shape.other.args, shape.s
    (size, p, q), b = _decay(shape, t), argument / t
    need(not b.has(t) and not nu.has(t) and q == 1 and case.is_positive(b) and case.is_positive(nu + s))
    need(case.is_real(nu))
    case.cite("transform of a Bessel function", "the Laplace and Mellin transforms of the Bessel functions")
    if p == 0:
        need(case.is_positive(sp.Rational(3, 2) - s))
        return shape.size * size * 2 ** (s - 1) * b**-s * sp.gamma((nu + s) / 2) / sp.gamma((nu - s) / 2 + 1)
    need(case.is_positive(p) and s.is_Integer and 0 < s <= _MOST_LOGARITHMS and case.is_positive(nu + 1))
    y = sp.Dummy(positive=True)
    value = (sp.sqrt(y**2 + b**2) - y) ** nu / (b**nu * sp.sqrt(y**2 + b**2))
    return shape.size * size * (-1) ** (s - 1) * value.diff(y, s - 1).xreplace({y: p})


def cancelling_at_zero(body: sp.Expr, t: sp.Symbol, case: Case) -> sp.Expr:
    """Terms c·exp(−pt)/t^n whose poles at 0 cancel, as in the integrals of Frullani and Dirichlet.

    With a factor t^ε the sum is analytic at ε = 0, so it is the sum of the finite parts of Gamma integrals.
    """
    total, poles = sp.S.Zero, defaultdict[int, sp.Expr](lambda: sp.S.Zero)
    for term in summands(body, t):
        shape = shape_of(term, t, case)
        (size, p, q), n = _decay(shape, t), -shape.s
        need(shape.other == 1 and shape.power == 0 and shape.logs == 0 and q == 1)
        need(n.is_Integer and n <= 2 * _MOST_LOGARITHMS)
        if n < 0:
            total += over_half_line(term, t, case)
            continue
        size *= shape.size
        for j in range(n + 1):
            poles[n - j] += size * (-p) ** j / sp.factorial(j)
        if p == 0 or is_zero(p, case):
            need(n > 0)
            continue
        real, imaginary = case.parts(p)
        if real == 0:
            sign = case.sign(imaginary)
            logarithm = sp.log(sign * imaginary) + sign * sp.I * sp.pi / 2
        else:
            need(case.is_positive(real))
            logarithm = sp.log(real**2 + imaginary**2) / 2 + sp.I * sp.atan(imaginary / real)
        total += size * (-p) ** n / sp.factorial(n) * (sp.harmonic(n) - logarithm)
    for residue in poles.values():
        need_zero(residue, case)
    case.cite("Gamma integral", "Euler's Gamma integral")
    return total


def incomplete_gamma(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    need(t.is_nonnegative and body.has(sp.exp))
    shape = shape_of(body, t, case)
    size, p, q = _decay(shape, t)
    need(
        shape.other == 1
        and shape.power == 0
        and shape.logs == 0
        and case.is_positive(p)
        and case.is_positive(q)
    )
    need(case.is_positive(low) or (low == 0 and case.is_positive(shape.s)))
    s = shape.s / q
    start = sp.gamma(s) if low == 0 else sp.uppergamma(s, p * low**q)
    case.cite("incomplete Gamma integral", "Euler's Gamma integral")
    return shape.size * size * p**-s / q * (start - (0 if high is sp.oo else sp.uppergamma(s, p * high**q)))
