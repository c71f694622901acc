"""Termwise proofs: what they show, and each side condition that stops a false one."""

import pytest
import sympy as sp
from sympy import Integral, Rational, Sum, cos, exp, pi, sin

from stepcheck import Derivation, Sinc
from stepcheck.claims.claim import Claim
from stepcheck.errors import ProofError
from stepcheck.judging.inequalities import prove_as_written
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.proofs.sums import over_weights
from stepcheck.proofs.termwise.rule import instance, termwise

d = Derivation()
x, y, t, k = (d.real(name) for name in "xytk")
n = d.integer("n", positive=True, sizes=(1, 9))
p = d.density("p", 0, 1)
w = d.weights("w", 1, n)
v = d.weights("v", 0, n)


def small(subject, most, **options):
    variables = tuple(sp.ordered(subject.free_symbols))
    named = d.define(None, f"F{len(d.steps)}", variables, subject)(*variables)
    return d.inequality("lemma", abs(named), most, **options)


def bounded(error, bound, *proof, **options):
    return d.approximation("claim", error, 0, bound=bound, proof=proof or termwise(error), **options)


SINE = small(sin(t), t, assume=t >= 0)
SQUARE = small(t**2, t, assume=[t >= 0, t <= 1])
ABOVE = d.inequality("above", 1 + t, exp(t))
WHOLE = small(1 / n, 1)
RISING = small(t**2, t**2, assume=t > 0)
FALLING = small(1 / (1 + t), 1 / (1 + t), assume=t > 0)
QUOTIENT = d.identity("quotient", sin(t) / t, Sinc(t / pi), proof=[])
WEIGHTS = small(Sum(w(k), (k, 1, n)), Sum(abs(w(k)), (k, 1, n)), proof=termwise(Sum(w(k), (k, 1, n))))


def by_mean_value(lemma, subject, bound):
    form = Integral(sin(n * t) * instance(lemma, t=t), (t, 0, x))
    error = Integral(sin(n * t) * subject, (t, 0, x))
    return bounded(error, bound, termwise(form, oscillating=True), assume=x > 0)


def telescoped(first, last):
    steps = Sum(w(k + 1) - w(k), (k, first, last))
    return bounded(steps, 0, termwise(sp.S.Zero, over_weights()))


TRUE = {
    "a sum of waves": bounded(Sum(exp(sp.I * k * x), (k, 1, n)), n),
    "a mean": bounded(Integral(p(t) * cos(t * x), (t, 0, 1)), 1),
    "a lemma under an integral": bounded(
        Integral(sin(t) * cos(n * t), (t, 0, x)),
        x**2 / 2,
        termwise(Integral(instance(SINE, t=t) * cos(n * t), (t, 0, x))),
        assume=x > 0,
    ),
    "cases": bounded(
        sin(x),
        abs(x),
        termwise(instance(SINE, t=x), where=x >= 0),
        termwise(-instance(SINE, t=-x), where=x < 0),
    ),
    "a divisor": bounded(exp(-x), 1 / (1 + x), termwise(1 / instance(ABOVE, t=x)), assume=x > -1),
    "the mean value theorem": by_mean_value(RISING, t**2, 2 * x**2 / n),
    "a shift of the weights": telescoped(0, n),
    "a lemma on weights": bounded(
        Sum(w(k), (k, 1, n)), 1, termwise(instance(WEIGHTS, n=n)), scale=Sum(abs(w(k)), (k, 1, n))
    ),
}

FALSE = {
    "within the bound": bounded(Sum(exp(sp.I * k * x), (k, 1, n)), n - Rational(1, 2)),
    "to its form": bounded(2 * sin(x), 1, termwise(sin(x))),
    "cover": bounded(sin(x), x, termwise(instance(SINE, t=x), where=x >= 0)),
    "x ≤ 1 could not": bounded(x**2, x, termwise(instance(SQUARE, t=x)), assume=x >= 0),
    "x ≥ 0 could not": bounded(sin(x), x, termwise(instance(SINE, t=x))),
    "type of n": bounded(1 / x, 1, termwise(instance(WHOLE, n=x)), assume=x > 0),
    "takes values for": bounded(sin(x), x, termwise(instance(SINE, y=x)), assume=x > 0),
    "may not be real": bounded(sin(sp.I * x), x, termwise(instance(SINE, t=sp.I * x)), assume=x > 0),
    "no bound on its subject": bounded(exp(-x), 1 / (1 + x), termwise(1 / instance(ABOVE, t=x))),
    "to the power -1": bounded(1 / sin(x), 1 / x, termwise(1 / instance(SINE, t=x)), assume=x > 0),
    "to the power 1": bounded(exp(x), 1 + x, termwise(instance(ABOVE, t=x)), assume=x > 0),
    "a lemma gives no bound": bounded(exp(sin(x)), 1, termwise(exp(instance(SINE, t=x))), assume=x > 0),
    "have a value": bounded(Sinc(x / pi) - sin(x) / x, 0, termwise(-instance(QUOTIENT, t=x))),
    "0 < x could not": bounded(Integral(cos(t), (t, 0, x)), x),
    "no finite sum": bounded(Integral(cos(t), (t, 0, sp.oo)), 1),
    "no variable of the claim": bounded(sin(x), 1, termwise(sin(x), where=y > 0)),
    "to rise": by_mean_value(FALLING, 1 / (1 + t), 2 / (n * (1 + x))),
    "bring the error": telescoped(1, n),
    "not the same weights": bounded(
        Sum(w(k), (k, 1, n)), 0, termwise(instance(WEIGHTS, n=n + 1)), scale=Sum(abs(v(k)), (k, 1, n))
    ),
    # A point mass may sit on the end of its range.
    "t > 0 could not": bounded(
        Integral(p(t) * t**2, (t, 0, 1)), 1, termwise(Integral(p(t) * instance(RISING, t=t), (t, 0, 1)))
    ),
    r"p\(t\) could not": bounded(Integral(p(t) ** 2, (t, 0, 1)), 1),
    "at least 0": d.inequality("claim", 0, Sinc(x), proof=termwise(Sinc(x)), assume=abs(x) < 2),
    "not strict": d.inequality("claim", 0, x**2, strict=True, proof=termwise(x**2)),
}


@pytest.mark.parametrize("name", TRUE)
def test_proves(name):
    assert "bound term by term" in prove_as_written(Claim(TRUE[name])).rules


@pytest.mark.parametrize("cause", FALSE)
def test_refuses(cause):
    with pytest.raises(ProofError, match=cause):
        prove_as_written(Claim(FALSE[cause]))


def test_the_verdict_names_the_proof():
    judgement = judge(TRUE["the mean value theorem"], Settings(examples=4))
    assert (judgement.verdict, judgement.certified) == ("bounded", True)
    assert "by lemma" in judgement.proof and "the second mean value theorem" in judgement.trusts


def test_the_search_stands_alone_beside_a_proof_that_fails():
    judgement = judge(bounded(Sum(sin(k * x), (k, 1, n)), n, termwise(sp.S.Zero)), Settings(examples=10))
    assert (judgement.verdict, judgement.certified) == ("bounded", False)
    assert "sampled only, as its proof fails" in judgement.reason
