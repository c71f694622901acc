from dataclasses import replace

import pytest
import sympy as sp
from sympy import Rational, atan, cos, exp, log, pi, sin, sqrt

from benchmarks.approximation_cases import CASES, K, N, a, c, d, h, j, m, p, r, theta, v, x, y
from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Remainder
from stepcheck.judging.approximations import expansion, limits
from stepcheck.judging.approximations.approach import possible_limits
from stepcheck.judging.approximations.derived import completed
from stepcheck.judging.approximations.limits import in_any_limit
from stepcheck.judging.judge import judge
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.settings import Settings

DISTANCE = sqrt(r**2 + d**2 - 2 * r * d * sin(theta))
UNIT = [x >= 0, x <= 1]


def judged(lhs, rhs, remainder=None, **options):
    step = Derivation().approximation(None, lhs, rhs, **options)
    return judge(replace(step, remainder=remainder), Settings())


@pytest.fixture
def no_bounds(monkeypatch):
    """Judging a proposed bound costs far more than the expansion does."""
    monkeypatch.setattr(expansion, "proposals", lambda *_: ())


@pytest.mark.parametrize(
    "name",
    "cosine binomial near_one two_sizes fresnel far_phase wien saturation elliptic_log q_tail bessel_far "
    "decibels pade survival stirling harmonic squares birthday laplace".split(),
)
def test_a_right_form_holds_and_its_twin_is_refuted(no_bounds, name):
    case = CASES[name]
    assert judged(case.exact, case.right, small=case.small).verdict == "checked"
    twin = judged(case.exact, case.wrong, small=case.small)
    assert twin.verdict == "refuted" and twin.counterexample.confirmed_by
    assert twin.approximation.bound is None


def test_a_right_form_gets_a_certified_bound():
    judgement = judged(cos(x), 1 - x**2 / 2, small=x)
    assert (judgement.verdict, judgement.certified) == ("bounded", True)
    assert judgement.as_dict()["approximation"] == {
        "limit": "x → 0",
        "order": 4,
        "leading_error": "x**4/24",
        "regime": "|x| ≤ 1/10",
        "bound": "x**4/12",
    }


def test_only_a_right_form_is_completed():
    step = completed(Derivation().approximation(None, cos(x), 1 - x**2 / 2))
    assert (step.small, step.bound) == ((x,), x**4 / 12)
    assert completed(Derivation().approximation(None, cos(x), 1 - x**2)) is None


@pytest.mark.parametrize(
    ("lhs", "rhs", "small", "mend"),
    [
        (sqrt(1 + x), 1 + x / 2 + x**2 / 8, x, "the term x**2/8 should be -x**2/8"),
        (cos(x), 1 - x**4 / 2, x, "the term -x**2/2 is missing"),
        (x * (y + 1) ** 2 / (1 + x), x * (y + 1), x, "the leading term should be x*(y + 1)**2"),
        (
            DISTANCE,
            r - d * sin(theta) + (d * sin(theta)) ** 2 / (2 * r),
            d / r,
            "be d**2*cos(theta)**2/(2*r)",
        ),
    ],
)
def test_it_says_what_the_term_should_be(lhs, rhs, small, mend):
    judgement = judged(lhs, rhs, small=small)
    assert judgement.verdict == "refuted" and judgement.mend.endswith(mend)


@pytest.mark.parametrize(
    ("lhs", "rhs", "small", "verdict", "words"),
    [
        (log(1 + a, 2) / 2, 0.72 * a, a, "checked", "0.72*a is rounded"),
        (DISTANCE, r - d * sin(theta) + d**2 / (2 * r), d / r, "checked", "if also |theta| ≪ 1"),
        (sp.Product(1 - j / N, (j, 1, K - 1)), exp(-(K**2) / (2 * N)), K / N, "checked", "if also K ≫ 1"),
        ((1 + x) ** a, 1 + a * x, x, "checked", "not uniformly where a is large"),
        (
            a**K * exp(-a) / sp.factorial(K),
            exp(-((K - a) ** 2) / (2 * a)) / sqrt(2 * pi * a),
            1 / a,
            "checked",
            "peak",
        ),
        (log(2) / log(1 + p), 0.72 / p, p, "undecided", "apart"),
        (log(1 + x), x / (1 + x), x, "undecided", "first term is right"),
        (sp.erfc(a), exp(-(a**2)), 1 / a, "undecided", "logarithms"),
    ],
)
def test_engineering_practice_is_no_slip(no_bounds, lhs, rhs, small, verdict, words):
    judgement = judged(lhs, rhs, small=small)
    assert judgement.verdict == verdict and words in judgement.reason


@pytest.mark.parametrize(
    ("lhs", "right", "wrong", "remainder", "options"),
    [
        (log(1 + x), x - x**2 / 2, x, Remainder("O", x**3), {}),
        (sin(x), x, x + x**2, Remainder("o", x**2), {}),
        (log(sp.factorial(N)), N * log(N) - N, N * log(N), Remainder("O", log(N)), {}),
        (cos(x), 1 - x**2 / 2, 1, Remainder("order", order=2), {"small": x}),
        (
            sp.Function("f")(x + h),
            *(sp.Function("f")(x) + k * h * sp.Function("f")(x).diff(x) for k in (1, 2)),
            None,
            {"small": h},
        ),
    ],
)
def test_what_is_claimed_of_the_error(no_bounds, lhs, right, wrong, remainder, options):
    assert judged(lhs, right, remainder, **options).holds
    assert judged(lhs, wrong, remainder, **options).verdict == "refuted"


@pytest.mark.parametrize(
    ("lhs", "rhs", "limit"),
    [
        (m * c**2 / sqrt(1 - v**2 / c**2), m * c**2 + m * v**2 / 2, "v/c → 0"),
        (sp.Sum(j**2, (j, 1, N)), N**3 / 3, "N → ∞"),
        (log(a), a - 1, "a → 1"),
    ],
)
def test_an_unstated_limit_is_found(no_bounds, lhs, rhs, limit):
    judgement = judged(lhs, rhs)
    assert judgement.holds and judgement.approximation.limit == limit


def test_with_no_limit_only_an_evident_series_is_refuted():
    assert judged(exp(x), 1 + x + x**2).verdict == "refuted"
    assert judged(sin(x), 2 * x / pi).verdict == "undecided"


def test_a_fit_is_measured_over_its_range():
    fit = judged(atan(x), pi / 4 * x + 0.273 * x * (1 - x), assume=UNIT)
    assert fit.verdict == "bounded" and fit.worst.error == pytest.approx(0.0038, abs=1e-4)
    assert judged(atan(x), pi / 4 * x - 0.273 * x * (1 - x), assume=UNIT).verdict == "undecided"
    assert judged(sqrt(1 + x), 1 + x / 2 + x**2 / 8, assume=abs(x) <= Rational(1, 10)).verdict == "refuted"


def test_a_condition_on_what_the_sides_do_not_show_refutes_nothing():
    assert judged(sin(x), 2 * x, small=x / a).verdict == "undecided"


def test_a_way_into_the_limit_that_fails_is_named(no_bounds):
    remarked = judged(r**2 / (r**2 + d**2 + a * r), 1, small=d / r)
    assert remarked.holds and "through r, but not through d" in remarked.reason
    assert judged(1 / (1 + a * d / r + d), 1, small=a * d / r).verdict == "undecided"


def test_a_point_is_approached_from_where_the_sides_are_real(no_bounds):
    assert judged(1 / sqrt(1 - x**2), 1 / sqrt(2 * (1 - x)), small=x - 1).holds
    assert judged(1 / sqrt(1 - x**2), 1 / sqrt(1 - x), small=x - 1).verdict == "refuted"


def test_a_bound_variable_is_not_taken_to_a_limit(no_bounds):
    f, own = sp.Function("f"), Derivation()
    weight, density = own.weights("w", 1, N), own.density("g", -1, 1)
    wave = cos(x * (y - 1))
    for lhs, rhs in (
        (sp.Sum(sin(x * (j - 1)), (j, 1, N)), x * N * (N - 1) / 2),
        (sp.Integral(f(y) * wave, (y, 0, 1)), sp.Integral(f(y), (y, 0, 1))),
        (sp.Sum(weight(j) * cos(x * (j - 1)), (j, 1, N)), sp.Sum(weight(j), (j, 1, N))),
        (sp.Integral(density(y) * wave, (y, -1, 1)), 1),
    ):
        claim = Claim(own.approximation(None, lhs, rhs))
        assert not sp.Tuple(*(sp.Tuple(*sizes) for sizes in possible_limits(claim))).has(j, y)
    assert judged(sp.Integral(wave, (y, 0, 1)), 1).approximation.limit == "x → 0"


@pytest.mark.parametrize(
    ("lhs", "rhs", "small", "verdict"),
    [
        ((N + 1) * d, (N - 1) * d, 1 / N, "undecided"),
        (1 / (N * d), 1 / ((N - 1) * d), 1 / N, "undecided"),
        (r + d / 2, r - d / 2, d / r, "undecided"),
        (sp.Sum(j, (j, 1, N)), N**2 / 2 - N / 2, 1 / N, "refuted"),
        (N * (N + 1) / 2, N**2 / 2 - N / 2, 1 / N, "refuted"),
        ((N + 1) * (N - 1), N**2 + 1, 1 / N, "refuted"),
        ((1 + x) ** 2, 1 + x, x, "refuted"),
    ],
)
def test_a_neglected_offset_is_no_wrong_term(lhs, rhs, small, verdict):
    assert judged(lhs, rhs, small=small).verdict == verdict


def test_a_fit_is_given_no_limit_and_a_whole_number_is_no_rounding():
    normal, logistic = (1 + sp.erf(x / sqrt(2))) / 2, 1 / (1 + exp(-1.702 * x))
    claim = Claim(Derivation().approximation(None, normal, logistic))
    assert in_any_limit(Gauge(claim), Domain(claim)).outcome == "fit"
    near_one = judged(normal, logistic, small=x - 1)
    assert near_one.verdict == "undecided" and "% apart" in near_one.reason


def test_a_poor_fit_is_told_how_good_it_is():
    found = judged(sp.erfc(x), exp(-(x**2)) / 6 + exp(-4 * x**2 / 3) / 2, assume=x > Rational(1, 2))
    assert found.verdict == "undecided" and "fit for x > 1/2 it is good to 8.9 %" in found.reason


def test_costly_sides_are_given_up_after_a_way_that_fails(no_bounds, monkeypatch):
    mean = sp.Integral(cos(x / r), (x, 0, d)) / d
    assert judged(mean, 2, small=d / r).verdict == "refuted"
    monkeypatch.setattr(limits, "_WAYS_WORK", 1)
    found = judged(mean, 2, small=d / r)
    assert found.verdict == "undecided" and "too costly" in found.reason
    assert judged(mean, 1, small=d / r).holds
