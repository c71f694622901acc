"""The classical inequalities of probability, as bounds on the parts of a formula."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.lowering import Lowered
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.comparisons import is_comparison
from stepcheck.claims.probability.nodes import Covariance, Density, Mean, Total, names_in, outermost
from stepcheck.claims.probability.products import terms_of
from stepcheck.claims.probability.signs import GAIN, Signs
from stepcheck.judging.places import Place, places


class Bound(NamedTuple):
    """`value` is above what it bounds if `direction` is 1, and below it if that is −1."""

    theorem: str
    value: sp.Expr
    direction: int = 1
    assumes: tuple[str, ...] = ()


def bounds_of(side: sp.Expr, own: Lowered) -> Iterator[Bound]:
    """Each from one use of a theorem on a part with which the side rises or falls."""
    sides = sp.Tuple(own.step.lhs, own.step.rhs)
    signs = Signs(sides, own.step.assume, [x for x in own.random if not GAIN.fullmatch(x)])
    for place in places(side, lambda at: bool(_trend(at, signs))):
        for rule in (_jensen, _markov, _cauchy_schwarz):
            for bound in rule(place.part, own, signs):
                assumes = (*bound.assumes, *signs.assumed(side))
                whole, direction = place.whole_with(bound.value), bound.direction * _trend(place, signs)
                yield Bound(bound.theorem, whole, direction, assumes)


def _trend(at: Place, signs: Signs) -> int:
    """1 if the whole rises with this part, −1 if it falls, and 0 if that is not known."""
    if at.parent is None:
        return 1
    around, outer = at.around, _trend(at.parent, signs)
    if around.is_Add or isinstance(around, sp.log | sp.exp):
        return outer
    if isinstance(around, sp.Sum | Total | Mean):
        return 0 if at.index else outer
    if around.is_Mul:
        rest = signs.shown(at.around_with(sp.S.One))
        return outer * (bool(rest.is_positive) - bool(rest.is_negative))
    is_power = around.is_Pow and not at.index and around.exp.is_Rational and signs.shown(at.part).is_positive
    return outer * int(sp.sign(around.exp)) if is_power else 0


def _average(part: sp.Basic, own: Lowered) -> tuple[sp.Expr, Callable[[sp.Expr], sp.Expr], set[str]] | None:
    """What it is the mean of, the same mean of anything else, and the names that vary in it."""
    if isinstance(part, Mean):
        return part.args[0], lambda x: Mean(x, *part.args[1:]), set(own.random)
    factors = sp.Mul.make_args(part.args[0]) if isinstance(part, Total) else ()
    weight = next((x for x in factors if isinstance(x, Density) and {*x.of} == {*part.args[1:]}), None)
    if weight is None:
        return None
    return part.args[0] / weight, lambda x: Total(weight * x, *part.args[1:]), names_in(weight.of)


def _jensen(part: sp.Basic, own: Lowered, signs: Signs) -> Iterator[Bound]:
    if (average := _average(part, own)) is None:
        return
    body, mean, varying = average
    others = (
        found[0] for x in sp.Tuple(own.step.lhs, own.step.rhs).atoms(Mean) if (found := _average(x, own))
    )
    inner = [at.part for at in places(body) if isinstance(at.part, sp.Expr)]
    for u in dict.fromkeys([*sorted(others, key=str), *inner]):
        if u == body or not names_in(u) & varying:
            continue
        if n.is_matrix(u):
            outer = body.subs(u, x := sp.Dummy(commutative=False))
            if not names_in(outer) & varying and _is_log_determinant(outer, x):
                yield Bound(
                    "Jensen's inequality", body.subs(u, mean(u)), 1, ("the matrix is positive definite",)
                )
            continue
        x = sp.Dummy(**{"positive" if signs.shown(u).is_nonnegative else "real": True})
        outer = body.subs(u, x).subs(1 / u, 1 / x) if signs.shown(u).is_real else body
        if not names_in(outer) & varying and (bend := _bend(outer, x, signs)):
            yield Bound("Jensen's inequality", outer.xreplace({x: mean(u)}), -bend)


def _is_log_determinant(outer: sp.Expr, x: sp.Dummy) -> bool:
    """Of a matrix that is linear in x."""
    number, own = outer.as_independent(x, as_Add=False)
    if not (number.is_positive and isinstance(own, sp.log) and isinstance(own.args[0], n.Determinant)):
        return False
    terms = terms_of(own.args[0].args[0])
    return own.count(x) == 1 and any(x in sp.Mul.make_args(term) for term in terms)


def _bend(outer: sp.Expr, x: sp.Dummy, signs: Signs) -> int:
    """1 if it is convex in x, and −1 if concave. Its domain must be in one piece."""
    if any(own.has(x) for own in outermost(outer)):
        return 0
    shown, x = signs.shown(outer), signs.shown(x)
    if isinstance(shown, sp.Abs) and not shown.args[0].diff(x).has(x):
        return 1
    if any(own.has(x) for own in shown.atoms(sp.Function) if not isinstance(own, sp.log | sp.exp)):
        return 0
    roots = [own.base for own in shown.atoms(sp.Pow) if not (own.exp.is_Integer and own.exp > 0)]
    logarithms = [own.args[0] for own in shown.atoms(sp.log) if own.args[0].diff(x).has(x)]
    if not all(base.is_positive for base in (*roots, *logarithms) if base.has(x)):
        return 0
    second = sp.factor(shown.diff(x, 2))
    return 0 if second == 0 else _is_never_negative(second) - _is_never_negative(-second)


def _is_never_negative(expr: sp.Expr) -> bool:
    """Where it has a value."""
    return all(f.is_nonnegative or (f.is_Pow and f.exp.is_even) for f in sp.Mul.make_args(expr))


def _markov(part: sp.Basic, own: Lowered, signs: Signs) -> Iterator[Bound]:
    """P(u ≥ c) ≤ E[g(u)]/g(c), for a positive g that rises from c on."""
    if not isinstance(part, Density) or part.given or len(part.of) > 1 or not is_comparison(part.of[0]):
        return
    low, high = part.of[0].parts
    for c, u in ((low, high), (-high, -low)):
        if names_in(c) & own.random or not names_in(u) & own.random:
            continue
        assumes = (f"{c} > 0",) * (not c.is_positive)
        if not signs.shown(c).is_nonpositive and not c.could_extract_minus_sign():
            if signs.shown(u).is_nonnegative:
                yield Bound("Markov's inequality", Mean.of(u) / c, 1, assumes)
            yield Bound("Chebyshev's inequality", Mean.of(u**2) / c**2, 1, assumes)
        for t in sp.ordered(own.step.rhs.free_symbols - part.free_symbols):
            if signs.shown(t).is_positive and t.name not in own.random:
                yield Bound("Chernoff's bound", Mean.of(sp.exp(t * u)) * sp.exp(-t * c), 1, (f"{t} > 0",))


def _cauchy_schwarz(part: sp.Basic, own: Lowered, signs: Signs) -> Iterator[Bound]:
    base, power = part.as_base_exp() if isinstance(part, sp.Expr) else (part, 0)
    base = base.args[0] if isinstance(base, sp.Abs) else base
    if power not in (1, 2) or not isinstance(base, Mean | Covariance) or n.has_matrices(base):
        return
    factors = base.operands if isinstance(base, Covariance) else sp.Mul.make_args(base.args[0])
    for i, a in enumerate(factors if factors[1:] else ()):
        pair = a, sp.Mul(*factors[:i], *factors[i + 1 :])
        sizes = (base.func(x if isinstance(base, Covariance) else abs(x) ** 2, *base.args[-3:]) for x in pair)
        yield Bound("the Cauchy–Schwarz inequality", sp.Mul(*sizes) ** (sp.S.Half * power))


def by_gibbs(own: Lowered, low: sp.Expr, high: sp.Expr) -> sp.Expr | None:
    """A lower bound of their difference, as Σ q·log u ≤ log Σ q·u. Both are in their simplest moments."""
    terms = [term.as_independent(Total, as_Add=False) for term in terms_of(high - low)]
    totals = [whole for _, whole in terms if whole != 1]
    if not totals or not all(isinstance(whole, Total) and whole.has(sp.log) for whole in totals):
        return None
    widest = max(totals, key=lambda whole: (len(whole.args), str(whole)))
    scale = next(abs(c) for c, whole in terms if whole == widest)
    weight, variables = widest.args[0].as_independent(sp.log, as_Add=False)[0], widest.args[1:]
    mass, ratio = own.of(Total(weight, *variables)), sp.S.One
    if not (scale.is_positive and weight.is_positive and mass.is_positive):
        return None
    for c, whole in (term for term in terms if term[1] != 1):
        logarithm = whole.args[0].as_independent(sp.log, as_Add=False)[1]
        if not isinstance(logarithm, sp.log) or own.of(Total(weight * logarithm, *variables)) != whole:
            return None
        ratio *= logarithm.args[0] ** (-c / scale)
    rest = sp.Add(*(c for c, whole in terms if whole == 1))
    return rest - scale * mass * sp.log(own.of(Total(weight * ratio, *variables)) / mass)
