"""The data behind the paper's figures. Patterns are fractions of their peak, and kernels of M·d."""

from dataclasses import dataclass

import numpy as np

from numerics.figures.convolution import cut_convolution
from numerics.figures.lobes import Lobes, grating_lobes
from numerics.figures.setting import Array, Setting

#: The integral (34) is taken over |u_τ| ≤ CUT.
CUT = 2


@dataclass(frozen=True)
class Pattern:
    label: str
    setting: Setting
    du: Array
    narrowband: Array
    exact: Array


@dataclass(frozen=True)
class Comparison(Pattern):
    formula: str
    approximation: Array


@dataclass(frozen=True)
class Envelope:
    label: str
    setting: Setting
    du: Array
    level: Array
    lobes: Lobes


@dataclass(frozen=True)
class Kernel:
    label: str
    setting: Setting
    du: float
    u_tau: Array
    discrete: Array
    continuous: Array


def pattern(label: str, setting: Setting) -> Pattern:
    du = _visible(setting)
    return Pattern(label, setting, du, setting.narrowband(du), setting.pattern(du))


def closed_form(label: str, setting: Setting, equation: int) -> Comparison:
    exact = pattern(label, setting)
    approximation = setting.evaluate(equation, du=exact.du) / setting.peak
    return Comparison(**vars(exact), formula=f"({equation})", approximation=approximation)


def convolution(label: str, setting: Setting) -> Comparison:
    exact = pattern(label, setting)
    approximation = cut_convolution(setting, exact.du, CUT)[:, 0]
    return Comparison(**vars(exact), formula=f"(34), cut at ±{CUT}", approximation=approximation)


def envelope(label: str, setting: Setting, du: Array) -> Envelope:
    return Envelope(label, setting, du, setting.evaluate(44, u_g=du), grating_lobes(setting))


def sparse(label: str, setting: Setting) -> tuple[Comparison, Envelope]:
    comparison = convolution(label, setting)
    return comparison, envelope(label, setting, comparison.du)


def kernel(label: str, setting: Setting, du: float, low: float, high: float) -> Kernel:
    """The sum (28), scaled as in (30), and the integral (40), over low ≤ u_τ ≤ high."""
    u_tau = np.linspace(low, high, round(10 * setting.length * (high - low)) + 1)
    discrete = setting.evaluate(28, du=du, v=setting.spacing * (u_tau - du)) / setting.elements
    continuous = setting.evaluate(40, du=du, u_tau=u_tau) / setting.length
    return Kernel(label, setting, du, u_tau, discrete, continuous)


def _visible(setting: Setting) -> Array:
    """Half of what a broadside array sees, since the patterns are even. Every sidelobe gets four samples."""
    return np.linspace(0, 1, 100 * max(7, int(setting.length / 25) + 1) + 1)
