"""The error of each approximation along one row of its map, as a fraction of the peak."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from numerics.figures.convolution import cut_convolution
from numerics.figures.setting import Array, Setting

#: Values under the evaluators' keywords. One of them is an array.
Point = Mapping[str, Any]
Measure = Callable[[str | int, Point], Array]

#: The error of cutting (34) is the worst at these angles.
CUT_ANGLES = np.linspace(0, 1, 14)


def of_pattern(equation: str | int, point: Point) -> Array:
    setting = _setting(point)
    return setting.evaluate(equation, **point) / setting.peak - setting.pattern(point["du"])


def of_continuous_kernel(equation: str | int, point: Point) -> Array:
    setting = _setting(point)
    return (setting.evaluate(equation, **point) - setting.evaluate(28, **point)) / setting.elements


def of_cut(equation: str | int, point: Point) -> Array:
    setting = _setting(point)
    uncut = setting.evaluate(equation, du=CUT_ANGLES[:, None]) / setting.peak
    return np.abs(cut_convolution(setting, CUT_ANGLES, point["cut"]) - uncut).max(axis=0)


def of_rectangle(equation: str | int, point: Point) -> Array:
    """As a fraction of the rectangle's height."""
    setting = _setting(point)
    height = setting.evaluate(equation, **{**point, "u_tau": point["du"]})
    return (setting.evaluate(equation, **point) - setting.evaluate(41, **point)) / height


def of_single_lobe(equation: str | int, point: Point) -> Array:
    setting = _setting({**point, "fractional_bandwidth": 0})
    return setting.evaluate(equation, **point) - setting.narrowband(point["u_tau"])


def of_envelope(equation: str | int, point: Point) -> Array:
    setting, u_g = _setting(point), point["order"] / point["spacing"]
    return setting.evaluate(equation, u_g=u_g) - setting.evaluate("gl_env_exact", u_g=u_g)


def _setting(point: Point) -> Setting:
    return Setting(**{field.name: point[field.name] for field in fields(Setting) if field.name in point})
