"""The provers of inequalities: alone, on truths and on near misses, and then in a verdict."""

import pytest
import sympy as sp
from sympy import E, Rational, cos, erfc, exp, factorial, log, pi, sin, sqrt, tan

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.judging import judge_exact
from stepcheck.judging.inequalities import settle_claim
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.proofs.inequalities.goal import Outcome

x, y = sp.symbols("x y", real=True)
a, b, c = sp.symbols("a b c", positive=True)
k, q = sp.symbols("k q", integer=True)
n = sp.Symbol("n", integer=True, positive=True)
z, w = sp.symbols("z w", complex=True)
third, hair = Rational(1, 3), Rational(1, 10**20)

ALGEBRA, SUBDIVISION = "real algebra", "subdivision in ball arithmetic"


def at_most(lesser, greater, *assume):
    return Derivation().inequality(None, lesser, greater, assume=assume)


def below(lesser, greater, *assume):
    return Derivation().inequality(None, lesser, greater, assume=assume, strict=True)


TRUE = {
    "three means": (at_most((a * b * c) ** third, (a + b + c) / 3), ALGEBRA),
    "Nesbitt": (at_most(Rational(3, 2), a / (b + c) + b / (a + c) + c / (a + b)), ALGEBRA),
    "complex triangle": (at_most(abs(z + w), abs(z) + abs(w)), ALGEBRA),
    "only for integers": (at_most(q, q**2), ALGEBRA),
    "floors": (at_most(sp.floor(x) + sp.floor(y), sp.floor(x + y)), ALGEBRA),
    "Hermite": (at_most(sp.floor(x) + sp.floor(x + sp.S.Half), sp.floor(2 * x)), ALGEBRA),
    "a Bessel function": (at_most(1 - x**2 / 4, sp.besselj(0, x)), SUBDIVISION),
    "an integral": (at_most(sp.Integral(exp(-(x**2)), (x, 0, a)), a), SUBDIVISION),
    "a pole claims nothing": (below(0, 1 / (x - y) ** 2), ALGEBRA),
    "chord of a sine": (at_most(abs(sin(x) - sin(y)), abs(x - y)), ALGEBRA),
    "tangent": (at_most(1 + x, exp(x)), SUBDIVISION),
    "only where it is real": (at_most(log(1 + x), x), SUBDIVISION),
    "contact of order six": (at_most(cos(x), 1 - x**2 / 2 + x**4 / 24), SUBDIVISION),
    "contact at both ends": (at_most(2 * x / pi, sin(x), x >= 0, x <= pi / 2), SUBDIVISION),
    "contact to be found": (at_most(-1 / E, a * log(a)), SUBDIVISION),
    "up to a pole": (below(x, tan(x), x > 0, x < pi / 2), SUBDIVISION),
    "zero over zero": (below(cos(x), sin(x) / x, x > 0, x < 3), SUBDIVISION),
    "tight at infinity": (below(erfc(a), exp(-(a**2)) / (a * sqrt(pi))), SUBDIVISION),
    "a disc": (at_most(exp(x * y) + cos(x + y), Rational(11, 4), x**2 + y**2 <= 1), SUBDIVISION),
    "Bernoulli": (at_most(1 + n * x, (1 + x) ** n, x >= -1), "induction on n"),
    "a sum": (at_most(sp.Sum(1 / k**2, (k, 1, n)), 2 - 1 / n), "induction on n"),
    "a factorial": (below(2**n, factorial(n), n >= 4), SUBDIVISION),
    "a late start": (below(n**2, sp.Sum(2**k, (k, 1, n)) - 5, n >= 4), "induction on n"),
    "from above": (below(sp.EulerGamma + log(n), sp.harmonic(n)), "the gap falls to 0 as n grows"),
    "a product of two": (at_most(erfc(a * b), exp(-((a * b) ** 2))), "change of variable"),
    "a real exponent": (at_most(1 + a * x, (1 + x) ** a, x > -1, a >= 1), "monotonicity in a"),
}

FALSE = {
    "by a hair": at_most(1 + x + hair, exp(x)),
    "strict at a contact": below(1 + x, exp(x)),
    "strict at a root": below(0, (x**2 - 2) ** 2),
    "strict at a closed end": below(2 * x / pi, sin(x), x > 0, x <= pi / 2),
    "strict at a hidden contact": below(-1 / E, a * log(a)),
    "strict at a removable point": below(sp.sinc(x), 1),
    "just past an end": at_most(2 * x / pi, sin(x), x >= 0, x <= pi / 2 + hair),
    "a coefficient": at_most(sin(a), a - a**3 / 6 + a**5 / 121),
    "a narrow dip": at_most(2 * exp(-(10**12) * (x - third) ** 2), 1),
    "a narrow dip in two": at_most(2 * exp(-(10**6) * ((x - third) ** 2 + y**2)), 1, abs(x) < 1, abs(y) < 1),
    "a pole": at_most(0, 1 / (x - third) + exp(x) + 100, x > 0, x < 1),
    "past a pole": at_most(x, tan(x), x >= 0, x < 2),
    "a jump": at_most(0, sp.atan(1 / (x - 1)) + x, x > 0),
    "far out": at_most(log(log(a)), 7),
    "real beyond two cuts": at_most(0, sqrt(x) * sqrt(y)),
    "real beyond a cut": at_most(abs(sqrt(x)), exp(x) + 2),
    "a branch that avoids a division": at_most(0, sp.Piecewise((1 / x**2, sp.Ne(x, 0)), (-1, True))),
    "a complex square": at_most(0, z**2),
    "a complex zero": below(0, abs(sp.coth(z))),
    "a third of a period": at_most(sp.floor(x) + sp.floor(x + 2 * third), sp.floor(2 * x)),
    "a divergent series": at_most(sp.Sum(a**k, (k, 0, sp.oo)), 0, a > 1),
    "one integer": at_most(n**2, 2**n),
    "not for reals": at_most(x, x**2),
    "a negative base": at_most(0, (-2) ** n + 10**6),
    "a first case": at_most(2**n, factorial(n), n >= 3),
    "a slow sum": at_most(sp.Sum(1 / k, (k, 1, n)), 100),
    "a missing case": at_most(sp.Sum(-1 / (k - 5) ** 3, (k, 6, n + 5)), -2),
    "too low a base": at_most(1 + n * x, (1 + x) ** n, x >= -4),
    "a small exponent": at_most(1 + a * x, (1 + x) ** a, x > -1),
    "a negative product": at_most(sin(a * x), a * x),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_truth_is_proved_by_the_method_named(name):
    step, method = TRUE[name]
    assert method in settle_claim(Claim(step)).methods


@pytest.mark.parametrize("name", FALSE)
def test_a_near_miss_is_not_proved(name):
    assert not settle_claim(Claim(FALSE[name])).is_proved


def test_the_verdict_names_the_method_and_what_it_trusts():
    judgement = judge(at_most(4 * x * y, (x + y) ** 2 + abs(x)), Settings())
    assert (judgement.verdict, judgement.proof, judgement.trusts) == ("proved", (ALGEBRA,), ("Z3",))
    judgement = judge(below(log(x), x / 2, x >= Rational(1, 5), x <= 7), Settings())
    assert (judgement.verdict, judgement.proof[-1], judgement.trusts) == ("proved", SUBDIVISION, ())


def test_an_identity_with_cases_is_proved():
    step = Derivation().identity(None, abs(x + y) + abs(x - y), 2 * sp.Max(abs(x), abs(y)))
    assert judge(step, Settings()).verdict == "proved"


def test_two_numbers_are_ordered_by_their_enclosures():
    assert judge(below(sp.Integral(x**x, (x, 1, 2)), Rational(21, 10)), Settings()).verdict == "proved"


def test_a_point_from_a_prover_is_confirmed_in_balls():
    step = at_most(hair, (x - Rational(1234, 997)) ** 2 + (x * y - Rational(31, 7)) ** 2)
    judgement = judge(step, Settings(explains=False))
    assert (judgement.verdict, judgement.counterexample.confirmed_by) == ("refuted", "disjoint enclosures")


@pytest.mark.parametrize("step", [below(0, (x**5 - x - 1) ** 2), at_most(log(log(log(a + 20))), 7)])
def test_a_failure_with_no_point_to_show_is_not_called_checked(step):
    judgement = judge(step, Settings(explains=False))
    assert judgement.verdict == "undecided"
    assert "a prover finds that it fails" in judgement.reason


def test_a_proof_that_meets_a_counterexample_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(judge_exact, "settle_claim", lambda claim: Outcome(("a slip",)))
    assert judge(at_most(x, x**2), Settings()).internal_error
