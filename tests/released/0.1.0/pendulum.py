"""The simple pendulum: its energy, its period, and how good the small-angle formula is."""

from sympy import Derivative, Integral, Interval, cos, elliptic_k, pi, sin, sqrt

from derivations import EPSILON, Derivation, Trend

pendulum = Derivation("The simple pendulum")
g = pendulum.real("g", positive=True, unit="m/s^2")
length = pendulum.real("L", positive=True, unit="m")
amplitude = pendulum.real("theta_0", within=Interval.open(0, pi))
t, phi = pendulum.real("t", unit="s"), pendulum.real("phi")
theta = pendulum.function("theta")

k = sin(amplitude / 2)
energy = Derivative(theta(t), t) ** 2 / 2 - g / length * cos(theta(t))
period = 4 * sqrt(length / g) * Integral(1 / sqrt(1 - k**2 * sin(phi) ** 2), (phi, 0, pi / 2))
small_swing = 2 * pi * sqrt(length / g)

pendulum.identity(
    "energy",
    Derivative(energy, t),
    Derivative(theta(t), t) * (Derivative(theta(t), t, 2) + g / length * sin(theta(t))),
)
pendulum.identity("half_angle", cos(phi) - cos(amplitude), 2 * (k**2 - sin(phi / 2) ** 2))
pendulum.identity("elliptic", period, 4 * sqrt(length / g) * elliptic_k(k**2))
pendulum.inequality("slower", period >= small_swing)
pendulum.approximation(
    "small_angle",
    period,
    small_swing,
    regime=amplitude <= 1,
    scale=small_swing,
    bound=amplitude**2 / 15,
    trend=Trend(2, {amplitude: EPSILON}),
    outside={amplitude: 3},
)
