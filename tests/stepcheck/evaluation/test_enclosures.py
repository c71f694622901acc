"""The entire functions that fill singularities, against mpmath, at numbers that no float is."""

from fractions import Fraction

import mpmath
import pytest
import sympy as sp

from stepcheck.arithmetic.balls import as_ball, precision
from stepcheck.evaluation.balls import Program
from stepcheck.functions.kernels import Dirichlet, MeanSinc
from stepcheck.functions.special import Cin

x, y, n = sp.symbols("x y n", real=True)
TWELFTHS = [Fraction(k, 12) for k in range(-30, 31)]


def assert_encloses(expr, values, exact):
    with precision(192):
        ball = Program(expr)(values)
        assert ball.rad() < 1e-45
        assert abs(ball - as_ball(exact)) < 1e-45, values


def number(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


@pytest.mark.parametrize("count", [1, 2, 3, 26])
@mpmath.workdps(70)
def test_dirichlet_where_rounding_lands_beside_a_half_or_a_whole(count):
    for point in TWELFTHS:
        exact = mpmath.fsum(mpmath.cospi((2 * k - count + 1) * number(point)) for k in range(count))
        for part in (Fraction(1, 3), Fraction(-1, 3), Fraction(1, 7)):
            assert_encloses(Dirichlet(n, x + y), {n: count, x: point - part, y: part}, exact)


@mpmath.workdps(70)
def test_mean_sinc_and_cin():
    for point in filter(None, TWELFTHS):
        z = number(point)
        assert_encloses(Cin(x), {x: point}, mpmath.euler + mpmath.log(abs(z)) - mpmath.ci(abs(z)))
        mean = (mpmath.si(mpmath.pi * (1 + z)) - mpmath.si(mpmath.pi * (1 - z))) / (2 * mpmath.pi * z)
        assert_encloses(MeanSinc(1, x), {x: point}, mean)
        assert_encloses(MeanSinc(x, y), {x: point, y: 0}, mpmath.sincpi(z))
