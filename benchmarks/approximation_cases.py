"""Approximations from physics, signal processing and statistics, each with a wrong twin."""

from typing import Any, NamedTuple

import sympy as sp
from sympy import (
    E,
    I,
    Integral,
    Sum,
    atan,
    binomial,
    cos,
    erfc,
    exp,
    factorial,
    gamma,
    log,
    pi,
    sin,
    sqrt,
    tanh,
)


class Case(NamedTuple):
    exact: sp.Expr
    right: sp.Expr
    wrong: sp.Expr
    small: Any


x, y, t, theta = sp.symbols("x y t theta", real=True)
a, c, d, h, k, m, p, r, v, T, nu, rho, sigma = sp.symbols("a c d h k m p r v T nu rho sigma", positive=True)
n, K, N = sp.symbols("n K N", integer=True, positive=True)
j = sp.Symbol("j", integer=True)

_distance = sqrt(r**2 + d**2 - 2 * r * d * sin(theta))
_near = r - d * sin(theta)
_planck = 2 * h * nu**3 / c**2 / (exp(h * nu / (k * T)) - 1)
_q = erfc(a / sqrt(2)) / 2
_bell = exp(-(a**2) / 2) / sqrt(2 * pi)
_stirling = sqrt(2 * pi * N) * (N / E) ** N
_wave = sqrt(2 / (pi * a))
_rest = m * c**2 + m * v**2 / 2

CASES = {
    "root": Case(sqrt(1 + x), 1 + x / 2 - x**2 / 8, 1 + x / 2 + x**2 / 8, x),
    "cosine": Case(cos(x), 1 - x**2 / 2, 1 - x**4 / 2, x),
    "geometric": Case(1 / (1 + x), 1 - x, 1 + x, x),
    "binomial": Case((1 + x) ** a, 1 + a * x + a * (a - 1) * x**2 / 2, 1 + a * x + a * (a + 1) * x**2 / 2, x),
    "near_one": Case(sqrt(a), 1 + (a - 1) / 2, 1 + (a - 1) / 3, a - 1),
    "two_sizes": Case((1 + x) / (1 + y), 1 + x - y, 1 + x + y, [x, y]),
    "fresnel": Case(
        _distance, _near + (d * cos(theta)) ** 2 / (2 * r), _near + d**2 * cos(theta) / (2 * r), d / r
    ),
    "far_phase": Case(
        exp(-I * k * _distance), exp(-I * k * _near), exp(-I * k * (r + d * sin(theta))), d / r
    ),
    "dipole": Case(1 / (r - d / 2) - 1 / (r + d / 2), d / r**2, d / r**3, d / r),
    "energy": Case(
        m * c**2 / sqrt(1 - v**2 / c**2),
        _rest + 3 * m * v**4 / (8 * c**2),
        _rest + m * v**4 / (8 * c**2),
        v / c,
    ),
    "doppler": Case(nu * sqrt((c + v) / (c - v)), nu * (1 + v / c), nu * (1 + 2 * v / c), v / c),
    "rayleigh_jeans": Case(_planck, 2 * nu**2 * k * T / c**2, 2 * nu**3 * k * T / c**2, h * nu / (k * T)),
    "wien": Case(
        _planck,
        2 * h * nu**3 / c**2 * exp(-h * nu / (k * T)),
        2 * h * nu**3 / c**2 * exp(-h * nu / (2 * k * T)),
        k * T / (h * nu),
    ),
    "langevin": Case(sp.coth(x) - 1 / x, x / 3 - x**3 / 45, x / 3 - x**3 / 15, x),
    "saturation": Case(tanh(a), 1 - 2 * exp(-2 * a), 1 - exp(-2 * a), 1 / a),
    "pendulum": Case(
        4 * sp.elliptic_k(sin(x / 2) ** 2), 2 * pi * (1 + x**2 / 16), 2 * pi * (1 + x**2 / 8), x
    ),
    "elliptic_log": Case(sp.elliptic_k(1 - a**2), log(4 / a), log(2 / a), a),
    "q_tail": Case(_q, _bell / a, _bell / a**2, 1 / a),
    "q_tail_next": Case(_q, _bell / a * (1 - 1 / a**2), _bell / a * (1 + 1 / a**2), 1 / a),
    "bessel_far": Case(sp.besselj(0, a), _wave * cos(a - pi / 4), _wave * cos(a + pi / 4), 1 / a),
    "bessel_near": Case(sp.besselj(n, x), (x / 2) ** n / factorial(n), x**n / factorial(n), x),
    "bessel_i": Case(sp.besseli(0, a), exp(a) / sqrt(2 * pi * a), exp(a) / sqrt(pi * a), 1 / a),
    "bessel_k": Case(sp.besselk(0, a), -log(a / 2) - sp.EulerGamma, -log(a / 2) + sp.EulerGamma, a),
    "sine_integral": Case(sp.Si(a), pi / 2 - cos(a) / a, pi / 2 + cos(a) / a, 1 / a),
    "high_snr": Case(c * log(1 + rho, 2), c * log(rho, 2), c * log(rho), 1 / rho),
    "low_snr": Case(log(1 + rho, 2) / 2, 0.72 * rho, 1.44 * rho, rho),
    "decibels": Case(10 * log(1 + x, 10), 4.34 * x - 2.17 * x**2, 4.34 * x + 2.17 * x**2, x),
    "roll_off": Case(-10 * log(1 + (nu / c) ** 2, 10), -20 * log(nu / c, 10), -10 * log(nu / c, 10), c / nu),
    "fading": Case((1 - sqrt(rho / (1 + rho))) / 2, 1 / (4 * rho), 1 / (2 * rho), 1 / rho),
    "dirichlet": Case(
        sin(N * x / 2) / (N * sin(x / 2)), 1 - (N**2 - 1) * x**2 / 24, 1 - (N**2 - 1) * x**2 / 12, x
    ),
    "pade": Case(exp(-x), (1 - x / 2) / (1 + x / 2), (1 - x / 2) / (1 + x / 3), x),
    "survival": Case(1 - p, exp(-p), exp(-2 * p), p),
    "phase_lag": Case(atan(a), pi / 2 - 1 / a, pi / 2 - 1 / a**2, 1 / a),
    "stirling": Case(factorial(N), _stirling * (1 + 1 / (12 * N)), _stirling * (1 + 1 / (6 * N)), 1 / N),
    "log_factorial": Case(log(factorial(N)), N * log(N) - N, N * log(N) + N, 1 / N),
    "central": Case(binomial(2 * N, N), 4**N / sqrt(pi * N), 4**N / (pi * N), 1 / N),
    "choose": Case(binomial(N, K), N**K / factorial(K), N**K / K, K / N),
    "harmonic": Case(
        Sum(1 / j, (j, 1, N)), log(N) + sp.EulerGamma + 1 / (2 * N), log(N) + sp.EulerGamma + 1 / N, 1 / N
    ),
    "squares": Case(Sum(j**2, (j, 0, N - 1)), N**3 / 3, N**3 / 2, 1 / N),
    "compound": Case((1 + x / N) ** N, exp(x) * (1 - x**2 / (2 * N)), exp(x) * (1 - x / (2 * N)), 1 / N),
    "poisson": Case(
        binomial(N, K) * p**K * (1 - p) ** (N - K),
        (N * p) ** K * exp(-N * p) / factorial(K),
        (N * p) ** K * exp(N * p) / factorial(K),
        [1 / N, p],
    ),
    "birthday": Case(
        sp.Product(1 - j / N, (j, 1, K - 1)), exp(-K * (K - 1) / (2 * N)), exp(-K * (K - 1) / N), K / N
    ),
    "sample_deviation": Case(
        sqrt(2 / (N - 1)) * gamma(N / 2) / gamma((N - 1) / 2), 1 - 1 / (4 * N), 1 - 1 / (2 * N), 1 / N
    ),
    "entropy": Case(-p * log(p) - (1 - p) * log(1 - p), p - p * log(p), -p - p * log(p), p),
    "lognormal": Case(
        (exp(sigma**2) - 1) * exp(2 * m + sigma**2), sigma**2 * exp(2 * m), sigma**2 * exp(m), sigma
    ),
    "laplace": Case(
        Integral(exp(-a * t) / (1 + t), (t, 0, sp.oo)), 1 / a - 1 / a**2, 1 / a - 2 / a**2, 1 / a
    ),
    "debye": Case(Integral(t**3 / (exp(t) - 1), (t, 0, a)), a**3 / 3 - a**4 / 8, a**3 / 3 - a**4 / 4, a),
}
