"""Closed forms of integrals along the real line: splits and substitutions that lead to a known kind."""

from collections.abc import Callable
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, is_bound
from stepcheck.functions.special import Sinc
from stepcheck.proofs.identities import mellin, primitives
from stepcheck.proofs.identities.case import Case, Undecided, need
from stepcheck.proofs.identities.forms import coefficients, summands
from stepcheck.proofs.identities.opening import SWITCHES, opened
from stepcheck.proofs.identities.orthogonal import orthogonal
from stepcheck.proofs.identities.representations import representation
from stepcheck.proofs.regularity import is_continuous

_CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
_HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
_MOST_QUADRANTS = 4


def closed_integral(binder: Binder, body: sp.Expr, case: Case) -> sp.Expr:
    _, t, low, high = binder
    need(all(end in (sp.oo, -sp.oo) or case.is_real(end) for end in (low, high)))
    need(not any(is_bound(node) and node.has(t) for node in sp.preorder_traversal(body)))
    if not t.is_real:
        real = sp.Dummy(t.name, real=True)
        body, t = body.xreplace({t: real}), real
    return _integral(body, t, low, high, case)


def _integral(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    if body == 0 or (low == high and not low.is_infinite and not body.has(sp.DiracDelta)):
        return sp.S.Zero
    for call in body.atoms(sp.sinc, Sinc):
        # They differ at one point only.
        if call.has(t) and case.divisor(coefficients(call.args[0], t, 1)[1]):
            angle = call.args[0] * (sp.pi if isinstance(call, Sinc) else 1)
            body = body.xreplace({call: sp.sin(angle) / angle})
    size, body = sp.expand_log(body).as_independent(t, as_Add=False)
    return size * case.first([primitives.entire, _in_order], body, t, low, high)


def _in_order(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    need(low != high)
    if (
        low is sp.oo
        or high is -sp.oo
        or (low is not -sp.oo and high is not sp.oo and case.sign(high - low) < 0)
    ):
        return -_in_order(body, t, high, low, case)
    if body.has(sp.DiracDelta):
        return _sifted(body, t, low, high, case)
    if calls := [call for call in body.atoms(*SWITCHES) if call.has(t)]:
        return _in_pieces(min(sp.ordered(calls), key=sp.count_ops), body, t, low, high, case)
    need(not any(isinstance(call, AppliedUndef) and call.has(t) for call in body.atoms(sp.Function)))
    rules = [
        primitives.rational,
        primitives.residues,
        orthogonal,
        _standard,
        _exponential,
        _half_period,
        _tangent,
    ]
    rules += [_quadrants, _logarithmic, mellin.incomplete_gamma, representation, primitives.proposed]
    return case.first(rules, body, t, low, high)


def _root(expr: sp.Expr, t: sp.Symbol, case: Case) -> tuple[sp.Expr, sp.Expr]:
    """The root of a real linear expression, and the size of its slope."""
    start, slope = coefficients(expr, t, 1)
    need(case.is_real(start))
    return -start / slope, case.sign(slope) * slope


def _is_inside(x: sp.Expr, low: sp.Expr, high: sp.Expr, case: Case) -> bool:
    return (low.is_infinite or case.sign(x - low) > 0) and (high.is_infinite or case.sign(high - x) > 0)


def _sifted(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    delta, *others = body.atoms(sp.DiracDelta)
    rest = body / delta
    need(not others and len(delta.args) == 1 and not rest.has(delta) and delta.has(t))
    need(is_continuous(rest, {t}, case.between(t, low, high)))
    root, slope = _root(delta.args[0], t, case)
    case.cite("sifting")
    return rest.subs(t, root) / slope if _is_inside(root, low, high, case) else sp.S.Zero


def _in_pieces(
    call: sp.Expr, body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case
) -> sp.Expr:
    case.cite("split the range")
    try:
        plain = opened(call, case.between(t, low, high))
    except Undecided as error:
        if not error.expr.has(t):
            raise
        root, _ = _root(error.expr, t, case)
        need(_is_inside(root, low, high, case))
        return _integral(body, t, low, root, case) + _integral(body, t, root, high, case)
    need(plain is not None and not plain.has(call))
    return _integral(body.xreplace({call: plain}), t, low, high, case)


def _whole_or_termwise(rule: Callable[..., sp.Expr], body: sp.Expr, u: sp.Symbol, case: Case) -> sp.Expr:
    def termwise(body: sp.Expr, u: sp.Symbol, case: Case) -> sp.Expr:
        terms = summands(body, u)
        need(terms != [body])
        return sp.Add(*(rule(term, u, case) for term in terms))

    return case.first([rule, termwise], sp.expand_log(body), u)


def _unit_range(body: sp.Expr, u: sp.Symbol, case: Case) -> sp.Expr:
    return _whole_or_termwise(mellin.over_unit_range, body, u, case)


def _half_line(body: sp.Expr, u: sp.Symbol, case: Case) -> sp.Expr:
    rules: list[Callable[..., sp.Expr]] = [partial(_whole_or_termwise, mellin.over_half_line)]
    return case.first([*rules, mellin.cancelling_at_zero], body, u)


def _standard(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Maps the range linearly to (0, 1) or (0, ∞)."""
    u = sp.Dummy("u", positive=True)
    if low.is_infinite and high.is_infinite:
        return sum(_half_line(body.xreplace({t: sign * u}), u, case) for sign in (1, -1))
    if low.is_infinite or high.is_infinite:
        return _half_line(body.xreplace({t: high - u if low.is_infinite else low + u}), u, case)
    width = high - low
    bodies = (body.xreplace({t: point}) for point in (low + width * u, high - width * u))
    return width * case.first([partial(_unit_range, b, u) for b in bodies])


def _exponential(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Puts u = exp(−t)."""
    need(high is sp.oo and body.has(sp.exp, *_HYPERBOLIC))
    u = sp.Dummy("u", positive=True)
    body = body.replace(lambda f: isinstance(f, (*_HYPERBOLIC, sp.sin, sp.cos)), lambda f: f.rewrite(sp.exp))
    origin, values = sp.S.Zero if low.is_infinite else low, {}
    for call in body.atoms(sp.exp):
        start, slope = coefficients(call.args[0], t, 1)
        values[call] = sp.exp(start + slope * origin) * u**-slope
    body = body.xreplace({**values, t: origin - sp.log(u)}) / u
    return _whole_or_termwise(
        mellin.over_half_line if low.is_infinite else mellin.over_unit_range, body, u, case
    )


def _logarithmic(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Puts u = ln t."""
    need(body.has(sp.log(t)) and t.is_nonnegative and (low == 0 or case.is_positive(low)))
    u = sp.Dummy("u", real=True)
    start = -sp.oo if low == 0 else sp.log(low)
    body = body.xreplace({t: sp.exp(u)}) * sp.exp(u)
    return case.first([primitives.entire, primitives.rational, _standard], body, u, start, sp.log(high))


def _in_sine_and_cosine(body: sp.Expr, t: sp.Symbol, sine: sp.Expr, cosine: sp.Expr) -> sp.Expr:
    calls = [call for call in body.atoms(*_CIRCULAR) if call.has(t)]
    need(calls and all((call.args[0] / t).is_Integer and abs(call.args[0] / t) <= 4 for call in calls))
    body = body.xreplace({call: sp.expand_trig(call) for call in calls})
    values = (sine, cosine, sine / cosine, cosine / sine, 1 / cosine, 1 / sine)
    body = body.xreplace({f(t): value for f, value in zip(_CIRCULAR, values, strict=True)})
    need(not body.has(t))
    return body


def _half_period(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Puts u = tan t, if that leaves a rational function."""
    need(low == 0 and high in (sp.pi / 2, sp.pi, 2 * sp.pi))
    u, v = sp.Dummy("u", real=True), sp.Dummy()
    body = _in_sine_and_cosine(body, t, u * v, v)
    need(body.is_rational_function(u, v))
    body = sp.factor(body).xreplace({v: 1 / sp.sqrt(1 + u**2)}) / (1 + u**2)
    need(body.is_rational_function(u))
    if high == sp.pi / 2:
        return primitives.rational(body, u, sp.S.Zero, sp.oo, case)
    return high / sp.pi * primitives.rational(body, u, -sp.oo, sp.oo, case)


def _tangent(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Puts u = tan(t/2), over a whole period or a part of the one about 0."""
    ends = {-sp.pi: -sp.oo, -sp.pi / 2: sp.S(-1), sp.S.Zero: sp.S.Zero, sp.pi / 2: sp.S.One, sp.pi: sp.oo}
    low, high = (-sp.pi, sp.pi) if high - low == 2 * sp.pi else (low, high)
    need(low in ends and high in ends)
    u = sp.Dummy("u", real=True)
    body = _in_sine_and_cosine(body, t, 2 * u / (1 + u**2), (1 - u**2) / (1 + u**2))
    need(body.is_rational_function(u))
    return primitives.rational(sp.cancel(2 * body / (1 + u**2)), u, ends[low], ends[high], case)


def _quadrants(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    """Puts u = |sin t| or |cos t| in each quadrant."""
    first, last = 2 * low / sp.pi, 2 * high / sp.pi
    need(first.is_Integer and last.is_Integer and last - first <= _MOST_QUADRANTS)
    u, total = sp.Dummy("u", positive=True), sp.S.Zero
    # The cosine is masked as positive until powers of products have been taken apart.
    v = sp.Dummy(positive=True)
    for j in range(first, last):
        turned = body.xreplace({t: t + j * sp.pi / 2})
        forms = (sp.expand_power_base(_in_sine_and_cosine(turned, t, *pair)) / v for pair in ((u, v), (v, u)))
        total += case.first([partial(_unit_range, _unmasked(form, u, v), u) for form in forms])
    return total


def _unmasked(form: sp.Expr, u: sp.Symbol, v: sp.Symbol) -> sp.Expr:
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(form))
    return sp.Mul(
        *((1 - u**2) ** (n / 2) if b == v else (b**n).xreplace({v: sp.sqrt(1 - u**2)}) for b, n in powers)
    )
