"""The automatic attempt on identities, with no search behind it to catch a false proof."""

import pytest
from sympy import (
    Derivative,
    DiracDelta,
    E,
    EulerGamma,
    Function,
    I,
    Integral,
    KroneckerDelta,
    Limit,
    Ne,
    Product,
    S,
    Sum,
    Symbol,
    acosh,
    asin,
    atan,
    besseli,
    besselj,
    binomial,
    catalan,
    ceiling,
    conjugate,
    cos,
    cosh,
    coth,
    exp,
    factorial,
    fibonacci,
    floor,
    gamma,
    hermite,
    laguerre,
    log,
    oo,
    pi,
    sign,
    sin,
    sinh,
    sqrt,
    symbols,
    tan,
    zeta,
)

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.errors import ProofError
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.proofs.prover import prove

x, y, t = symbols("x y t", real=True)
a, b, s = symbols("a b s", positive=True)
c = Symbol("c", nonnegative=True)
k, q = symbols("k q", integer=True)
m, n = symbols("m n", integer=True, positive=True)
p = Symbol("p", integer=True, nonnegative=True)
z = Symbol("z", complex=True)
f = Function("f", real=True)
D, half = Derivative, S.Half


def total(term, first=0, last=oo):
    return Sum(term, (k, first, last))


def integral(body, low=0, high=oo):
    return Integral(body, (t, low, high))


def step(lhs, rhs, *assume):
    return Derivation().identity("claim", lhs, rhs, assume=assume)


TRUE = [
    (D(exp(b * x) * cos(x), x), exp(b * x) * (b * cos(x) - sin(x))),
    (D(x * log(abs(x)), x), log(abs(x)) + 1),
    (D(f(x**2), x), f(x**2).diff(x)),
    (D(1 / a, (a, n)), (-1) ** n * factorial(n) / a ** (n + 1)),
    (Integral(x * sin(x), x), sin(x) - x * cos(x)),
    (total(k**2 * binomial(n, k), 0, n), n * (n + 1) * 2 ** (n - 2)),
    (total(binomial(m, k) * binomial(n, k), 0, n), binomial(m + n, n)),
    (total(k * factorial(k), 1, n), factorial(n + 1) - 1),
    (total(fibonacci(k) ** 2, 1, n), fibonacci(n) * fibonacci(n + 1)),
    (Product(1 + 2 / k, (k, 1, n)), (n + 1) * (n + 2) / 2),
    (Product(1 + x**2 / k**2, (k, 1, oo)), sinh(pi * x) / (pi * x)),
    (total((k + 1) * x**k), 1 / (1 - x) ** 2, abs(x) < 1),
    (total(x ** (2 * k + 1) / factorial(2 * k + 1)), sinh(x)),
    (total(catalan(k) * x**k), (1 - sqrt(1 - 4 * x)) / (2 * x), abs(x) < S(1) / 4),
    (total((-1) ** k / (2 * k + 1) ** 3), pi**3 / 32),
    (total(1 / (k**2 + a**2), 1), (pi * a * coth(pi * a) - 1) / (2 * a**2)),
    (total(cos(k * x) / k**2, 1), pi**2 / 6 - pi * x / 2 + x**2 / 4, x >= 0, x <= 2 * pi),
    (total(hermite(k, x) * y**k / factorial(k)), exp(2 * x * y - y**2)),
    (Limit((tan(t) - sin(t)) / t**3, t, 0, "+-"), half),
    (Limit(((a**t + b**t) / 2) ** (1 / t), t, 0), sqrt(a * b)),
    (Limit(binomial(2 * n, n) * sqrt(n) / 4**n, n, oo), 1 / sqrt(pi)),
    (Limit(log(t) / t**a, t, oo), 0),
    (Limit(total(1 / (n + k), 1, n), n, oo), log(2)),
    (integral(t * cos(x * t) * exp(-s * t)), (s**2 - x**2) / (s**2 + x**2) ** 2),
    (integral(exp(-(t**2)) * cos(2 * x * t)), sqrt(pi) * exp(-(x**2)) / 2),
    (integral(exp(-I * x * t) / (1 + t**2), -oo), pi * exp(-abs(x))),
    (integral(t ** (s - 1) / (exp(t) - 1)), gamma(s) * zeta(s), s > 1),
    (integral(exp(-a * t) * sin(b * t) / t), atan(b / a)),
    (integral(sqrt(tan(t)), 0, pi / 2), pi / sqrt(2)),
    (integral(1 / (a**2 * cos(t) ** 2 + b**2 * sin(t) ** 2), 0, pi / 2), pi / (2 * a * b)),
    (integral(t**2 * exp(-abs(t) / b), -oo), 4 * b**3),
    (integral(1 / (t * log(t) ** 2), E), 1),
    (integral(atan(t), 0, 1), pi / 4 - log(2) / 2),
    (integral(cos(m * t) * cos(n * t), -pi, pi), pi * KroneckerDelta(m, n)),
    (integral(exp(x * cos(t)), 0, pi), pi * besseli(0, x)),
    (integral(exp(-(t**2) - a**2 / t**2)), sqrt(pi) * exp(-2 * a) / 2),
    (integral(laguerre(m, t) * laguerre(n, t) * exp(-t)), KroneckerDelta(m, n)),
    (integral(f(a * t) * cos(t), -oo), integral(f(t) * cos(t / a), -oo) / a),
    (gamma(x) * gamma(1 - x), pi / sin(pi * x)),
    (gamma(n + half), factorial(2 * n) * sqrt(pi) / (4**n * factorial(n))),
    (hermite(n + 1, x), 2 * x * hermite(n, x) - 2 * n * hermite(n - 1, x)),
    (cosh(x / 2), sqrt((cosh(x) + 1) / 2)),
    (2 * atan(x), asin(2 * x / (1 + x**2)), abs(x) < 1),
    (atan(half) + atan(S(1) / 3), pi / 4),
    (ceiling(n / 2) + floor(n / 2), n),
]

# Each is false, or has a side that diverges, on a part of its domain only.
NEAR_MISSES = [
    (sqrt(x * y), sqrt(x) * sqrt(y)),
    (log(x**2), 2 * log(x)),
    ((cos(x) + I * sin(x)) ** a, cos(a * x) + I * sin(a * x)),
    (sin(x / 2), sqrt((1 - cos(x)) / 2)),
    (atan(x) + atan(1 / x), pi / 2, Ne(x, 0)),
    (2 * atan(x), atan(2 * x / (1 - x**2))),
    (atan(2) + atan(3), -pi / 4),
    (sign(c), 1),
    (floor(-x), -floor(x) - 1),
    (total(x**k), 1 / (1 - x), abs(x) <= 1),
    (total(x * (1 - x) ** k), 1, x >= 0, x < 1),
    (total(k**-s, 1), zeta(s)),
    (total(sin(k * x) / k, 1), (pi - x) / 2, x >= 0, x < 2 * pi),
    (total(binomial(y, k) * x**k), (1 + x) ** y, x > -1),
    (total(1 / k, 1) - total(1 / (k + 1), 1), 1),
    (total((-1) ** k * binomial(p, k), 0, p), 0),
    (total((-1) ** k * k * binomial(n, k), 0, n), 0),
    (total(binomial(n, k), 0, m), 2**n),
    (total(exp(2 * pi * I * k * m / n), 0, n - 1), 0, m <= n),
    (total(1 / ((k - 3) * (k - 2)), 1, n), -half - 1 / (n - 2)),
    (Limit(abs(t) / t, t, 0, "+-"), 1),
    (Limit(exp(-1 / t), t, 0, "+-"), 0),
    (Limit(t**c, t, 0), 0),
    (Limit(x / (x + t), t, 0), 1),
    (Limit((-1) ** n, n, oo), 1),
    (Limit(log(-1 + I * t), t, 0, "-"), I * pi),
    (Limit(1 / (t * sin(t)), t, oo), 0),
    (D(x * log(abs(x)), x), log(x) + 1),
    (D(acosh(x), x), 1 / sqrt(x**2 - 1)),
    (D(floor(x), x), 0),
    (D(conjugate(z), z), 0),
    (D(exp(2 * x), (x, n)), 2 * exp(2 * x)),
    (integral(1 / t**2, -1, 1), -2),
    (integral(t / (1 + t**2), -oo), 0),
    (integral(exp(-x * t)), 1 / x),
    (x * integral(exp(-x * t)), sign(x), x >= 0),
    (integral(t ** (a - 1) / (1 + t)), pi / sin(pi * a)),
    (integral(sin(c * t) / t), pi / 2),
    (integral(t * sin(c * t) / (1 + t**2), -oo), pi * exp(-c)),
    (integral(exp(-t) / t), -EulerGamma),
    (integral(1 / cos(t) ** 2, 0, pi), 0),
    (integral(cos(q * t), 0, 2 * pi), 0),
    (integral(1 / (t * log(t) ** 2), half, 2), -2 / log(2)),
    (integral(abs(t - x), 0, 1), x**2 - x + half),
    (integral(DiracDelta(t - x), 0, 1), 1),
    (integral(cos(y * t - x * sin(t)), 0, pi), pi * besselj(y, x)),
    (integral(f(x * t), -oo), integral(f(t), -oo) / x),
]


def name(claim):
    return str(claim[0])


@pytest.mark.parametrize("claim", TRUE, ids=name)
def test_a_truth_is_proved_and_its_twin_is_not(claim):
    lhs, rhs, *assume = claim
    assert prove(Claim(step(lhs, rhs, *assume))).rules
    with pytest.raises(ProofError):
        prove(Claim(step(lhs, (1001 * rhs + 1) / S(1000), *assume)))


@pytest.mark.parametrize("claim", NEAR_MISSES, ids=name)
def test_a_near_miss_is_not_proved(claim):
    with pytest.raises(ProofError, match="no proof was found"):
        prove(Claim(step(*claim)))


def test_the_verdict_names_only_the_theorems_that_were_used():
    judgement = judge(step(integral(t**a * exp(-2 * t)), gamma(a + 1) / 2 ** (a + 1)), Settings())
    assert (judgement.verdict, judgement.trusts) == ("proved", ("Euler's Gamma integral",))
