"""Each rule keeps the value of what it rewrites, and keeps off what fails its side conditions."""

from dataclasses import replace

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Integral, Rational, Sum, cos, exp, oo, pi, sin

from stepcheck import Derivation, Even, Rect, Sinc
from stepcheck import proofs as rules
from stepcheck.claims.claim import Claim
from stepcheck.errors import ProofError
from stepcheck.judging.search.criteria import equal
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import survey
from stepcheck.proofs.prover import facts_of, prove

x, y, a, k, m = sp.symbols("x y a k m", real=True)
b = sp.Symbol("b", positive=True)
n = sp.Symbol("n", integer=True, positive=True)
p, q = sp.symbols("p q", integer=True)

few = settings(max_examples=5)
fractions = st.builds(Rational, st.integers(-6, 6).filter(bool), st.integers(1, 3))
shapes = st.sampled_from([sp.cos, sp.sin, Sinc, lambda z: z**2 + z, lambda z: exp(I * z)])


def rewritten(rule, expr, derivation=None, **options):
    step = (derivation or Derivation()).identity("t", expr, expr, proof=[], **options)
    claim = Claim(step)
    return step, claim.lhs, rule.rewrite(claim.lhs, facts_of(claim))


def assert_keeps_value(rule, expr, derivation=None, **options):
    step, before, after = rewritten(rule, expr, derivation, **options)
    assert after != before
    claim = Claim(step)
    claim.rhs = after
    found = survey(Gauge(claim), Domain(claim), equal, 6, 0)
    assert found.failure is None
    assert found.held


def assert_keeps_off(rule, expr, derivation=None, **options):
    _, before, after = rewritten(rule, expr, derivation, **options)
    assert after == before


def is_proved(lhs, rhs, derivation=None, **options):
    try:
        return bool(prove(Claim((derivation or Derivation()).identity("t", lhs, rhs, **options))))
    except ProofError:
        return False


@few
@given(fractions, shapes)
def test_linearity(c, shape):
    assert_keeps_value(
        rules.linearity(), c * Sum(shape(k * a), (k, 0, n)) * (1 + Integral(shape(x), (x, 0, c)))
    )


@few
@given(fractions, shapes)
def test_swap(c, shape):
    assert_keeps_value(rules.swap(), Integral(x * Sum(shape(c * k * x), (k, 1, 3)), (x, 0, a)))


def test_swap_needs_fixed_limits_and_a_continuous_dominated_body():
    assert_keeps_off(rules.swap(), Integral(Integral(x * y, (x, 0, y)), (y, 0, 1)))
    # The two orders give ±π/4.
    assert_keeps_off(
        rules.swap(), Integral(Integral((x**2 - y**2) / (x**2 + y**2) ** 2, (x, 0, 1)), (y, 0, 1))
    )
    assert_keeps_off(rules.swap(), Integral(Integral(sin(x * y), (y, -oo, oo)), (x, 0, 1)))


@few
@given(fractions, fractions, shapes)
def test_change_variable(slope, offset, shape):
    assert_keeps_value(
        rules.change_variable(x, slope * b * y + offset, y), Integral(shape(x), (x, offset, 1 + b))
    )


def test_change_variable_turns_infinite_limits_by_the_sign_of_the_slope():
    assert_keeps_value(rules.change_variable(x, 1 - 2 * y, y), Integral(exp(-(x**2)), (x, -oo, oo)))


@pytest.mark.parametrize("value", [a * y, y**2, I * y])
def test_change_variable_needs_a_real_line_that_is_not_flat(value):
    assert_keeps_off(rules.change_variable(x, value, y), Integral(a * cos(x), (x, 0, 1)))


@few
@given(fractions, shapes)
def test_parity(c, shape):
    assert_keeps_value(rules.parity(), Integral(shape(x + c), (x, -a, a)))
    assert_keeps_value(rules.parity(), Sum(shape(k + c), (k, -(n - 1) / 2, (n - 1) / 2)))


def test_parity_needs_symmetry_and_a_declared_even_function():
    assert_keeps_off(rules.parity(), Integral(x + 1, (x, -1, 2)))
    derivation = Derivation()
    g = derivation.function("g")
    odd_part = Integral(g(x) * sin(x), (x, -1, 1))
    assert is_proved(odd_part, 0, derivation, assume=Even(g), proof=rules.parity())
    assert not is_proved(odd_part, 0, derivation, proof=rules.parity())


@few
@given(fractions, fractions)
def test_restrict_to_support(slope, offset):
    integral = Integral(cos(x) * Rect(slope * x + offset), (x, -oo, oo))
    _, _, after = rewritten(rules.restrict_to_support(), integral)
    ends = sorted((edge - offset) / slope for edge in (Rational(-1, 2), Rational(1, 2)))
    assert after.doit() == sin(ends[1]) - sin(ends[0])


@few
@given(fractions, st.sampled_from([sin, cos, exp, lambda z: exp(I * z)]))
def test_exponential_integral(c, wave):
    assert_keeps_value(rules.exponential_integral(), Integral(wave(p * x + c) * cos(c * x), (x, c, 2)))


def test_exponential_integral_needs_decay_on_a_half_line():
    assert is_proved(Integral(exp(-b * x), (x, 0, oo)), 1 / b)
    assert not is_proved(Integral(exp(-a * x), (x, 0, oo)), 1 / a)
    assert not is_proved(Integral(cos(x), (x, 0, oo)), 0)


@few
@given(fractions, shapes.filter(lambda shape: shape is not Sinc))
def test_antiderivative(c, shape):
    primitive = x * shape(c * x + a)
    assert_keeps_value(rules.antiderivative(x, primitive), Integral(primitive.diff(x), (x, c, b)))


@pytest.mark.parametrize(
    ("body", "primitive", "limits"),
    [
        (cos(x), 2 * sin(x), (0, 1)),
        (1 / x**2, -1 / x, (-1, 1)),
        (1 / (2 + cos(x)), 2 * sp.atan(sp.tan(x / 2) / sp.sqrt(3)) / sp.sqrt(3), (0, 2 * pi)),
        (cos(p * x), sin(p * x) / p, (0, 1)),
    ],
    ids=["wrong", "pole", "jump", "integer that may be 0"],
)
def test_antiderivative_refuses(body, primitive, limits):
    assert_keeps_off(rules.antiderivative(x, primitive), Integral(body, (x, *limits)))


@few
@given(fractions, shapes)
def test_telescope(c, shape):
    partial = k * shape(c * a) + sin(c * k)
    assert_keeps_value(rules.telescope(k, partial), Sum(partial.subs(k, k + 1) - partial, (k, c, c + n)))


def test_telescope_refuses_a_wrong_or_singular_partial_sum():
    assert_keeps_off(rules.telescope(k, k**2), Sum(2 * k, (k, 0, n)))
    assert_keeps_off(rules.telescope(k, -1 / k), Sum(1 / (k * (k + 1)), (k, -2, n)))


@few
@given(fractions, st.sampled_from([sin, cos, lambda z: exp(I * z)]))
def test_geometric_sum(c, wave):
    assert_keeps_value(rules.geometric_sum(), Sum(wave(k * a + c), (k, -(n - 1) / 2, (n - 1) / 2)))


def test_geometric_sum_keeps_off_a_ratio_that_is_1_for_some_integers():
    roots_of_unity = Sum(exp(2 * pi * I * k * p / n), (k, 0, n - 1))
    assert_keeps_off(rules.geometric_sum(), roots_of_unity)
    assert not is_proved(roots_of_unity, 0)


@few
@given(fractions, shapes)
def test_orthogonality(c, shape):
    series = Sum(shape(k + c) * exp(2 * pi * I * (k - 1) * x), (k, 0, n))
    assert_keeps_value(rules.orthogonality(), Integral(series, (x, c, c + 1)))
    transform = Sum(shape(k + c) * exp(2 * pi * I * (k - 1) * m / (n + 1)), (k, 0, n))
    assert_keeps_value(rules.orthogonality(), Sum(transform, (m, c, c + n)))


def test_orthogonality_needs_a_whole_period_an_index_in_range_and_no_aliases():
    wave = k**2 * exp(2 * pi * I * (k - 1) * x)
    assert_keeps_off(rules.orthogonality(), Integral(Sum(wave, (k, 0, n)), (x, 0, Rational(1, 2))))
    assert_keeps_off(rules.orthogonality(), Integral(Sum(wave, (k, 2, n + 2)), (x, 0, 1)))
    assert_keeps_off(rules.orthogonality(), Sum(Sum(wave.subs(x, m / n), (k, 0, 2 * n)), (m, 1, n)))


def inverse_transform(shape, point, scale=1):
    transform = Integral(shape(x) * exp(-2 * pi * I * scale * x * y), (x, -1, 1))
    return Integral(exp(2 * pi * I * scale * point * y) * transform, (y, -oo, oo))


@settings(max_examples=4)
@given(st.sampled_from([1, -1, 2]), st.integers(-1, 1), shapes)
def test_fourier_inversion(scale, quarters, shape):
    expr = inverse_transform(lambda z: shape(z + 1), Rational(quarters, 4), scale)
    assert_keeps_value(rules.fourier_inversion(), expr)


@pytest.mark.parametrize(("shape", "point"), [(cos, 1), (cos, 2), (cos, a), (sp.sign, 0)])
def test_fourier_inversion_needs_a_smooth_function_and_a_point_strictly_inside(shape, point):
    assert_keeps_off(rules.fourier_inversion(), inverse_transform(shape, point))


@few
@given(fractions)
def test_by(c):
    derivation = Derivation()
    total = Sum(cos(k * x + c), (k, 0, 1))
    lemma = derivation.identity("lemma", cos(c) + cos(x + c), total, proof=rules.geometric_sum())
    assert_keeps_value(rules.by(lemma, backwards=True), Integral(x * total, (x, 0, 1)), derivation)


def test_by_takes_nothing_from_a_false_or_misplaced_lemma():
    derivation = Derivation()
    false = derivation.identity("false", sin(2 * x), 2 * sin(x), proof=[])
    assert_keeps_off(rules.by(false), 3 * sin(2 * x), derivation)
    positive = derivation.identity("positive", abs(x), x, assume=x > 0, proof=[])
    assert_keeps_off(rules.by(positive), Integral(abs(x), (x, -1, 1)), derivation)
    assert_keeps_value(
        rules.by(replace(positive, lhs=abs(x - 1), rhs=x - 1)), Integral(abs(x - 1), (x, 1, 2))
    )


@few
@given(fractions, fractions)
def test_algebra_proves_addition_theorems_and_not_their_neighbours(c, d):
    expanded = sin(c * x) * cos(d * y) + cos(c * x) * sin(d * y)
    assert is_proved(sin(c * x + d * y), expanded)
    assert not is_proved(sin(c * x - d * y), expanded)


z = sp.Symbol("z", complex=True)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sp.sqrt(x**2), x),
        (sp.sqrt(x * y), sp.sqrt(x) * sp.sqrt(y)),
        (sp.log(x * y), sp.log(x) + sp.log(y)),
        (sp.log(exp(z)), z),
        (exp(I * x) ** y, exp(I * x * y)),
        (sp.sqrt(exp(2 * I * x)), exp(I * x)),
        (sp.atan(sp.tan(x)), x),
        (exp(2 * pi * I * x), 1),
        (exp(pi * I * p), 1),
        (Sinc(p - q), 0),
        (Integral(exp(I * (p - q) * x), (x, 0, 2 * pi)), 0),
        (Integral(sin(x) / x, (x, -1, 0)), -sp.Si(1)),
        (Integral(abs(sin(x) * cos(x)), (x, 0, 2 * pi)), 1),
        (Integral(1 / x**2, (x, -1, 1)), -2),
        (Sum(cos(2 * pi * k), (k, Rational(-3, 2), Rational(3, 2))), 4),
        (Integral(x, (x, 0, a)), Integral(x, (x, a, 0))),
    ],
    ids=str,
)
def test_no_proof_of_what_is_false(lhs, rhs):
    assert not is_proved(lhs, rhs)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sp.Integral(1 / x, (x, -1, 1)), 0),
        (sp.Integral(sp.tan(x), (x, -2, 2)), 0),
        (sp.Sum(1 / p, (p, -n, n)), 0),
        (sp.Sum(0**p, (p, 0, n)), 0),
        (sp.Sum(exp(2 * sp.pi * I * p * q / n), (p, 0, n - 1)), 0),
        (sp.Integral(abs(x), (x, 0, y)), y**2 / 2),
        (sp.Integral(x**q, (x, 0, 1)), 1 / (q + 1)),
        ((x**y) ** a, x ** (y * a)),
        (exp(I * x) ** y, exp(I * x * y)),
        (sp.log(1 / x), -sp.log(x)),
    ],
    ids=str,
)
def test_poles_branch_cuts_and_special_values_get_no_proof(lhs, rhs):
    with pytest.raises(ProofError):
        prove(Claim(Derivation().identity("t", lhs, rhs)))
