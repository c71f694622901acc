import pytest
import sympy as sp
from sympy import Derivative, Integral, Sum, cos, exp, log, oo, pi, sin, sqrt

from stepcheck import Derivation
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings

x, y, t, N = sp.symbols("x y t N", real=True)
k, p, q = sp.symbols("k p q", integer=True)
n = sp.Symbol("n", integer=True, positive=True)
f = sp.Function("f", real=True)


def judged(lhs, rhs, kind="identity", **options):
    return judge(getattr(Derivation(), kind)("t", lhs, rhs, **options), Settings(examples=15))


@pytest.mark.parametrize(
    ("lhs", "rhs", "condition"),
    [
        (sqrt(x**2), x, "x ≥ 0"),
        (sp.asin(sin(x)), x, "|x| ≤ pi/2"),
        (sp.atan(x) + sp.atan(y), sp.atan((x + y) / (1 - x * y)), "x*y < 1"),
        (sin(pi * N), 0, "N is an integer"),
        (Integral(sin(p * t) * sin(q * t), (t, 0, pi)), 0, "|p| ≠ |q|"),
        (Sum(x**k, (k, 0, oo)), 1 / (1 - x), "|x| < 1"),
        (Integral(exp(-x * t), (t, 0, oo)), 1 / x, "x > 0"),
    ],
    ids=str,
)
def test_the_missing_condition_is_named(lhs, rhs, condition):
    judgement = judged(lhs, rhs)
    assert (judgement.verdict, judgement.condition, judgement.exit_status) == ("conditional", condition, 3)
    assert judgement.counterexample.lhs != judgement.counterexample.rhs


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (abs(x), -x),
        (abs(cos(x)), -cos(x)),
        (x**2, x),
        (exp(x - y), 1 + x - y),
        (sp.Max(-x, 0), sp.Max(-x, 0) ** 2),
    ],
    ids=["a slip of sign", "an odd interval", "two points", "a line", "both sides vanish"],
)
def test_no_condition_is_an_excuse(lhs, rhs):
    assert judged(lhs, rhs).verdict == "refuted"


@pytest.mark.parametrize(
    ("lhs", "rhs", "mend"),
    [
        (sin(x) * cos(x), sin(2 * x), "the right side is 2 times the left"),
        (cos(x + pi), cos(x), "the sign is flipped"),
        (sp.sinc(x), sin(x), "the right side is x times the left"),
        (Integral(exp(-(t**2)), (t, -oo, oo)), 1, "the right side is 1/sqrt(pi) times the left"),
        (Sum(k, (k, 2, n)), n * (n + 1) / 2, "holds if the sum starts at 1"),
        (exp(sp.I * x), cos(x) - sp.I * sin(x), "the right side is the conjugate of the left"),
        (cos(2 * x), 2 * cos(x) ** 2, "the right side is 1 more than the left"),
        ((x - y) ** 2, x**2 + 2 * x * y + y**2, "holds with -2*x*y in place of 2*x*y on the right"),
        (sin(x + y), sin(x) + sin(y), None),
    ],
    ids=str,
)
def test_a_simple_mend_is_found(lhs, rhs, mend):
    judgement = judged(lhs, rhs)
    assert (judgement.verdict, judgement.mend) == ("refuted", mend)
    assert judgement.reason.endswith(mend or "differ")


def test_many_variables_may_all_have_to_be_positive():
    symbols = sp.symbols("a:h", real=True)
    judgement = judged(sp.Add(*(sqrt(symbol**2) for symbol in symbols)), sp.Add(*symbols))
    assert judgement.condition == " and ".join(f"{symbol} > 0" for symbol in symbols)


def test_failing_inequalities():
    assert judged(sin(x), x, "inequality").condition == "x ≥ 0"
    assert judged(abs(x) + abs(y), abs(x + y), "inequality").mend == "it holds the other way round"
    assert judged(x, x**2, "inequality", assume=x > 0).verdict == "refuted"


def test_an_estimate_says_so():
    basel = Sum(1 / k**2, (k, 1, oo))
    assert "estimated" in judged(basel, pi**2 / 6).reason
    witness = judged(basel, pi**2 / 6 + sp.Rational(1, 10**28)).counterexample
    assert witness.confirmed_by == "estimates that agree at two precisions"


def test_a_divergent_series_does_not_hold_even_with_a_proof():
    assert judged(Sum(k, (k, 1, oo)), sp.Rational(-1, 12)).verdict == "undecided"
    assert judged(Sum(2 * x**k, (k, 0, oo)), 2 * Sum(x**k, (k, 0, oo))).verdict == "conditional"


def test_the_points_that_held_must_represent_the_domain():
    judgement = judged(sp.Piecewise((x, x >= -1), (sp.factorial2(x / pi), True)), x)
    assert judgement.verdict == "undecided"
    assert "could not be settled where" in judgement.reason


def test_indefinite_integrals_are_differentiated():
    constant = sp.Symbol("C", real=True)
    assert judged(Integral(log(x), x), x * log(x) - x + constant).holds
    assert judged(2 * Integral(sin(x) * cos(x), x), -(cos(x) ** 2)).holds
    assert judged(Integral(sin(x), x), cos(x)).mend == "the sign is flipped"
    assert judged(exp(Integral(1 / x, x)), 2 * x).verdict == "undecided"


def test_a_derivative_is_taken_before_a_value_is_put_in():
    derivation = Derivation()
    slope = derivation.define(None, "slope", x, Derivative(f(x), x))
    assert judge(derivation.identity("t", Derivative(f(2 * y), y), 2 * slope(2 * y)), Settings(10)).holds


def test_unknown_functions_obey_no_accidental_law_but_keep_their_sign():
    assert judged(Derivative(f(x, y), x, 2), 9 * Derivative(f(x, y), y, 2)).verdict == "refuted"
    positive = sp.Function("g", positive=True)
    assert judged(sp.atan(positive(x)) + sp.atan(1 / positive(x)), pi / 2).holds


def test_a_fraction_that_is_whole_is_seen_to_be():
    assert judged(sp.floor(n / 3), sp.ceiling(n / 3) - 1).counterexample.at == {"n": "3"}


def test_towers_of_powers_are_not_written_out():
    derivation = Derivation()
    tower = derivation.define(None, "tower", x, x**x**x**x)
    assert "past the limit" in judge(derivation.identity("t", tower(9), 1), Settings()).reason
    assert judged(abs(x), x, assume=[x > 0, x**x**x**x > 2]).holds
