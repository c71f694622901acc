"""Certified bounds. Each tight one is also made too small by a hair, and must then not be certified."""

import runpy
from pathlib import Path

import pytest
import sympy as sp
from sympy import E, I, cos, exp, log, pi, sin, sqrt
from sympy import Rational as R

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.evaluation.ranges import by_taylor_models, worst_error
from stepcheck.judging.approximations.certificates import certify
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.proofs.inequalities.goal import Goal

x, y, t = sp.symbols("x y t", real=True)
a, h, k, r = sp.symbols("a h k r", positive=True)
n, j = sp.Symbol("n", integer=True, positive=True), sp.Symbol("j", integer=True)
z = sp.Symbol("z", complex=True)
HAIR = 1 - R(1, 10**10)
distance = sqrt(1 + x**2 - 2 * x * sin(t))


def step(lhs, rhs, regime, bound, scale=None):
    return Derivation().approximation(None, lhs, rhs, regime=regime, bound=bound, scale=scale)


TIGHT = {
    "at a point": (sin(x), x, [abs(x) <= 1], abs(x) ** 3 / 6),
    "on the whole line": (cos(x), 1, [], x**2 / 2),
    "at an end": (sqrt(1 + x), 1 + x / 2, [abs(x) <= 1], x**2 / 2),
    "everywhere": (1 / (1 - x), 1 + x, [abs(x) <= R(1, 2)], x**2 / (1 - x)),
    "on a peak": (1 / (10**8 * (x - 7) ** 2 + 1), 0, [x >= 0, x <= 100], 1),
    "at 0/0": (sin(x) / x, 1, [abs(x) <= 2], x**2 / 6),
    "at infinity": (sp.atan(x), pi / 2 - 1 / x, [x >= 1], 1 / (3 * x**3)),
    "complex": (exp(I * x), 1 + I * x, [abs(x) <= 3], x**2 / 2),
    "along an axis": (distance, 1 - x * sin(t), [x >= 0, x <= R(1, 2)], x**2 * cos(t) ** 2 / (2 * (1 - x))),
    "at the centre of a disc": (cos(x) * cos(y), 1, [x**2 + y**2 <= 1], (x**2 + y**2) / 2),
    "along a diagonal": (sin(x), sin(y), [abs(x - y) <= 1, abs(y) <= 1], abs(x - y)),
    "a ratio of either sign": (sqrt(y**2 + x**2), abs(y), [abs(x / y) <= R(1, 10)], x**2 / (2 * y**2), y),
    "scales that cancel": (
        r**3 / (exp(h * r / k) - 1),
        r**2 * k / h,
        [h * r / k <= 1],
        h * r / (2 * k),
        r**2 * k / h,
    ),
    "a count": ((1 + 1 / n) ** n, E, [], E / (2 * n)),
    "only for whole counts": (sin(pi * n / 7) / n**2 + sin(pi * n), 0, [n <= 4], sin(pi / 7)),
    "Stirling": (log(sp.factorial(n)), n * log(n) - n + log(2 * pi * n) / 2, [n >= 20], 1 / (12 * n)),
    "a short sum": (sp.Sum(j**2, (j, 0, n - 1)), n**3 / 3, [], n**2 / 2),
    "cases": (sp.Piecewise((x, x < 1), (1, True)), sp.tanh(x), [x >= 0], 1 - sp.tanh(1)),
    "alternatives": (1 / x, 0, [(x >= 2) | (x <= -1)], 1),
    "three variables": (
        (1 + x) * (1 + y) / (1 + t),
        1 + x + y - t,
        [abs(s) <= R(1, 10) for s in (x, y, t)],
        R(2, 45),
    ),
}

LOOSE = {
    "0/0 inside a function": (log(sin(x) / x), -(x**2) / 6, [abs(x) <= 1], x**4 / 150),
    "a complex variable": (exp(z), 1 + z, [abs(z) <= R(1, 10)], abs(z) ** 2),
    "a phase without end": (sin(n * x) / (n * sin(x)), sp.sinc(n * x), [abs(x) <= 1], abs(x) / (5 * n)),
    "a relative factorial": (
        sp.factorial(n),
        sqrt(2 * pi * n) * (n / E) ** n,
        [n >= 16],
        1 / (11 * n),
        sp.factorial(n),
    ),
    "a tail": (sp.erfc(a), exp(-(a**2)) / (a * sqrt(pi)), [a >= 16], 1 / a**2, sp.erfc(a)),
    "a root at an end": (sqrt(1 - x**2), 1 - x**2, [abs(x) <= 1], R(26, 100)),
}

FALSE = {
    "at a lone point": (x - 1, 0, [x**2 * (x - 1) >= 0, x <= 2], x**2),
    "where a root is not real": (sqrt(x), 0, [x >= -4, x <= 1], 1),
    "where the square of a root would hide it": (
        I * sqrt(x) + 1,
        0,
        [x >= -1, x <= 0],
        sqrt(1 + x) + R(1, 2),
    ),
    "at a pole": (1 / (x - R(1, 3)), 0, [x >= 0, x <= 1], 10**30),
    "far out": (log(a), 0, [a >= 1], 10**6),
    "a negative bound": (exp(I * x), 1, [x >= -1, x <= 1], x),
    "on a face alone": (sp.Piecewise((2, sp.Eq(x, R(1, 3))), (x, True)), 0, [abs(x) <= 1], 1),
    "a zero that is not quite one": (sin(x), x + R(1, 10**70), [abs(x) <= 1], abs(x) ** 3),
    "a slope that is not quite 0": (sin(x * y), x * y + x * y / 10**70, [abs(x) <= 1, abs(y) <= 1], x**2),
}


@pytest.mark.parametrize("name", [*TIGHT, *LOOSE])
def test_a_true_bound_is_certified(name):
    certificate = certify(Claim(step(*(TIGHT | LOOSE)[name])))
    assert certificate.is_proved, certificate.reason


@pytest.mark.parametrize("name", TIGHT)
def test_a_bound_too_small_by_a_hair_is_not(name):
    lhs, rhs, regime, bound, *scale = TIGHT[name]
    assert not certify(Claim(step(lhs, rhs, regime, bound * HAIR, *scale))).is_proved


@pytest.mark.parametrize("name", FALSE)
def test_a_false_bound_is_not(name):
    assert not certify(Claim(step(*FALSE[name]))).is_proved


@pytest.mark.parametrize("seed", (0, 2, 3))
def test_a_drawn_bound_is_certified_just_above_the_worst_error_and_not_just_below(seed):
    drawn = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks/drawn_bounds.py"))["drawn"]
    lhs, rhs, regime, form, ratio = drawn(seed)
    assert certify(Claim(step(lhs, rhs, regime, ratio * R(102, 100) * form))).is_proved
    assert not certify(Claim(step(lhs, rhs, regime, ratio * HAIR * form))).is_proved


def test_the_verdict_says_that_it_is_certified():
    judgement = judge(step(*TIGHT["at a point"]), Settings())
    assert (judgement.verdict, judgement.certified) == ("bounded", True)
    assert judgement.reason.startswith("certified")


def test_a_peak_that_no_sample_meets_is_a_confirmed_counterexample():
    peak = exp(-(10**12) * (sin(x) - x / 3) ** 2)
    judgement = judge(step(peak + x / 10, 0, [x >= 1, x <= 3], R(1, 2)), Settings())
    assert judgement.verdict == "refuted"
    assert judgement.counterexample.error > 0.5


def test_what_cannot_be_certified_is_sampled_only_and_says_why():
    judgement = judge(step(sp.floor(x), x, [abs(x) <= 5], 1), Settings())
    assert (judgement.verdict, judgement.certified) == ("bounded", False)
    assert "sampled only, as floor cannot be enclosed" in judgement.reason


def test_the_work_is_counted():
    assert "more work" in certify(Claim(step(*TIGHT["at a point"])), work=5000).reason


def test_sides_of_an_inequality_may_touch_in_several_variables():
    square = (abs(x) <= 1, abs(y) <= 1)
    assert by_taylor_models(Goal(1 - (x**2 + y**2) / 2, "<=", cos(x) * cos(y), square)).is_proved
    assert not by_taylor_models(Goal(1 - (x**2 + y**2) / 2, "<", cos(x) * cos(y), square)).is_proved


@pytest.mark.parametrize(
    ("error", "box", "worst"),
    [
        (sin(x) / x - 1, {x: (-1, 1)}, 1 - sin(1)),
        ((1 - cos(x)) / x**2, {x: (-2, 3)}, R(1, 2)),
        (x / (1 + x**2), {x: (-sp.oo, sp.oo)}, R(1, 2)),
        (exp(I * x) - 1, {x: (0, 4)}, 2),
        (x * y * (1 - x - y), {x: (0, R(1, 2)), y: (0, R(1, 2))}, R(1, 27)),
        (x * y, {x: (0, 1), y: (2, 2)}, 2),
        (sp.asin(x) * (1 - y**2) * (1 - t**2), {x: (0, R(1, 2)), y: (-1, 1), t: (-1, 1)}, pi / 6),
    ],
    ids=str,
)
def test_the_worst_error_is_enclosed_closely(error, box, worst):
    low, high, at = worst_error(error, box, tolerance=1e-3)
    assert float(low) <= float(worst) <= float(high) <= 1.0011 * float(low)
    assert abs(complex(error.subs(at))) == pytest.approx(float(low))


def test_an_error_with_a_pole_has_no_finite_enclosure():
    assert not worst_error(1 / x, {x: (-1, 1)}).high.is_finite()
