"""False claims that fail only where drawn points seldom fall. The search must find them with no prover."""

from dataclasses import replace

import pytest
import sympy as sp
from sympy import Derivative, Eq, Integral, Sum, cos, exp, floor, log, oo, pi, sin, sqrt
from sympy import Rational as R

from derivations.wideband import error_bounds, paper
from numerics.paper import exact_pattern
from numerics.unknowns import in_array_terms
from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.judging.conditions import condition_for
from stepcheck.judging.evidence import is_enough, too_few_points
from stepcheck.judging.judge import judge
from stepcheck.judging.search.criteria import criterion_for
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import ENOUGH_POINTS, survey
from stepcheck.judging.settings import Settings

x, y, z, t = sp.symbols("x y z t", real=True)
a, b, c = sp.symbols("a b c", positive=True)
m, n = sp.symbols("m n", integer=True, positive=True)
k, w = sp.Symbol("k", integer=True), sp.Symbol("w", complex=True)
f, g = sp.Function("f"), sp.Function("g")


def equal(*sides, **options):
    return Derivation().identity("t", *sides, **options)


def below(*sides, **options):
    return Derivation().inequality("t", *sides, **options)


def near(*sides, **options):
    return Derivation().approximation("t", *sides, **options)


def searched(step):
    gauge = Gauge(Claim(step))
    return gauge, survey(gauge, Domain(gauge.claim), criterion_for(step), Settings().examples, seed=0)


def over_unit(integrand):
    return Integral(integrand, (t, 0, 1))


FALSE = {
    "a small pair": equal(sp.KroneckerDelta(m**2 + n**2, 74), 0),
    "frequencies in a ratio": equal(Integral(sin(7 * m * t) * sin(11 * n * t), (t, 0, pi)), 0),
    "frequencies far apart": equal(Integral(cos(m * t) * cos((n + 60) * t), (t, 0, pi)), 0),
    "an alias": equal(Sum(cos(2 * pi * k * n / 97), (k, 0, 96)), 0),
    "an alias beside a costly term": equal(
        Sum(cos(2 * pi * k * n / 59), (k, 0, 58)) + Integral(cos(3 * t) * exp(-a * t), (t, 0, oo)),
        a / (a**2 + 9),
    ),
    "a late integer at a corner": below(1 + n * x, (1 + x) ** n, assume=x >= -R(209, 100)),
    "a late integer": equal(floor(n * sp.E), floor(193 * n / 71 - R(1, 10**6))),
    "a far integer": below(-R(590775, 100000), n / 1000 - log(n)),
    "all equal": below((a * b * c) ** R(1, 3), (a + b + c) / 3, strict=True),
    "a tangent": below(0, (x - R(73, 10)) ** 2 + (y - 11) ** 2, strict=True),
    "between two roots": below(0, (x - 300) * (x - 301)),
    "a switch": equal(abs(x**2 - 1001 * x + 250500), x**2 - 1001 * x + 250500),
    "a narrow cone": below(0, x**2 - R(1401, 100) * x * y + 49 * y**2),
    "slow growth": below(log(log(a + 3)), 5),
    "a far branch": equal(sp.atan(sp.tan(x / 500)), x / 500),
    "a far cut": equal(log(exp(w / 100)), w / 100),
    "a corner": near(
        exp(x + y + z + t), 1, regime=[abs(s) < R(1, 4) for s in (x, y, z, t)], bound=R(171, 100)
    ),
    "a resonance": near(1 / (10**6 * (x - 43) ** 2 + 1), 0, regime=[x >= 0, x <= 900], bound=R(1, 2)),
    "a peak in the plane": near(exp(-(10**4) * ((x - 7) ** 2 + (y - 31) ** 2)), 0, bound=R(1, 2)),
    "a shallow dip": below(R(8857, 10000), sp.gamma(a)),
    "a shallow dip in the plane": below(sin(x) + sin(y) + sin(x + y), R(2598, 1000)),
    "a shallow dip of an integral": below(over_unit(t * sin(a * t)), R(43618, 100000)),
    "a fast function": below(over_unit(Derivative(f(t), t) ** 2), 3000 * over_unit(f(t) ** 2)),
    "a narrow function": below(f(0) ** 2, 200 * over_unit(f(t) ** 2)),
    "a small function": below(over_unit(f(t) ** 2), 500 * over_unit(f(t) ** 4)),
    "a large function": equal(sp.Min(f(0), 500), f(0)),
    "functions that coincide": below(2 * f(1) * g(1), f(1) ** 2 + g(1) ** 2, strict=True),
    "a far disc": below(x + y, R(1214, 10), assume=(x - 50) ** 2 + (y - 70) ** 2 < 1),
    "a later solution": below(abs(x), 4, assume=Eq(sin(x), 0)),
    "a circle": below(x + y, R(141, 100), assume=Eq(x**2 + y**2, 1)),
}


@pytest.mark.parametrize("name", FALSE)
def test_the_counterexample_is_found(name):
    gauge, found = searched(FALSE[name])
    assert found.failure is not None and Domain(gauge.claim).contains(found.failure.point)


TRUE = {
    "just above a dip": below(R(8856, 10000), sp.gamma(a)),
    "sides that close in": below(sp.tanh(x), 1, strict=True),
    "all but whole": equal(floor(x**2 / (x**2 + 1)), 0),
    "a far sliver": below(92, x, assume=[exp(x) > 10**40, x**3 < 800000]),
    "narrower than a double": below(sin(x), 1, assume=[x > 10**9, x < 10**9 + R(1, 10**9)]),
    "an equation for the first": equal(x - y, sin(y), assume=Eq(x, y + sin(y))),
    "a surface": below(3, a + b + c, assume=Eq(a * b * c, 1)),
    "the unit circle": equal(sp.conjugate(w), 1 / w, assume=Eq(abs(w), 1)),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_holds_at_many_points(name):
    _, found = searched(TRUE[name])
    assert not found.bad_points and len(found.held) >= 25


@pytest.mark.parametrize(
    ("step", "condition"),
    [
        (equal(Integral(sin(m * t) * sin(2 * n * t), (t, 0, pi)), 0), "m ≠ 2*n"),
        (equal(Sum((x / 700) ** k, (k, 0, oo)), 700 / (700 - x)), "|x| < 700"),
        (below(x**2, abs(x)), "|x| ≤ 1"),
        (below(1 + n * x, (1 + x) ** n), "x ≥ -1"),
        (equal(Sum(cos(2 * pi * t), (t, -a, a)), 2 * a + 1), "a is an integer"),
        (equal(sp.legendre(a, -x), cos(pi * a) * sp.legendre(a, x), assume=abs(x) < 1), "a is an integer"),
        (below(0, x**2 - 7 * x * y + 12 * y**2), None),
        (below(0, x**2 - 11 * x + 30), None),
        (below(x**2, 9), None),
        (equal(abs(x * y - 500), 500 - x * y, assume=[abs(x) < 23, abs(y) < 23]), None),
    ],
    ids=lambda value: str(getattr(value, "lhs", value)),
)
def test_a_condition_ends_where_the_claim_does(step, condition):
    assert condition_for(*searched(step), Settings(15)) == condition


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (equal(Sum((x / 700) ** k, (k, 0, oo)), 700 / (700 - x)), "diverges"),
        (equal(sp.hermite(a, -x), cos(pi * a) * sp.hermite(a, x)), "only at whole or half values of a"),
        (below(sqrt(R(1, 10**4) - x**2), 1), "only on a small part"),
    ],
    ids=["far out", "whole degrees", "a small part"],
)
def test_what_is_not_seen_does_not_hold(step, words):
    gauge, found = searched(step)
    assert not is_enough(found, gauge.claim, ENOUGH_POINTS) and words in too_few_points(found)


@pytest.mark.parametrize("number", [22, 43])
def test_a_regime_that_reaches_past_the_alias_fails(number):
    step = next(step for step in paper.find(number) if step.kind == "approximation").corrected
    (regime,) = step.regime
    assert regime.rhs == error_bounds.REACH
    wider = replace(step, regime=[regime.lhs <= R(3, 2)])
    assert judge(in_array_terms(wider), Settings(reference=exact_pattern)).verdict == "refuted"


def test_samples_do_not_vouch_for_a_strict_polynomial_inequality():
    valley = (z**2 + x * y - 44749) ** 2 + (x * y + x**2 + z - 42) ** 2 + (x + y - 34) ** 2
    assert valley.subs({x: -5, y: 39, z: 212}) == 0
    assert not judge(below(0, sp.expand(valley), strict=True, proof=[]), Settings(explains=False)).holds
