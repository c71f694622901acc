"""Ways to show that a difference with nothing left to evaluate is 0."""

from math import lcm

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import is_bound, map_arguments, peel
from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.derivatives import derivative
from stepcheck.proofs.identities.field import need_zero
from stepcheck.proofs.identities.forms import coefficients
from stepcheck.proofs.identities.induction import OPERATORS
from stepcheck.proofs.linear import vanishes
from stepcheck.proofs.regularity import is_smooth

_INVERSES = (sp.atan, sp.asin, sp.acos, sp.asinh, sp.acosh, sp.atanh, sp.log)
_MOST_RESIDUES = 6
_LARGEST_MULTIPLE = 200


def by_algebra(difference: sp.Expr, case: Case) -> None:
    need_zero(difference, case)


def by_substitution(difference: sp.Expr, case: Case) -> None:
    """Integrals of unknown functions agree once the first of those has the plain variable for argument."""
    need(difference.has(sp.Integral) and difference.atoms(AppliedUndef))
    need(vanishes(_centred(difference, case), case))
    case.cite("change of variable")


def _centred(expr: sp.Expr, case: Case) -> sp.Expr:
    if not (is_bound(expr) and isinstance(expr, sp.Integral)):
        return map_arguments(expr, lambda a: _centred(a, case)) if expr.is_Add or expr.is_Mul else expr
    (_, t, low, high), body = peel(expr)
    calls = sorted((call for call in body.atoms(AppliedUndef) if call.has(t)), key=str)
    need(calls and all(case.unknown(call.func).is_smooth for call in calls) and not body.has(*OPERATORS))
    start, slope = coefficients(calls[0].args[0], t, 1)
    need(case.is_real(start) and t.is_real)
    sign, u = case.sign(slope), sp.Dummy(real=True)
    ends = (sign * end if end.is_infinite else start + slope * end for end in (low, high)[::sign])
    return sp.Integral(body.xreplace({t: (u - start) / slope}) / (sign * slope), (u, *ends))


def by_squares(difference: sp.Expr, case: Case) -> None:
    """A square root equals what is not negative and has its square."""
    terms = sp.Add.make_args(difference)
    roots = [t for t in terms if any(f.is_Pow and abs(f.exp) == sp.S.Half for f in sp.Mul.make_args(t))]
    need(roots and not difference.has(*OPERATORS))
    root = max(roots, key=sp.count_ops)
    rest = root - difference
    need_zero(root**2 - rest**2, case)
    # The square is that of a real number, so each radical is real or imaginary, and at most one may be.
    radicals = [f for f in sp.Mul.make_args(root) if f.is_Pow and abs(f.exp) == sp.S.Half and not f.is_number]
    need(len(radicals) <= 1)
    need(case.sign(root / sp.Mul(*radicals)) == case.sign(rest, strict=False))
    case.cite("compare the squares")


def by_derivative(difference: sp.Expr, case: Case) -> None:
    """On an interval, what has the derivative 0 keeps the value that it has at one point."""
    moving = {x for call in difference.atoms(*_INVERSES) for x in call.free_symbols}
    need(len(moving) == 1 and not difference.has(*OPERATORS))
    (x,) = moving
    need(x.is_real and not x.is_rational)
    # The signs that are known hold on an interval only if each is that of a linear expression.
    conditions = [c for c in case.claim.conditions if c.has(x) and not isinstance(c, sp.Ne)]
    need(all(c.is_Relational and c.free_symbols == {x} and _is_convex(c, x) for c in conditions))
    plain = case.without(lambda c: isinstance(c, sp.Ne) and c.has(x))
    need(x.is_positive or x.is_negative or x.is_zero is None)
    need(is_smooth(difference, x, plain))
    points = (sp.S(p) for p in (0, 1, -1, sp.S.Half, -sp.S.Half, 2, -2, sp.sqrt(3), -sp.sqrt(3)))
    allowed = (p for p in points if all(getattr(p, f"is_{k}") == v for k, v in x.assumptions0.items()))
    point = next(
        (
            p
            for p in allowed
            if all(c.func(c.lhs.subs(x, p), c.rhs.subs(x, p)) is sp.true for c in conditions)
        ),
        None,
    )
    need(point is not None)
    need_zero(derivative(difference, x, sp.S.One, plain), plain)
    case.first([by_algebra, by_tangents], difference.xreplace({x: point}))
    case.cite("the same derivative and one same value", "the mean value theorem")


def _is_convex(condition: sp.Basic, x: sp.Symbol) -> bool:
    if isinstance(condition, sp.Eq):
        return False
    lesser = condition.lts.args[0] if isinstance(condition.lts, sp.Abs) else condition.lts
    return all(side.is_polynomial(x) and not side.diff(x).has(x) for side in (lesser, condition.gts))


def by_tangents(difference: sp.Expr, case: Case) -> None:
    """Arctangents of numbers add as the arguments of 1 + jx do, up to whole turns, which a bound excludes."""
    need(difference.is_number and difference.has(sp.atan))
    terms = sp.expand(difference).as_coefficients_dict()
    need(all(size.is_Rational for size in terms.values()))
    scale = lcm(*(size.q for size in terms.values()))
    product = sp.S.One
    for angle, size in terms.items():
        need(angle is sp.pi or (isinstance(angle, sp.atan) and angle.args[0].is_Rational))
        need(abs(size * scale) <= _LARGEST_MULTIPLE)
        unit = sp.S(-1) if angle is sp.pi else 1 + sp.I * sp.sign(size) * angle.args[0]
        product = sp.expand(product * unit ** abs(size * scale))
    need(product.is_positive and abs(difference.evalf(30, chop=True) * scale) < 1)
    case.cite("add the arctangents")


def by_residues(difference: sp.Expr, case: Case) -> None:
    """Takes floors apart, by the remainder of an integer or the fractional part of a real."""
    calls = difference.atoms(sp.floor, sp.ceiling, sp.frac, sp.Mod)
    moving = {x for call in calls for x in call.free_symbols}
    need(len(moving) == 1 and not difference.has(*OPERATORS))
    (x,) = moving
    slopes = [coefficients(c.args[0] / (c.args[1] if isinstance(c, sp.Mod) else 1), x, 1) for c in calls]
    need(x.is_real and all(start.is_Rational and slope.is_Rational for start, slope in slopes))
    period, whole, part = (
        lcm(*(slope.q for _, slope in slopes)),
        sp.Dummy(integer=True),
        sp.Dummy(nonnegative=True),
    )
    steps = 1 if x.is_integer else lcm(*(slope.p * start.q for start, slope in slopes))
    need(0 < period * steps <= _MOST_RESIDUES)
    inside = case.assuming(part < 1)
    for r in range(period * steps):
        value = period * whole + (r + (0 if x.is_integer else part)) / sp.S(steps)
        need_zero(difference.xreplace({x: value}), inside)
    case.cite("cases by remainder")
