"""Integrals by a primitive or by residues. Only `entire` takes its limits in either order."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.proofs.calculus import divisors_are_safe
from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.field import need_zero
from stepcheck.proofs.identities.forms import coefficients, partial_fractions, summands
from stepcheck.proofs.identities.limits import limit
from stepcheck.proofs.regularity import is_smooth

_CALCULUS = "the fundamental theorem of calculus"
_LARGEST_INTEGRAND = 9
_ELEMENTARY = (sp.exp, sp.log, sp.atan, sp.asin, sp.acos, sp.sin, sp.cos)


def _exponential_apart(term: sp.Expr, t: sp.Symbol, case: Case) -> tuple[sp.Expr, sp.Expr]:
    """(exponent, rest)"""
    exponent, rest = sp.S.Zero, sp.S.One
    for factor in sp.Mul.make_args(term):
        base, power = factor.as_base_exp()
        if power.has(t):
            need(not base.has(t) and case.is_positive(base))
            exponent += power * sp.log(base)
        else:
            rest *= factor
    return exponent, rest


def entire(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Polynomials times exponentials, sines and cosines, or Gaussians."""
    groups: dict[sp.Expr, sp.Expr] = {}
    for term in summands(body, t, keeps_rational=True):
        exponent, rest = _exponential_apart(term, t, case)
        need(rest.is_polynomial(t))
        groups[exponent] = groups.get(exponent, 0) + rest
    case.cite("antiderivative", _CALCULUS)
    return sp.Add(*(_entire_term(rest, exponent, t, low, high, case) for exponent, rest in groups.items()))


def _entire_term(
    weight: sp.Expr, exponent: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case
) -> sp.Expr:
    sizes, (c, b, a) = coefficients(weight, t), coefficients(exponent, t, 2)
    ends = [(end, sign) for end, sign in ((high, 1), (low, -1)) if not end.is_infinite]
    if a == 0 and b == 0:
        need(len(ends) == 2)
        return sp.exp(c) * sum(p * (high ** (n + 1) - low ** (n + 1)) / (n + 1) for n, p in enumerate(sizes))
    for end in {low, high} & {sp.oo, -sp.oo}:
        need(case.is_positive(-case.parts(a or b * sp.sign(end))[0]))
    need(a == 0 or case.is_positive(-a))
    case.divisor(a or b)
    # From the top down, take away the derivative of a power of t times the exponential.
    factor = sp.S.Zero
    for n in reversed(range(int(a != 0), len(sizes))):
        m, size = (n - 1, sizes[n] / (2 * a)) if a else (n, sizes[n] / b)
        factor += size * t**m
        sizes[m] -= size * b if a else 0
        sizes[max(m - 1, 0)] -= size * m
    total = sum(sign * (factor * sp.exp(exponent)).xreplace({t: end}) for end, sign in ends)
    if a == 0:
        return total
    case.cite("Gaussian integral", "the Gaussian integral")
    root = sp.sqrt(sp.factor(-a))
    upper, lower = (
        sp.sign(e) if e.is_infinite else sp.erf(root * sp.cancel(e + b / (2 * a))) for e in (high, low)
    )
    return total + sizes[0] * sp.exp(c - b**2 / (4 * a)) * sp.sqrt(sp.pi) / (2 * root) * (upper - lower)


def rational(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    polynomial, poles = partial_fractions(body, t, case)
    total = sp.S.Zero if polynomial == 0 else entire(polynomial, t, low, high, case)
    if low.is_infinite or high.is_infinite:
        # Then the logarithms cancel far out.
        need_zero(sp.Add(*(pole.size for pole in poles if pole.order == 1)), case)
    for place, order, size in poles:
        x, y = case.parts(place)
        if y == 0:
            is_left = not low.is_infinite and case.is_positive(low - x)
            need(is_left or (not high.is_infinite and case.is_positive(x - high)))
            primitive, far = sp.log(t - x if is_left else x - t), sp.S.Zero
        else:
            far = sp.I * case.sign(y) * sp.pi / 2
            primitive = sp.log(sp.expand((t - x) ** 2 + y**2)) / 2 + sp.I * sp.atan((t - x) / y)
        if order > 1:
            primitive, far = (t - place) ** (1 - order) / (1 - order), sp.S.Zero
        upper, lower = (
            far * sp.sign(e) if e.is_infinite else primitive.xreplace({t: e}) for e in (high, low)
        )
        total += size * (upper - lower)
    case.cite("partial fractions", _CALCULUS)
    return total


def residues(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Fourier transforms of rational functions with no real pole."""
    need(high is sp.oo and (low is -sp.oo or low == 0))
    terms = [_exponential_apart(term, t, case) for term in summands(body, t, keeps_rational=True)]
    need(all(rest.is_rational_function(t) for _, rest in terms))
    if low == 0:
        need_zero(body - body.xreplace({t: -t}), case)
    total, y = sp.S.Zero, sp.Dummy(real=True)
    for exponent, rest in terms:
        c, b = coefficients(exponent, t, 1)
        if b == 0:
            total += sp.exp(c) * rational(rest.xreplace({t: y}), y, -sp.oo, sp.oo, case)
            continue
        polynomial, poles = partial_fractions(rest, t, case)
        need(polynomial == 0)
        side = case.sign(sp.expand(b / sp.I))
        for place, order, size in poles:
            if case.sign(case.parts(place)[1]) == side:
                residue = size * b ** (order - 1) / sp.factorial(order - 1) * sp.exp(c + b * place)
                total += 2 * sp.pi * sp.I * side * residue
    case.cite("residues", "the residue theorem")
    return total / 2 if low == 0 else total


def _is_routine(body: sp.Expr, calls: list[sp.Expr], t: sp.Symbol) -> bool:
    """By parts, or by one substitution. On other forms SymPy searches long, and mostly in vain."""
    if len(calls) == 1 and calls[0].args[0].is_polynomial(t) and (body / calls[0]).is_polynomial(t):
        return True
    u = sp.Dummy()
    if not calls:
        return sum(p.base.has(t) and p.base != t and not p.is_polynomial(t) for p in body.atoms(sp.Pow)) <= 1
    return any(not (body / call.diff(t)).xreplace({call: u}).has(t) for call in calls)


def proposed(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """SymPy proposes a primitive. It must be smooth inside the range, and have limits at the ends."""
    from sympy.integrals.manualintegrate import manualintegrate

    body = body.replace(sp.tan, lambda z: sp.sin(z) / sp.cos(z)).replace(sp.sec, lambda z: 1 / sp.cos(z))
    calls = [call for call in body.atoms(sp.Function) if call.has(t)]
    need(sp.count_ops(body) <= _LARGEST_INTEGRAND and len(calls) <= 3 and not body.atoms(AppliedUndef))
    need(all(isinstance(call, _ELEMENTARY) for call in calls))
    need(all(power.exp.is_Rational for power in body.atoms(sp.Pow)) and not body.is_rational_function(t))
    need(_is_routine(body, calls, t))
    inside = case.between(t, low, high)
    need(is_smooth(body, t, inside))
    case.ledger.spend(300)
    primitive = manualintegrate(body, t).replace(sp.Piecewise, lambda *branches: branches[0].expr)
    need(not primitive.has(sp.Integral) and is_smooth(primitive, t, inside))
    need(divisors_are_safe(primitive, sp.S.One, inside))
    need_zero(primitive.diff(t) - body, inside)
    case.cite("antiderivative, checked by differentiation", _CALCULUS)
    return limit(primitive, t, high, -1, case) - limit(primitive, t, low, 1, case)
